import type { Subject } from "../../../pkg/advir.js";
import { choice, chooseData } from "../../address/choices.ts";
import { isAvailable } from "../../data/site.ts";
import { useAnswer } from "../../runs/useAnswer.ts";
import { Panel, Placeholder } from "../../ui/Panel.tsx";
import { ATTACKS, editsWords } from "../../vocabulary/attacks.ts";
import { DATA_LABELS } from "../../vocabulary/data.ts";
import { AttackDial, attackKind, attackSize, isAttackable } from "../common/Dials.tsx";
import { RankingPair } from "../common/RankingPair.tsx";
import { Untrained } from "../common/Untrained.tsx";
import { Waiting } from "../common/Waiting.tsx";
import { FeaturePanels } from "../texts/FeaturePanels.tsx";
import type { ViewProps } from "../view.ts";
import { LikesPanel, likedIds } from "./LikesPanel.tsx";
import { QuestionPanel } from "./QuestionPanel.tsx";
import "./you.css";

const typed = choice("ask");

function NoPlaceForYou() {
  const others = ["ml-100k", "ml-latest-small", "insuranceqa"].filter(isAvailable);
  return (
    <Placeholder>
      <p>These data hold only feature numbers, so there is nothing to like and nothing to ask.</p>
      {others.length === 0 && <p>Open a table of ratings, or of questions and answers, to try this.</p>}
      {others.map((name) => (
        <button key={name} type="button" onClick={() => chooseData(name)}>
          {DATA_LABELS[name]}
        </button>
      ))}
    </Placeholder>
  );
}

function subjectOf(isText: boolean): Subject | undefined {
  if (isText) return typed.value === undefined ? undefined : { kind: "question", text: typed.value };
  return likedIds.value.length === 0 ? undefined : { kind: "likes", items: likedIds.value };
}

export function BeTheUser(props: ViewProps) {
  const { run, overview, nouns } = props;
  const isText = overview.task === "answering";
  const subject = overview.task === "search" ? undefined : subjectOf(isText);
  const attack = isAttackable(overview) ? attackSize(overview) : 0;
  const { answer, problem } = useAnswer(
    run,
    subject && { kind: "ranking", subject, attack, attack_kind: attackKind(overview) },
  );
  if (overview.task === "search") return <NoPlaceForYou />;
  const survivors = answer?.clean.filter(({ otherRank }) => otherRank <= answer.clean.length).length;
  return (
    <>
      <Untrained run={run} />
      <div class="panels you">
        {isText ? <QuestionPanel {...props} typed={typed.value} ranking={answer} /> : <LikesPanel {...props} />}
        <Panel name="yours" title={`Your ${nouns.documents}`}>
          {isAttackable(overview) && (
            <AttackDial
              overview={overview}
              hint={
                editsWords(attackKind(overview))
                  ? ATTACKS[attackKind(overview)].about
                  : "The attacker lowers the scores of your top ten, and raises all others."
              }
            />
          )}
          {!subject && (
            <Placeholder>{isText ? "Type a question first." : `Pick a few ${nouns.documents} first.`}</Placeholder>
          )}
          {subject && (answer ? <RankingPair ranking={answer} /> : <Waiting problem={problem} />)}
          {answer && (
            <p class="foot" data-testid="survivors">
              <b>
                {survivors} of your {answer.clean.length}
              </b>{" "}
              survive the attack.
            </p>
          )}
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
  if (props.overview.task !== "answering") return <Placeholder>This figure needs questions and answers.</Placeholder>;
  return <QuestionPanel {...props} typed={typed.value} ranking={answer} />;
}
