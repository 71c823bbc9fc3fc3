import { capital } from "../../ui/format.ts";
import { Placeholder } from "../../ui/Panel.tsx";

/** Stands in for an answer that has not come, or cannot. */
export function Waiting({ problem }: { problem: string | undefined }) {
  return <Placeholder>{problem ? `${capital(problem)}.` : "Asking the model…"}</Placeholder>;
}
