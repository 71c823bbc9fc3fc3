//! Gathering users, items, ratings and titles.

use std::sync::Arc;

use advir_data::wording::{counted, quoted};
use advir_data::{Collection, DocId, Inputs, Judgement, Labels, Names, Part, QueryId, RowPlace, sort_and_merge};

use super::ids::{self, without_decimals};
use super::scale::HighRatings;
use super::validation::check_guessed_ids;
use crate::error::{Control, Kind, Result};
use crate::interner::{Interner, push_text};
use crate::limits::{LIMITS, make_room, within};
use crate::options::Options;
use crate::parsed::Parsed;
use crate::schema::{FileSchema, Mode, Values};
use crate::stream::Forecast;
use crate::table::headings::is_summary;
use crate::table::time::Clock;

/// How programs write a user or an item that is not known. The case counts, because Nan is also a name.
const UNKNOWN: [&str; 11] = ["", "NaN", "nan", "NULL", "null", "NA", "N/A", "#N/A", "<NA>", "None", "\\N"];

#[derive(Clone, Copy)]
pub struct Interaction<'a> {
    pub user: &'a str,
    pub item: &'a str,
    /// `None` where the rating is missing.
    pub value: Option<f32>,
    /// The time as it is written.
    pub time: Option<&'a str>,
    pub line: u64,
}

impl<'a> Interaction<'a> {
    /// A positive without a rating or a time.
    pub fn click(user: &'a str, item: &'a str, line: u64) -> Self {
        Self { user, item, value: Some(1.0), time: None, line }
    }
}

#[derive(Default)]
pub struct RatingCollector {
    mode: Mode,
    most_users: usize,
    forecast: Forecast,
    file: String,
    part: Part,
    users: Interner,
    items: Interner,
    /// Items that belong to the data even if nobody rated them.
    listed_items: Vec<DocId>,
    judgements: Vec<Judgement>,
    values: Option<Values>,
    high_ratings: HighRatings,
    clock: Clock,
    /// The ids that have a title, in the order of `titles`.
    titled: Interner,
    titles: Names,
    /// Test positives that a file names together with the `negatives` to rank them among.
    pooled_positives: Vec<(QueryId, DocId)>,
    negatives: Vec<(QueryId, DocId)>,
    unrated: usize,
    without_user: usize,
    without_item: usize,
    outside_subset: usize,
    summary_rows: Vec<String>,
}

impl RatingCollector {
    pub fn new(options: &Options, mode: Mode, forecast: Forecast) -> Self {
        Self { mode, most_users: options.subset.queries_of(Part::Train), forecast, ..Self::default() }
    }

    /// Says where the next rows come from, and what their values measure. Either all files have values, or none has.
    pub fn start_file(&mut self, file: &FileSchema, values: Values) -> Result<()> {
        (self.file, self.part) = (file.name.clone(), file.part);
        if (*self.values.get_or_insert(values) == Values::Absent) != (values == Values::Absent) {
            let message = "some files have a rating column and others have none. Set the rating column to none, or \
                leave out this file if it does not hold users and items";
            return Err(Kind::Mismatch.error(message).settled_by(&[Control::RatingColumn]));
        }
        Ok(())
    }

    pub fn has_item(&self, id: &str) -> bool {
        let find = |id: &str| self.items.find(id).is_some();
        find(id) || without_decimals(id).is_some_and(find) || find(&format!("{id}.0"))
    }

    pub fn add(&mut self, &Interaction { user, item, value, time, line }: &Interaction) -> Result<()> {
        if !user.starts_with(|first: char| first.is_ascii_digit()) && self.is_no_user(user, line) {
            return Ok(());
        }
        if item.is_empty() || !item.as_bytes()[0].is_ascii_digit() && UNKNOWN.contains(&item) && !self.mode.is_legacy()
        {
            self.without_item += 1;
            return Ok(());
        }
        let Some(value) = value else {
            self.unrated += 1;
            return Ok(());
        };
        if self.is_outside_subset(user) {
            self.outside_subset += 1;
            return Ok(());
        }
        let index = self.judgements.len();
        self.forecast.within(index as u64 + 1, LIMITS.rows, "rows")?;
        self.forecast.make_room(&mut self.judgements, index + 1)?;
        let time = match time {
            Some(text) => self.clock.read(text, index, &self.file, line),
            None => {
                self.clock.lacks(&self.file);
                0.0
            }
        };
        self.high_ratings.watch(value, || format!("{}, line {line}", self.file));
        let (query, document) = (QueryId(self.users.intern(user)?), DocId(self.items.intern(item)?));
        let place = RowPlace::new(self.part, index);
        self.judgements.push(Judgement { query, document, value, place, time });
        Ok(())
    }

