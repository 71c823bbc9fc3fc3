//! Gathering the rows of all files into one collection, whatever their format. There is one collector for each task.

mod guesses;
mod ids;
mod matrix;
mod ratings;
mod scale;
mod search;
mod text_tables;
mod texts;

pub use ratings::{Interaction, RatingCollector};
pub use search::{SearchCollector, SearchRow};
pub use text_tables::TextTable;
pub use texts::TextCollector;

use advir_data::{Error, Result, Task};

use crate::stream::{Forecast, Problem};
use crate::{FileSummary, Options, Parsed, Preview, Reading, Subset};

/// The rows so far. The first file decides the task.
enum Gathered {
    Ratings(Box<RatingCollector>),
    Search(Box<SearchCollector>),
    Texts(Box<TextCollector>),
}

pub struct Collector<'a> {
    pub options: &'a Options,
    /// Whether the rows are only to be ranked.
    pub labels_are_optional: bool,
    /// The start of the first file that holds labels.
    pub preview: Option<Preview>,
    pub files: Vec<FileSummary>,
    pub notes: Vec<String>,
    pub reading: Reading,
    forecast: Forecast,
    gathered: Option<Gathered>,
}

impl<'a> Collector<'a> {
    pub fn new(options: &'a Options) -> Self {
        let (labels_are_optional, preview, files, notes, reading, forecast, gathered) = Default::default();
        Self { options, labels_are_optional, preview, files, notes, reading, forecast, gathered }
    }

    /// Lets lists grow to their likely size. That of a subset does not follow from the size of the files.
    pub fn expect(&mut self, forecast: Forecast) {
        if self.options.subset == Subset::default() {
            self.forecast = forecast;
        }
    }

    /// The task of the files so far.
    pub fn task(&self) -> Option<Task> {
        self.gathered.as_ref().map(|gathered| match gathered {
            Gathered::Ratings(_) => Task::Recommendation,
            Gathered::Search(_) => Task::Search,
            Gathered::Texts(_) => Task::Answering,
        })
    }

    pub fn note(&mut self, file: &str, note: impl std::fmt::Display) {
        self.notes.push(format!("{file}: {note}"));
    }

    /// Whether a file of ratings has named this item.
    pub fn has_item(&self, id: &str) -> bool {
        matches!(&self.gathered, Some(Gathered::Ratings(ratings)) if ratings.has_item(id))
    }

    /// Whether a file has given texts by their ids.
    pub fn has_text_tables(&self) -> bool {
        matches!(&self.gathered, Some(Gathered::Texts(texts)) if !texts.tables.is_empty())
    }

    pub fn has_queries_by_id(&self) -> bool {
        matches!(&self.gathered, Some(Gathered::Texts(texts)) if texts.has_queries_by_id())
    }

    pub fn ratings(&mut self) -> std::result::Result<&mut RatingCollector, Problem> {
        let new = || Gathered::Ratings(Box::new(RatingCollector::new(self.options, self.forecast.clone())));
        match self.gathered.get_or_insert_with(new) {
            Gathered::Ratings(ratings) => Ok(ratings),
            other => Err(mismatch("users and items", other)),
        }
    }

    pub fn search(&mut self) -> std::result::Result<&mut SearchCollector, Problem> {
        let new = || Gathered::Search(Box::new(SearchCollector::new(self.options, self.forecast.clone())));
        match self.gathered.get_or_insert_with(new) {
            Gathered::Search(search) => Ok(search),
            other => Err(mismatch("search features", other)),
        }
    }

    pub fn texts(&mut self) -> std::result::Result<&mut TextCollector, Problem> {
        let new = || Gathered::Texts(Box::new(TextCollector::new(self.labels_are_optional)));
        match self.gathered.get_or_insert_with(new) {
            Gathered::Texts(texts) => Ok(texts),
            other => Err(mismatch("questions and answers", other)),
        }
    }

    pub fn finish(mut self) -> Result<Parsed> {
        let names: Vec<&str> = self.files.iter().map(|file| file.name.as_str()).collect();
        let parsed = match (self.gathered, &self.preview) {
            (None, _) => Err("this file only goes with others. Add the files that hold the rows".into()),
            (Some(Gathered::Ratings(_)), None) => {
                Err("there are only titles or test negatives here. Add the file of ratings".into())
            }
            (_, None) => Err("there are only answers here. Add the file of questions, or the qrels".into()),
            (Some(Gathered::Ratings(ratings)), _) => ratings.finish(&mut self.notes),
            (Some(Gathered::Search(search)), _) => search.finish(&mut self.notes),
            (Some(Gathered::Texts(texts)), _) => texts.finish(self.options, &mut self.notes),
        };
        let mut parsed = parsed.map_err(|message| Error::Read { file: names.join(", "), line: None, message })?;
        parsed.reading = self.reading;
        Ok(Parsed { files: self.files, preview: self.preview.unwrap_or_default(), notes: self.notes, ..parsed })
    }
}

fn mismatch(what: &str, gathered: &Gathered) -> Problem {
    let earlier = match gathered {
        Gathered::Ratings(_) => "users and items",
        Gathered::Search(_) => "search features",
        Gathered::Texts(_) => "questions and answers",
    };
    format!("this file holds {what}, but an earlier one is about {earlier}. Read one data set at a time").into()
}
