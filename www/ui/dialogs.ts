import { signal } from "@preact/signals";

export type DialogName = "lessons" | "settings" | "help" | "import" | "save";

export const openDialog = signal<DialogName | undefined>(undefined);

export function showDialog(name: DialogName | undefined): void {
  openDialog.value = name;
}
