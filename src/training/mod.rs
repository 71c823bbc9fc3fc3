//! The trainer of every method that follows a gradient, on any model.
//!
//! An epoch draws negatives from the model as it stands, a query's draws together, and then learns from the shuffled
//! examples batch by batch. [`Trainer::step`] does one piece of either. The pieces are always the same, so pausing
//! between them changes nothing.

mod clicks;
pub(crate) mod network;
mod optimizer;
mod planning;
mod player;
mod saving;
mod stage;

pub(crate) use clicks::Clicks;
use network::Network;
pub(crate) use player::Player;
use serde::{Deserialize, Serialize};
use stage::Stage;

use crate::data::{DocId, QueryId};
use crate::model::Tally;
use crate::objective::lists::{List, Lists, Rule};
use crate::objective::pairs::{Example, Objective, Pairs};
use crate::objective::smoothing::Smoothing;
use crate::random::{Random, Stream};
use crate::ranker::Query;
use crate::sampling::Sampler;
use crate::settings::{Method, Settings};
use crate::{Error, Result};

pub(crate) struct Trainer {
    /// The model that ranks; for IRGAN, the generator.
    pub player: Player,
    discriminator: Option<Player>,
    position: Position,
    /// The examples of the current round of epochs, one epoch after the other. For lists, only the queries count.
    plan: Vec<Example>,
    sampler: Sampler,
    /// The weights at the end of the last epoch, in case this one diverges.
    last_good: Vec<f32>,
}

/// How far the trainer is within an epoch.
#[derive(Debug, Clone, Serialize, Deserialize)]
struct Position {
    random: Random,
    /// How many queries have their negatives for this round, and how many examples those queries have.
    drawn: (usize, usize),
    /// How many of this epoch's examples are shuffled and ready, and how many of those are done.
    ready: usize,
    learned: usize,
    tally: Tally,
}

impl Trainer {
    pub(crate) fn new(network: Box<dyn Network>, settings: &Settings) -> Self {
        let random = Random::new(settings.seed.into(), Stream::Training);
        Self {
            last_good: network.weights().values.clone(),
            player: Player::new(network, settings),
            discriminator: None,
            position: Position { random, drawn: (0, 0), ready: 0, learned: 0, tally: Tally::default() },
            plan: Vec::new(),
            sampler: Sampler::default(),
        }
    }

    /// The share of the current epoch that is done.
    pub(crate) fn fraction(&self, settings: &Settings) -> f64 {
        self.position.learned as f64 / (self.plan.len() / stage::rounds(settings)).max(1) as f64
    }

    /// The learning rate of the next update.
    pub(crate) fn rate(&self, settings: &Settings, epoch: u32) -> f32 {
        Stage::of(settings, epoch).rate(settings, f64::from(epoch) + self.fraction(settings))
    }

    /// The examples of the current round that are drawn so far, for display. Empty for a method that works on lists.
    pub(crate) fn drawn(&self) -> impl Iterator<Item = &Example> {
        self.plan.iter().filter(|example| example.positive != example.negative)
    }

    /// Does one piece of epoch number `epoch`, counted from 0. Gives the epoch's losses if that finishes it.
    pub(crate) fn step(&mut self, clicks: &Clicks, settings: &Settings, epoch: u32) -> Result<Option<Tally>> {
        let (stage, rounds) = (Stage::of(settings, epoch), stage::rounds(settings));
        let (round, length) = (epoch as usize % rounds, self.plan.len() / rounds);
        if self.position.learned == self.position.ready {
            self.get_ready(clicks, settings, stage, round);
            return Ok(None);
        }
        // A batch of lists has as many labelled documents as a batch of pairs, within what one piece may take.
        let lists = (settings.batch as usize * length / clicks.examples).clamp(1, 16);
        let size = if stage.negatives().is_some() { settings.batch as usize } else { lists };
        let batch = self.position.learned..self.position.ready.min(self.position.learned + size);
        let (rate, plan) = (self.rate(settings, epoch), std::mem::take(&mut self.plan));
        let tally = self.learn(clicks, settings, (stage, rate), &plan[round * length..][batch.clone()]);
        self.plan = plan;
        self.position.tally += tally;
        self.position.learned = batch.end;
        let decay = settings.decay as f32 * rate * batch.len() as f32 / length as f32;
        self.learner(stage, settings).decay(decay);

        let finished = batch.end == length;
        if !(tally.clean + tally.perturbed).is_finite() || (finished && !self.learner(stage, settings).is_sound()) {
            return Err(self.give_up(stage, settings, epoch));
        }
        if !finished {
            return Ok(None);
        }
        self.last_good.clone_from(&self.player.network.weights().values);
        (self.position.ready, self.position.learned) = (0, 0);
        if round + 1 == rounds {
            self.position.drawn = (0, 0);
        }
        Ok(Some(std::mem::take(&mut self.position.tally)))
    }

