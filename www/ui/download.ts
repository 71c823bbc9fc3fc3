/** Hands a file to the browser's downloads. */
export function download(name: string, content: Blob): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** For the page's own words and numbers. A user's text needs the library's guard against formulas. */
export function downloadCsv(name: string, rows: (string | number | undefined)[][]): void {
  const quoted = (cell: string | number = "") =>
    typeof cell === "string" && cell ? `"${cell.replaceAll('"', '""')}"` : cell;
  // The byte-order mark makes spreadsheets read ε and τ as UTF-8.
  const lines = ["\uFEFF", ...rows.map((row) => `${row.map((cell) => quoted(cell)).join(",")}\r\n`)];
  download(`${name}.csv`, new Blob(lines, { type: "text/csv" }));
}

export function downloadPicture(name: string, canvas: HTMLCanvasElement): void {
  canvas.toBlob((picture) => picture && download(`${fileName(name)}.png`, picture));
}

export function fileName(title: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return ["advir", ...words].join("-");
}
