import type { Overview } from "../../pkg/advir.js";
import { focus } from "../runs/runs.ts";
import { count } from "../ui/format.ts";
import { nounsFor } from "../vocabulary/data.ts";

function DataCredit({ overview }: { overview: Overview }) {
  const { named, queries, documents, train, test, notes } = overview;
  const nouns = nounsFor(overview);
  return (
    <p data-testid="credit">
      <b>{named?.title ?? "Your files"}:</b> {count(queries)} {nouns.queries}, {count(documents)} {nouns.documents},{" "}
      {count(train)} labels to train on and {count(test)} held out to test on. {notes.join(" ")}{" "}
      {named ? `${named.credit} ${named.terms}` : "They never leave this browser."}
    </p>
  );
}

export function Footer() {
  const overview = focus.value?.overview.value;
  return (
    <footer class="colophon note">
      {overview && <DataCredit overview={overview} />}
      <p>
        <b>The method:</b> Dae Hoon Park and Yi Chang, “Adversarial Sampling and Training for Semi-Supervised
        Information Retrieval”, WWW 2019. Everything drawn here comes from models that train in your browser, unless it
        is marked as published. <a href="licenses.txt">Licences of the code and fonts</a>
      </p>
    </footer>
  );
}
