import type { Experiment, Method, Row } from "../../../pkg/advir.js";
import { LineChart } from "../../charts/LineChart.tsx";
import { MethodName, methodStroke } from "../../charts/MethodName.tsx";
import type { Point } from "../../charts/series.ts";
import { fixed, signed } from "../../ui/format.ts";
import { METHODS } from "../../vocabulary/methods.ts";
import type { MetricName } from "../../vocabulary/metrics.ts";
import type { Topic } from "./topics.ts";

export const SIGNIFICANT = 0.05;

export interface ResultProps {
  topic: Topic;
  experiment: Required<Experiment>;
  rows: Row[];
  metric: MetricName;
}

export function testOf(row: Row, against: Method) {
  return row.comparisons.find((comparison) => comparison.against === against)?.test;
}

export function pValue(p: number): string {
  return p < 0.001 ? "p < 0.001" : `p = ${fixed(p, p < 0.1 ? 3 : 2)}`;
}

/** Without a value to vary, each method gets its own place on the x axis. */
export function ResultChart({ topic: { axis }, experiment: { methods, values }, rows, metric }: ResultProps) {
  const series = methods.map((method, place) => {
    const point = (row: Row): Point => ({
      x: row.value ?? place,
      y: row.metrics[metric].mean,
      margin: row.metrics[metric].margin,
    });
    const points = rows.filter((row) => row.method === method).map(point);
    return { ...methodStroke(method), points: points.sort((a, b) => a.x - b.x) };
  });
  return (
    <LineChart
      title={`Test ${metric.toUpperCase()}`}
      xLabel={axis?.label ?? "method"}
      xStops={axis ? values : methods.map((_, place) => place)}
      xFormat={axis ? (value) => axis.format(value) : (place) => METHODS[methods[place]].label}
      series={series}
      empty="Run the experiment to fill this in."
    />
  );
}

function Verdict({ row, against }: { row: Row; against: Method }) {
  const test = testOf(row, against);
  if (!test) return row.method === against ? <span class="note">the control</span> : null;
  const word = test.p >= SIGNIFICANT ? "not significant" : test.difference > 0 ? "▲ better" : "▼ worse";
  return (
    <>
      <b>{word}</b> <span class="note">{signed(test.difference)},</span> <span class="note">{pValue(test.p)}</span>
    </>
  );
}

export function ResultTable({ topic: { axis, against }, experiment: { methods, values }, rows, metric }: ResultProps) {
  const cell = (method: Method, value: number | undefined) => {
    const row = rows.find((row) => row.method === method && row.value === value);
    const estimate = row?.metrics[metric];
    return (
      <tr key={`${method} ${value}`} class={axis && method !== methods.at(-1) ? "grouped" : ""}>
        {axis && value !== undefined && <td>{method === methods[0] && <b>{axis.format(value)}</b>}</td>}
        <th scope="row">
          <MethodName method={method} />
          {!axis && row && <p class="note">seeds: {row.seeds.map((figure) => fixed(figure)).join(", ")}</p>}
        </th>
        <td>
          {fixed(estimate?.mean)}{" "}
          {estimate?.margin !== undefined && <span class="note">± {fixed(estimate.margin)}</span>}
        </td>
        <td>{row && <Verdict row={row} against={against} />}</td>
      </tr>
    );
  };
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard
    <section class="scroll" tabIndex={0} aria-label="Results">
      <table class={`results ${axis ? "dense" : ""}`}>
        <thead>
          <tr>
            {axis && <th scope="col">{axis.label}</th>}
            <th scope="col" class="start">
              Method
            </th>
            <th scope="col">{metric.toUpperCase()}</th>
            <th scope="col">Against “{METHODS[against].label}”</th>
          </tr>
        </thead>
        <tbody>{(axis ? values : [undefined]).flatMap((value) => methods.map((method) => cell(method, value)))}</tbody>
      </table>
    </section>
  );
}
