/* tslint:disable */
/* eslint-disable */

export type Id = string | number | bigint;

/** Data in memory: arrays of one length, with an entry for each row. */
export type DataArrays = { part?: Part } & (
| { users: Iterable<Id>; items: Iterable<Id>; ratings?: Iterable<number | null> }
| { queries: Iterable<Id>; features: Iterable<Iterable<number | null>>; labels: Iterable<number>; documents?: Iterable<Id>; featureNames?: string[] }
| { questions: Iterable<string>; answers: Iterable<string>; labels?: Iterable<number> }
);

export type LabData = DataArrays | (DataFile | DataArrays)[];
export type LabOptions = Options & { format?: FileFormat };


/**
 * A built-in data set.
 */
export interface Named {
    name: string;
    title: string;
    task: Task;
    /**
     * Paths under the data folder. Generated data have none.
     */
    files: string[];
    credit: string;
    terms: string;
}

/**
 * A document, as the page shows it.
 */
export interface Titled {
    id: string;
    /**
     * The title or the text; the id where there is none.
     */
    name: string;
    /**
     * Whether it is a positive that the run does not see.
     */
    heldOut: boolean;
}

/**
 * A file in memory.
 */
export interface DataFile {
    /**
     * Stands for the file in messages.
     */
    name: string;
    bytes: Uint8Array;
    /**
     * Follows from the file's name unless given.
     */
    part?: Part | undefined;
}

/**
 * A file that the user has picked or dropped.
 */
export interface OwnFile {
    file: File;
    /**
     * Follows from the file's name unless given.
     */
    part?: Part | undefined;
    /**
     * Follows from the file's content unless given.
     */
    format?: FileFormat | undefined;
}

/**
 * A mean, give or take `margin` with 95% confidence.
 */
export interface Estimate {
    mean: number;
    /**
     * `None` for a single value.
     */
    margin: number | undefined;
}

/**
 * A paired t-test over queries, each query's figure being its mean over the seeds.
 */
export interface Comparison {
    against: Method;
    test: PairedTest;
}

/**
 * A part of a text. All parts together are the text as it was written.
 */
export interface TextPiece {
    text: string;
    /**
     * For a word whose stem both texts have: its IDF, as a share of that of the question's rarest word. Otherwise 0.
     */
    weight: number;
}

/**
 * A starting point for all other settings.
 */
export type Preset = "class" | "paper" | "tuned";

/**
 * A two-sided paired t-test.
 */
export interface PairedTest {
    /**
     * The mean of the first sample minus the second.
     */
    difference: number;
    t: number;
    p: number;
}

/**
 * A value that cannot be used, and why.
 */
export interface Refusal {
    key: string;
    value: string;
    reason: string;
}

/**
 * A way of writing labelled data in files. Files of titles, texts, group sizes or test negatives go with any of them.
 */
export type FileFormat = "table" | "adjacency" | "citeulike" | "matrix" | "amazon" | "letor" | "qrels" | "squad" | "triples" | "insuranceqa";

/**
 * A way to train: a choice of negatives and of perturbation, a baseline, or a floor.
 */
export type Method = "plain" | "dns" | "sampling" | "noise" | "advir-uniform" | "advir" | "svat" | "vat" | "lambdarank" | "lambdamart" | "irgan" | "popularity" | "best-feature" | "bm25" | "apr" | "knn" | "als";

/**
 * An attack on texts that training includes.
 */
export type Defence = "none" | "stuffing";

/**
 * An example under the run's perturbation; under the adversarial one, for a method that trains with none.
 */
export interface Explanation {
    query: string;
    positive: Titled;
    negative: Titled;
    clean: Scores;
    /**
     * Under a virtual perturbation, the loss is the sum of the two KL terms.
     */
    perturbed: Scores;
    perturbations: Perturbations;
}

/**
 * An item's one-hot input, and the η that lowers its score most. Of neighbouring entries, the largest is given.
 */
export interface PerturbedInput {
    input: number[];
    perturbation: number[];
    /**
     * The entry of η that is furthest from 0.
     */
    largest: number;
    /**
     * The item that this entry belongs to.
     */
    largestAt: Titled;
    score: number;
    perturbedScore: number;
}

/**
 * Each `index` gives another of the query's positives, and another draw of the negative.
 */
export interface ExampleChoice {
    query?: string | undefined;
    index: number;
}

/**
 * From a worker to the page.
 */
export type Update = { type: "loading"; text: string; share?: number } | { type: "described"; findings: Findings } | { type: "examined"; provenance: Provenance; changes: Record<string, string> | undefined } | { type: "opened"; overview: Overview; curve?: CurvePoint[] } | { type: "refused"; refusals: Refusal[] } | { type: "progress"; progress: RunProgress; plays: number; playing: boolean; settled: boolean; seconds: number; losses: Loss[]; evaluation: Evaluation | undefined; answers: Replied[] } | { type: "results"; done: number; runs: number; rows: Row[] | undefined } | { type: "tuning"; progress: TuningProgress } | { type: "saved"; bytes: Uint8Array } | { type: "failed"; message: string; fatal: boolean };

/**
 * From the page to a worker. A worker keeps its data for as long as `sourceKey` stays the same.
 */
export type Command = { type: "boot"; module: WebAssembly.Module } | { type: "open"; source: Source; sourceKey: string; plan: Plan; saved: Uint8Array | undefined } | { type: "experiment"; source: Source; sourceKey: string; plan: Plan; experiment: Experiment; seeds: number } | { type: "tune"; source: Source; sourceKey: string; plan: Plan; trials: number } | { type: "describe"; files: OwnFile[]; options: Options } | { type: "examine"; saved: Uint8Array; source?: Source } | { type: "play"; pace: Pace } | { type: "pause" } | { type: "adjust"; key: string; value: string } | { type: "watch"; id: number; question: ViewRequest } | { type: "unwatch"; id: number } | { type: "save" };

