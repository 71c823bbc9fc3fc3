import { useEffect, useRef, useState } from "preact/hooks";
import { Dialog } from "../ui/Dialog.tsx";
import { linkToCopy } from "./link.ts";

/** A text and a button that copies it. `atOnce` does not wait for the button. */
export function TextToCopy({ name, text, atOnce = false }: { name: string; text: string; atOnce?: boolean }) {
  const field = useRef<HTMLTextAreaElement>(null);
  const [status, setStatus] = useState("");
  const label = `The ${name.toLowerCase()}`;
  const copy = () => {
    field.current?.focus();
    field.current?.select();
    // This command is deprecated, but it is the only way to copy that a page on plain http has.
    const wasCopied = document.execCommand("copy");
    setStatus(wasCopied ? `${name} copied` : `${label} is selected. Copy it with Ctrl+C, or ⌘C on a Mac.`);
  };
  useEffect(() => {
    if (atOnce) copy();
  }, []);
  return (
    <div class="stack">
      <textarea ref={field} class="link-to-copy" aria-label={label} readOnly rows={3} value={text} />
      <div class="cluster">
        <button type="button" class="primary" onClick={copy}>
          Copy
        </button>
        <p role="status">{status}</p>
      </div>
    </div>
  );
}

/** Shows the link, selected, where the browser has no clipboard to offer. */
export function LinkToCopy() {
  if (!linkToCopy.value) return null;
  return (
    <Dialog title="A link to this state" onClose={() => (linkToCopy.value = undefined)}>
      <TextToCopy name="Link" text={linkToCopy.value} atOnce />
    </Dialog>
  );
}
