//! A search model's features: matching new columns to them, and scaling rows as in training.

use std::sync::Arc;

use advir_data::{Collection, Dataset, Features, Inputs, Names, Scaler, Scaling};
use ndarray::Array2;
use serde::{Deserialize, Serialize};

use super::ids::listed;
use crate::{Error, Result};

/// What the training files called the features, and how these were scaled.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct FeatureLayout {
    /// Each feature's heading, or its index in digits.
    pub(super) keys: Vec<String>,
    has_headings: bool,
    /// `None` for a run of format version 1, which did not record it.
    pub(super) scaler: Option<Scaler>,
    /// What the user says that such a run used.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) assumed: Option<Scaling>,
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

    pub(super) fn new(keys: &Names, has_headings: bool, scaler: Option<Scaler>) -> Self {
        Self { keys: keys.iter().map(String::from).collect(), has_headings, scaler, assumed: None }
    }

    pub(super) fn fits(&self, width: usize) -> bool {
        self.keys.len() == width && !matches!(&self.scaler, Some(Scaler::Global(ranges)) if ranges.len() != width)
    }

    /// Matches new columns by heading or by index; by position where only one side has headings.
    pub(super) fn sources(&self, new: &Self, notes: &mut Vec<String>) -> Result<Sources> {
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
    pub(super) fn scale(&self, features: &mut Features, notes: &mut Vec<String>) {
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
pub(super) fn one_query(values: Array2<f32>, names: Names) -> Collection {
    let rows = values.nrows();
    Collection::numbered(Inputs::Features(Features { values, starts: vec![0, rows as u32], names }), 1, rows)
}

pub(super) fn without_rows(names: Names) -> Arc<Collection> {
    Arc::new(one_query(Array2::zeros((0, names.len())), names))
}
