//! The record of how some files were read.

use advir_data::{Dataset, Part};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

use crate::input::{Choices, Input};
use crate::options::{FileFormat, Options};
use crate::schema::{Role, Schema};

/// What is needed to read and split the same data again.
///
/// It goes into saved runs, so keys that are missing get their default, and unknown ones are ignored.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct LoadOptions {
    /// The options as the user gave them, without those that a built-in data set adds.
    #[serde(deserialize_with = "known_options")]
    pub options: Options,
    /// The format that the user chose, if any.
    #[serde(deserialize_with = "known_or_default")]
    pub format: Option<FileFormat>,
    /// Each file's name, as it was given, and its part.
    pub files: Vec<(String, Part)>,
    /// Which of the paper's data sets the files are shaped like, if any.
    #[serde(deserialize_with = "known_or_default")]
    pub paper_data: Option<PaperData>,
    /// The roles that the user gave to columns, beyond those in the options.
    #[serde(deserialize_with = "known_or_default")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "[string, ColumnRole][]"))]
    pub roles: Vec<(String, Role)>,
    /// The row of headings that the user chose, if any.
    pub header_row: Option<u32>,
    /// How each file was read. Runs that were saved before there were schemas have none.
    #[doc(hidden)]
    #[serde(deserialize_with = "known_or_default")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "unknown"))]
    pub schema: Option<Schema>,
}

impl LoadOptions {
    pub(crate) fn new(inputs: &[Input], schema: &Schema, paper_data: Option<PaperData>) -> Self {
        let chosen = inputs.iter().map(|input| &input.choices).find(|choices| **choices != Choices::default());
        let Choices { format, roles, header_row } = chosen.cloned().unwrap_or_default();
        let files = inputs.iter().map(|input| (input.name.clone(), input.part)).collect();
        Self { options: Options::default(), format, files, paper_data, roles, header_row, schema: Some(schema.clone()) }
    }

    /// What the user said about the files, beyond the options.
    #[doc(hidden)]
    pub fn choices(&self) -> Choices {
        Choices { format: self.format, roles: self.roles.clone(), header_row: self.header_row }
    }

    /// How a data set was read; `None` if a program made it.
    #[doc(hidden)]
    pub fn of(data: &Dataset) -> Option<Self> {
        Self::deserialize(data.metadata().reading.as_ref()?).ok()
    }

    /// The same with other options, as a data set's metadata hold it.
    #[doc(hidden)]
    pub fn record_with(&self, options: &Options) -> Option<Value> {
        serde_json::to_value(Self { options: options.clone(), ..self.clone() }).ok()
    }
}

/// The paper's data sets that users must download themselves.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub enum PaperData {
    /// The labels of a fold, with each query's documents from `Large_norm.txt`.
    #[serde(rename = "mq2008-semi")]
    Mq2008Semi,
    /// Its test questions have the ids `test1-1`, `test1-2`, … and `test2-1`, …, after their file and row.
    #[serde(rename = "insuranceqa-v1")]
    InsuranceQaV1,
}

/// `Options` refuses unknown keys, because they are typing errors. In a saved run they come from a later version.
fn known_options<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Options, D::Error> {
    fn keep_known(value: &mut Value, known: &Value) {
        if let (Value::Object(value), Value::Object(known)) = (value, known) {
            value.retain(|key, inner| known.get(key).inspect(|known| keep_known(inner, known)).is_some());
        }
    }
    let mut value = Value::deserialize(deserializer)?;
    keep_known(&mut value, &serde_json::to_value(Options::default()).map_err(serde::de::Error::custom)?);
    Options::deserialize(value).map_err(serde::de::Error::custom)
}

fn known_or_default<'de, D: Deserializer<'de>, T: Deserialize<'de> + Default>(deserializer: D) -> Result<T, D::Error> {
    Ok(T::deserialize(Value::deserialize(deserializer)?).unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Input, load, read_unlabelled};
    use advir_data::{DocId, Inputs, Scaler, Scaling, Task};

    fn for_tuning(text: &str, options: &Options) -> Dataset {
        load(vec![Input::bytes("data.txt", text)], options).unwrap().for_tuning(1)
    }

    #[test]
    fn a_reading_from_another_version_keeps_what_is_known() {
        let json = r#"{"options": {"fold": 2, "new": 1, "subset": {"queries": 5, "new": 1}}, "format": "new", "x": 1}"#;
        let reading: LoadOptions = serde_json::from_str(json).unwrap();
        assert_eq!((reading.options.fold, reading.options.subset.queries, reading.format), (Some(2), Some(5), None));
        assert_eq!(serde_json::from_str::<LoadOptions>(&serde_json::to_string(&reading).unwrap()).unwrap(), reading);
    }

    #[test]
    fn rated_items_include_low_ratings_and_held_out_ones() {
        let options = Options { split_seed: Some(3), ..Options::default() };
        let found = for_tuning("user,item,rating\na,x,5\na,y,1\na,z,5\nb,y,5\nb,z,4\n", &options);
        assert_eq!(
            found.metadata().rated.rows().collect::<Vec<_>>(),
            [&[DocId(0), DocId(1), DocId(2)][..], &[DocId(1), DocId(2)]]
        );
        let reading = LoadOptions::of(&found).unwrap();
        assert_eq!((reading.options, reading.files), (options, vec![("data.txt".into(), Part::Train)]));
    }

    #[test]
    fn features_are_known_by_their_index_or_their_heading() {
        let keys = |text| {
            let found = for_tuning(text, &Options::default()).metadata().feature_source.clone().unwrap();
            (found.keys.iter().collect::<Vec<_>>().join(" "), found.has_headings)
        };
        assert_eq!(keys("1 qid:1 0:1 2:1\n0 qid:1 1:1\n"), ("0 1 2".into(), false));
        assert_eq!(keys("1 qid:1 2:1\n0 qid:1 1:1\n"), ("1 2".into(), false));
        assert_eq!(keys("qid,label,bm25,links\n1,1,2,3\n1,0,4,5\n"), ("bm25 links".into(), true));
    }

    #[test]
    fn a_saved_scaler_turns_raw_rows_into_those_of_training() {
        let text = "1 qid:1 1:0.1 2:NULL\n0 qid:1 1:70.3 2:4\n1 qid:2 1:-3.7 2:9\n0 qid:2 1:5 2:2\n";
        for scaling in [Scaling::None, Scaling::Query, Scaling::Global] {
            let options = Options { scaling: Some(scaling), task: Some(Task::Search), ..Options::default() };
            let dataset = load(vec![Input::bytes("rows", text)], &options).unwrap();
            let saved = serde_json::to_string(&dataset.metadata().feature_source.as_ref().unwrap().scaler).unwrap();
            let scaler: Scaler = serde_json::from_str(&saved).unwrap();
            let new = read_unlabelled(vec![Input::bytes("rows", text)], &options).unwrap();
            let Inputs::Features(mut raw) = new.collection.inputs else { panic!("not features") };
            assert!(raw.values[[0, 1]].is_nan() && raw.values[[1, 0]] == 70.3);
            scaler.apply_to_each_query(&mut raw);
            assert_eq!((scaler.kind(), Some(&raw)), (scaling, dataset.collection().features()));
        }
    }
}
