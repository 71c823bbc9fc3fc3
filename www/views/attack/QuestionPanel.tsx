import type { Ranking } from "../../../pkg/advir.js";
import { change } from "../../address/address.ts";
import { useAnswer } from "../../runs/useAnswer.ts";
import { Panel } from "../../ui/Panel.tsx";
import type { ViewProps } from "../view.ts";

interface QuestionProps extends ViewProps {
  typed: string | undefined;
  ranking: Ranking | undefined;
}

export function QuestionPanel({ run, typed, ranking }: QuestionProps) {
  const sample = useAnswer(run, { kind: "query", role: "test" }).answer?.title;
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    change({ ask: String(new FormData(event.target as HTMLFormElement).get("ask")).trim() });
  };
  return (
    <Panel name="question" title="Ask a question" note="The model ranks every answer that it has. It writes none.">
      <form class="ask" onSubmit={submit}>
        <input key={typed} type="text" name="ask" aria-label="Your question" maxLength={2000} defaultValue={typed} />
        <button type="submit" class="primary">
          Ask
        </button>
      </form>
      {sample && !typed && (
        <button type="button" class="quiet" onClick={() => change({ ask: sample })}>
          Try “{sample}”
        </button>
      )}
      {ranking?.unknownWords.length ? (
        <p class="note">Unknown to the model, and skipped: {ranking.unknownWords.join(", ")}</p>
      ) : null}
      {ranking && (
        <>
          <h3>The first answer in full</h3>
          <p class="full-answer">{ranking.clean[0]?.document.name}</p>
        </>
      )}
    </Panel>
  );
}