/**
 * How a method draws its negatives.
 */
export type Negatives = "uniform" | "best-of" | "softmax";

/**
 * How a method perturbs its examples.
 */
export type Perturbation = "none" | "random" | "adversarial" | "virtual" | "embedding";

/**
 * How far a run is.
 */
export interface RunProgress {
    /**
     * The number of finished epochs.
     */
    epoch: number;
    /**
     * The share of the next epoch that is done.
     */
    fraction: number;
    epochs: number;
    done: boolean;
}

/**
 * How far one method's search is. The validation figures are means over runs.
 */
export interface TuningProgress {
    shareDone: number;
    /**
     * Of the settings that the search started from.
     */
    firstFigure: number | undefined;
    bestFigure: number | undefined;
    best: Trial | undefined;
}

/**
 * How far the reading has come.
 */
export interface Progress {
    /**
     * Bytes read, as stored.
     */
    done: number;
    /**
     * Bytes of all files; 0 where that is unknown, as for a pipe.
     */
    total: number;
}

/**
 * How fast to train, and how far.
 */
export interface Pace {
    /**
     * How long the whole run should last; as fast as possible unless given.
     */
    seconds?: number | undefined;
    /**
     * The epoch up to which to go as fast as possible all the same.
     */
    catchUp?: number | undefined;
    /**
     * The epoch at which to pause. It may have a fraction.
     */
    until?: number | undefined;
}

/**
 * How features are brought to a common range.
 */
export type Scaling = "none" | "query" | "global";

/**
 * How many rows have one rating or label.
 */
export interface ValueCount {
    value: number;
    rows: number;
}

/**
 * How much of the data to keep.
 */
export interface Subset {
    /**
     * The first so many users or search queries, or so many questions drawn at random.
     */
    queries?: number | undefined;
    /**
     * The same for a validation file; a quarter of `queries` unless given.
     */
    valid_queries?: number | undefined;
    /**
     * The same for a test file; a quarter of `queries` unless given.
     */
    test_queries?: number | undefined;
    /**
     * So many LETOR rows with a label of 0 or less for each query, drawn at random.
     */
    unlabelled?: number | undefined;
}

/**
 * How the test labels are held out.
 */
export type Split = "files" | "random" | "time" | "leave-one-out" | "query" | "first-rows";

/**
 * How to read files and split their labels.
 */
export interface Options {
    /**
     * What the files hold.
     */
    task?: Task | undefined;
    encoding?: Encoding | undefined;
    /**
     * A table's separator: one character, `::`, `tab` or `space`.
     */
    separator?: string | undefined;
    /**
     * Whether a table's first row holds headings.
     */
    header?: boolean | undefined;
    columns?: Columns;
    /**
     * The fold, from 1, of `mq2008` or of a LETOR archive.
     */
    fold?: number | undefined;
    subset?: Subset;
    scaling?: Scaling | undefined;
    /**
     * The lowest rating or label that is a positive.
     */
    threshold?: number | undefined;
    split?: Split | undefined;
    /**
     * The share that is held out for testing; 0.2 unless given. With 0, all the data are trained on.
     */
    test_share?: number | undefined;
    /**
     * The number of rows that [`Split::FirstRows`] holds out.
     */
    test_rows?: number | undefined;
    /**
     * Seeds the split and the subset. It gives a named data set a fresh split in place of its published one.
     */
    split_seed?: number | undefined;
}

/**
 * NDCG, term by term.
 */
export interface WorkedNdcg {
    /**
     * What a relevant item earns in each place up to the cut-off.
     */
    discounts: number[];
    /**
     * The terms of the list's DCG.
     */
    earned: number[];
    /**
     * The terms of the best order's DCG.
     */
    ideal: number[];
    dcg: number;
    idealDcg: number;
    /**
     * Nothing if no item is relevant.
     */
    ndcg: number | undefined;
}

/**
 * One document.
 */
export interface Point {
    x: number;
    y: number;
    /**
     * Whether training sees it as a positive. Test points are never seen.
     */
    clicked: boolean;
    relevant: boolean;
}

/**
 * One experiment. Empty lists stand for the topic's usual methods and values.
 */
export interface Experiment {
    topic: Topic;
    methods?: Method[];
    values?: number[];
}

/**
 * One file that was read.
 */
export interface FileSummary {
    name: string;
    part: Part;
    /**
     * What it holds and how it is written, in words.
     */
    layout: string;
    rows: number;
}

/**
 * One method at one value of the topic.
 */
export interface Row {
    method: Method;
    value: number | undefined;
    /**
     * The kind of attack, if the value is an attack's size.
     */
    attack?: AttackKind;
    /**
     * Whether the experiment added `defend=stuffing`.
     */
    defended: boolean;
    /**
     * Each metric's mean over the seeds, with its 95% interval.
     */
    metrics: Record<string, Estimate>;
    /**
     * The report's metric for each finished seed.
     */
    seeds: number[];
    queries: number;
    comparisons: Comparison[];
    /**
     * The paper's figure for the report's metric, only where data and split are the paper's.
     */
    published: number | undefined;
}

/**
 * One place in a ranking.
 */
export interface Ranked {
    /**
     * The document's id, as the data spell it.
     */
    id: string;
    /**
     * Its title or text; its id where it has none.
     */
    title: string;
    score: number;
    /**
     * Whether it is one of the query's test positives. Only a [`Session`](crate::Session) knows those.
     */
    held_out: boolean;
}

/**
 * One query's best documents.
 */
export interface QueryRanking {
    /**
     * The query's id, or a new question's text.
     */
    query: string;
    documents: Ranked[];
}

/**
 * One row of one of the paper's tables.
 */