    /// The player that learns in this stage. The discriminator starts as a copy of the pre-trained generator.
    fn learner(&mut self, stage: Stage, settings: &Settings) -> &mut Player {
        match stage {
            Stage::Discriminator => {
                self.discriminator.get_or_insert_with(|| Player::new(self.player.network.duplicate(), settings))
            }
            _ => &mut self.player,
        }
    }

    fn learn(
        &mut self,
        clicks: &Clicks,
        settings: &Settings,
        (stage, rate): (Stage, f32),
        examples: &[Example],
    ) -> Tally {
        let (seed, update) = (self.position.random.bits(), (rate, examples.len()));
        let objective = match stage {
            Stage::Pairs(_, objective) => objective,
            Stage::Discriminator => Objective::new(settings),
            Stage::Generator | Stage::LambdaRank => {
                let lists: Vec<_> = examples.iter().map(|example| self.list(clicks, settings, example.query)).collect();
                let work = Lists { lists: &lists, seed };
                return self.player.learn(settings, update, |network, pass| network.learn_lists(&work, pass));
            }
        };
        if settings.method != Method::Vat {
            let work = Pairs { objective, examples, seed };
            return self
                .learner(stage, settings)
                .learn(settings, update, |network, pass| network.learn_pairs(&work, pass));
        }
        let documents = self.documents_to_smooth(clicks, settings, examples.len());
        // All of a batch's KL terms together weigh as much as the two for each example of `svat`.
        let weight = 2.0 * examples.len() as f32 / documents.len().max(1) as f32;
        self.player.learn(settings, update, |network, pass| {
            let mut tally = network.learn_pairs(&Pairs { objective: objective.unperturbed(), examples, seed }, pass);
            tally += network.learn_smoothing(&Smoothing { objective, documents: &documents, weight, seed }, pass);
            tally
        })
    }

    /// This batch's share of all documents of all training queries, so that an epoch visits each once; or a sample.
    fn documents_to_smooth(&mut self, clicks: &Clicks, settings: &Settings, examples: usize) -> Vec<(QueryId, DocId)> {
        let batch = settings.batch as usize;
        match settings.smoothed as usize {
            0 => clicks.share_of_documents(self.position.learned / batch, clicks.examples.div_ceil(batch)),
            each => clicks.sample_documents(each * examples, &mut self.position.random),
        }
    }

    fn list(&mut self, clicks: &Clicks, settings: &Settings, query: QueryId) -> List {
        let pool = clicks.pool(query);
        let candidates = self.sampler.shortlist(&pool, settings.candidates as usize, &mut self.position.random);
        let positives = pool.labelled.iter().filter_map(|&document| candidates.position(document)).collect();
        let rule = self.discriminator.as_mut().map_or(Rule::LambdaRank, |discriminator| {
            let mut judged = Vec::new();
            discriminator.network.score(Query::Known(query), &candidates, &mut judged);
            Rule::PolicyGradient(judged)
        });
        List { query, candidates, positives, rule }
    }

    /// Goes back to the last good weights, and says what to lower.
    fn give_up(&mut self, stage: Stage, settings: &Settings, epoch: u32) -> Error {
        self.player = Player::new(self.player.network.duplicate(), settings);
        self.player.network.weights_mut().values.clone_from(&self.last_good);
        self.discriminator = None;
        self.position =
            Position { drawn: (0, 0), ready: 0, learned: 0, tally: Tally::default(), ..self.position.clone() };
        let (setting, value) = match stage {
            Stage::Generator => ("generator_rate", settings.generator_rate),
            _ => ("learning_rate", settings.learning_rate),
        };
        Error::Diverged { epoch: epoch + 1, setting, value }
    }
}
