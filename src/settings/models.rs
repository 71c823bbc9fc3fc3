//! Which model a run gets, and the values that suit a model of text features.

use advir_data::{Dataset, Task};
use serde_json::{Map, Value};

use super::{Preset, Spec};
use crate::hyperparameters::ModelKind;
use crate::methods::Method;
use crate::text_features::SEARCH_DEPTH;

/// The model that `changes` name, and otherwise the usual one.
///
/// For texts that is `features`. It is the CNN on `insuranceqa`, with the `paper` preset, and where `changes` name a
/// setting that only the CNN has.
pub(super) fn choose_model(data: &Dataset, method: Method, preset: Preset, changes: &Map<String, Value>) -> ModelKind {
    let (task, named) = (data.collection().task(), changes.get("model").and_then(|name| name.as_str()?.parse().ok()));
    if task != Task::Answering {
        return named.unwrap_or(ModelKind::Paper).resolve(task);
    }
    if !method.supports(task) {
        return ModelKind::Features;
    }
    let is_of_cnn = |key: &String| {
        let matters = |model| Spec::find(key).is_ok_and(|spec| spec.matters_with(Method::Advir, model));
        matters(ModelKind::Cnn) && !matters(ModelKind::Features)
    };
    let prefers_cnn = data.name() == Some("insuranceqa") || preset == Preset::Paper && !data.follows_search_protocol();
    let usual = if prefers_cnn || changes.keys().any(is_of_cnn) { ModelKind::Cnn } else { ModelKind::Features };
    named.unwrap_or(usual).resolve(task)
}

/// The training rows of a large collection stay below this number, as long as each query keeps 20.
const MOST_ROWS: usize = 1_000_000;

/// The values of `model=features`, which follow the data's size as those of the other models do.
pub(super) fn for_text_features(data: &Dataset, method: Method, labels: f64) -> Vec<(&'static str, Value)> {
    let by_size = (MOST_ROWS / data.train().queries.len().max(1)).clamp(20, 100);
    let mut values = vec![("depth", if data.follows_search_protocol() { SEARCH_DEPTH } else { by_size }.into())];
    if method != Method::LambdaMart {
        let epochs = (20_000.0 / (data.train().count().max(1) as f64 * labels)).clamp(5.0, 60.0) as u32;
        values.extend([("epochs", epochs.into()), ("hidden", 32.into()), ("batch", 16.into()), ("smoothed", 2.into())]);
        values.extend([("learning_rate", 0.01.into()), ("epsilon", 0.03.into())]);
    }
    values
}