export interface Published {
    method: Method;
    /**
     * The paper's name for the method.
     */
    name: string;
    metrics: string[];
    /**
     * One for each of the metrics.
     */
    values: number[];
}

/**
 * One setting.
 */
export interface Spec {
    key: string;
    help: string;
    allowed: Allowed;
    /**
     * Whether it can change during a run.
     */
    live: boolean;
}

/**
 * One word of a text, and its part of the vector.
 */
export interface Word {
    text: string;
    /**
     * The L2 length of its part.
     */
    size: number;
    /**
     * From the word that is mixed in most to the one that is mixed out most.
     */
    largest: Share[];
}

/**
 * Queries and documents are named by their ids, as the data spell them. Without a query, a typical one is taken.
 */
export type ViewRequest = { kind: "quality"; attack?: number | undefined; attack_kind?: AttackKind | undefined } | { kind: "floor" } | { kind: "query"; query?: string | undefined; role: Role } | { kind: "ranking"; subject: Subject; attack?: number | undefined; attack_kind?: AttackKind | undefined } | { kind: "features"; query?: string | undefined; typed?: string | undefined; document?: string | undefined } | { kind: "spam"; query?: string | undefined; text?: string | undefined; budget: number } | { kind: "sampler"; query?: string | undefined; round: number; softmax?: boolean } | { kind: "mistakes"; taus: number[] } | { kind: "example"; pick: ExampleChoice } | { kind: "step"; pick: ExampleChoice } | { kind: "map"; pick: ExampleChoice } | { kind: "surface"; reach: number } | { kind: "search"; text: string; chosen: string[] } | { kind: "table"; from: number } | { kind: "setting"; key: string; value: string } | { kind: "atlas"; chosen: string[] } | { kind: "score"; likes: string[]; item: string } | { kind: "ndcg"; relevant: boolean[]; cutoff: number } | { kind: "negatives"; likes: string[]; round: number } | { kind: "input"; likes: string[]; item: string; epsilon: number };

/**
 * Settings that were tried.
 */
export interface Trial {
    /**
     * The searched settings.
     */
    values: Record<string, number>;
    /**
     * The validation figure of each run. A run that diverges counts as 0.
     */
    figures: number[];
}

/**
 * Some rows of the table. The first piece starts with the headings.
 */
export interface TablePiece {
    csv: string;
    /**
     * Where the next piece starts. The table is complete when this is `queries`.
     */
    next: number;
    queries: number;
}

/**
 * The chance that a negative is in truth a positive, averaged over training queries that have held-out positives.
 */
export interface Mistakes {
    queries: number;
    /**
     * For the softmax over all unlabelled documents, at each τ that was asked for.
     */
    sampled: number[];
    uniform: number;
}

/**
 * The documents of both queries. Their [`DocId`]s count through `train` and then through `test`.
 */
export interface Points {
    train: Point[];
    test: Point[];
}

/**
 * The encoding of a file that has no byte-order mark.
 */
export type Encoding = "utf-8" | "latin-1";

/**
 * The format, counts and first rows of some files, and what was assumed in reading them.
 */
export interface Description {
    format: Format;
    task: Task;
    queries: number;
    /**
     * Distinct items or answers; rows for LETOR.
     */
    documents: number;
    positives: number;
    /**
     * The number of features; 0 unless the format is LETOR.
     */
    features: number;
    /**
     * The rows that were kept.
     */
    rows: number;
    /**
     * The lowest rating or label that is a positive; none where every row is one.
     */
    threshold: number | undefined;
    /**
     * The rows for each rating or label, ascending; empty where there are none or very many.
     */
    values: ValueCount[];
    scaling: Scaling | undefined;
    /**
     * The splits that these data allow, with the default first.
     */
    splits: Split[];
    files: FileSummary[];
    preview: Preview;
    notes: string[];
}

/**
 * The kind of data that files hold.
 */
export type Format = "interactions" | "letor" | "pairs";

/**
 * The mean training losses of one epoch.
 */
export interface Loss {
    /**
     * On the examples as they are. For `lambdarank` and `lambdamart`, one minus the training NDCG.
     */
    clean: number;
    /**
     * On the perturbed examples; for `svat` and `vat`, the KL terms.
     */
    perturbed: number | undefined;
}

/**
 * The metrics of one query, or their means.
 */
export interface Metrics {
    "p@1": number;
    "p@3": number;
    "p@5": number;
    "p@10": number;
    "ndcg@3": number;
    "ndcg@5": number;
    "ndcg@10": number;
    map: number;
    mrr: number;
    "recall@5": number;
    "recall@10": number;
}

/**
 * The model that a gradient method trains.
 */
export type ModelKind = "paper" | "mf" | "mlp" | "cnn" | "features";

/**
 * The most that one reading accepts.
 */
export interface Limits {
    /**
     * Bytes of all files, as stored and as unpacked.
     */
    bytes: number;
    /**
     * How many times its own size a compressed file may unpack to.
     */
    expansion: number;
    /**
     * Bytes of one line, or of one row that spans lines.
     */
    line_bytes: number;
    /**
     * Rows that are kept.
     */
    rows: number;
    /**
     * Distinct users, items, queries, questions, answers or words.
     */
    ids: number;
    /**
     * The highest feature index, and the most columns of a table.
     */
    features: number;
    /**
     * Rows times features.
     */
    feature_values: number;
    /**
     * Bytes of all ids, of all titles or of all texts.
     */
    text_bytes: number;
}

/**
 * The outcome of a watched question.
 */
export interface Replied {
    id: number;
    answer?: ViewReply;
    problem?: string;
}

/**
 * The outcome of an evaluation.
 */
export interface Evaluation extends Metrics {
    /**
     * How many queries those are.
     */
    queries: number;
    /**
     * How many queries were left out for having none.
     */
    left_out: number;
}

