import { createContext, type Ref } from "preact";
import { useContext, useRef } from "preact/hooks";

/** What becomes of the files that the user picks. Any picker takes any kind of file. */
export const FileReceiver = createContext<(files: File[]) => void>(() => {});

/** A hidden file input. */
export function FileInput({ inputRef, testId }: { inputRef?: Ref<HTMLInputElement>; testId?: string }) {
  const receive = useContext(FileReceiver);
  const take = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    receive([...(input.files ?? [])]);
    // Emptying the input lets the same file be chosen again after it has been mended.
    input.value = "";
  };
  return <input ref={inputRef} data-testid={testId} type="file" multiple hidden onChange={take} />;
}

export function FilePicker({ label, look = "" }: { label: string; look?: string }) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" class={look} onClick={() => input.current?.click()}>
        {label}
      </button>
      <FileInput inputRef={input} />
    </>
  );
}
