import { useAnswer } from "../../runs/useAnswer.ts";
import { Star } from "../../ui/Bars.tsx";
import { count, fixed } from "../../ui/format.ts";
import { Panel } from "../../ui/Panel.tsx";
import { chosenQuery, QueryPicker } from "../common/QueryPicker.tsx";
import { RankList } from "../common/RankList.tsx";
import { Waiting } from "../common/Waiting.tsx";
import type { ViewProps } from "../view.ts";

export function RankPanel(props: ViewProps) {
  const { run, nouns } = props;
  const { answer, problem } = useAnswer(run, { kind: "ranking", subject: { kind: "known", query: chosenQuery.value } });
  const note = (
    <>
      <Star />
      marks a {nouns.liked} {nouns.document} that training never saw.
    </>
  );
  return (
    <Panel name="rank" number={4} tone="labelled" title="Rank" note={note}>
      <QueryPicker {...props} among="test" />
      {answer ? (
        <>
          <RankList label="Top ten" rows={answer.clean} detail={({ score }) => fixed(score, 2)} />
          <p class="foot note">
            <b>
              {answer.clean.filter(({ document }) => document.heldOut).length} of {answer.relevant}
            </b>{" "}
            held-out positives are in the top ten, out of {count(answer.candidates)} {nouns.documents}.
          </p>
        </>
      ) : (
        <Waiting problem={problem} />
      )}
    </Panel>
  );
}
