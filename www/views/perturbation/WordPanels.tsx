import { useState } from "preact/hooks";
import type { Word } from "../../../pkg/advir.js";
import { brief } from "../../ui/format.ts";
import { Panel, Placeholder } from "../../ui/Panel.tsx";
import { ShareBars } from "../common/ExampleParts.tsx";
import { heaviest, ShadedWords } from "../common/ShadedWords.tsx";

/** A text shaded by η, and what η mixes into the word that is clicked. */
export function WordPanels({ words }: { words: Word[] }) {
  const [clicked, setClicked] = useState<number>();
  const chosen = clicked !== undefined && clicked < words.length ? clicked : heaviest(words);
  const word = words.at(chosen);
  const note = word && `Its push has length ${brief(word.size, 2)}: a little more of some words, and less of others.`;
  return (
    <>
      <Panel
        name="words"
        title="Word by word"
        note="The words as the model reads them; the stronger the shade, the larger the push. Click one."
      >
        <ShadedWords words={words} chosen={chosen} onChoose={setClicked} />
      </Panel>
      <Panel name="mixture" title={word ? `Mixed into “${word.text}”` : "The mixture"} note={note}>
        {word && word.size > 0 ? (
          <ShareBars label="Words mixed in and out" shares={word.largest} most={12} />
        ) : (
          <Placeholder>
            This word is not pushed: no filter responds most to it, so the score does not depend on it.
          </Placeholder>
        )}
      </Panel>
    </>
  );
}
