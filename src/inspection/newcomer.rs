//! Queries that the data do not have: a typed question, and a new user.

use ndarray::{Array1, Array2, s};

use crate::data::{DocId, Inputs, Task, tokenise, words};
use crate::objective::sigmoid;
use crate::ranker::Candidates;
use crate::sampling::probabilities;
use crate::{Error, Result, Session};

const FOLD_IN_STEPS: usize = 80;
const FOLD_IN_RATE: f32 = 0.5;

impl Session {
    /// A text as positions in the vocabulary, and those of its words that the model does not know.
    pub(super) fn read_question(&mut self, text: &str) -> Result<(Vec<u32>, Vec<String>)> {
        let Inputs::Texts(texts) = &self.data.collection.inputs else {
            return Err(Error::Usage("these data have no texts".into()));
        };
        let mut known = tokenise(text, &texts.vocabulary);
        if let Some(lexicon) = self.learner.trainer().ok().and_then(|trainer| trainer.player.network.lexicon()) {
            known.retain(|&word| !lexicon.translate(&[word]).is_empty());
        }
        if known.is_empty() {
            return Err(Error::Usage("the model knows none of these words, so it has nothing to rank by".into()));
        }
        let mut unknown = words(text);
        unknown.retain(|word| !known.iter().any(|&at| texts.vocabulary.get(at as usize) == Some(word)));
        Ok((known, unknown))
    }

    /// A recommender's item table: a row for each item, with the bias in the last column.
    pub(super) fn item_vectors(&mut self) -> Result<Array2<f32>> {
        let is_recommender = self.data.collection.task() == Task::Recommendation;
        let weights = self.learner.trainer().ok().map(|trainer| trainer.player.network.weights());
        let table = weights.filter(|_| is_recommender).and_then(|weights| Some((weights, weights.tensor("items")?)));
        let (weights, items) =
            table.ok_or_else(|| Error::Usage("this model has no vectors for users and items".into()))?;
        let shape = (items.shape[0], items.shape[1] + 1);
        Ok(Array2::from_shape_fn(shape, |(item, column)| weights.values[items.offset + item * items.stride + column]))
    }

    /// Learns the vector of a new user who likes these items, with the items held still: the pairwise loss against
    /// the softmax sampler's distribution, by full gradient steps.
    pub(super) fn fold_in(&mut self, likes: &[DocId]) -> Result<Vec<f32>> {
        let table = self.item_vectors()?;
        let (factors, bias) = (table.slice(s![.., ..-1]), table.slice(s![.., -1]));
        let (mut user, everything) = (Array1::<f32>::zeros(factors.ncols()), Candidates::Span(0..table.nrows() as u32));
        let shrink = 1.0 - FOLD_IN_RATE * self.settings.l2.min(1.0) as f32;
        for _ in 0..FOLD_IN_STEPS {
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
            user = &user * shrink + factors.t().dot(&pulls) * FOLD_IN_RATE;
        }
        Ok(user.to_vec())
    }
}
