// A very small notation for MathML: plain text, with {above|below} for a fraction.

const TOKEN = /\{[^}]*\}|\d+(?:\.\d+)?|log|exp|sign|KL|NDCG|\p{L}[⁺⁻]?|\S/gu;
const SUPERSCRIPTS: Record<string, string> = { "⁺": "+", "⁻": "−" };

/** Preact leaves out an attribute that is `false`, and MathML then stretches brackets. */
const RIGID: object = { stretchy: "false" };

function Token({ text }: { text: string }) {
  if (text.startsWith("{")) {
    const [above, below] = text.slice(1, -1).split("|");
    return (
      <mfrac>
        <Row text={above} />
        <Row text={below} />
      </mfrac>
    );
  }
  const superscript = SUPERSCRIPTS[text.slice(-1)];
  if (superscript) {
    return (
      <msup>
        <mi>{text.slice(0, -1)}</mi>
        <mo>{superscript}</mo>
      </msup>
    );
  }
  if (/^\d/.test(text)) return <mn>{text}</mn>;
  return /^\p{L}/u.test(text) ? <mi class={text.length > 2 ? "name" : ""}>{text}</mi> : <mo {...RIGID}>{text}</mo>;
}

function Row({ text }: { text: string }) {
  return (
    <mrow>
      {text.match(TOKEN)?.map((token, index) => (
        <Token key={index} text={token} />
      ))}
    </mrow>
  );
}

/** A line may break before each equals sign, and between the two halves of a long sum. */
export function Formula({ text }: { text: string }) {
  return (
    <p class="formula">
      {text.split(/ (?==|\+ KL|− log)/).map((part, index) => (
        <math key={index} displaystyle>
          <Row text={part} />
        </math>
      ))}
    </p>
  );
}
