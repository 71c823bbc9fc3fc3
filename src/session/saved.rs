//! Saving a run, and opening one. `docs/saved-runs.md` describes the file.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Learner, Session, Store};
use crate::baselines::floors::Floor;
use crate::data::{Collection, Dataset, DocId, Inputs, Labels, Names, QueryId, Task};
use crate::random::scramble;
use crate::settings::Settings;
use crate::{Error, Result};

const FORMAT: &str = "advir-run";
const VERSION: u32 = 1;

/// What a run was trained on.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Origin {
    name: Option<String>,
    task: Task,
    queries: usize,
    documents: usize,
    features: usize,
    positives: usize,
    /// A hash of the ids, the inputs and the training labels.
    fingerprint: String,
}

impl Origin {
    fn of(data: &Dataset) -> Self {
        let collection = &data.collection;
        Self {
            name: data.name.clone(),
            task: collection.task(),
            queries: collection.queries(),
            documents: collection.documents(),
            features: collection.features().map_or(0, |features| features.values.ncols()),
            positives: data.train.count(),
            fingerprint: format!("{:016x}", fingerprint(data)),
        }
    }

    fn mismatch(&self, other: &Self) -> Error {
        let describe = |origin: &Self| {
            let Self { queries, documents, positives, features, .. } = origin;
            let width = if *features > 0 { format!(", {features} features") } else { String::new() };
            let name = origin.name.as_deref().unwrap_or("own files");
            format!("{name} ({queries} queries, {documents} documents{width}, {positives} training labels)")
        };
        Error::Saved(format!(
            "the saved run does not match these data: it was trained on {}, and this is {}. \
             The files, the threshold, the scaling and the split must all be the same",
            describe(self),
            describe(other)
        ))
    }
}

fn fingerprint(data: &Dataset) -> u64 {
    let (collection, mut hash) = (&data.collection, 0);
    let mut add = |value: u32| hash = scramble(hash ^ u64::from(value));
    for id in collection.query_ids.iter().chain(collection.document_ids.iter()) {
        id.bytes().map(u32::from).chain([u32::MAX]).for_each(&mut add);
    }
    for &query in &data.train.queries {
        data.train.of(query).iter().map(|document| document.0).chain([query.0]).for_each(&mut add);
    }
    match &collection.inputs {
        Inputs::Ids => {}
        Inputs::Features(features) => features.values.iter().map(|value| value.to_bits()).for_each(&mut add),
        Inputs::Texts(texts) => {
            texts.questions.values().iter().chain(texts.answers.values()).copied().for_each(&mut add)
        }
    }
    hash
}

impl Session {
    /// The whole run as one safetensors file. Continuing from it gives the same weights as never stopping.
    pub fn save(&self) -> Result<Vec<u8>> {
        self.store().to_bytes()
    }

    fn store(&self) -> Store {
        let (mut store, collection) = (Store::default(), &self.data.collection);
        store.put_text("format", FORMAT);
        store.put_json("version", &VERSION);
        store.put_json("settings", &self.settings);
        store.put_json("data", &Origin::of(&self.data));
        store.put_json("losses", &self.losses);
        store.put_strings("query_ids", collection.query_ids.iter());
        store.put_strings("document_ids", collection.document_ids.iter());
        match &collection.inputs {
            Inputs::Ids => {
                let train = &self.data.train;
                let pairs =
                    train.queries.iter().flat_map(|&query| train.of(query).iter().map(move |doc| [query.0, doc.0]));
                store.put("positives", &[train.count(), 2], &pairs.flatten().collect::<Vec<_>>());
                store.put_strings("document_titles", collection.document_titles.iter());
            }
            Inputs::Features(features) => store.put_strings("feature_names", features.names.iter()),
            Inputs::Texts(texts) => {
                if let Learner::Gradient(trainer) = &self.learner {
                    let words = trainer.player.network.lexicon().into_iter().flat_map(|lexicon| &lexicon.words);
                    store.put_strings("words", words.filter_map(|&word| texts.vocabulary.get(word as usize)));
                }
            }
        }
        match &self.learner {
            Learner::Gradient(trainer) => trainer.export(&mut store),
            Learner::Trees(trees) => trees.export(&mut store),
            Learner::Floor(Floor::BestFeature(_, feature)) => store.put_json("best_feature", feature),
            Learner::Floor(_) => {}
        }
        store
    }

    /// Continues a saved run on the data that it was trained on.
    pub fn load(bytes: &[u8], data: Dataset) -> Result<Self> {
        SavedRun::parse(bytes)?.resume(data)
    }
}

/// An opened file, before it meets data.
pub struct SavedRun {
    store: Store,
    settings: Settings,
    origin: Origin,
}