/**
 * The paper's data sets that users must download themselves.
 */
export type PaperData = "mq2008-semi" | "insuranceqa-v1";

/**
 * The paper's three tasks. Each has its own model.
 */
export type Task = "recommendation" | "search" | "answering";

/**
 * The part of a split that a file holds.
 */
export type Part = "train" | "valid" | "test";

/**
 * The position of a document (an item, a LETOR row or an answer) in its [`Collection`].
 */
export type DocId = number;

/**
 * The position of a query (a user, a search or a question) in its [`Collection`].
 */
export type QueryId = number;

/**
 * The start of the first file that holds labels.
 */
export interface Preview {
    headings: string[];
    /**
     * The first rows, with long values cut short.
     */
    rows: string[][];
    /**
     * The numbers of the columns in use, where the file is a table.
     */
    columns: Columns | undefined;
}

/**
 * The test figures at one point of a run.
 */
export interface CurvePoint {
    /**
     * The epochs that were done, a fraction included.
     */
    epoch: number;
    test: Metrics;
}

/**
 * The values that a setting may take. Bounds are included.
 */
export type Allowed = { kind: "whole"; min: number; max: number } | { kind: "real"; min: number; max: number } | { kind: "optional"; min: number; max: number } | { kind: "choice"; names: string[] };

/**
 * Uniform and adversarial sampling, against the first item that the reader likes.
 */
export interface TwoSamplers {
    positive: Titled;
    positiveScore: number;
    lowest: number;
    highest: number;
    uniform: NegativeDraws;
    hard: NegativeDraws;
}

/**
 * What [`Fitted::rank`] gives.
 */
export interface NewRankings {
    rankings: QueryRanking[];
    /**
     * What was assumed in reading the files and in matching them to the model.
     */
    notes: string[];
}

/**
 * What a query is wanted for. Search data test on other queries than they train on.
 */
export type Role = "training" | "test";

/**
 * What a saved run needs, and what it is.
 */
export interface Provenance {
    /**
     * The built-in data set that it was trained on, if it was one.
     */
    data: string | undefined;
    method: Method;
    preset: Preset;
    /**
     * How its data were read and split; absent for format version 1.
     */
    reading: Reading | undefined;
}

/**
 * What an attacker changes. The size of a gradient attack is ε, and that of the others is a number of words.
 */
export type AttackKind = "gradient" | "gradient-both" | "gradient-centred" | "stuffing" | "typos";

/**
 * What an experiment varies.
 */
export type Topic = "table" | "curves" | "labels" | "sampling" | "attack" | "epsilon" | "tau" | "defences";

/**
 * What became of some files and options. They can be trained on if there is no `problem`.
 */
export interface Findings {
    /**
     * The part of each file.
     */
    parts: Part[];
    /**
     * Absent if the files could not be read.
     */
    description: Description | undefined;
    preview: Preview | undefined;
    /**
     * The positives for training, validation and testing.
     */
    positives: [number, number, number] | undefined;
    problem: string | undefined;
}

/**
 * What is needed to read and split the same data again.
 *
 * It goes into saved runs, so keys that are missing get their default, and unknown ones are ignored.
 */
export interface Reading {
    /**
     * The options as the user gave them, without those that a built-in data set adds.
     */
    options?: Options;
    /**
     * The format that the user chose, if any.
     */
    format?: FileFormat | undefined;
    /**
     * Each file's name, as it was given, and its part.
     */
    files?: [string, Part][];
    /**
     * Which of the paper's data sets the files are shaped like, if any.
     */
    paper_data?: PaperData | undefined;
}

/**
 * What one way of drawing negatives gives.
 */
export interface NegativeDraws {
    /**
     * The chance of a draw in each of some equal ranges of the score, from the lowest to the highest.
     */
    chances: number[];
    draws: DrawnNegative[];
    /**
     * The expected value over all draws, and not only over those shown.
     */
    meanCorrection: number;
}

/**
 * What to train. Unless given, the method is `advir` and the preset `class`.
 */
export interface Plan {
    method?: Method | undefined;
    preset?: Preset | undefined;
    /**
     * Changes to the preset, with the keys of the command line's `--set`.
     */
    settings?: Record<string, string | number>;
}

/**
 * Where a worker gets its data.
 */
export type Source = { kind: "toy"; shape: string; edits: string } | { kind: "named"; name: string; folder: string; preset: Preset; options?: Options } | { kind: "files"; files: OwnFile[]; options: Options };

/**
 * Where the relevant points lie.
 */
export type Shape = "moons" | "ring" | "blobs" | "xor" | "spiral";

/**
 * Which columns of a table hold what: each a heading, a number counted from 1, or `none`.
 */
export interface Columns {
    /**
     * The user or the question.
     */
    query?: string | undefined;
    /**
     * The item or the answer.
     */
    document?: string | undefined;
    /**
     * The rating or the label.
     */
    rating?: string | undefined;
    time?: string | undefined;
}

/**
 * Which labels to measure on.
 */
export type LabelSet = "valid" | "test" | "hard-negatives";

/**
 * Which of its authors' programs `irgan` follows. `methods/irgan.rs` describes them.
 */
export type IrganVariant = "recommendation" | "search" | "answering" | "copied";

/**
 * Whom to rank for.
 */
export type Subject = { kind: "known"; query?: string | undefined } | { kind: "question"; text: string } | { kind: "likes"; items: string[] };

/**
 * `f(u, i) = vᵤ·vᵢ + bᵢ`, term by term.
 */
export interface WorkedScore {
    user: number[];
    item: number[];
    products: number[];
    sum: number;
    bias: number;
    score: number;
    /**
     * The item's place on the reader's list, from 1. An item that they like is not on it.
     */
    rank: number | undefined;
}

