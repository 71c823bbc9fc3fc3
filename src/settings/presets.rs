//! Where a preset's values come from: `defaults.json`, the data's size, then `searched.json`, which `advir tune` writes.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::{Method, Preset};
use crate::data::{Dataset, Inputs, Task};

/// With this share of the labels or less, a preset uses its values for few labels.
pub(crate) const FEW_LABELS: f64 = 0.15;

/// Values for the runs that match every condition given. A later rule overrides an earlier one.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Rule {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) task: Option<Task>,
    pub(crate) data: Option<String>,
    pub(crate) presets: Vec<Preset>,
    pub(crate) methods: Vec<Method>,
    pub(crate) few_labels: Option<bool>,
    /// For a searched rule, the validation figure that it won with.
    pub(crate) validation: Option<f64>,
    pub(crate) set: Map<String, Value>,
}

fn parse(text: &str) -> Vec<Rule> {
    serde_json::from_str(text).expect("the built-in presets are valid")
}

static DEFAULTS: LazyLock<Vec<Rule>> = LazyLock::new(|| parse(include_str!("defaults.json")));
static SEARCHED: LazyLock<Vec<Rule>> = LazyLock::new(|| parse(include_str!("searched.json")));

pub(super) fn resolve(
    data: &Dataset,
    method: Method,
    preset: Preset,
    labels: f64,
    searched: bool,
) -> Map<String, Value> {
    let matches = |rule: &&Rule| {
        rule.task.is_none_or(|task| task == data.collection.task())
            && (rule.data.is_none() || rule.data == data.name)
            && (rule.presets.is_empty() || rule.presets.contains(&preset))
            && (rule.methods.is_empty() || rule.methods.contains(&method))
            && rule.few_labels.is_none_or(|few| few == (labels <= FEW_LABELS))
    };
    let (general, named): (Vec<_>, Vec<_>) = DEFAULTS.iter().filter(matches).partition(|rule| rule.data.is_none());
    let mut values = Map::from_iter([("method".into(), method.name().into()), ("preset".into(), preset.name().into())]);
    values.extend(general.into_iter().flat_map(|rule| rule.set.clone()));
    values.extend(from_size(data, method).into_iter().map(|(key, value)| (key.to_owned(), value.into())));
    values.extend(named.into_iter().flat_map(|rule| rule.set.clone()));
    values.extend(SEARCHED.iter().filter(|_| searched).filter(matches).flat_map(|rule| rule.set.clone()));
    if method.is_floor() {
        values.insert("epochs".into(), 0.into());
    }
    values
}

/// The values that follow the size of the data.
fn from_size(data: &Dataset, method: Method) -> Vec<(&'static str, usize)> {
    let (queries, documents) = (data.collection.queries(), data.collection.documents());
    match &data.collection.inputs {
        Inputs::Ids => {
            // Each batch touches both tables once, so batches must grow with them for an epoch to stay linear.
            let batch = ((queries + documents) / 2).clamp(1, 1_000_000).next_power_of_two().min(1 << 19);
            let candidates = if queries.saturating_mul(documents) > 50_000_000 { 2000 } else { 0 };
            vec![("batch", batch), ("candidates", candidates)]
        }
        Inputs::Features(features) if method != Method::LambdaMart => {
            vec![("hidden", features.values.ncols().clamp(16, 256))]
        }
        Inputs::Features(_) | Inputs::Texts(_) => vec![],
    }
}
