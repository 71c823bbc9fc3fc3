// A program that was written against the released package. It must type-check as it is; the step `types` does that.

import init, {
  type AttackKind,
  type Columns,
  type CurvePoint,
  type DataArrays,
  type DataFile,
  type Evaluation,
  type FileFormat,
  type Id,
  type InitInput,
  initSync,
  Lab,
  type LabData,
  type LabOptions,
  type Method,
  type Metrics,
  Model,
  type NewRankings,
  type Options,
  type Part,
  type Plan,
  type Preset,
  type QueryRanking,
  type Ranked,
  type RunProgress,
  randomSeed,
  type Scaling,
  type Split,
  type Subset,
  type Task,
} from "advir-lab";

export async function train(wasm: InitInput, bytes: Uint8Array, user: Id): Promise<[Metrics, CurvePoint[], Ranked[]]> {
  await init({ module_or_path: wasm });
  const [method, preset, kind]: [Method, Preset, AttackKind] = ["advir", "class", "gradient"];
  const [part, split, format]: [Part, Split, FileFormat] = ["train", "leave-one-out", "table"];
  const [columns, subset]: [Columns, Subset] = [{ query: "user", rating: "none" }, { queries: 100 }];
  const files: DataFile[] = [{ name: "ratings.csv", bytes, part }];
  const plan: Plan = { method, preset, settings: { epochs: 20, seed: randomSeed() } };
  const options: Options = { threshold: 4, test_share: 0.1, split, columns, subset };
  const first = new Lab(files, plan, { ...options, format } satisfies LabOptions);
  const progress: RunProgress = first.train(1);
  const lab = Lab.load(first.save(), files, options);
  first.free();
  const attacked: Evaluation = lab.evaluate(0.1, kind);
  console.log(progress.done, attacked["ndcg@5"], lab.metric("recall@20"), lab.floor().map, lab.notes().join());
  return [lab.evaluate(), lab.curve(), lab.rank(user, 10, { includeRated: true })];
}

export function serve(wasm: Uint8Array<ArrayBuffer>, saved: Uint8Array, scaling: Scaling): [Task, QueryRanking[]] {
  initSync({ module: wasm });
  const model = Model.load(saved);
  const arrays: DataArrays = { queries: [1, 1], features: [[0.5], [0.1]], labels: [1, 0] };
  const data: LabData = [arrays];
  model.assumeScaling(scaling);
  const ranked: NewRankings = model.rank(data, 5);
  const lists: Ranked[][] = [
    model.recommend(1),
    model.recommendNew([50, "181"], 10),
    model.similar(1),
    model.answer("Why?"),
  ];
  const scores: Float32Array[] = [
    model.scoreRows([[1, null]]),
    model.scoreTexts("Why?", ["So."]),
    ...model.vectors().items,
  ];
  console.log(lists, scores, model.userIds, model.itemIds, model.featureNames, model.vocabulary);
  return [model.task, ranked.rankings];
}

// @ts-expect-error The page's protocol is no part of the package's types.
export type Protocol = import("advir-lab").Command;