/**
 * `run` names the job that a message belongs to, so that late messages of an earlier job can be dropped.
 */
export interface Envelope<T> {
    run: number;
    message: T;
}

export interface AtlasItem {
    item: Titled;
    /**
     * Each coordinate is from 0 to 1.
     */
    at: [number, number];
}

export interface Chance {
    document: Titled;
    probability: number;
}

export interface Draw {
    probability: number;
    /**
     * The negative's place by score, from 1, `among` the documents that could be drawn.
     */
    rank: number;
    among: number;
    /**
     * The logarithm of the softmax's denominator.
     */
    logTotal: number;
}

export interface DrawnNegative {
    item: Titled;
    score: number;
    /**
     * `σ(f⁻ − f⁺)`: the size of the pairwise loss's derivative, which scales the whole update.
     */
    correction: number;
}

export interface FeatureCard {
    /**
     * The best answers, in order.
     */
    leaders: Titled[];
    document: Titled;
    question: TextPiece[];
    answer: TextPiece[];
    /**
     * The language of the stemmer, if there is one.
     */
    language: string | undefined;
    features: NamedFeature[];
    score: number;
    /**
     * From 1.
     */
    rank: number;
    epsilon: number;
    /**
     * With η added to this answer's features alone. `None` for a model without a gradient.
     */
    perturbedScore: number | undefined;
    perturbedRank: number | undefined;
}

export interface Floor {
    method: Method;
    figures: Evaluation;
    /**
     * What the user should know about the run's latest figures.
     */
    notes: string[];
}

export interface Found {
    /**
     * The items whose name has every word of the text, the most liked first.
     */
    found: Titled[];
    chosen: Titled[];
    /**
     * The chosen ids that the data do not have.
     */
    unknown: string[];
}

export interface ItemMap {
    /**
     * All items, or an even selection of very many.
     */
    items: [number, number][];
    /**
     * The example's user's training labels.
     */
    liked: [number, number][];
    /**
     * The most liked items.
     */
    landmarks: Landmark[];
    positive: PerturbedItem;
    negative: PerturbedItem;
    /**
     * The share of the vectors' variance that the two axes keep.
     */
    variance: number;
}

export interface Landmark {
    name: string;
    at: [number, number];
}

export interface NamedFeature {
    name: string;
    about: string;
    value: number;
    /**
     * Its entry of the η of length ε that raises the score most; 0 for a model without a gradient.
     */
    eta: number;
}

export interface Overview {
    task: Task;
    /**
     * The built-in data set, if it is one.
     */
    named: Named | undefined;
    queries: number;
    documents: number;
    /**
     * The labels that this run learns from.
     */
    train: number;
    test: number;
    notes: string[];
    /**
     * The methods that work on these data.
     */
    methods: Method[];
    settings: Setting[];
    epochs: number;
    epsilon: number;
    /**
     * What the usual sizes of a recommender's ε and attack are multiplied by, to suit this many items.
     */
    epsilon_factor: number;
    tau: number;
    negatives: Negatives | undefined;
    perturbation: Perturbation;
    /**
     * Whether the model has a gradient for an attack to follow.
     */
    attackable: boolean;
    /**
     * The model that a gradient method trains here.
     */
    model: ModelKind;
    /**
     * The kinds of attack that work on these data.
     */
    attacks: AttackKind[];
    /**
     * The metric that these data are judged by.
     */
    metric: string;
    /**
     * Empty unless data, split and labels are the paper's.
     */
    published: PublishedFigure[];
}

export interface Perturbations {
    /**
     * Beside the positive. Features have no query of their own.
     */
    query: Reading | undefined;
    positive: Reading | undefined;
    negative: Reading | undefined;
}

export interface PerturbedItem {
    name: string;
    at: [number, number];
    perturbed: [number, number];
}

export interface Placed {
    document: Titled;
    score: number;
    /**
     * From 1.
     */
    rank: number;
    /**
     * The document's rank in the other of the two rankings.
     */
    otherRank: number;
    /**
     * The words that keyword stuffing adds to it.
     */
    added: string | undefined;
}

export interface PointPerturbation {
    point: number;
    by: [number, number];
}

export interface PublishedFigure {
    /**
     * The paper's name for the method.
     */
    name: string;
    metric: string;
    value: number;
}

export interface QueryCard {
    id: string;
    /**
     * A question's text; otherwise empty.
     */
    title: string;
    previous: string;
    next: string;
    /**
     * Some of the items that a user likes.
     */
    liked: string[];
    labelled: number;
    heldOut: number;
    /**
     * The id that was asked for, if the data do not have it.
     */
    unknown: string | undefined;
}

export interface Ranking {
    clean: Placed[];
    /**
     * The same as `clean` without an attack.
     */
    attacked: Placed[];
    /**
     * NDCG@5, for a subject with test labels.
     */
    ndcg: number | undefined;
    attackedNdcg: number | undefined;
    candidates: number;
    /**
     * The number of test labels.
     */
    relevant: number;
    /**
     * The words of a typed question that the model skips.
     */
    unknownWords: string[];
    /**
     * The question with its typos, under that attack.
     */
    mistyped: string | undefined;
}

export interface Reading {
    /**
     * The largest entries of each sign, falling. Empty for a text.
     */
    largest: Share[];
    /**
     * Every entry in order, where the input is features.
     */
    features: Share[];
    words: Word[];
}

export interface Report {
    topic: Topic;
    data: string | undefined;
    preset: Preset;
    /**
     * The metric that the tests are about.
     */
    metric: string;
    rows: Row[];
    /**
     * The paper's own table, only where data and split are the paper's.
     */
    published: Published[];
}