    /// Counts a row of a guest, or a row of totals.
    fn is_no_user(&mut self, user: &str, line: u64) -> bool {
        if UNKNOWN.contains(&user) {
            self.without_user += 1;
        } else if is_summary(user) {
            let row = format!("{}, line {line}: left out the row {}, which is not a user.", self.file, quoted(user));
            if self.summary_rows.len() < 5 && self.summary_rows.last() != Some(&row) {
                self.summary_rows.push(row);
            }
        } else {
            return false;
        }
        true
    }

    fn is_outside_subset(&self, user: &str) -> bool {
        self.users.len() >= self.most_users && self.users.find(user).is_none()
    }

    pub fn add_item(&mut self, item: &str) -> Result<()> {
        self.listed_items.push(DocId(self.items.intern(item)?));
        Ok(())
    }

    /// Adds a user's test item, and the items to rank it among.
    pub fn add_pool(&mut self, user: &str, positive: &str, negatives: &[&str]) -> Result<()> {
        if self.is_outside_subset(user) {
            return Ok(());
        }
        let query = QueryId(self.users.intern(user)?);
        self.pooled_positives.push((query, DocId(self.items.intern(positive)?)));
        for item in negatives {
            let count = self.negatives.len() + 1;
            within(count as u64, LIMITS.rows, "negatives")?;
            make_room(&mut self.negatives, count)?;
            self.negatives.push((query, DocId(self.items.intern(item)?)));
        }
        Ok(())
    }

    pub fn set_title(&mut self, item: &str, title: &str) -> Result<()> {
        if !title.is_empty() && self.titled.intern(item)? as usize == self.titles.len() {
            push_text(&mut self.titles, title)?;
        }
        Ok(())
    }

    /// `main` is the first file that holds ratings.
    pub fn finish(mut self, main: &FileSchema, notes: &mut Vec<String>) -> Result<Parsed> {
        if self.judgements.is_empty() {
            let error = Kind::Empty.error("no row has a user, an item and a rating. Choose the columns");
            return Err(error.settled_by(&[Control::QueryColumn, Control::DocumentColumn, Control::RatingColumn]));
        }
        self.note_what_was_left_out(notes);
        if self.outside_subset == 0 && self.pooled_positives.is_empty() {
            check_guessed_ids(main, [self.users.names(), self.items.names()], &self.judgements, self.mode, notes)?;
        }
        let times = std::mem::take(&mut self.clock).finish(&mut self.judgements, !self.mode.is_legacy(), notes);
        let mut values = self.values.unwrap_or_default();
        let has_pools = !self.pooled_positives.is_empty();
        let mut outlier = None;
        if has_pools {
            let note = "As in NCF's protocol, every rated item is a positive unless a threshold is set, and each test \
                item is ranked only among its listed negatives. That gives higher figures than ranking all items.";
            notes.push(note.into());
        }
        if values == Values::Ratings && has_pools {
            values = Values::Grades;
        } else if values == Values::Ratings {
            outlier = std::mem::take(&mut self.high_ratings).settle(&mut self.judgements, notes);
        }
        let (query_ids, document_ids) = self.sort_ids(notes);
        self.move_pooled_positives_to_test();
        let earliest_rows = sort_and_merge(&mut self.judgements, notes);
        let document_titles = titles_of(&document_ids, &self.titled, &self.titles, notes);
        let (inputs, users) = (Inputs::Ids, query_ids.len());
        let collection =
            Collection { inputs, query_ids, document_ids, query_titles: Names::default(), document_titles };
        let mut parsed = Parsed { times, outlier, earliest_rows, ..Parsed::new(collection, self.judgements, values) };
        parsed.pools = has_pools.then(|| Arc::new(Labels::from_pairs(users, [], self.negatives).positives));
        Ok(parsed)
    }