impl SavedRun {
    /// A session's state, without the trip through bytes.
    pub(crate) fn of(session: &Session) -> Self {
        Self { store: session.store(), settings: session.settings.clone(), origin: Origin::of(&session.data) }
    }

    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let store = Store::from_bytes(bytes)?;
        if store.text("format") != Some(FORMAT) {
            return Err(Error::Saved("this safetensors file is not a run saved by AdvIR Lab".into()));
        }
        match store.json::<u32>("version")? {
            VERSION => Ok(Self { settings: store.json("settings")?, origin: store.json("data")?, store }),
            0 => Err(Store::damaged("there is no format version 0")),
            newer => Err(Error::Saved(format!(
                "the run was saved by a newer AdvIR Lab, in format version {newer}; this one reads up to {VERSION}"
            ))),
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The built-in data set that the run was trained on, if it was one.
    pub fn data_name(&self) -> Option<&str> {
        self.origin.name.as_deref()
    }

    /// Whether [`SavedRun::for_ranking`] needs data.
    pub fn needs_data(&self) -> bool {
        self.origin.task != Task::Recommendation
    }

    /// Whether the run used the `class` preset, whose text data are a subset.
    pub fn is_class(&self) -> bool {
        self.settings.preset == crate::Preset::Class
    }

    /// The run where it stopped. `data` must be what it was trained on.
    pub fn resume(&self, data: Dataset) -> Result<Session> {
        let origin = Origin::of(&data);
        if (Origin { name: self.origin.name.clone(), ..origin.clone() }) != self.origin {
            return Err(self.origin.mismatch(&origin));
        }
        let mut session = self.ranker(data)?;
        session.settings.epochs = self.settings.epochs;
        session.losses = self.store.json("losses")?;
        if let Learner::Gradient(trainer) = &mut session.learner {
            trainer.import(&self.store, &session.clicks, &session.settings, session.losses.len() as u32)?;
        }
        Ok(session)
    }

    /// The saved model, for ranking only. A recommender needs no data; a search model takes any data with the same
    /// features; a text model needs the data that it was trained on.
    pub fn for_ranking(&self, data: Option<Dataset>) -> Result<Session> {
        match (data, self.origin.task) {
            (None, Task::Recommendation) => self.ranker(self.own_data()?),
            (None, _) => Err(Error::Usage("this model needs data to rank: name the files or the data set".into())),
            (Some(data), Task::Search) => match Origin::of(&data) {
                origin if origin.features == self.origin.features => self.ranker(data),
                origin => Err(self.origin.mismatch(&origin)),
            },
            (Some(data), _) => self.resume(data),
        }
    }

    /// A session with the saved model and no epochs to go.
    fn ranker(&self, data: Dataset) -> Result<Session> {
        self.settings.check(&data).map_err(Store::damaged)?;
        let mut session = Session::for_ranking(data, Settings { epochs: 0, ..self.settings.clone() })?;
        match &mut session.learner {
            Learner::Gradient(trainer) => trainer.player.import("", &self.store)?,
            Learner::Trees(trees) => trees.import(&self.store)?,
            Learner::Floor(Floor::BestFeature(_, feature)) => {
                let saved = Some(self.store.json("best_feature")?).filter(|&saved| saved < self.origin.features);
                *feature = saved.ok_or_else(|| Store::damaged("best_feature is not a feature"))?;
            }
            Learner::Floor(_) => {}
        }
        Ok(session)
    }

    /// The users, items and training labels that a recommender's file carries.
    fn own_data(&self) -> Result<Dataset> {
        let names = |name| self.store.strings(name).map(Names::from_iter);
        let collection = Collection {
            inputs: Inputs::Ids,
            query_ids: names("query_ids")?,
            document_ids: names("document_ids")?,
            query_titles: Names::default(),
            document_titles: names("document_titles")?,
        };
        let mut rows = vec![Vec::new(); collection.queries()];
        for [user, item] in self.store.rows::<u32, 2>("positives")? {
            let is_next =
                |row: &&mut Vec<DocId>| row.last() < Some(&DocId(item)) && (item as usize) < collection.documents();
            let row = rows.get_mut(user as usize).filter(is_next);
            row.ok_or_else(|| Store::damaged("its labels do not fit its ids"))?.push(DocId(item));
        }
        let train =
            Labels { queries: (0..rows.len() as u32).map(QueryId).collect(), positives: rows.into_iter().collect() };
        let (name, collection) = (self.origin.name.clone(), Arc::new(collection));
        let (valid, test, hold_out, notes) = Default::default();
        Ok(Dataset { name, collection, train, valid, test, hold_out, notes })
    }
}
