//! Recommending, for a known user and for a new one.

use advir_data::{Dataset, DocId, QueryId, Ragged, Task};
use ndarray::Array1;

use super::{Fitted, Ranked};
use crate::loss::sigmoid;
use crate::model::{Embeddings, Query, Ranker};
use crate::sampling::probabilities;
use crate::{Error, Result};

/// Fewer steps give little but the popular items. More overfit: with 80, three likes rank below popularity.
const FOLD_IN_STEPS: usize = 12;
const FOLD_IN_RATE: f32 = 0.5;
/// τ is at least this, divided by the number of likes. With few likes, the hardest negatives are mostly items that the
/// user would like too.
const FOLD_IN_SOFTNESS: f32 = 3.0;

/// Whether a recommendation may be an item that the user has already rated, well or badly.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rated {
    #[default]
    Exclude,
    Include,
}

impl Fitted {
    /// The best items for a user of the training data.
    pub fn recommend(&mut self, user: &str, count: usize, rated: Rated) -> Result<Vec<Ranked>> {
        self.require(Task::Recommendation, "recommend")?;
        Ok(self.rank_known(self.find_query(user)?, count, rated, &[]))
    }

    /// The best items for a new user who likes these.
    pub fn recommend_new(&mut self, likes: &[impl AsRef<str>], count: usize, rated: Rated) -> Result<Vec<Ranked>> {
        self.require(Task::Recommendation, "recommend")?;
        let likes = likes.iter().map(|id| self.find_item(id.as_ref())).collect::<Result<Vec<_>>>()?;
        if likes.is_empty() {
            return Err(Error::Usage("name at least one item that the new user likes".into()));
        }
        let (factors, everything) = (self.fold_in(&likes), self.everything());
        let scores = self.score(
            Query::NewUser { likes: &likes, factors: &factors },
            &everything,
            if rated == Rated::Exclude { &likes } else { &[] },
        );
        Ok(self.name_best(&everything, &scores, &[], count))
    }

    /// Folding in: learns the vector of a new user who likes these items, while the items stay as they are. It
    /// descends on the pairwise loss, in expectation over the softmax sampler. Empty for a model without vectors.
    pub(crate) fn fold_in(&mut self, likes: &[DocId]) -> Vec<f32> {
        let everything = self.everything();
        let tau = (self.settings.tau as f32).max(FOLD_IN_SOFTNESS / likes.len().max(1) as f32);
        let decay = 1.0 - FOLD_IN_RATE * self.settings.l2.min(1.0) as f32;
        let Some(Embeddings { documents: items, document_bias: bias, .. }) = self.ranker.embeddings() else {
            return Vec::new();
        };
        let mut user = Array1::<f32>::zeros(items.ncols());
        for _ in 0..FOLD_IN_STEPS {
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
            items
                .rows()
                .into_iter()
                .zip(gradient)
                .for_each(|(item, entry)| user.scaled_add(-FOLD_IN_RATE * entry, &item));
        }
        user.to_vec()
    }
}

/// Each user's training positives, followed by the other items that they rated, held-out positives aside.
pub(super) fn rated_items(data: &Dataset) -> Ragged<DocId> {
    if data.collection().task() != Task::Recommendation {
        return Ragged::default();
    }
    let in_files = &data.metadata().rated;
    let (mut rated, mut positive_for) = (Ragged::default(), vec![u32::MAX; data.collection().documents()]);
    for user in (0..data.collection().queries() as u32).map(QueryId) {
        let liked = data.train().of(user);
        liked.iter().chain(data.test().of(user)).for_each(|item| positive_for[item.index()] = user.0);
        let all = if user.index() < in_files.len() { in_files.row(user.index()) } else { &[] };
        let others = all.iter().filter(|item| positive_for.get(item.index()).is_some_and(|&owner| owner != user.0));
        rated.push(liked.iter().chain(others).copied());
    }
    rated
}
