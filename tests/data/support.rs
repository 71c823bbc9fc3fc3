use std::io::{Cursor, Write};
use std::ops::ControlFlow;

use advir::data::{self, Dataset, Features, Input, Inputs, Labels, Options, Parsed, Part, Texts};
pub use advir_formats::{Control, Kind};

pub fn file(name: &str, bytes: impl AsRef<[u8]>) -> Input<'static> {
    Input::bytes(name, Vec::from(bytes.as_ref())).part(Part::suggested_by(name).unwrap_or_default())
}

pub fn options(json: serde_json::Value) -> Options {
    serde_json::from_value(json).unwrap()
}

pub fn read(files: Vec<Input>, options: &Options) -> advir::Result<Parsed> {
    data::read(files, options, |_| ControlFlow::Continue(()))
}

pub fn load(bytes: impl AsRef<[u8]>) -> Dataset {
    load_with(bytes, &Options::default())
}

pub fn load_with(bytes: impl AsRef<[u8]>, options: &Options) -> Dataset {
    let shown = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    data::load(vec![file("data", bytes)], options).unwrap_or_else(|error| panic!("{error}, reading {shown:?}"))
}

pub fn load_all(files: Vec<Input>) -> Dataset {
    data::load(files, &Options::default()).unwrap()
}

pub struct Refusal(pub advir_formats::Error);

impl Refusal {
    #[track_caller]
    pub fn at(self, line: u64) {
        assert_eq!(self.0.line, Some(line), "{}", self.0);
    }

    #[track_caller]
    pub fn asks(self, control: Control) {
        assert!(self.0.controls.contains(&control), "{:?}", self.0);
    }
}

#[track_caller]
pub fn assert_refused(files: Vec<Input>, options: &Options, kind: Kind) -> Refusal {
    let error = advir_formats::load(files, options).map(|data| data.notes().to_vec()).unwrap_err();
    assert_eq!(error.kind, kind, "{error}");
    Refusal(error)
}

#[track_caller]
pub fn assert_error(bytes: impl AsRef<[u8]>, kind: Kind) -> Refusal {
    assert_refused(vec![file("data", bytes)], &Options::default(), kind)
}

#[track_caller]
pub fn assert_note(dataset: &Dataset, words: &str) {
    assert!(dataset.notes.iter().any(|note| note.contains(words)), "{:?} lack {words:?}", dataset.notes);
}

/// A part's positives as `query>document`, by name.
pub fn names(dataset: &Dataset, labels: &Labels) -> Vec<String> {
    let collection = &dataset.collection;
    labels
        .pairs()
        .map(|(query, document)| format!("{}>{}", collection.query_name(query), collection.document_name(document)))
        .collect()
}

/// The positives of all parts, sorted.
pub fn positives(dataset: &Dataset) -> Vec<String> {
    let mut all = [&dataset.train, &dataset.valid, &dataset.test].map(|labels| names(dataset, labels)).concat();
    all.sort();
    all
}

pub fn features(dataset: &Dataset) -> &Features {
    let Inputs::Features(features) = &dataset.collection.inputs else { panic!("not search data") };
    features
}

pub fn texts(dataset: &Dataset) -> &Texts {
    let Inputs::Texts(texts) = &dataset.collection.inputs else { panic!("not texts") };
    texts
}

/// What training relies on in every data set.
pub fn assert_sound(dataset: &Dataset) {
    let collection = &dataset.collection;
    let distinct = |ids: Vec<&str>| ids.iter().collect::<std::collections::HashSet<_>>().len() == ids.len();
    assert!(distinct(collection.query_ids.iter().collect()));
    let mut seen = std::collections::HashSet::new();
    for labels in [&dataset.train, &dataset.valid, &dataset.test] {
        assert!(labels.queries.is_sorted_by(|a, b| a < b));
        assert!(labels.positives.is_empty() || labels.positives.len() == collection.queries());
        assert_eq!(labels.pairs().count(), labels.count());
        assert!(labels.pairs().is_sorted());
        for (query, document) in labels.pairs() {
            assert!(collection.candidates(query).contains(&document.0));
            assert!(seen.insert((query, document)), "a positive is in two parts");
        }
    }
    assert!(dataset.train.count() > 0);
    match &collection.inputs {
        Inputs::Ids => assert!(distinct(collection.document_ids.iter().collect())),
        Inputs::Features(features) => {
            assert_eq!(features.values.dim(), (collection.documents(), features.names.len()));
            assert!(features.values.is_standard_layout() && features.values.iter().all(|value| value.is_finite()));
            assert_eq!(features.starts.len(), collection.queries() + 1);
            for span in features.starts.windows(2) {
                assert!(span[0] < span[1]);
                assert!(distinct(
                    (span[0]..span[1]).filter_map(|row| collection.document_ids.get(row as usize)).collect()
                ));
            }
        }
        Inputs::Texts(texts) => {
            assert_eq!([texts.questions.len(), texts.hard_negatives.len()], [collection.queries(); 2]);
            assert_eq!(texts.answers.len(), collection.documents());
            assert!(texts.hard_negatives.values().iter().all(|answer| answer.index() < collection.documents()));
        }
    }
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

pub fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

/// A file in `exports/`.
pub fn export(name: &str) -> Input<'static> {
    Input::open(format!("{}/tests/data/exports/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The queries, documents and positives.
pub fn counts(dataset: &Dataset) -> [usize; 3] {
    [dataset.collection.queries(), dataset.collection.documents(), positives(dataset).len()]
}
