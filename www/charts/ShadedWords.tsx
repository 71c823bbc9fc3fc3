import type { Word } from "../../pkg/advir.js";

interface ShadedWordsProps {
  words: Word[];
  /** With these two, the words are buttons. */
  chosen?: number;
  onChoose?: (index: number) => void;
}

/** A text with each word shaded, and underlined, by the size of its perturbation. */
export function ShadedWords({ words, chosen, onChoose }: ShadedWordsProps) {
  const largest = Math.max(...words.map(({ size }) => size)) || 1;
  if (words.length === 0) return <p class="note">The model knows none of the words of this text.</p>;
  return (
    <p class="words">
      {words.map(({ text, size }, index) => {
        const style = { "--weight": size / largest };
        return onChoose ? (
          <button
            key={index}
            type="button"
            style={style}
            aria-pressed={index === chosen}
            onClick={() => onChoose(index)}
          >
            {text}
          </button>
        ) : (
          <span key={index} style={style}>
            {text}
          </span>
        );
      })}
    </p>
  );
}

/** The position of the word that is perturbed most. */
export function heaviest(words: Word[]): number {
  return words.reduce((best, word, index) => (word.size > words[best].size ? index : best), 0);
}
