//! The spaces that a model lives in: the score surface over features, and the vectors of items.

use ndarray::{Array1, Array2, s};
use serde::Serialize;

use crate::data::{DocId, Features, Inputs, Names, QueryId, Task};
use crate::objective::sigmoid;
use crate::perturbation::Push;
use crate::ranker::{Candidates, Query};
use crate::sampling::probabilities;
use crate::session::{Learner, SavedRun};
use crate::{Error, Result, Session};

/// The model at some points of the feature space.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Surface {
    pub scores: Vec<f32>,
    /// For each point, the unit direction that most raises its score, if asked for and the model has one.
    pub uphill: Vec<Vec<f32>>,
}

impl Session {
    /// Scores any points, given row after row, with a search model.
    pub fn surface(&mut self, points: &[f32], with_directions: bool) -> Result<Surface> {
        let width = self.data.collection.features().map_or(0, |features| features.values.ncols());
        let values = Array2::from_shape_vec((points.len() / width.max(1), width), points.to_vec())
            .map_err(|_| Error::Usage(format!("each point needs {width} features")))?;
        let count = values.nrows();
        let inputs = Inputs::Features(Features { values, starts: vec![0, count as u32], names: Names::default() });
        let mut probe = SavedRun::of(self).for_ranking(Some(crate::bench::unlabelled(inputs, 1, count)))?;
        let (query, candidates, mut scores) = (Query::Known(QueryId(0)), Candidates::Span(0..count as u32), Vec::new());
        probe.learner.ranker().score(query, &candidates, &mut scores);
        let uphill = match &mut probe.learner {
            Learner::Gradient(trainer) if with_directions => {
                trainer.player.network.uphill(query, &candidates, Push::l2(1.0))
            }
            _ => Vec::new(),
        };
        Ok(Surface { scores, uphill: uphill.into_iter().flatten().collect() })
    }

    /// A recommender's item table: a row for each item, with the bias in the last column.
    /// A perturbed item's vector is its row plus η times the table.
    pub fn item_vectors(&mut self) -> Result<Array2<f32>> {
        if self.data.collection.task() != Task::Recommendation {
            return Err(Error::Usage("only a recommender has item vectors".into()));
        }
        let weights = self.learner.trainer()?.player.network.weights();
        let items = weights.tensor("items").expect("a recommender has items");
        let shape = (items.shape[0], items.shape[1] + 1);
        Ok(Array2::from_shape_fn(shape, |(item, column)| weights.values[items.offset + item * items.stride + column]))
    }

    /// Learns the vector of a new user who likes these items, with the items held still: the pairwise loss against
    /// the sampler's distribution, by full gradient steps.
    pub(super) fn fold_in(&mut self, likes: &[DocId]) -> Result<Vec<f32>> {
        let table = self.item_vectors()?;
        if let Some(unknown) = likes.iter().find(|item| item.index() >= table.nrows()) {
            return Err(Error::Usage(format!("there is no item {}", unknown.0)));
        }
        let (factors, bias) = (table.slice(s![.., ..-1]), table.slice(s![.., -1]));
        let (mut user, everything) = (Array1::<f32>::zeros(factors.ncols()), Candidates::Span(0..table.nrows() as u32));
        for _ in 0..80 {
            let mut scores = (factors.dot(&user) + bias).to_vec();
            let liked: Vec<f32> = likes.iter().map(|item| scores[item.index()]).collect();
            everything.mask(likes, &mut scores);
            let chances = probabilities(&scores, self.settings.tau as f32);
            let mut pulls = Array1::<f32>::zeros(table.nrows());
            for (item, own) in likes.iter().zip(liked) {
                for (other, chance) in chances.iter().enumerate() {
                    let force = chance * sigmoid(scores[other] - own) / likes.len() as f32;
                    pulls[item.index()] += force;
                    pulls[other] -= force;
                }
            }
            user = &user * (1.0 - 0.5 * self.settings.l2.min(1.0) as f32) + factors.t().dot(&pulls) * 0.5;
        }
        Ok(user.to_vec())
    }
}