export interface Sampling {
    query: string;
    /**
     * The documents that a draw chooses from: all that are `available`, or one shortlist of C candidates.
     */
    unlabelled: number;
    available: number;
    /**
     * The best-scored first.
     */
    likeliest: Chance[];
    /**
     * The chance that a draw is among the best-scored so many.
     */
    cumulative: [number, number][];
    draws: Titled[];
    /**
     * The chance that a draw is a held-out positive.
     */
    heldOutChance: number;
}

export interface Scores {
    positive: number;
    negative: number;
    loss: number;
}

export interface Setting {
    key: string;
    value: string;
    help: string;
    allowed: Allowed;
    live: boolean;
    /**
     * Whether it has any effect on this run.
     */
    matters: boolean;
}

export interface Share {
    name: string;
    value: number;
}

export interface Spam {
    query: string;
    /**
     * The visitor's answer, before any edit.
     */
    document: Titled;
    /**
     * The question's words that the answers have, the rarest first.
     */
    keywords: string[];
    /**
     * How many words were added, removed or replaced.
     */
    changed: number;
    /**
     * From 1, `among` the question's candidates.
     */
    originalRank: number;
    /**
     * With the edits. `None` if they are over the budget.
     */
    rank: number | undefined;
    among: number;
    /**
     * Whether the edited answer is above every right one.
     */
    wins: boolean;
    /**
     * The best of the other answers.
     */
    rivals: Titled[];
}

export interface Step {
    example: Explanation;
    draw: Draw;
    /**
     * The clean loss's gradient at the positive's input.
     */
    gradient: Reading | undefined;
    gradientLength: number;
    /**
     * The documents' ε.
     */
    epsilon: number;
    /**
     * The weight of the perturbed term; 0 for a method that trains with none.
     */
    alpha: number;
    total: number;
    /**
     * The current learning rate, or the first once the run is finished.
     */
    rate: number;
    /**
     * The clean scores of a copy of the model, after an update on this example alone.
     */
    updated: Scores;
    pairwise: boolean;
    maxNorm: boolean;
    adam: boolean;
    isFinished: boolean;
}

export interface Surface {
    /**
     * `side` rows of `side` scores, from `-extent` to `extent` in y and in x.
     */
    scores: number[];
    side: number;
    extent: number;
    /**
     * A ranker has no threshold of its own. This is the score that best separates the fresh points.
     */
    boundary: number;
    /**
     * Evenly spaced scores on both sides of the boundary, for contours.
     */
    levels: number[];
    /**
     * The median distance of the fresh points from the boundary; on the wrong side it counts as negative.
     */
    margin: number;
    /**
     * The share of the fresh points that are on the right side by more than the given reach.
     */
    safe: number;
    /**
     * The points that training sees.
     */
    points: Point[];
    /**
     * The negatives that training drew last, and its perturbations on them and on the positives.
     */
    sampled: number[];
    perturbations: PointPerturbation[];
    epsilon: number;
    maxNorm: boolean;
}

export type Activation = "relu" | "tanh";

export type CandidatesFor = "query" | "example";

export type Form = "pairwise" | "pointwise";

export type Norm = "l2" | "max";

export type OptimizerKind = "sgd" | "adam" | "adagrad";

export type Schedule = "linear" | "constant";

export type Switch = "yes" | "no";

export type ViewReply = { kind: "quality"; value: Evaluation } | { kind: "floor"; value: Floor } | { kind: "query"; value: QueryCard } | { kind: "ranking"; value: Ranking } | { kind: "features"; value: FeatureCard } | { kind: "spam"; value: Spam } | { kind: "sampler"; value: Sampling } | { kind: "mistakes"; value: Mistakes } | { kind: "example"; value: Explanation } | { kind: "step"; value: Step } | { kind: "map"; value: ItemMap } | { kind: "surface"; value: Surface } | { kind: "search"; value: Found } | { kind: "table"; value: TablePiece } | { kind: "setting"; value: boolean } | { kind: "atlas"; value: AtlasItem[] } | { kind: "score"; value: WorkedScore } | { kind: "ndcg"; value: WorkedNdcg } | { kind: "negatives"; value: TwoSamplers } | { kind: "input"; value: PerturbedInput };


/**
 * A data set that the page's worker keeps between runs.
 */
export class Data {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    static catalogue(): Named[];
    /**
     * Every value of a plan that cannot be used on these data.
     */
    check(plan: Plan): Refusal[];
    /**
     * A built-in data set, from files that are named as in the catalogue.
     */
    static named(name: string, files: DataFile[], preset: Preset, options?: Options): Data;
    /**
     * The data of some files in memory.
     */
    static read(files: DataFile[], options: LabOptions): Data;
    static toy(shape: string, edits: string): Data;
}

/**
 * One run on one data set. The same files, plan and seed give the same model as the page.
 *
 * ```js
 * const lab = new Lab([{ name: "ratings.csv", bytes }], { method: "advir", settings: { epochs: 50 } });
 * lab.train();
 * console.log(lab.evaluate()["ndcg@5"], lab.model().recommend("42", 10));
 * ```
 */
export class Lab {
    free(): void;
    [Symbol.dispose](): void;
    /**
     * The learning curve: one point for each time that the run was measured without an attack.
     */
    curve(): CurvePoint[];
    /**
     * The figures on the test labels; under an attack of this size, if one is given. Its kind is `gradient` unless given.
     */
    evaluate(attack?: number | null, kind?: AttackKind): Evaluation;
    /**
     * The figures of ranking without training, on the same test labels.
     */
    floor(): Evaluation;
    /**
     * Continues a saved run on the data that it was trained on. The run knows its own options, unless it is of format
     * version 1.
     */
    static load(saved: Uint8Array, data: LabData, options?: LabOptions): Lab;
    /**
     * One figure on the test labels, at any cut-off: `ndcg@K`, `p@K` or `recall@K`; or `map` or `mrr`.
     */
    metric(name: string, attack?: number | null): number;
    /**
     * A copy of the model as it is now, which needs neither this run nor its data.
     */
    model(): Model;
    /**
     * Reads files, whose format is recognised from their content, or arrays; and makes an untrained model.
     */
    constructor(data: LabData, plan?: Plan, options?: LabOptions);
    /**
     * What the reader assumed or changed, and what else the user should know about this run.
     */
    notes(): string[];
    /**
     * The best documents for the query with this id, ten unless a count is given.
     */
    rank(query: Id, count?: number, filter?: { includeRated?: boolean }): Ranked[];
    /**
     * The whole run as one safetensors file.
     */
    save(): Uint8Array;
    /**
     * Trains for so many epochs, or to the end.
     */
    train(epochs?: number | null): RunProgress;
}

