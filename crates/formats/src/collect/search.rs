//! Gathering search rows into queries and a feature matrix.

use std::collections::HashSet;

use advir_data::wording::{counted, quoted, shortened};
use advir_data::{Collection, DocId, Features, Inputs, Judgement, Names, Part, QueryId, RowPlace};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::matrix::{self, Matrix};
use crate::error::{Kind, Result};
use crate::interner::{Interner, push_text};
use crate::limits::LIMITS;
use crate::options::{Options, Subset};
use crate::parsed::Parsed;
use crate::schema::Values;
use crate::stream::Forecast;

/// A search row without its features.
pub struct SearchRow<'a> {
    pub label: f32,
    pub query: &'a str,
    /// The document's id, or empty.
    pub document: &'a str,
    /// Its title, or empty.
    pub title: &'a str,
}

/// Fills an empty list with a row's feature indices and values. It is not called for a row that is left out.
type ReadFeatures<'a> = &'a dyn Fn(&mut Vec<(u32, f64)>) -> Result<()>;

struct QueryRows {
    part: Part,
    /// Its id's position among those of its part.
    id: u32,
    rows: u32,
    unlabelled_seen: u32,
    /// The rows that a later unlabelled row may replace, when only some are kept.
    reservoir: Vec<u32>,
}

#[derive(Default)]
pub struct SearchCollector {
    subset: Subset,
    forecast: Forecast,
    random: Option<Xoshiro256PlusPlus>,
    /// For each part, its query ids and their positions in `queries`.
    ids: [(Interner, Vec<u32>); 3],
    queries: Vec<QueryRows>,
    /// One for each row of `matrix`. Until the end, `document` is a position in `comments`.
    judgements: Vec<Judgement>,
    comments: Names,
    /// One for each comment, up to the last row that has a title.
    titles: Names,
    matrix: Matrix,
    /// The features of this row and of the one before.
    features: [Vec<(u32, f64)>; 2],
    /// The index of the first feature that has different values which an `f32` cannot tell apart.
    rounded: Option<u32>,
    /// Empty unless a table gave them.
    feature_names: Vec<String>,
    has_headings: bool,
    left_out: usize,
}

impl SearchCollector {
    pub fn new(options: &Options, forecast: Forecast) -> Self {
        let random = Some(Xoshiro256PlusPlus::seed_from_u64(options.seed()));
        Self { subset: options.subset, forecast, random, ..Self::default() }
    }

    /// Names the features after a table's headings, which all files must agree on.
    pub fn name_features(&mut self, names: Vec<String>, are_headings: bool) -> Result<()> {
        if self.judgements.is_empty() || self.feature_names == names {
            (self.feature_names, self.has_headings) = (names, are_headings);
            return Ok(());
        }
        Err(Kind::Mismatch
            .error("its features differ from those of an earlier file. Give all files the same columns in one order"))
    }

    pub fn add(&mut self, entry: &SearchRow, part: Part, read_features: ReadFeatures) -> Result<()> {
        let Some((query, row)) =
            self.query(entry.query, part)?.and_then(|query| Some((query, self.row(query, entry.label)?)))
        else {
            self.left_out += 1;
            return Ok(());
        };
        self.features.reverse();
        let [features, before] = &mut self.features;
        features.clear();
        read_features(features)?;
        let is_lost = |(a, b): &(&(u32, f64), &(u32, f64))| {
            a.1.abs() > 1e4 && a.1 as f32 == b.1 as f32 && (a.1 - b.1).abs() > 1e-3
        };
        self.rounded = self.rounded.or_else(|| features.iter().zip(&*before).find(is_lost).map(|pair| pair.0.0));
        self.forecast.within(self.comments.len() as u64 + 1, LIMITS.rows, "rows")?;
        self.matrix.set(row, &self.features[0], &self.forecast)?;
        let judgement = Judgement {
            query: QueryId(query as u32),
            document: DocId(self.comments.len() as u32),
            value: entry.label,
            place: RowPlace::new(part, row),
            time: 0.0,
        };
        if !entry.title.is_empty() {
            (self.titles.len()..self.comments.len()).for_each(|_| self.titles.push(""));
            push_text(&mut self.titles, entry.title)?;
        }
        push_text(&mut self.comments, entry.document)?;
        if let Some(replaced) = self.judgements.get_mut(row) {
            *replaced = judgement;
            self.left_out += 1;
        } else {
            self.forecast.make_room(&mut self.judgements, row + 1)?;
            self.judgements.push(judgement);
            self.queries[query].rows += 1;
        }
        Ok(())
    }

    /// The position of a query, unless it is outside the subset.
    pub fn query(&mut self, id: &str, part: Part) -> Result<Option<usize>> {
        let (ids, positions) = &mut self.ids[part as usize];
        if ids.len() >= self.subset.queries_of(part) && ids.find(id).is_none() {
            return Ok(None);
        }
        let id = ids.intern(id)?;
        if id as usize == positions.len() {
            positions.push(self.queries.len() as u32);
            self.queries.push(QueryRows { part, id, rows: 0, unlabelled_seen: 0, reservoir: Vec::new() });
        }
        Ok(Some(positions[id as usize] as usize))
    }

