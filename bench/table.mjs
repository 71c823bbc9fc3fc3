// What a row reports, and how it is printed.

/**
 * @typedef {object} Line
 * @property {string} work
 * @property {string} unit
 * @property {number} [wasm]
 * @property {number} [native]
 * @property {{ name: string, value: number, native?: number }} [against] What we are compared with; `native` is the
 *   native build's own value, where each build is compared with itself.
 * @property {"times" | "faster" | "share"} [ratio] How the comparison is put.
 * @property {{ atMost: number } | { atLeast: number }} [target] For the wasm ratio, or the wasm value if there is none.
 * @property {"native"} [judged] Makes the target one for the native build.
 * @property {string} [note]
 */

/**
 * @param {Line} line
 * @param {"wasm" | "native"} build
 */
function ratioOf({ against, ratio, ...line }, build) {
  const ours = line[build];
  if (!against || ours === undefined) return undefined;
  const theirs = build === "native" ? (against.native ?? against.value) : against.value;
  return ratio === "faster" ? theirs / ours : ours / theirs;
}

/** @param {Line} line */
export function judge(line) {
  const ratios = { wasmRatio: ratioOf(line, "wasm"), nativeRatio: ratioOf(line, "native") };
  const { target, judged = "wasm" } = line;
  const figure = ratioOf(line, judged) ?? line[judged] ?? Number.NaN;
  const met = target && ("atMost" in target ? figure <= target.atMost : figure >= target.atLeast);
  return { ...line, ...ratios, met };
}

/** @param {number} value */
function threeDigits(value) {
  return value.toLocaleString("en", { maximumSignificantDigits: 3 });
}

/**
 * @param {number | undefined} value
 * @param {string} unit
 */
function amount(value, unit) {
  return value === undefined || Number.isNaN(value) ? "" : `${threeDigits(value)} ${unit}`.trimEnd();
}

/**
 * @param {number | undefined} value
 * @param {Line["ratio"]} kind
 */
function ratioText(value, kind) {
  if (value === undefined || Number.isNaN(value)) return "";
  if (kind === "share") return `${Math.round(value * 100)}%`;
  return `${threeDigits(value)}×${kind === "faster" ? " faster" : ""}`;
}

/** @param {Line} line */
function targetText({ target, against, ratio, unit, judged }) {
  if (!target) return "";
  const [sign, bound] = "atMost" in target ? ["≤", target.atMost] : ["≥", target.atLeast];
  return `${sign} ${against ? ratioText(bound, ratio) : amount(bound, unit)}${judged ? " natively" : ""}`;
}

/** @param {Line} line */
function againstText({ against, unit }) {
  if (!against) return "";
  const native = amount(against.native, unit);
  return `${against.name}: ${amount(against.value, unit)}${native && ` (native ${native})`}`;
}

/** @param {ReturnType<typeof judge>[]} lines */
export function toMarkdown(lines) {
  const headings = ["work", "wasm", "native", "against", "wasm ratio", "native ratio", "target", "met"];
  const rows = lines.map((line) => [
    line.work,
    amount(line.wasm, line.unit),
    amount(line.native, line.unit),
    againstText(line),
    ratioText(line.wasmRatio, line.ratio),
    ratioText(line.nativeRatio, line.ratio),
    targetText(line),
    line.met === undefined ? "" : line.met ? "yes" : "**no**",
  ]);
  const table = [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  const notes = lines.flatMap(({ work, note }) => (note ? `- ${work}: ${note}` : []));
  return [...table, "", ...notes].join("\n").trimEnd();
}