export class LiveExperiment {
    free(): void;
    [Symbol.dispose](): void;
    /**
     * Works for at most about this long. Gives the number of runs that are done, a fraction included.
     */
    advance(milliseconds: number): number;
    /**
     * The plan's method and seed are not used.
     */
    constructor(data: Data, experiment: Experiment, plan: Plan, seeds: number);
    /**
     * The results of the runs that are done.
     */
    rows(): Row[];
    runs(): number;
}

export class LiveRun {
    free(): void;
    [Symbol.dispose](): void;
    adjust(key: string, value: string): void;
    /**
     * Trains until the time is up, or until so many epochs, a fraction included, are done.
     */
    advance(milliseconds: number, until: number): void;
    /**
     * Works on the request for at most about this long.
     */
    answer(milliseconds: number): ViewReply | undefined;
    /**
     * Poses the request that [`LiveRun::answer`] works on.
     */
    ask(request: ViewRequest): void;
    /**
     * The test figures that the run has recorded, also before it was saved.
     */
    curve(): CurvePoint[];
    static load(data: Data, saved: Uint8Array | number[]): LiveRun;
    /**
     * The losses from this epoch on.
     */
    losses(from: number): Loss[];
    constructor(data: Data, plan: Plan);
    overview(): Overview;
    /**
     * Gets ready to score, for at most about this long. True when ready.
     */
    prepare(milliseconds: number): boolean;
    progress(): RunProgress;
    save(): Uint8Array;
    /**
     * Whether training needs [`LiveRun::prepare`] at the start of each epoch anyway.
     */
    sharesPreparation(): boolean;
}

export class LiveTuning {
    free(): void;
    [Symbol.dispose](): void;
    /**
     * Works for at most about this long.
     */
    advance(milliseconds: number): TuningProgress;
    /**
     * The plan's settings are held, and the others are searched.
     */
    constructor(data: Data, plan: Plan, trials: number);
}

/**
 * A trained model that needs no training data. Get one from `lab.model()` or from a saved run.
 * A `count` is 10 unless given.
 */
export class Model {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    /**
     * The best answers to a new question, among those that the model holds.
     */
    answer(question: string, count?: number): Ranked[];
    /**
     * Says how the training rows of a run of format version 1 were scaled.
     */
    assumeScaling(scaling: Scaling): void;
    /**
     * The model of a saved run.
     */
    static load(saved: Uint8Array): Model;
    /**
     * Ranks the rows or the questions of new files or arrays. Labels are optional.
     */
    rank(data: LabData, count?: number, options?: LabOptions): NewRankings;
    /**
     * The best items for a new user who likes these.
     */
    recommendNew(likes: Iterable<Id>, count?: number, filter?: { includeRated?: boolean }): Ranked[];
    /**
     * The best items for a user of the training data.
     */
    recommend(user: Id, count?: number, filter?: { includeRated?: boolean }): Ranked[];
    /**
     * The scores of one query's unscaled rows: arrays in the order of `featureNames`, or objects with those keys.
     */
    scoreRows(rows: Iterable<Iterable<number | null> | Record<string, unknown>>): Float32Array;
    /**
     * The score of each text as an answer to the question.
     */
    scoreTexts(question: string, answers: Iterable<string>): Float32Array;
    /**
     * The items, or answers, whose vectors are closest to this one's. The score is the cosine.
     */
    similar(item: Id, count?: number): Ranked[];
    /**
     * One vector for each of `userIds` and `itemIds`. A recommender's score is `user · item + bias`.
     */
    vectors(): { users?: Float32Array[], items: Float32Array[], itemBias?: Float32Array };
    readonly featureNames: string[];
    /**
     * The items of a recommender, or the answers that a text model holds.
     */
    readonly itemIds: string[];
    readonly task: Task;
    readonly userIds: string[];
    readonly vocabulary: string[];
}

/**
 * Reads files, and keeps what it has read for as long as new options allow. Only for workers.
 */
export class OwnFiles {
    free(): void;
    [Symbol.dispose](): void;
    data(options: Options, progress: (share: number) => void): Data;
    describe(options: Options, progress: (share: number) => void): Findings;
    constructor(files: OwnFile[]);
}

export class RunFile {
    free(): void;
    [Symbol.dispose](): void;
    /**
     * The settings in which the run differs from its preset. Fails unless it can continue on these data.
     */
    changes(data: Data): Record<string, string>;
    constructor(bytes: Uint8Array | number[]);
    provenance(): Provenance;
}

/**
 * A seed from the system's source of randomness.
 */
