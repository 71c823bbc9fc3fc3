//! Ranking by one feature.

use std::sync::Arc;

use advir_data::Collection;

use super::{Candidates, Query, Ranker};
use crate::Result;
use crate::checkpoint::Checkpoint;

pub(crate) struct SingleFeature {
    pub collection: Arc<Collection>,
    pub feature: usize,
}

impl SingleFeature {
    pub(crate) fn restore(collection: &Arc<Collection>, checkpoint: &Checkpoint) -> Result<Self> {
        let features = collection.features().map_or(0, |features| features.values.ncols());
        match checkpoint.json("best_feature")? {
            feature if feature < features => Ok(Self { collection: collection.clone(), feature }),
            _ => Err(Checkpoint::damaged("best_feature is not a feature")),
        }
    }
}

impl Ranker for SingleFeature {
    fn score(&mut self, _: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>) {
        scores.clear();
        let column = self.collection.features().expect("the model is for features").values.column(self.feature);
        scores.extend(candidates.iter().map(|row| column[row.index()]));
    }

    fn save(&self, checkpoint: &mut Checkpoint) {
        checkpoint.put_json("best_feature", &self.feature);
    }

    fn note(&self) -> Option<String> {
        let name = self.collection.features()?.names.get(self.feature)?;
        Some(format!("The best single feature on the training queries is {name}."))
    }
}
