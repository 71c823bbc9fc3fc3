// AdvIR on matrix factorisation, as one would write it with TensorFlow.js: tensors, batches and autodiff.

import * as tf from "@tensorflow/tfjs-core";
import "@tensorflow/tfjs-core/dist/register_all_gradients";
import type { Split } from "../split.mjs";

const FACTORS = 5;
const BATCH = 256;
const USERS_DRAWN_TOGETHER = 64;
const RATE = 0.02;
const L2 = 0.05;
const TAU = 0.25;
const EPSILON = 0.01;

/** How the rows of a table are read, and read again with their one-hot inputs perturbed. */
interface Form {
  rows(table: tf.Tensor2D, ids: tf.Tensor1D): tf.Tensor2D;
  /** `η·Z`, for the η of length ε that follows `slope`, the loss's gradient at those rows. */
  shift(table: tf.Tensor2D, frozen: tf.Tensor2D, slope: tf.Tensor2D): tf.Tensor2D;
}

function scaledToEpsilon(rows: tf.Tensor2D, squaredLengths: tf.Tensor): tf.Tensor2D {
  return tf.mul(rows, tf.mul(EPSILON, tf.rsqrt(tf.add(squaredLengths, 1e-20))));
}

export const FORMS = {
  /** The paper's equations. The wasm back end cannot differentiate `gather`, so one-hot products are what works. */
  paper: {
    rows: (table, ids) => tf.matMul(tf.cast(tf.oneHot(ids, table.shape[0]), "float32") as tf.Tensor2D, table),
    shift(table, frozen, slope) {
      const gradient = tf.matMul<tf.Tensor2D>(slope, frozen, false, true);
      return tf.matMul(scaledToEpsilon(gradient, tf.sum(tf.square(gradient), 1, true)), table);
    },
  },
  /** With our own O(k²) form, and a hand-written gradient for `gather`. */
  short: {
    rows: (table, ids) =>
      tf.customGrad((input) => ({
        value: tf.gather(input as tf.Tensor2D, ids),
        gradFunc: (upstream) => tf.scatterND(tf.expandDims(ids, 1), upstream, table.shape),
      }))(table) as tf.Tensor2D,
    shift(table, frozen, slope) {
      const gram = tf.matMul(frozen, frozen, true);
      const delta = scaledToEpsilon(slope, tf.sum(tf.mul(tf.matMul(slope, gram), slope), 1, true));
      return tf.matMul(delta, tf.matMul(frozen, table, true));
    },
  },
} satisfies Record<string, Form>;

/** The last column of the item table is the bias. */
function withBiasColumn(users: tf.Tensor): tf.Tensor2D {
  return tf.pad2d(
    users as tf.Tensor2D,
    [
      [0, 0],
      [0, 1],
    ],
    1,
  );
}

function pairwiseLoss(users: tf.Tensor, positives: tf.Tensor, negatives: tf.Tensor): tf.Scalar {
  return tf.sum(tf.softplus(tf.sum(tf.mul(withBiasColumn(users), tf.sub(negatives, positives)), 1)));
}

export class TfjsAdvir {
  private readonly users: tf.Variable<tf.Rank.R2>;
  private readonly items: tf.Variable<tf.Rank.R2>;
  /** Very negative at each training positive, so that it is neither drawn nor ranked. */
  private readonly mask: tf.Tensor2D;
  private readonly liked: number[][];
  private readonly optimiser = tf.train.sgd(RATE);

  constructor(
    split: Split,
    private readonly form: Form,
  ) {
    this.users = tf.variable(tf.randomUniform<tf.Rank.R2>([split.users, FACTORS], -0.05, 0.05));
    this.items = tf.variable(tf.randomUniform<tf.Rank.R2>([split.items, FACTORS + 1], -0.05, 0.05));
    this.liked = Array.from({ length: split.users }, () => []);
    const mask = tf.buffer<tf.Rank.R2>([split.users, split.items]);
    for (const [user, item] of split.train) {
      this.liked[user].push(item);
      mask.set(-1e9, user, item);
    }
    this.mask = mask.toTensor();
  }

  scores(users = [...this.liked.keys()]): tf.Tensor2D {
    const products = tf.matMul(withBiasColumn(tf.gather(this.users, users)), this.items, false, true);
    return tf.add(products, tf.gather(this.mask, users));
  }

  /** One negative for each positive of these users, from the softmax of their scores over all items. */
  private drawTriples(users: number[]): number[][] {
    const logits = tf.div(this.scores(users), TAU);
    const triples = users.flatMap((user, row) => {
      const positives = this.liked[user];
      const negatives = tf
        .multinomial(tf.gather(logits, [row]) as tf.Tensor2D, positives.length, Math.random() * 2 ** 31)
        .dataSync();
      return positives.map((positive, at) => [user, positive, negatives[at]]);
    });
    tf.util.shuffle(triples);
    return triples;
  }

  private step(batch: number[][]): void {
    const { rows, shift } = this.form;
    const tables = [this.users, this.items, this.items];
    const ids = tables.map((_, side) =>
      tf.tensor1d(
        batch.map((triple) => triple[side]),
        "int32",
      ),
    );
    const frozen = tables.map((table) => tf.clone(table));
    const slopes = tf.grads(pairwiseLoss)(frozen.map((table, side) => tf.gather(table, ids[side]))) as tf.Tensor2D[];

    this.optimiser.minimize(() => {
      const clean = tables.map((table, side) => rows(table, ids[side]));
      const moved = tables.map((table, side) => tf.add(clean[side], shift(table, frozen[side], slopes[side])));
      const decay = tf.mul(L2 / 2, tf.addN(clean.map((vectors) => tf.sum(tf.square(vectors)))));
      return tf.addN([
        pairwiseLoss(clean[0], clean[1], clean[2]),
        pairwiseLoss(moved[0], moved[1], moved[2]),
        decay,
      ]) as tf.Scalar;
    });
  }

  epoch(): void {
    const users = [...this.liked.keys()].filter((user) => this.liked[user].length > 0);
    tf.util.shuffle(users);
    const waiting: number[][] = [];
    while (users.length > 0) {
      waiting.push(...tf.tidy(() => this.drawTriples(users.splice(0, USERS_DRAWN_TOGETHER))));
      while (waiting.length >= (users.length > 0 ? BATCH : 1)) tf.tidy(() => this.step(waiting.splice(0, BATCH)));
    }
  }
}
