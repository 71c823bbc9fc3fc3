//! Any model behind one pointer. The loops over examples are compiled for each model; a call through here is a whole
//! batch or a whole ranking, so the indirection costs nothing.

use std::sync::Arc;

use crate::data::{Dataset, Inputs};
use crate::model::cnn::{Cnn, Lexicon};
use crate::model::mf::Mf;
use crate::model::mlp::Mlp;
use crate::model::{Encoder, Model, Pass, Tally, Weights};
use crate::objective::lists::Lists;
use crate::objective::pairs::{Pairs, score};
use crate::objective::smoothing::Smoothing;
use crate::objective::trace::{self, Trace};
use crate::perturbation::{Direction, Push};
use crate::random::{Random, Stream};
use crate::ranker::{Candidates, Query, Ranker, Target, top};
use crate::settings::Settings;
use crate::{Error, Result};

/// The most weights that a model may have. With its gradient, Adam's moments and a backup, that is about 1 GB.
const MOST_WEIGHTS: u64 = 50_000_000;
/// The most numbers that the text model may keep for the vectors of all answers.
const MOST_INDEX_ENTRIES: u64 = 250_000_000;

pub(crate) trait Network: Ranker + Send {
    fn weights(&self) -> &Weights;
    fn weights_mut(&mut self) -> &mut Weights;
    fn duplicate(&self) -> Box<dyn Network>;
    /// See [`Model::BY_EXAMPLE`].
    fn by_example(&self) -> bool;
    fn score_cost(&self) -> usize;
    fn lexicon(&self) -> Option<&Lexicon>;
    fn learn_pairs(&mut self, work: &Pairs<'_>, pass: Pass) -> Tally;
    fn learn_smoothing(&mut self, work: &Smoothing<'_>, pass: Pass) -> Tally;
    fn learn_lists(&mut self, work: &Lists<'_>, pass: Pass) -> Tally;
    /// Scores a few documents without preparing for all of them.
    fn score_few(&mut self, query: Query<'_>, candidates: &Candidates) -> Vec<f32>;
    /// The perturbations of the batch's first example. The model does not change.
    fn trace(&mut self, work: &Pairs<'_>) -> Trace;
}

/// A model with fresh weights for the data's task.
pub(crate) fn build(data: &Dataset, settings: &Settings) -> Result<Box<dyn Network>> {
    let (collection, random) = (&data.collection, &mut Random::new(settings.seed.into(), Stream::Weights));
    Ok(match &collection.inputs {
        Inputs::Ids => {
            check_size(collection.queries() + collection.documents(), settings.factors + 1, MOST_WEIGHTS, "factors")?;
            match settings.factors {
                ..=5 => Box::new(Mf::<2, 6>::new(collection, settings, random)),
                6..=16 => Box::new(Mf::<5, 17>::new(collection, settings, random)),
                17..=32 => Box::new(Mf::<9, 33>::new(collection, settings, random)),
                _ => Box::new(Mf::<17, 65>::new(collection, settings, random)),
            }
        }
        Inputs::Features(features) => {
            check_size(features.values.ncols(), settings.hidden, MOST_WEIGHTS, "hidden")?;
            Box::new(Mlp::new(collection.clone(), features.values.ncols(), settings, random))
        }
        Inputs::Texts(texts) => {
            check_size(collection.documents(), 4 * settings.filters, MOST_INDEX_ENTRIES, "filters")?;
            let lexicon = Lexicon::new(texts, &data.train, settings.vocabulary as usize, settings.tokens as usize);
            if lexicon.words.is_empty() {
                return Err(Error::Data("the questions and answers contain no words".into()));
            }
            check_size(lexicon.words.len(), settings.dimensions, MOST_WEIGHTS, "vocabulary or dimensions")?;
            Box::new(Cnn::new(Arc::new(lexicon), settings, random))
        }
    })
}

fn check_size(rows: usize, width: u32, limit: u64, setting: &str) -> Result<()> {
    match rows as u64 * u64::from(width) {
        size if size <= limit => Ok(()),
        size => Err(Error::Data(format!(
            "the model would need {size} numbers, and the limit is {limit}: lower {setting}, or use a subset of the data"
        ))),
    }
}

impl<M: Model> Ranker for M {
    fn prepare(&mut self) -> bool {
        Model::prepare(self)
    }

    fn score(&mut self, query: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>) {
        Model::score(self, query, candidates, scores);
    }

    fn attack(&mut self, query: Query<'_>, Target { candidates, relevant, epsilon }: Target<'_>, scores: &mut [f32]) {
        let mut lowest_moved = f32::MIN;
        if M::ATTACK_DEPTH < scores.len() {
            let mut wrong = scores.to_vec();
            candidates.mask(relevant, &mut wrong);
            lowest_moved = top(&wrong, M::ATTACK_DEPTH).last().map_or(f32::MIN, |&at| wrong[at]);
        }
        let encoder = &mut self.encoder(Pass::default(), true);
        let (mut question, mut clean, mut moved) = Default::default();
        encoder.query(query, &mut question);
        for (document, score_now) in candidates.iter().zip(scores) {
            let is_relevant = relevant.binary_search(&document).is_ok();
            if *score_now >= if is_relevant { f32::MIN } else { lowest_moved } {
                let push = Push::l2(if is_relevant { -epsilon } else { epsilon });
                encoder.document(document, &mut clean);
                encoder.perturb(&clean, Direction::Along(M::Encoder::vector(&question)), push, &mut moved);
                *score_now = score::<M::Encoder<'_>>([&question, &moved]);
            }
        }
    }
}

impl<M: Model> Network for M {
    fn weights(&self) -> &Weights {
        Model::weights(self)
    }

    fn weights_mut(&mut self) -> &mut Weights {
        Model::weights_mut(self)
    }

    fn duplicate(&self) -> Box<dyn Network> {
        Box::new(self.clone())
    }

    fn by_example(&self) -> bool {
        M::BY_EXAMPLE
    }

    fn score_cost(&self) -> usize {
        Model::score_cost(self)
    }

    fn lexicon(&self) -> Option<&Lexicon> {
        Model::lexicon(self)
    }

    fn learn_pairs(&mut self, work: &Pairs<'_>, pass: Pass) -> Tally {
        self.accumulate(work, pass)
    }

    fn learn_smoothing(&mut self, work: &Smoothing<'_>, pass: Pass) -> Tally {
        self.accumulate(work, pass)
    }

    fn learn_lists(&mut self, work: &Lists<'_>, pass: Pass) -> Tally {
        self.accumulate(work, pass)
    }

    fn score_few(&mut self, query: Query<'_>, candidates: &Candidates) -> Vec<f32> {
        let encoder = &mut self.encoder(Pass::default(), false);
        let (mut question, mut code) = Default::default();
        encoder.query(query, &mut question);
        let score_one = |document| {
            encoder.document(document, &mut code);
            score::<M::Encoder<'_>>([&question, &code])
        };
        candidates.iter().map(score_one).collect()
    }

    fn trace(&mut self, work: &Pairs<'_>) -> Trace {
        trace::of(&mut self.encoder(Pass::default(), true), work)
    }
}