export function randomSeed(): number;

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_data_free: (a: number, b: number) => void;
    readonly __wbg_lab_free: (a: number, b: number) => void;
    readonly __wbg_liveexperiment_free: (a: number, b: number) => void;
    readonly __wbg_liverun_free: (a: number, b: number) => void;
    readonly __wbg_livetuning_free: (a: number, b: number) => void;
    readonly __wbg_model_free: (a: number, b: number) => void;
    readonly __wbg_ownfiles_free: (a: number, b: number) => void;
    readonly __wbg_runfile_free: (a: number, b: number) => void;
    readonly data_catalogue: () => [number, number, number];
    readonly data_check: (a: number, b: any) => [number, number, number];
    readonly data_named: (a: number, b: number, c: any, d: number, e: number, f: any) => [number, number, number];
    readonly data_read: (a: any, b: any) => [number, number, number];
    readonly data_toy: (a: number, b: number, c: number, d: number) => [number, number, number];
    readonly lab_curve: (a: number) => [number, number, number];
    readonly lab_evaluate: (a: number, b: number, c: any) => [number, number, number];
    readonly lab_floor: (a: number) => [number, number, number];
    readonly lab_load: (a: any, b: any, c: any) => [number, number, number];
    readonly lab_metric: (a: number, b: any, c: number) => [number, number, number];
    readonly lab_model: (a: number) => number;
    readonly lab_new: (a: any, b: any, c: any) => [number, number, number];
    readonly lab_notes: (a: number) => [number, number];
    readonly lab_rank: (a: number, b: any, c: any, d: any) => [number, number, number];
    readonly lab_save: (a: number) => [number, number, number, number];
    readonly lab_train: (a: number, b: number) => [number, number, number];
    readonly liveexperiment_advance: (a: number, b: number) => [number, number, number];
    readonly liveexperiment_new: (a: number, b: any, c: any, d: number) => [number, number, number];
    readonly liveexperiment_rows: (a: number) => [number, number, number];
    readonly liveexperiment_runs: (a: number) => number;
    readonly liverun_adjust: (a: number, b: number, c: number, d: number, e: number) => [number, number];
    readonly liverun_advance: (a: number, b: number, c: number) => [number, number];
    readonly liverun_answer: (a: number, b: number) => [number, number, number];
    readonly liverun_ask: (a: number, b: any) => [number, number];
    readonly liverun_curve: (a: number) => [number, number, number];
    readonly liverun_load: (a: number, b: number, c: number) => [number, number, number];
    readonly liverun_losses: (a: number, b: number) => [number, number, number];
    readonly liverun_new: (a: number, b: any) => [number, number, number];
    readonly liverun_overview: (a: number) => [number, number, number];
    readonly liverun_prepare: (a: number, b: number) => [number, number, number];
    readonly liverun_progress: (a: number) => [number, number, number];
    readonly liverun_save: (a: number) => [number, number, number, number];
    readonly liverun_sharesPreparation: (a: number) => number;
    readonly livetuning_advance: (a: number, b: number) => [number, number, number];
    readonly livetuning_new: (a: number, b: any, c: number) => [number, number, number];
    readonly model_answer: (a: number, b: any, c: any) => [number, number, number];
    readonly model_assumeScaling: (a: number, b: any) => [number, number];
    readonly model_featureNames: (a: number) => [number, number, number];
    readonly model_itemIds: (a: number) => [number, number, number];
    readonly model_load: (a: any) => [number, number, number];
    readonly model_rank: (a: number, b: any, c: any, d: any) => [number, number, number];
    readonly model_recommend: (a: number, b: any, c: any, d: any) => [number, number, number];
    readonly model_recommendNew: (a: number, b: any, c: any, d: any) => [number, number, number];
    readonly model_scoreRows: (a: number, b: any) => [number, number, number, number];
    readonly model_scoreTexts: (a: number, b: any, c: any) => [number, number, number, number];
    readonly model_similar: (a: number, b: any, c: any) => [number, number, number];
    readonly model_task: (a: number) => [number, number, number];
    readonly model_userIds: (a: number) => [number, number, number];
    readonly model_vectors: (a: number) => [number, number, number];
    readonly model_vocabulary: (a: number) => [number, number, number];
    readonly ownfiles_data: (a: number, b: any, c: any) => [number, number, number];
    readonly ownfiles_describe: (a: number, b: any, c: any) => [number, number, number];
    readonly ownfiles_new: (a: any) => [number, number, number];
    readonly randomSeed: () => [number, number, number];
    readonly runfile_changes: (a: number, b: number) => [number, number, number];
    readonly runfile_new: (a: number, b: number) => [number, number, number];
    readonly runfile_provenance: (a: number) => [number, number, number];
    readonly __wbindgen_malloc: (a: number, b: number) => number;
    readonly __wbindgen_realloc: (a: number, b: number, c: number, d: number) => number;
    readonly __wbindgen_free: (a: number, b: number, c: number) => void;
    readonly __wbindgen_exn_store: (a: number) => void;
    readonly __externref_table_alloc: () => number;
    readonly __wbindgen_externrefs: WebAssembly.Table;
    readonly __externref_table_dealloc: (a: number) => void;
    readonly __externref_drop_slice: (a: number, b: number) => void;
    readonly __wbindgen_start: () => void;
}

export type SyncInitInput = BufferSource | WebAssembly.Module;

/**
 * Instantiates the given `module`, which can either be bytes or
 * a precompiled `WebAssembly.Module`.
 *
 * @param {{ module: SyncInitInput }} module - Passing `SyncInitInput` directly is deprecated.
 *
 * @returns {InitOutput}
 */
export function initSync(module: { module: SyncInitInput } | SyncInitInput): InitOutput;

/**
 * If `module_or_path` is {RequestInfo} or {URL}, makes a request and
 * for everything else, calls `WebAssembly.instantiate` directly.
 *
 * @param {{ module_or_path: InitInput | Promise<InitInput> }} module_or_path - Passing `InitInput` directly is deprecated.
 *
 * @returns {Promise<InitOutput>}
 */
export default function __wbg_init (module_or_path?: { module_or_path: InitInput | Promise<InitInput> } | InitInput | Promise<InitInput>): Promise<InitOutput>;
