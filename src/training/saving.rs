//! The trainer's whole state, to and from a [`Store`].

use super::{Clicks, Player, Position, Stage, Trainer, stage};
use crate::Result;
use crate::data::{DocId, QueryId};
use crate::objective::pairs::Example;
use crate::session::Store;
use crate::settings::Settings;

const DISCRIMINATOR: &str = "discriminator.";
const MOMENTS: [&str; 2] = ["adam_mean.", "adam_square."];

impl Trainer {
    pub(crate) fn export(&self, store: &mut Store) {
        self.player.export("", store);
        if let Some(discriminator) = &self.discriminator {
            discriminator.export(DISCRIMINATOR, store);
        }
        store.put_json("trainer", &self.position);
        // Between rounds the plan is about to be overwritten.
        let plan = if self.position.drawn.0 == 0 { &[] } else { self.plan.as_slice() };
        let ids = plan.iter().flat_map(|example| [example.query.0, example.positive.0, example.negative.0]);
        store.put("plan", &[plan.len(), 3], &ids.collect::<Vec<_>>());
    }

    pub(crate) fn import(&mut self, store: &Store, clicks: &Clicks, settings: &Settings, epoch: u32) -> Result<()> {
        self.player.import("", store)?;
        self.last_good.clone_from(&self.player.network.weights().values);
        if store.has_json(&format!("{DISCRIMINATOR}updates")) {
            self.discriminator.insert(self.player.duplicate()).import(DISCRIMINATOR, store)?;
        }
        self.position = store.json("trainer")?;
        let example = |&[query, positive, negative]: &[u32; 3]| Example {
            query: QueryId(query),
            positive: DocId(positive),
            negative: DocId(negative),
        };
        self.plan = store.rows::<u32, 3>("plan")?.iter().map(example).collect();
        if self.fits(clicks, settings, epoch) {
            Ok(())
        } else {
            Err(Store::damaged("its training state is impossible"))
        }
    }

    /// Whether training could have led to this plan and position.
    fn fits(&self, clicks: &Clicks, settings: &Settings, epoch: u32) -> bool {
        let Position { drawn: (queries, examples), ready, learned, .. } = self.position;
        let Some(drawn) = clicks.queries.get(..queries).filter(|drawn| !drawn.is_empty()) else {
            return (queries, examples, ready, learned) == (0, 0, 0, 0);
        };
        let (pairs, rounds) = (Stage::of(settings, epoch).negatives().is_some(), stage::rounds(settings));
        let length = if pairs { clicks.examples } else { clicks.queries.len() };
        let is_valid = |example: &Example| {
            let in_pool = |document: DocId| clicks.collection.candidates(example.query).contains(&document.0);
            drawn.binary_search(&example.query).is_ok()
                && (!pairs || in_pool(example.positive) && in_pool(example.negative))
        };
        examples == drawn.iter().map(|&query| clicks.labels.of(query).len()).sum::<usize>()
            && self.plan.len() == rounds * length
            && (queries == clicks.queries.len() || pairs && ready <= examples)
            && learned < length
            && (learned..=length).contains(&ready)
            && self.plan.chunks(length).all(|round| round.iter().take(examples).all(is_valid))
    }
}

impl Player {
    fn export(&self, prefix: &str, store: &mut Store) {
        let weights = self.network.weights();
        let moments = MOMENTS.into_iter().zip(&self.optimizer.moments).filter(|(_, values)| !values.is_empty());
        for (kind, values) in [("", &weights.values)].into_iter().chain(moments) {
            for tensor in &weights.tensors {
                store.put(&format!("{prefix}{kind}{}", tensor.name), &tensor.shape, &tensor.read(values));
            }
        }
        store.put_json(&format!("{prefix}updates"), &self.optimizer.updates);
    }

    pub(crate) fn import(&mut self, prefix: &str, store: &Store) -> Result<()> {
        let weights = self.network.weights_mut();
        let moments = MOMENTS.into_iter().zip(&mut self.optimizer.moments).filter(|(_, values)| !values.is_empty());
        for (kind, values) in [("", &mut weights.values)].into_iter().chain(moments) {
            for tensor in &weights.tensors {
                tensor.write(values, store.finite(&format!("{prefix}{kind}{}", tensor.name), &tensor.shape)?);
            }
        }
        self.optimizer.updates = store.json(&format!("{prefix}updates"))?;
        Ok(())
    }
}
