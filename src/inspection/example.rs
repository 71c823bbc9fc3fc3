//! One example, step by step: scores, gradient, η, the two losses and the update.

use serde::Serialize;

use super::Example;
use crate::data::{DocId, Inputs, QueryId};
use crate::model::cnn::Lexicon;
use crate::objective::pairs::{Objective, Pairs};
use crate::objective::sigmoid;
use crate::ranker::{Candidates, Query, top};
use crate::settings::{Form, Perturbation};
use crate::{Error, Result, Session};

/// One entry of η.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Share {
    /// The feature, user or item that it belongs to; for a word, its row in the model.
    pub index: usize,
    pub name: String,
    pub amount: f32,
}

/// η of one input; for a text, of one word.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Shares {
    /// The word that is perturbed, for a text.
    pub word: Option<String>,
    /// The L2 length of this whole row of η.
    pub length: f32,
    /// Every feature in order; otherwise the largest entries of each sign, from most added to most taken out.
    pub entries: Vec<Share>,
    /// The clean value of each feature; empty for ids and words.
    pub clean: Vec<f32>,
}

/// What happens to the positive or to the negative.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Moved {
    pub name: String,
    pub score: f32,
    /// The clean loss's derivative at the score.
    pub slope: f32,
    pub perturbed_score: f32,
    /// The clean score after an update on this example alone.
    pub updated_score: f32,
    /// η of the query beside this document. Empty for features, and without a perturbation.
    pub query_eta: Vec<Shares>,
    pub eta: Vec<Shares>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Explanation {
    pub example: Example,
    pub query: String,
    pub perturbation: Perturbation,
    pub positive: Moved,
    pub negative: Moved,
    pub loss: f32,
    /// The same loss at the perturbed scores.
    pub perturbed_loss: f32,
    /// What the perturbation adds to the objective, before α: `perturbed_loss`, or the KL terms.
    pub added_loss: Option<f32>,
    pub updated_loss: f32,
    /// The learning rate of the update: the current one, or the first once the run is done.
    pub rate: f32,
}

impl Session {
    /// Takes one example through the run's own objective, and a copy of the model through the update.
    /// `probe` shows the adversarial perturbation for a method that trains with none; the update ignores it.
    pub fn explain(&mut self, example: Example, probe: bool, entries: usize, seed: u32) -> Result<Explanation> {
        self.check_query(example.query)?;
        let documents = [example.positive, example.negative];
        if !documents.iter().all(|document| self.data.collection.candidates(example.query).contains(&document.0)) {
            return Err(Error::Usage("the example's documents do not belong to its query".into()));
        }
        let (progress, trainer) = (self.progress(), self.learner.trainer()?);
        let trained = Pairs { objective: Objective::new(&self.settings), examples: &[example], seed: seed.into() };
        let mut objective = trained.objective;
        if probe && objective.perturbation == Perturbation::None {
            objective.perturbation = Perturbation::Adversarial;
        }
        let trace = trainer.player.network.trace(&Pairs { objective, ..trained });

        let rate = if progress.done {
            self.settings.learning_rate as f32
        } else {
            trainer.rate(&self.settings, progress.epoch)
        };
        let mut copy = trainer.player.duplicate();
        copy.learn(&self.settings, (rate, 1), |network, pass| network.learn_pairs(&trained, pass));
        let updated = copy.network.score_few(Query::Known(example.query), &Candidates::List(documents.into()));

        let clean @ [positive, negative] = trace.scores.clean;
        let slopes = match objective.form {
            Form::Pairwise => [-sigmoid(negative - positive), sigmoid(negative - positive)],
            Form::Pointwise => [-sigmoid(-positive), sigmoid(negative)],
        };
        let namer = Namer { session: self, lexicon: copy.network.lexicon(), entries };
        let [positive, negative] = [0, 1].map(|side| Moved {
            name: self.data.collection.document_name(documents[side]).to_owned(),
            score: clean[side],
            slope: slopes[side],
            perturbed_score: trace.scores.perturbed[side],
            updated_score: updated[side],
            query_eta: namer.shares(&trace.etas[side][0], true, example.query.0),
            eta: namer.shares(&trace.etas[side][1], false, documents[side].0),
        });
        Ok(Explanation {
            example,
            query: self.data.collection.query_name(example.query).to_owned(),
            perturbation: objective.perturbation,
            positive,
            negative,
            loss: objective.loss(clean),
            perturbed_loss: objective.loss(trace.scores.perturbed),
            added_loss: objective.perturbed_loss(&trace.scores),
            updated_loss: objective.loss([updated[0], updated[1]]),
            rate,
        })
    }
}

/// Puts names to the entries of η.
struct Namer<'a> {
    session: &'a Session,
    lexicon: Option<&'a Lexicon>,
    entries: usize,
}

impl Namer<'_> {
    fn name(&self, is_query: bool, index: usize) -> String {
        let collection = &self.session.data.collection;
        let name = match (&collection.inputs, self.lexicon) {
            (Inputs::Features(features), _) => features.names.get(index),
            (Inputs::Texts(texts), Some(lexicon)) => texts.vocabulary.get(lexicon.words[index] as usize),
            _ if is_query => Some(collection.query_name(QueryId(index as u32))),
            _ => Some(collection.document_name(DocId(index as u32))),
        };
        name.unwrap_or_default().to_owned()
    }

    fn shares(&self, eta: &[Vec<f32>], is_query: bool, input: u32) -> Vec<Shares> {
        let texts = self.lexicon.map(|lexicon| if is_query { &lexicon.questions } else { &lexicon.answers });
        let one = |(position, row): (usize, &Vec<f32>)| {
            let clean = self.session.data.collection.feature_rows(input..input + 1).to_vec();
            let shown = if clean.is_empty() { extremes(row, self.entries) } else { (0..row.len()).collect() };
            Shares {
                word: texts.map(|texts| self.name(is_query, texts.row(input as usize)[position] as usize)),
                length: row.iter().map(|amount| amount * amount).sum::<f32>().sqrt(),
                entries: shown
                    .into_iter()
                    .map(|index| Share { index, name: self.name(is_query, index), amount: row[index] })
                    .collect(),
                clean,
            }
        };
        eta.iter().enumerate().map(one).collect()
    }
}

/// The `count` largest positive entries, then the `count` largest negative ones, in falling order.
fn extremes(row: &[f32], count: usize) -> Vec<usize> {
    let negated: Vec<f32> = row.iter().map(|amount| -amount).collect();
    let added = top(row, count).into_iter().filter(|&at| row[at] > 0.0);
    added.chain(top(&negated, count).into_iter().rev().filter(|&at| row[at] < 0.0)).collect()
}
