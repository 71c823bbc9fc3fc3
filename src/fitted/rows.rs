//! Scoring new search rows: matching their columns to the model's features, and scaling them as in training.

use std::sync::Arc;

use advir_data::{Collection, Dataset, Features, Inputs, Names, QueryId, Scaler, Scaling, Task};
use advir_formats::Unlabelled;
use ndarray::Array2;
use serde::{Deserialize, Serialize};

use super::{Fitted, QueryRanking, Rated, listed};
use crate::model::Query;
use crate::{Error, Result};

/// What the training files called the features, and how these were scaled.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct FeatureLayout {
    /// Each feature's heading, or its index in digits.
    keys: Vec<String>,
    has_headings: bool,
    /// `None` for a run of format version 1, which did not record it.
    scaler: Option<Scaler>,
    /// What the user says that such a run used.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    assumed: Option<Scaling>,
}

/// For each of the model's features, the column that holds it in the new rows. Where there is none, it is 0.
type Sources = Vec<Option<usize>>;

impl FeatureLayout {
    /// Data that were not read from files have numbered features, and are taken as they are.
    pub(super) fn of(data: &Dataset) -> Option<Self> {
        let width = data.collection().features()?.values.ncols();
        Some(match data.metadata().feature_source.as_ref().filter(|source| source.keys.len() == width) {
            Some(source) => Self::new(&source.keys, source.has_headings, Some(source.scaler.clone())),
            None => Self::new(&numbered(width), false, Some(Scaler::None)),
        })
    }

    /// All that a run of format version 1 has is the names, which are "Feature 3" where the file had an index.
    pub(super) fn from_names(names: &Names) -> Self {
        match names.iter().map(|name| name.strip_prefix("Feature ")).collect::<Option<Names>>() {
            Some(indices) => Self::new(&indices, false, None),
            None => Self::new(names, true, None),
        }
    }

    fn new(keys: &Names, has_headings: bool, scaler: Option<Scaler>) -> Self {
        Self { keys: keys.iter().map(String::from).collect(), has_headings, scaler, assumed: None }
    }

    pub(super) fn fits(&self, width: usize) -> bool {
        self.keys.len() == width && !matches!(&self.scaler, Some(Scaler::Global(ranges)) if ranges.len() != width)
    }

    /// Matches new columns by heading or by index; by position where only one side has headings.
    fn sources(&self, new: &Self, notes: &mut Vec<String>) -> Result<Sources> {
        let (width, new_width) = (self.keys.len(), new.keys.len());
        let other_width = || Error::Data(format!("the new rows have {new_width} features, and the model has {width}"));
        if self.keys == new.keys || self.has_headings != new.has_headings {
            if self.keys != new.keys {
                notes.push(
                    "Only one of the model and the new rows has headings, so features are matched by position.".into(),
                );
            }
            return if width == new_width { Ok((0..width).map(Some).collect()) } else { Err(other_width()) };
        }
        let find = |key: &String| {
            let exactly = new.keys.iter().position(|other| other == key);
            exactly.or_else(|| new.keys.iter().position(|other| other.to_lowercase() == key.to_lowercase()))
        };
        let sources: Sources = self.keys.iter().map(find).collect();
        let missing = listed(self.keys.iter().zip(&sources).filter(|(_, source)| source.is_none()).map(|(key, _)| key));
        let extra =
            listed(new.keys.iter().zip(0..).filter(|(_, at)| !sources.contains(&Some(*at))).map(|(key, _)| key));
        match (self.has_headings, missing, extra) {
            (true, Some(missing), _) => return Err(Error::Data(format!("the new rows have no column {missing}"))),
            (true, None, extra) => {
                notes.extend(extra.map(|extra| format!("The model does not use the column {extra}.")))
            }
            (false, _, Some(extra)) => {
                return Err(Error::Data(format!("{}: it has no feature {extra}", other_width())));
            }
            (false, missing, None) => {
                notes.extend(
                    missing.map(|missing| format!("No new row has the feature {missing}, so it is taken as 0.")),
                );
            }
        }
        Ok(sources)
    }

    /// Scales raw rows as the training rows were scaled.
    fn scale(&self, features: &mut Features, notes: &mut Vec<String>) {
        if let Some(scaler) = &self.scaler {
            return scaler.apply_to_each_query(features);
        }
        Scaler::fit_and_apply(features, self.assumed, features.values.nrows(), notes);
        if self.assumed.is_none() {
            let note = "This run, of format version 1, does not say how its features were scaled. The scaling is guessed \
                from the new rows, and a wrong guess gives a wrong order: give the scaling that training used.";
            notes.push(note.into());
        }
    }
}

fn numbered(width: usize) -> Names {
    (1..=width).map(|index| index.to_string()).collect()
}

/// A collection of one query with these rows.
fn one_query(values: Array2<f32>, names: Names) -> Collection {
    let rows = values.nrows();
    Collection::numbered(Inputs::Features(Features { values, starts: vec![0, rows as u32], names }), 1, rows)
}

pub(super) fn without_rows(names: Names) -> Arc<Collection> {
    Arc::new(one_query(Array2::zeros((0, names.len())), names))
}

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
