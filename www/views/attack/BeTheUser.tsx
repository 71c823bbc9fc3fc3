import type { Subject } from "../../../pkg/advir.js";
import { choice } from "../../address/choices.ts";
import { useAnswer } from "../../runs/useAnswer.ts";
import { Panel, Placeholder } from "../../ui/Panel.tsx";
import { ATTACKS, editsWords } from "../../vocabulary/attacks.ts";
import { AttackDial, AttackKindChoice, attackKind, isAttackable } from "../common/Dials.tsx";
import { NeedsData } from "../common/NeedsData.tsx";
import { Untrained } from "../common/Untrained.tsx";
import { Waiting } from "../common/Waiting.tsx";
import type { ViewProps } from "../view.ts";
import { FeaturePanels } from "./FeaturePanels.tsx";
import { chosenNiche, LikesPanel, likedIds } from "./LikesPanel.tsx";
import { QuestionPanel } from "./QuestionPanel.tsx";
import { MomentChoice, useRanking, Victim } from "./Victim.tsx";

const typed = choice("ask");

function subjectOf(isText: boolean): Subject | undefined {
  if (isText) return typed.value === undefined ? undefined : { kind: "question", text: typed.value };
  return likedIds.value.length === 0 ? undefined : { kind: "likes", items: likedIds.value, niche: chosenNiche.value };
}

export function BeTheUser(props: ViewProps) {
  const { run, overview, nouns } = props;
  const isText = overview.task === "answering";
  const subject = overview.task === "search" ? undefined : subjectOf(isText);
  const { answer, problem } = useRanking(props, subject);
  if (overview.task === "search") {
    return (
      <NeedsData orFilms>
        These data hold only feature numbers, so there is nothing to like and nothing to ask.
      </NeedsData>
    );
  }
  const kind = attackKind(overview);
  const note = editsWords(kind)
    ? ATTACKS[kind].about
    : "The attacker lowers the scores of your top ten, and raises all others.";
  return (
    <>
      <Untrained run={run} />
      <div class="panels you">
        {isText ? <QuestionPanel {...props} typed={typed.value} ranking={answer} /> : <LikesPanel {...props} />}
        <Panel
          name="yours"
          title={`Your ${nouns.documents}`}
          note={isAttackable(overview) && note}
          actions={isAttackable(overview) && <MomentChoice />}
        >
          <div class="toolbar attack-tools">
            <AttackKindChoice overview={overview} />
            {isAttackable(overview) && <AttackDial overview={overview} />}
          </div>
          {!subject && (
            <Placeholder>{isText ? "Type a question first." : `Pick a few ${nouns.documents} first.`}</Placeholder>
          )}
          {subject && (answer ? <Victim {...props} ranking={answer} places={10} /> : <Waiting problem={problem} />)}
        </Panel>
      </div>
      {overview.model === "features" && run.method !== "bm25" && !problem && (
        <FeaturePanels {...props} typed={typed.value} />
      )}
    </>
  );
}

/** A question of your own and its best answers, with no attack. */
export function AskFigure(props: ViewProps) {
  const subject = props.overview.task === "answering" ? subjectOf(true) : undefined;
  const { answer } = useAnswer(props.run, subject && { kind: "ranking", subject });
  if (props.overview.task !== "answering") return <NeedsData />;
  return <QuestionPanel {...props} typed={typed.value} ranking={answer} />;
}