    /// Where a row goes. Reservoir sampling gives each of a query's unlabelled rows the same chance to be kept.
    fn row(&mut self, query: usize, label: f32) -> Option<usize> {
        let next = self.judgements.len();
        let Some(most) = self.subset.unlabelled.filter(|_| label <= 0.0) else { return Some(next) };
        let query = &mut self.queries[query];
        query.unlabelled_seen = query.unlabelled_seen.saturating_add(1);
        if query.unlabelled_seen <= most {
            query.reservoir.push(next as u32);
            return Some(next);
        }
        query
            .reservoir
            .get(self.random.as_mut()?.random_range(0..query.unlabelled_seen) as usize)
            .map(|&row| row as usize)
    }

    pub fn finish(self, notes: &mut Vec<String>) -> Result<Parsed> {
        if let Some(query) = self.queries.iter().find(|query| query.rows == 0) {
            let id = self.ids[query.part as usize].0.names().at(query.id as usize);
            return Err(Kind::Mismatch
                .error(format!("the query {} has labels, but no rows in the file of all documents", quoted(id))));
        }
        if self.left_out > 0 {
            notes.push(format!("This is a subset, without {}.", counted(self.left_out, "row")));
        }
        let ends = self.queries.iter().scan(0, |end, query| {
            *end += query.rows;
            Some(*end)
        });
        let starts: Vec<u32> = std::iter::once(0).chain(ends).collect();
        let mut next = starts.clone();
        let place = |row: &Judgement| {
            next[row.query.index()] += 1;
            next[row.query.index()] - 1
        };
        let places: Vec<u32> = self.judgements.iter().map(place).collect();

        let query_ids = self.query_ids(notes);
        let mut judgements = self.judgements;
        matrix::permute_rows(&mut judgements, places.clone());
        let titled = judgements.iter().take_while(|_| !self.titles.is_empty());
        let document_titles = titled.map(|row| self.titles.at(row.document.index())).collect();
        let (document_ids, repeats) = name_documents(&mut judgements, &query_ids, &self.comments);
        let first = self.matrix.first_index();
        let values = self.matrix.finish(places)?;
        let numbers = || (first..first + values.ncols()).map(|index| index.to_string());
        let names: Names = match self.feature_names.len() == values.ncols() {
            true => self.feature_names.iter().collect(),
            false => numbers().map(|index| format!("Feature {index}")).collect(),
        };
        notes.extend(self.rounded.map(|index| {
            let name = quoted(names.at(index as usize - first));
            format!(
                "Features keep about 7 digits, so different values of {name} have lost digits and become equal. \
                 Subtract its lowest value from it in the file."
            )
        }));
        let has_headings = self.has_headings && self.feature_names.len() == values.ncols();
        let feature_keys = if has_headings { names.clone() } else { numbers().collect() };
        let features = Features { values, starts, names };
        let collection = Collection {
            inputs: Inputs::Features(features),
            query_ids,
            document_ids,
            query_titles: Names::default(),
            document_titles,
        };
        let mut parsed = Parsed::new(collection, judgements, Values::Grades);
        (parsed.feature_keys, parsed.has_headings) = (feature_keys, has_headings);
        if repeats > 0 {
            parsed.caveats.push(format!(
                "Found {} with the query and document id of an earlier row. Each is ranked and counted as a document \
                 of its own. Remove them if they are repeats.",
                counted(repeats, "row")
            ));
        }
        Ok(parsed)
    }

    /// Each query's id. One that an earlier part also uses gets its part's name in front, after a `#` that no id has.
    fn query_ids(&self, notes: &mut Vec<String>) -> Names {
        let mut shared = 0;
        let name = |query: &QueryRows| {
            let id = self.ids[query.part as usize].0.names().at(query.id as usize);
            if self.ids[..query.part as usize].iter().all(|earlier| earlier.0.find(id).is_none()) {
                return id.to_owned();
            }
            shared += 1;
            format!("{}#{id}", query.part.word())
        };
        let names = self.queries.iter().map(name).collect();
        if shared > 0 {
            let ids = counted(shared, "query id");
            notes.push(format!("The parts share {ids}. Each part's rows are ranked as a query of their own."));
        }
        names
    }
}

/// Numbers the documents in order, and gives each its id from the comment if that is unique in its query.
/// Also counts the rows whose comment is not.
fn name_documents(judgements: &mut [Judgement], query_ids: &Names, comments: &Names) -> (Names, usize) {
    let (mut ids, mut seen, mut repeats) = (Names::default(), HashSet::new(), 0);
    for rows in judgements.chunk_by_mut(|a, b| a.query == b.query) {
        seen.clear();
        seen.shrink_to(rows.len() * 2);
        for (row, number) in rows.iter_mut().zip(1..) {
            let comment = comments.at(row.document.index());
            row.document = DocId(ids.len() as u32);
            let is_repeat = !comment.is_empty() && !seen.insert(comment);
            repeats += usize::from(is_repeat);
            if !comment.is_empty() && !comment.contains('#') && !is_repeat {
                ids.push(comment);
            } else {
                let stem = if comment.is_empty() { query_ids.at(row.query.index()) } else { comment };
                ids.push(&format!("{}#{number}", shortened(stem, 24)));
            }
        }
    }
    (ids, repeats)
}
