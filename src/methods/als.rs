//! Alternating least squares for implicit feedback (Hu, Koren and Volinsky, ICDM 2008), as in the `implicit` library.
//!
//! It minimises `Σ c·(p − vᵤ·vᵢ)² + λ·‖θ‖²` over all pairs of user and item. A liked pair has `p = 1` and the weight
//! `c = confidence`; any other has `p = 0` and `c = 1`. An epoch solves for each user with the items held still, and then
//! for each item, by a few steps of the conjugate gradient method.

use advir_data::{QueryId, Ragged, Task};
use serde::{Deserialize, Serialize};

use super::definition::{Definition, Training, network};
use crate::Result;
use crate::checkpoint::Checkpoint;
use crate::model::{LossSums, Scorer, Table};
use crate::simd::{self, Matrix};
use crate::training::{Context, Learner};

pub(super) const ALS: Definition = Definition {
    tasks: &[Task::Recommendation],
    model: network,
    training: Training::Own(|| Box::new(Alternation::default())),
    uses: &["factors", "init", "confidence", "als_l2"],
    ignores: &[],
    defaults: &[("epochs", "12"), ("factors", "64"), ("init", "0.01"), ("item_bias", "no")],
};

const CONJUGATE_GRADIENT_STEPS: usize = 3;
/// About how many multiply-adds one step may take.
const STEP_BUDGET: usize = 30_000_000;

#[derive(Default)]
struct Alternation {
    position: Position,
    /// `YᵀY + λI` of the table that is held still. Empty until it is needed.
    gram: Vec<f32>,
    users_of: Ragged<QueryId>,
}

#[derive(Default, Serialize, Deserialize)]
struct Position {
    /// The next row to solve for, counting the users and then the items.
    row: usize,
    /// The squared errors of the liked pairs, before the items are solved for.
    losses: LossSums,
}

impl Learner for Alternation {
    fn step(
        &mut self,
        model: &mut Scorer,
        Context { training_set: set, settings, .. }: Context<'_>,
    ) -> Result<Option<LossSums>> {
        let weights = model.network().expect("als trains a factorisation").weights_mut();
        let (users, stride) = (set.collection.queries(), weights.tensors[0].stride);
        let (user_table, item_table) = weights.values.split_at_mut(users * stride);
        let is_user = self.position.row < users;
        let (table, held, first) =
            if is_user { (user_table, &*item_table, 0) } else { (item_table, &*user_table, users) };
        if self.users_of.is_empty() {
            self.users_of = set.queries_of_documents();
        }
        if self.gram.is_empty() {
            self.gram.resize(stride * stride, 0.0);
            Table { values: held, stride, width: stride }.gram_in_parts(&mut self.gram);
            self.gram.iter_mut().step_by(stride + 1).for_each(|entry| *entry += settings.als_l2 as f32);
        }
        let (mut liked, mut cost) = (Vec::new(), 0);
        for (index, vector) in table.chunks_exact_mut(stride).enumerate().skip(self.position.row - first) {
            if cost > STEP_BUDGET {
                return Ok(None);
            }
            let row = |at: u32| &held[at as usize * stride..][..stride];
            liked.clear();
            if is_user {
                liked.extend(set.labels.of(QueryId(index as u32)).iter().map(|item| row(item.0)));
            } else {
                liked.extend(self.users_of.row(index).iter().map(|user| row(user.0)));
                let clean = liked.iter().map(|user| f64::from(1.0 - simd::dot(user, vector)).powi(2)).sum();
                self.position.losses += LossSums { clean, clean_count: liked.len() as f64, ..LossSums::default() };
            }
            solve(vector, &liked, &self.gram, settings.confidence as f32);
            cost += (CONJUGATE_GRADIENT_STEPS + 1) * stride * (stride + 4 * liked.len());
            self.position.row += 1;
        }
        self.gram.clear();
        Ok((!is_user).then(|| std::mem::take(&mut self.position).losses))
    }

    fn fraction(&self, context: Context<'_>) -> f64 {
        self.position.row as f64 / rows(context) as f64
    }

    fn save(&self, _: &Scorer, checkpoint: &mut Checkpoint) {
        checkpoint.put_json("als", &self.position);
    }

    fn restore(&mut self, _: &mut Scorer, checkpoint: &Checkpoint, context: Context<'_>) -> Result<()> {
        self.position = checkpoint.json("als")?;
        if self.position.row < rows(context) {
            Ok(())
        } else {
            Err(Checkpoint::damaged("its training state is impossible"))
        }
    }
}

fn rows(context: Context<'_>) -> usize {
    context.training_set.collection.queries() + context.training_set.collection.documents()
}

/// Moves `x` towards the solution of `A·x = c·Σy`, where `A = gram + (c − 1)·Σyyᵀ` and the sums are over `liked`.
fn solve(x: &mut [f32], liked: &[&[f32]], gram: &[f32], confidence: f32) {
    let times_a = |vector: &[f32], out: &mut [f32]| {
        simd::product(Matrix::new(vector, vector.len()), gram, vector.len(), out);
        liked.iter().for_each(|y| simd::add_scaled(out, (confidence - 1.0) * simd::dot(y, vector), y));
    };
    let (mut residual, mut product) = (vec![0.0; x.len()], vec![0.0; x.len()]);
    times_a(x, &mut product);
    liked.iter().for_each(|y| simd::add_scaled(&mut residual, confidence, y));
    simd::add_scaled(&mut residual, -1.0, &product);
    let (mut direction, mut squared) = (residual.clone(), simd::dot(&residual, &residual));
    for _ in 0..CONJUGATE_GRADIENT_STEPS {
        if squared < 1e-20 {
            break;
        }
        times_a(&direction, &mut product);
        let step = squared / simd::dot(&direction, &product);
        simd::add_scaled(x, step, &direction);
        simd::add_scaled(&mut residual, -step, &product);
        let previous = std::mem::replace(&mut squared, simd::dot(&residual, &residual));
        direction
            .iter_mut()
            .zip(&residual)
            .for_each(|(entry, residual)| *entry = residual + squared / previous * *entry);
    }
}
