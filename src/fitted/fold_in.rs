//! The vector of a user who was not in the training data.

use advir_data::DocId;
use ndarray::Array1;

use super::Fitted;
use crate::loss::sigmoid;
use crate::model::{Embeddings, Ranker, Recommender};
use crate::sampling::probabilities;

/// Fewer steps give little but the popular items. More overfit: with 80, three likes rank below popularity.
const STEPS: usize = 12;
const RATE: f32 = 0.5;
/// τ is at least this, divided by the number of likes. With few likes, the hardest negatives are mostly items that the
/// user would like too.
const SOFTNESS: f32 = 3.0;

impl Fitted {
    /// Folding in: learns the vector of a new user who likes these items, while the items stay as they are. It
    /// descends on the pairwise loss, in expectation over the softmax sampler. Empty for a model without vectors.
    pub(crate) fn fold_in(&self, likes: &[DocId]) -> Vec<f32> {
        let everything = self.everything();
        let tau = (self.settings.tau as f32).max(SOFTNESS / likes.len().max(1) as f32);
        let decay = 1.0 - RATE * self.settings.l2.min(1.0) as f32;
        let vectors = self.ranker.recommender().and_then(Recommender::vectors);
        let Some(Embeddings { documents: items, document_bias: bias, .. }) = vectors else {
            return Vec::new();
        };
        let mut user = Array1::<f32>::zeros(items.ncols());
        for _ in 0..STEPS {
            let mut scores = bias.map_or_else(|| items.dot(&user), |bias| items.dot(&user) + bias).to_vec();
            let liked: Vec<f32> = likes.iter().map(|item| scores[item.index()]).collect();
            everything.mask(likes, &mut scores);
            let chances = probabilities(&scores, tau);
            // The loss's gradient at each item's score.
            let mut gradient = vec![0.0; scores.len()];
            for (item, own) in likes.iter().zip(liked) {
                for (other, chance) in chances.iter().enumerate() {
                    let derivative = chance * sigmoid(scores[other] - own) / likes.len() as f32;
                    gradient[item.index()] -= derivative;
                    gradient[other] += derivative;
                }
            }
            user *= decay;
            items.rows().into_iter().zip(gradient).for_each(|(item, entry)| user.scaled_add(-RATE * entry, &item));
        }
        user.to_vec()
    }
}
