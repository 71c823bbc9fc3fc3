//! Data as a script passes them: files in memory, or arrays.

use std::collections::BTreeMap;

use advir_data::{Dataset, Part};
use advir_formats::{Choices, FileFormat, Input, Options, Role};
use js_sys::Reflect;
use serde::Deserialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::arguments::{keys, list, numbers, refuse_unknown_keys, strict, texts};
use super::{JsResult, from_js};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
export type Id = string | number | bigint;

/** Data in memory: arrays of one length, with an entry for each row. */
export type DataArrays = { part?: Part } & (
    | { users: Iterable<Id>; items: Iterable<Id>; ratings?: Iterable<number | null> }
    | { queries: Iterable<Id>; features: Iterable<Iterable<number | null>>; labels: Iterable<number>; documents?: Iterable<Id>; featureNames?: string[] }
    | { questions: Iterable<string>; answers: Iterable<string>; labels?: Iterable<number> }
);

export type LabData = DataArrays | (DataFile | DataArrays)[];
export type LabOptions = Options & { format?: FileFormat; roles?: Record<string, ColumnRole>; header_row?: number };
"#;

/// A file in memory.
#[derive(Deserialize, Tsify)]
pub struct DataFile {
    /// Stands for the file in messages.
    pub(super) name: String,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    #[tsify(type = "Uint8Array")]
    bytes: js_sys::Uint8Array,
    /// Follows from the file's name unless given.
    #[serde(default)]
    part: Option<Part>,
}

impl DataFile {
    pub(super) fn input(&self) -> Input<'static> {
        Input::bytes(self.name.clone(), self.bytes.to_vec())
    }
}

/// The part of each file: as it is given, or else as its name suggests. A lone `test.csv` is all the data there is.
pub(super) fn parts_of(files: &[(String, Option<Part>)]) -> Vec<Part> {
    let suggested = |(name, given): &(String, Option<Part>)| given.or(Part::suggested_by(name)).unwrap_or_default();
    let has_training = files.iter().any(|file| suggested(file) == Part::Train);
    files.iter().map(|file| if has_training { suggested(file) } else { file.1.unwrap_or_default() }).collect()
}

/// Files or arrays, before each is given its part.
pub(super) struct Sources {
    inputs: Vec<Input<'static>>,
    /// The name of each input, and its part if that was given.
    pub names: Vec<(String, Option<Part>)>,
}

impl Sources {
    pub(super) fn new(data: &JsValue) -> JsResult<Self> {
        let is_one = data.is_object() && !js_sys::Array::is_array(data) && list("", data).is_err();
        let entries = if is_one { vec![data.clone()] } else { list("the files", data)? };
        let (inputs, names) = entries.iter().map(source).collect::<JsResult<_>>()?;
        Ok(Self { inputs, names })
    }

    pub(super) fn inputs(self, parts: &[Part], choices: Choices) -> Vec<Input<'static>> {
        self.inputs.into_iter().zip(parts).map(|(input, &part)| input.part(part).choices(choices.clone())).collect()
    }
}

/// Reads and splits files or arrays.
pub(super) fn load(data: &JsValue, given: JsValue) -> JsResult<Dataset> {
    let (sources, (options, choices)) = (Sources::new(data)?, options(given)?);
    let parts = parts_of(&sources.names);
    Ok(advir_formats::load(sources.inputs(&parts, choices), &options)?)
}

/// What may be said about files beyond the options.
#[derive(Deserialize)]
struct Chosen {
    format: Option<FileFormat>,
    roles: Option<BTreeMap<String, Role>>,
    header_row: Option<u32>,
}

/// The options for reading and splitting, and the choices that are named among them.
pub(super) fn options(value: JsValue) -> JsResult<(Options, Choices)> {
    let mut known = serde_json::to_value(Options::default())?;
    ["format", "roles", "header_row"].into_iter().for_each(|key| known[key] = serde_json::Value::Null);
    let options = strict("the options", value.clone(), &known)?;
    let Chosen { format, roles, header_row } = from_js("the options", value)?;
    Ok((options, Choices { format, roles: roles.into_iter().flatten().collect(), header_row }))
}

fn source(entry: &JsValue) -> JsResult<(Input<'static>, (String, Option<Part>))> {
    const NAME: &str = "the arrays";
    let column = |key: &str| Reflect::get(entry, &key.into()).unwrap_or_default();
    let has = |key: &str| !column(key).is_undefined();
    let allow = |names: &[&str]| refuse_unknown_keys(NAME, entry, &keys(&[names, &["part"]].concat()));
    let strings = |key: &str, rows: usize| same_length(key, texts(key, &column(key))?, rows);
    let values = |key: &str, rows: usize| match has(key) {
        true => same_length(key, numbers(key, &column(key))?.into_iter().map(Some).collect(), rows),
        false => Ok(vec![None; rows]),
    };
    let triples = |[first, second, value]: [&str; 3]| {
        allow(&[first, second, value])?;
        let firsts = texts(first, &column(first))?;
        let rest = strings(second, firsts.len())?.into_iter().zip(values(value, firsts.len())?);
        JsResult::Ok(firsts.into_iter().zip(rest).map(|(first, (second, value))| (first, second, value)))
    };
    let input = if has("users") {
        Input::interactions(NAME, triples(["users", "items", "ratings"])?)
    } else if has("questions") {
        Input::answers(NAME, triples(["questions", "answers", "labels"])?)
    } else if has("features") {
        allow(&["queries", "features", "labels", "documents", "featureNames"])?;
        let rows = feature_rows("features", &column("features"))?;
        let (queries, labels) = (strings("queries", rows.len())?, values("labels", rows.len())?);
        let documents =
            if has("documents") { strings("documents", rows.len())? } else { vec![String::new(); rows.len()] };
        let names = if has("featureNames") { texts("featureNames", &column("featureNames"))? } else { Vec::new() };
        let rows = queries.into_iter().zip(labels).zip(rows).zip(documents);
        let rows =
            rows.map(|(((query, label), row), document)| (query, label.unwrap_or(f32::NAN), row, Some(document)));
        Input::features(NAME, &names.iter().map(String::as_str).collect::<Vec<_>>(), rows)
    } else {
        let file: DataFile = from_js("the files", entry.clone())?;
        return Ok((file.input(), (file.name, file.part)));
    };
    let part = if has("part") { from_js("the part", column("part"))? } else { Part::Train };
    Ok((input, (NAME.into(), Some(part))))
}

fn feature_rows(what: &str, rows: &JsValue) -> JsResult<Vec<Vec<f32>>> {
    list(what, rows)?.iter().enumerate().map(|(at, row)| numbers(&format!("{what}[{at}]"), row)).collect()
}

fn same_length<T>(key: &str, entries: Vec<T>, rows: usize) -> JsResult<Vec<T>> {
    match entries.len() {
        length if length == rows => Ok(entries),
        length => Err(JsError::new(&format!("{key} has {length} entries, but there are {rows} rows"))),
    }
}
