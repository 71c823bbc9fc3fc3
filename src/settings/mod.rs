//! The settings of a run. A [`Settings`] is valid by construction.

mod choices;
mod presets;
mod specs;

pub(crate) use choices::{Activation, Form, Negatives, Norm, Optimizer, Perturbation, Schedule, choice};
pub use choices::{Method, Preset};
pub(crate) use presets::{FEW_LABELS, Rule};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
pub use specs::{Allowed, Spec};

use crate::data::Dataset;
use crate::{Error, Result};

/// Everything that decides a run, besides its data. [`Settings::specs`] explains each key.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Settings {
    pub(crate) method: Method,
    pub(crate) preset: Preset,
    pub(crate) seed: u32,
    pub(crate) epochs: u32,
    pub(crate) labels: f64,
    pub(crate) epsilon: f64,
    pub(crate) epsilon_query: Option<f64>,
    pub(crate) epsilon_document: Option<f64>,
    pub(crate) alpha: f64,
    pub(crate) norm: Norm,
    pub(crate) form: Form,
    pub(crate) tau: f64,
    pub(crate) refresh: u32,
    pub(crate) candidates: u32,
    pub(crate) draws: u32,
    pub(crate) smoothed: u32,
    pub(crate) optimizer: Optimizer,
    pub(crate) adam_epsilon: f64,
    pub(crate) learning_rate: f64,
    pub(crate) schedule: Schedule,
    pub(crate) batch: u32,
    pub(crate) l2: f64,
    pub(crate) decay: f64,
    pub(crate) init: f64,
    pub(crate) factors: u32,
    pub(crate) hidden: u32,
    pub(crate) activation: Activation,
    pub(crate) dimensions: u32,
    pub(crate) filters: u32,
    pub(crate) tokens: u32,
    pub(crate) vocabulary: u32,
    pub(crate) scale: f64,
    pub(crate) pretrain: f64,
    pub(crate) generator_rate: f64,
    pub(crate) leaves: u32,
    pub(crate) min_leaf: u32,
}

impl Settings {
    /// The preset's settings for this data and method.
    pub fn new(data: &Dataset, method: Method, preset: Preset) -> Result<Self> {
        Self::with(data, method, preset, &[] as &[(&str, &str)])
    }

    /// The preset's settings, with some changed. Unlike [`Settings::set`], a small share of `labels` given here also
    /// selects the preset's values for few labels.
    pub fn with(
        data: &Dataset,
        method: Method,
        preset: Preset,
        changes: &[(impl AsRef<str>, impl AsRef<str>)],
    ) -> Result<Self> {
        let mut changed = Map::new();
        for (key, value) in changes {
            changed.insert(key.as_ref().to_owned(), Spec::find(key.as_ref())?.parse(value.as_ref())?);
        }
        let labels = changed.get("labels").and_then(Value::as_f64).unwrap_or(1.0);
        let mut values = presets::resolve(data, method, preset, labels, true);
        values.extend(changed);
        let settings = Self::from_values(values)?;
        settings.check(data)?;
        Ok(settings)
    }

    /// The preset's settings as they stand before any search.
    pub(crate) fn unsearched(data: &Dataset, method: Method, preset: Preset, labels: f64) -> Result<Self> {
        Ok(Self { labels, ..Self::from_values(presets::resolve(data, method, preset, labels, false))? })
    }

    /// Changes one setting, given as text. An error names the allowed values.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let mut values = self.values();
        values.insert(key.to_owned(), Spec::find(key)?.parse(value)?);
        *self = Self::from_values(values)?;
        Ok(())
    }

    /// One setting as the text that [`Settings::set`] takes.
    pub fn get(&self, key: &str) -> Option<String> {
        self.values().get(key).map(as_text)
    }

    /// Every key that [`Settings::set`] takes.
    pub fn specs() -> &'static [Spec] {
        specs::SPECS
    }

    pub fn method(&self) -> Method {
        self.method
    }

    pub(crate) fn is_live(key: &str) -> Result<bool> {
        Ok(Spec::find(key)?.live)
    }

    /// Checks settings that came from a file or a message, and that the method suits the data.
    pub(crate) fn check(&self, data: &Dataset) -> Result<()> {
        let values = self.values();
        for spec in specs::SPECS {
            spec.parse(&as_text(&values[spec.key]))?;
        }
        let task = data.collection.task();
        if self.method.supports(task) {
            return Ok(());
        }
        let others: Vec<_> = Method::ALL.iter().filter(|method| method.supports(task)).map(|m| m.name()).collect();
        Err(Error::Usage(format!("{} does not work on this kind of data; use {}", self.method, others.join(", "))))
    }

    pub(crate) fn values(&self) -> Map<String, Value> {
        match serde_json::to_value(self) {
            Ok(Value::Object(values)) => values,
            _ => unreachable!("settings are a plain struct"),
        }
    }

    pub(crate) fn from_values(values: Map<String, Value>) -> Result<Self> {
        serde_json::from_value(Value::Object(values)).map_err(|error| Error::Usage(format!("bad settings: {error}")))
    }
}

pub(crate) fn as_text(value: &Value) -> String {
    match value {
        Value::Null => "same".to_owned(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}
