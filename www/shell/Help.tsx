import { MethodName } from "../charts/MethodName.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { METHOD_NAMES, METHODS } from "../vocabulary/methods.ts";
import { METRICS } from "../vocabulary/metrics.ts";
import { SHORTCUTS } from "./shortcuts.ts";

const TERMS = [
  ["Labelled", "labelled", "A positive that training sees: a click, a high rating, a right answer."],
  ["Unlabelled", "", "Everything else. Mostly irrelevant, but nobody said so."],
  ["★ Held out", "labelled", "A positive that is hidden from training, to test on."],
  ["Sampled", "sampled", "An unlabelled document that is drawn to stand in as a negative."],
  ["Perturbed", "perturbed", "An input plus η, a perturbation of length ε in the direction that raises the loss most."],
  ["Epoch", "", "One pass over all labelled examples."],
  ["NDCG@5", "", `A ranking's quality: ${METRICS["ndcg@5"]}.`],
];

export function Help({ onClose }: { onClose: () => void }) {
  return (
    <Dialog title="Help" onClose={onClose}>
      <div class="help">
        <section class="stack">
          <h3>Words and colours</h3>
          <dl>
            {TERMS.map(([term, tone, meaning]) => (
              <div key={term}>
                <dt class={tone}>{term}</dt>
                <dd>{meaning}</dd>
              </div>
            ))}
          </dl>
          <h3>Keys</h3>
          <dl>
            {SHORTCUTS.map(({ label, does }) => (
              <div key={label}>
                <dt>{label}</dt>
                <dd>{does}</dd>
              </div>
            ))}
          </dl>
        </section>
        <section class="stack">
          <h3>Methods</h3>
          <dl class="methods">
            {METHOD_NAMES.map((method) => (
              <div key={method}>
                <dt>
                  <MethodName method={method} />
                </dt>
                <dd>{METHODS[method].about}</dd>
              </div>
            ))}
          </dl>
          <h3>Without a network</h3>
          <p class="note">
            {isSecureContext
              ? "After one visit, this page and the data that you have used work offline."
              : "This page comes over plain http, so the browser keeps no offline copy: loading it needs the server."}
          </p>
        </section>
      </div>
    </Dialog>
  );
}
