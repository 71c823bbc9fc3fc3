//! A seeded run: data, settings and a model that learns in slices.

mod export;
mod saved;
mod store;

pub use export::Ranked;
pub use saved::SavedRun;
use serde::{Deserialize, Serialize};
pub(crate) use store::Store;

use crate::baselines::floors::Floor;
use crate::baselines::lambdamart::LambdaMart;
use crate::data::Dataset;
use crate::evaluation::{Evaluation, Evaluator, LabelSet};
use crate::model::Tally;
use crate::ranker::Ranker;
use crate::settings::{Method, Settings};
use crate::training::{Clicks, Trainer, network};
use crate::{Error, Result};

/// One run of one method. The same data and settings give the same weights, however the run is sliced and whatever
/// is looked at in between.
pub struct Session {
    pub(crate) data: Dataset,
    pub(crate) settings: Settings,
    pub(crate) clicks: Clicks,
    pub(crate) learner: Learner,
    losses: Vec<Loss>,
    failure: Option<Error>,
}

pub(crate) enum Learner {
    Gradient(Box<Trainer>),
    Trees(Box<LambdaMart>),
    Floor(Floor),
}

impl Learner {
    fn new(data: &Dataset, clicks: &Clicks, settings: &Settings) -> Result<Self> {
        Ok(match settings.method {
            method if method.is_floor() => Self::Floor(Floor::new(clicks)),
            Method::LambdaMart => Self::Trees(Box::new(LambdaMart::new(data.collection.clone()))),
            _ => Self::Gradient(Box::new(Trainer::new(network::build(data, settings)?, settings))),
        })
    }

    pub(crate) fn ranker(&mut self) -> &mut dyn Ranker {
        match self {
            Self::Gradient(trainer) => trainer.player.network.as_mut(),
            Self::Trees(trees) => trees.as_mut(),
            Self::Floor(floor) => floor,
        }
    }
}

/// The mean training losses of one epoch.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Loss {
    /// On the examples as they are. For `lambdarank` and `lambdamart`, one minus the training NDCG.
    pub clean: f64,
    /// On the perturbed examples; for `svat` and `vat`, the KL terms.
    pub perturbed: Option<f64>,
}

impl From<Tally> for Loss {
    fn from(tally: Tally) -> Self {
        let perturbed = (tally.perturbed_count > 0.0).then(|| tally.perturbed / tally.perturbed_count);
        Self { clean: tally.clean / tally.clean_count, perturbed }
    }
}

/// How far a run is.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct RunProgress {
    /// The number of finished epochs.
    pub epoch: u32,
    /// The share of the next epoch that is done.
    pub fraction: f64,
    pub epochs: u32,
    pub done: bool,
}

impl Session {
    /// An untrained model.
    pub fn new(data: Dataset, settings: Settings) -> Result<Self> {
        let session = Self::for_ranking(data, settings)?;
        if session.clicks.queries.is_empty() && !session.settings.method.is_floor() {
            return Err(Error::Data(
                "there is nothing to learn from: no training query has both a positive and an unlabelled document. \
                 Check the threshold for a positive and the split"
                    .into(),
            ));
        }
        Ok(session)
    }

    /// Like [`Session::new`], for data that may have no labels.
    fn for_ranking(data: Dataset, settings: Settings) -> Result<Self> {
        settings.check(&data)?;
        let clicks = Clicks::new(&data, &settings);
        let learner = Learner::new(&data, &clicks, &settings)?;
        Ok(Self { data, settings, clicks, learner, losses: Vec::new(), failure: None })
    }

    /// Does one short piece of training, or nothing if the run is done.
    /// After [`Error::Diverged`] the session holds the last good model, and trains no further.
    pub fn step(&mut self) -> Result<()> {
        let RunProgress { epoch, done, .. } = self.progress();
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        let finished = match &mut self.learner {
            Learner::Gradient(trainer) if !done => trainer.step(&self.clicks, &self.settings, epoch),
            Learner::Trees(trees) if !done => Ok(Some(trees.add_tree(&self.clicks, &self.settings))),
            _ => Ok(None),
        };
        self.losses.extend(finished.inspect_err(|error| self.failure = Some(error.clone()))?.map(Loss::from));
        Ok(())
    }

    /// Trains to the end.
    pub fn train(&mut self) -> Result<()> {
        while !self.progress().done {
            self.step()?;
        }
        Ok(())
    }

    pub fn progress(&self) -> RunProgress {
        let epochs = if self.settings.method.is_floor() { 0 } else { self.settings.epochs };
        let fraction = match &self.learner {
            Learner::Gradient(trainer) => trainer.fraction(&self.settings),
            Learner::Trees(_) | Learner::Floor(_) => 0.0,
        };
        let epoch = self.losses.len() as u32;
        RunProgress { epoch, fraction, epochs, done: epoch >= epochs || self.clicks.queries.is_empty() }
    }

    /// One entry for each finished epoch.
    pub fn losses(&self) -> &[Loss] {
        &self.losses
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn data(&self) -> &Dataset {
        &self.data
    }

    /// What the user should know about this run, besides the data's own notes.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.clicks.saturated > 0 {
            let count = self.clicks.saturated;
            notes.push(format!("Skipped in training, since every document is a positive: {count} of the queries."));
        }
        if let Learner::Floor(Floor::BestFeature(collection, feature)) = &self.learner {
            let name = collection.features().and_then(|features| features.names.get(*feature)).unwrap_or_default();
            notes.push(format!("The best single feature on the training queries is {name}."));
        }
        notes
    }

    /// Changes a [live](crate::Spec::live) setting during the run. τ takes effect at the next draw of negatives.
    pub fn adjust(&mut self, key: &str, value: &str) -> Result<()> {
        if !Settings::is_live(key)? {
            return Err(Error::Usage(format!("{key} cannot change during a run; start a new one")));
        }
        self.settings.set(key, value)
    }

    /// Measures the model as it is now. With `attack`, each candidate's input is first moved that far against the model.
    pub fn evaluate(&mut self, part: LabelSet, attack: Option<f32>) -> Result<Evaluation> {
        Ok(self.evaluator(part, attack)?.finish(self.learner.ranker(), &self.data))
    }

    /// Starts an evaluation in slices, for [`Session::continue_evaluation`].
    pub(crate) fn evaluator(&self, part: LabelSet, attack: Option<f32>) -> Result<Evaluator> {
        attack.map(|epsilon| self.check_attack(epsilon)).transpose()?;
        Ok(Evaluator::new(part, attack))
    }

    /// Does one short piece of an evaluation. The session must not train between the pieces.
    pub(crate) fn continue_evaluation(&mut self, evaluator: &mut Evaluator) -> Option<Evaluation> {
        evaluator.step(self.learner.ranker(), &self.data)
    }

    /// Says why an attack of this size is impossible, if it is.
    pub fn check_attack(&self, epsilon: f32) -> Result<()> {
        let method = self.settings.method;
        if !(0.0..=1000.0).contains(&epsilon) {
            Err(Error::Usage(format!("the attack's size must be a number from 0 to 1000; got {epsilon}")))
        } else if method.has_gradient() {
            Ok(())
        } else {
            Err(Error::Usage(format!("{method} has no gradient for an attack to follow")))
        }
    }

    /// Does one short piece of getting ready to score; true when ready. Only the text model needs more than one.
    #[doc(hidden)]
    pub fn prepare(&mut self) -> bool {
        self.learner.ranker().prepare()
    }
}
