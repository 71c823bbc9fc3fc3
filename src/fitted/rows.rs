//! Scoring new search rows.

use std::sync::Arc;

use advir_data::{Collection, Dataset, Features, Inputs, Names, QueryId, Scaler, Scaling, Task};
use advir_formats::Unlabelled;
use ndarray::Array2;

use super::layout::{FeatureLayout, one_query};
use super::{Fitted, QueryRanking, Rated};
use crate::model::Query;
use crate::{Error, Result};

impl Fitted {
    /// The scores of one query's rows. Give them unscaled, in the order of [`Fitted::feature_names`]; NaN is a
    /// missing value.
    pub fn score_rows(&self, rows: &[impl AsRef<[f32]>]) -> Result<Vec<f32>> {
        let layout = self.layout("score rows")?;
        if layout.scaler.is_none() && layout.assumed.is_none() {
            return Err(Error::Usage(
                "this run does not say how its features were scaled: set the scaling first".into(),
            ));
        }
        let width = layout.keys.len();
        let is_wrong = |row: &[f32]| row.len() != width || row.iter().any(|value| value.is_infinite());
        if let Some(at) = rows.iter().position(|row| is_wrong(row.as_ref())) {
            return Err(Error::Data(format!("row {} must have {width} finite features", at + 1)));
        }
        let values = Array2::from_shape_fn((rows.len(), width), |(row, column)| rows[row].as_ref()[column]);
        let mut collection = one_query(values, Names::default());
        if let Inputs::Features(features) = &mut collection.inputs {
            layout.scale(features, &mut Vec::new());
        }
        let mut model = self.attached_to(&Arc::new(collection));
        Ok(model.score(Query::Known(QueryId(0)), &model.everything(), &[]))
    }

    /// How the training rows were scaled. `None` for other tasks, and for a run of format version 1.
    pub fn scaling(&self) -> Option<Scaling> {
        self.layout.as_ref()?.scaler.as_ref().map(Scaler::kind)
    }

    /// Says how the training rows of a run of format version 1 were scaled. A run that knows this keeps its own.
    pub fn assume_scaling(&mut self, scaling: Scaling) {
        if let Some(layout) = self.layout.as_mut().filter(|layout| layout.scaler.is_none()) {
            layout.assumed = Some(scaling);
        }
    }

    fn layout(&self, what: &str) -> Result<&FeatureLayout> {
        self.require(Task::Search, what)?;
        Ok(self.layout.as_ref().expect("a search model has a layout"))
    }

    /// The collection with the model's features in the model's order, scaled if `is_raw`.
    fn adapt(
        &self,
        new: &Collection,
        theirs: &FeatureLayout,
        is_raw: bool,
        notes: &mut Vec<String>,
    ) -> Result<Arc<Collection>> {
        let layout = self.layout("rank rows")?;
        let (sources, found) = (layout.sources(theirs, notes)?, new.features().expect("rows have features"));
        let value = |(row, column): (usize, usize)| sources[column].map_or(0.0, |source| found.values[[row, source]]);
        let values = Array2::from_shape_fn((found.values.nrows(), sources.len()), value);
        let mut features =
            Features { values, starts: found.starts.clone(), names: self.feature_names().iter().collect() };
        if is_raw {
            layout.scale(&mut features, notes);
        }
        Ok(Arc::new(Collection {
            inputs: Inputs::Features(features),
            query_ids: new.query_ids.clone(),
            document_ids: new.document_ids.clone(),
            query_titles: new.query_titles.clone(),
            document_titles: new.document_titles.clone(),
        }))
    }

    pub(super) fn rank_rows(
        &self,
        new: &Unlabelled,
        count: usize,
        notes: &mut Vec<String>,
    ) -> Result<Vec<QueryRanking>> {
        let theirs = FeatureLayout::new(&new.feature_keys, new.has_headings, None);
        let mut model = self.attached_to(&self.adapt(&new.collection, &theirs, true, notes)?);
        let rank = |(id, query)| QueryRanking::new(id, model.rank_known(QueryId(query), count, Rated::Include, &[]));
        Ok(new.collection.query_ids.iter().zip(0..).map(rank).collect())
    }

    /// Labelled rows as the model needs them. They must be unscaled, or scaled as the training rows were.
    pub(crate) fn adapt_data(&self, data: Dataset) -> Result<Dataset> {
        let ours = self.layout("rank rows")?;
        let theirs = FeatureLayout::of(&data).ok_or_else(|| Error::Data("these data hold no search rows".into()))?;
        let is_scaled =
            data.metadata().feature_source.is_none() || ours.scaler.is_none() || ours.scaler == theirs.scaler;
        if !is_scaled && theirs.scaler != Some(Scaler::None) {
            return Err(Error::Data(
                "these rows were scaled in another way than the model's training rows. Read them with the scaling \
                 none, and the model applies its own"
                    .into(),
            ));
        }
        let mut notes = Vec::new();
        let collection = self.adapt(data.collection(), &theirs, !is_scaled, &mut notes)?;
        Ok(data.with_collection(collection).with_notes(notes))
    }
}