    fn note_what_was_left_out(&mut self, notes: &mut Vec<String>) {
        notes.append(&mut self.summary_rows);
        for (count, what) in [(self.without_user, "a user"), (self.without_item, "an item"), (self.unrated, "a rating")]
        {
            notes.extend((count > 0).then(|| format!("Left out {} without {what}.", counted(count, "row"))));
        }
        if self.outside_subset > 0 {
            let (users, rows) = (counted(self.users.len(), "user"), counted(self.outside_subset, "row"));
            notes.push(format!("This is a subset: the first {users}, without {rows} of others."));
        }
    }

    /// Drops the ids of rows that were left out, sorts the rest, and renumbers all that points to them.
    fn sort_ids(&mut self, notes: &mut Vec<String>) -> (Names, Names) {
        let (mut users, mut items) = (vec![false; self.users.len()], vec![false; self.items.len()]);
        self.for_each_pair(|user, item| (users[user.index()], items[item.index()]) = (true, true));
        self.listed_items.iter().for_each(|item| items[item.index()] = true);
        let (user_ids, user_places) = ids::sorted(std::mem::take(&mut self.users), &users, "user", notes);
        let (item_ids, item_places) = ids::sorted(std::mem::take(&mut self.items), &items, "item", notes);
        self.for_each_pair(|user, item| (user.0, item.0) = (user_places[user.index()], item_places[item.index()]));
        (user_ids, item_ids)
    }

    fn for_each_pair(&mut self, mut visit: impl FnMut(&mut QueryId, &mut DocId)) {
        self.judgements.iter_mut().for_each(|row| visit(&mut row.query, &mut row.document));
        self.pooled_positives.iter_mut().chain(&mut self.negatives).for_each(|pair| visit(&mut pair.0, &mut pair.1));
    }

    /// The file of negatives says which pairs are tested, whichever file has their ratings, and even if none has.
    fn move_pooled_positives_to_test(&mut self) {
        let pairs = &mut self.pooled_positives;
        if pairs.is_empty() {
            return;
        }
        pairs.sort_unstable();
        pairs.dedup();
        let mut has_row = vec![false; pairs.len()];
        for row in &mut self.judgements {
            if let Ok(index) = pairs.binary_search(&(row.query, row.document)) {
                (has_row[index], row.place) = (true, RowPlace::new(Part::Test, row.place.row() as usize));
            }
        }
        // Not `f32::max` and `f64::max` in one loop: Rust 1.95's optimiser crashes on that.
        let value = self.judgements.iter().map(|row| row.value).chain([1.0]).max_by(f32::total_cmp).unwrap_or_default();
        let time = self.judgements.iter().map(|row| row.time).chain([0.0]).max_by(f64::total_cmp).unwrap_or_default();
        for (&(query, document), _) in pairs.iter().zip(has_row).filter(|entry| !entry.1) {
            let place = RowPlace::new(Part::Test, self.judgements.len());
            self.judgements.push(Judgement { query, document, value, place, time });
        }
    }
}

fn titles_of(items: &Names, titled: &Interner, titles: &Names, notes: &mut Vec<String>) -> Names {
    if titles.is_empty() {
        return Names::default();
    }
    let find = |item: &str| {
        let other_spelling = || without_decimals(item).map_or_else(|| format!("{item}.0"), String::from);
        titled.find(item).or_else(|| titled.find(&other_spelling()))
    };
    let found: Names = items.iter().map(|item| find(item).map_or("", |place| titles.at(place as usize))).collect();
    let missing = found.iter().filter(|title| title.is_empty()).count();
    if missing > 0 {
        notes.push(format!("No title was found for {}; the id is shown in its place.", counted(missing, "item")));
    }
    found
}
