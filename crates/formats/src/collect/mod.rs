//! Gathering the rows of all files into one collection, whatever their format. There is one collector for each task.

mod ids;
mod matrix;
mod ratings;
mod scale;
mod search;
mod texts;
mod validation;

use std::sync::Arc;

use advir_data::{Inputs, Part, Scaler};
pub use ratings::{Interaction, RatingCollector};
pub use search::{SearchCollector, SearchRow};
pub use texts::{TextCollector, TextTable};

use crate::description::FileSummary;
use crate::error::{Error, Kind, Result};
use crate::options::{Options, Subset};
use crate::parsed::Parsed;
use crate::reading::{LoadOptions, PaperData};
use crate::schema::{FileSchema, Mode, Schema, Values};
use crate::stream::Forecast;

/// The rows so far. The first file decides the task.
enum Gathered {
    Ratings(Box<RatingCollector>),
    Search(Box<SearchCollector>),
    Texts(Box<TextCollector>),
}

pub struct Collector<'a> {
    pub notes: Vec<String>,
    pub paper_data: Option<PaperData>,
    options: &'a Options,
    mode: Mode,
    forecast: Forecast,
    gathered: Option<Gathered>,
}

impl<'a> Collector<'a> {
    pub fn new(options: &'a Options, mode: Mode, forecast: &Forecast) -> Self {
        // The size of a subset does not follow from the size of the files.
        let forecast = if options.subset == Subset::default() { forecast.clone() } else { Forecast::default() };
        Self { notes: Vec::new(), paper_data: None, options, mode, forecast, gathered: None }
    }

    pub fn needs_labels(&self) -> bool {
        self.mode != Mode::Ranking
    }

    pub fn note(&mut self, file: &FileSchema, note: String) {
        self.notes.push(format!("{}: {note}", file.name));
    }

    pub fn ratings(&mut self) -> Result<&mut RatingCollector> {
        let new = || Gathered::Ratings(Box::new(RatingCollector::new(self.options, self.mode, self.forecast.clone())));
        match self.gathered.get_or_insert_with(new) {
            Gathered::Ratings(ratings) => Ok(ratings),
            other => Err(mismatch("users and items", other)),
        }
    }

    /// The same, ready for the rows of this file, whose ratings measure `values`.
    pub fn ratings_of(&mut self, file: &FileSchema, values: Values) -> Result<&mut RatingCollector> {
        let ratings = self.ratings()?;
        ratings.start_file(file, values).map(|()| ratings)
    }

    pub fn search(&mut self) -> Result<&mut SearchCollector> {
        let new = || Gathered::Search(Box::new(SearchCollector::new(self.options, self.forecast.clone())));
        match self.gathered.get_or_insert_with(new) {
            Gathered::Search(search) => Ok(search),
            other => Err(mismatch("search features", other)),
        }
    }

    pub fn texts(&mut self) -> Result<&mut TextCollector> {
        match self.gathered.get_or_insert_with(|| Gathered::Texts(Box::default())) {
            Gathered::Texts(texts) => Ok(texts),
            other => Err(mismatch("questions and answers", other)),
        }
    }

    pub fn finish(self, schema: &Schema, files: Vec<FileSummary>, reading: LoadOptions) -> Result<Parsed> {
        let (needs_labels, mut notes) = (self.needs_labels(), self.notes);
        let main = schema.main_file().filter(|file| file.content.has_labels());
        let missing = |message: &str| Err(Kind::MissingFile.error(message));
        let parsed = match (self.gathered, main) {
            (None, _) => missing("this file only goes with others. Add the files that hold the rows"),
            (Some(Gathered::Ratings(_)), None) => {
                missing("there are only titles or test negatives here. Add the file of ratings")
            }
            (_, None) => missing("there are only answers here. Add the file of questions, or the qrels"),
            (Some(Gathered::Ratings(ratings)), Some(main)) => ratings.finish(main, &mut notes),
            (Some(Gathered::Search(search)), _) => search.finish(&mut notes),
            (Some(Gathered::Texts(texts)), _) => texts.finish(self.options, needs_labels, &mut notes),
        };
        let names = || files.iter().map(|file| &*file.name).collect::<Vec<_>>().join(", ");
        let mut parsed = parsed.map_err(|error| error.in_file(&names()))?;
        let table = main.filter(|file| !file.first_rows.is_empty() && !file.columns.is_empty());
        parsed.preview = table.map_or_else(|| parsed.first_rows(), FileSchema::preview);
        if let (Inputs::Features(features), true) = (&mut Arc::make_mut(&mut parsed.collection).inputs, needs_labels) {
            let training_rows = parsed.judgements.iter().take_while(|row| row.place.part() == Part::Train).count();
            parsed.scaler = Some(Scaler::fit_and_apply(features, self.options.scaling, training_rows, &mut notes));
        }
        Ok(Parsed { files, notes, reading, ..parsed })
    }
}

fn mismatch(what: &str, gathered: &Gathered) -> Error {
    let earlier = match gathered {
        Gathered::Ratings(_) => "users and items",
        Gathered::Search(_) => "search features",
        Gathered::Texts(_) => "questions and answers",
    };
    Kind::Mismatch
        .error(format!("this file holds {what}, but an earlier one is about {earlier}. Read one data set at a time"))
}
