//! Cutting the positives into training, validation and test parts.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::hold_out::share_of;
use crate::wording::{counted, quoted};
use crate::{
    Collection, Dataset, DocId, HoldOut, Judgement, Labels, Metadata, Part, QueryId, Ragged, SplitError, Task, Times,
};

/// How the test labels are held out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Split {
    /// As the files were given.
    Files,
    /// A random share of the positives, ranked among the unlabelled documents of queries that training has seen.
    Random,
    /// The latest share of the positives.
    Time,
    /// One positive of each query that has several: its latest, or a random one where there are no times.
    LeaveOneOut,
    /// A random share of the queries, with all their labels.
    Query,
    /// The first rows of the file.
    FirstRows,
}

/// Which rows are positives, and how they are split.
#[derive(Debug, Clone, Copy)]
pub struct SplitOptions {
    /// The lowest rating or label that is a positive.
    pub threshold: f32,
    /// The split that the user chose, if any.
    pub split: Option<Split>,
    /// The share that is held out for testing; 0.2 unless given. With 0, all the data are trained on.
    pub test_share: Option<f32>,
    /// The number of rows that [`Split::FirstRows`] holds out.
    pub test_rows: Option<u32>,
    /// Seeds the random splits.
    pub seed: u64,
    /// Whether the rows are those of only some queries of the files.
    pub is_subset: bool,
}

impl SplitOptions {
    /// The share that is held out. Where no test part is wanted, it is the share that tuning holds out.
    fn share(&self) -> f32 {
        self.test_share.filter(|&share| share > 0.0).unwrap_or(0.2)
    }

    fn trains_on_everything(&self) -> bool {
        self.test_share == Some(0.0)
    }
}

/// A collection with its labelled rows, before they are split.
#[derive(Debug, Clone, Copy)]
pub struct Unsplit<'a> {
    /// The queries and documents.
    pub collection: &'a Arc<Collection>,
    /// Ascending by query and document, with each pair once.
    pub judgements: &'a [Judgement],
    /// What [`sort_and_merge`](crate::sort_and_merge) returned.
    pub earliest_rows: &'a [Judgement],
    /// Whether the rows have times.
    pub times: &'a Times,
}

impl Unsplit<'_> {
    /// The splits that the data allow, with the default first.
    pub fn splits(self) -> Vec<Split> {
        let candidates = [
            (Split::Files, self.judgements.iter().any(|judgement| judgement.place.part() != Part::Train)),
            (Split::Query, self.collection.task() != Task::Recommendation),
            (Split::Random, true),
            (Split::Time, *self.times == Times::Present),
            (Split::LeaveOneOut, true),
            (Split::FirstRows, true),
        ];
        candidates.into_iter().filter(|candidate| candidate.1).map(|candidate| candidate.0).collect()
    }

    /// The highest rating or label.
    pub fn highest_value(self) -> f32 {
        self.judgements.iter().map(|judgement| judgement.value).fold(f32::MIN, f32::max)
    }

    /// Decides which rows are positives, and splits them. `metadata` and `notes` are what the reader found.
    pub fn split(
        self,
        options: &SplitOptions,
        metadata: Metadata,
        mut notes: Vec<String>,
    ) -> Result<Dataset, SplitError> {
        let (highest, threshold) = (self.highest_value(), options.threshold);
        if highest < threshold {
            return Err(SplitError::NoPositive { highest, threshold });
        }
        let implied = if options.test_rows.is_some() { Split::FirstRows } else { self.splits()[0] };
        let split = options.split.unwrap_or(implied);
        let dataset = Splitter { rows: self, options }.split(split, &mut notes)?;
        let former_split = self.former_split(&dataset, split, options);
        if former_split.is_some() {
            notes.push("A pair that is listed more than once is split by the first of its times.".into());
        }
        if dataset.train().count() == 0 {
            return Err(SplitError::NoTrainingPositive);
        }
        if dataset.test().count() == 0 && !options.trains_on_everything() {
            notes.push("The test part has no positive, so the ranking cannot be measured.".into());
        }
        if split == Split::Files && self.collection.task() == Task::Recommendation {
            check_test_ids(self, &dataset, options.split.is_some(), &mut notes)?;
        }
        let rated = Arc::new(rated_in_training_files(self.collection, self.judgements));
        Ok(dataset.with_metadata(Metadata { rated, former_split, ..metadata }).with_notes(notes))
    }

    /// See [`Metadata::former_split`].
    fn former_split(
        self,
        current: &Dataset,
        split: Split,
        options: &SplitOptions,
    ) -> Option<Arc<([Labels; 3], HoldOut)>> {
        if self.earliest_rows.is_empty() || !matches!(split, Split::Time | Split::LeaveOneOut) {
            return None;
        }
        let rows = Self { earliest_rows: &[], ..self };
        let former = Splitter { rows, options }.split(split, &mut Vec::new()).ok()?;
        let parts = Part::ALL.map(|part| former.labels(part).clone());
        (former.train() != current.train()).then(|| Arc::new((parts, former.hold_out().clone())))
    }
}

struct Splitter<'a> {
    rows: Unsplit<'a>,
    options: &'a SplitOptions,
}

impl Splitter<'_> {
    fn split(&self, split: Split, notes: &mut Vec<String>) -> Result<Dataset, SplitError> {
        let share = self.options.share();
        let has_times = *self.rows.times == Times::Present;
        match split {
            Split::Files | Split::FirstRows if self.options.trains_on_everything() => Ok(self.without_test(split)),
            Split::Files => self.by_files(),
            Split::Random => Ok(self.at_random(HoldOut::Positives(share))),
            Split::Query if self.rows.collection.task() == Task::Recommendation => Err(SplitError::RatingsByQuery),
            Split::Query => Ok(self.at_random(HoldOut::Queries(share))),
            Split::LeaveOneOut if has_times => Ok(self.by_order(latest_of_each)),
            Split::LeaveOneOut => Ok(self.at_random(HoldOut::OneEach)),
            Split::Time => match self.rows.times {
                Times::Present => Ok(self.by_order(|positives| latest_share(positives, share))),
                Times::Absent => Err(SplitError::NoTimes),
                Times::Unusable(reason) => Err(SplitError::UnusableTimes(reason.clone())),
            },
            Split::FirstRows => Ok(self.by_first_rows(notes)),
        }
    }

    /// Pools the files, except for a validation file that has no test file beside it.
    fn without_test(&self, split: Split) -> Dataset {
        let has_test_file = self.rows.judgements.iter().any(|row| row.place.part() == Part::Test);
        let is_valid = |row: &Judgement| split == Split::Files && !has_test_file && row.place.part() == Part::Valid;
        let [train, valid] = [false, true].map(|valid| self.labels(&|row| is_valid(row) == valid));
        self.dataset([train, valid, Labels::default()], self.usual_hold_out())
    }

    fn by_files(&self) -> Result<Dataset, SplitError> {
        let [mut train, valid, mut test] = Part::ALL.map(|part| self.labels(&|row| row.place.part() == part));
        if valid.queries.is_empty() && test.queries.is_empty() {
            return Err(SplitError::NoHeldOutFile);
        }
        let hold_out = self.usual_hold_out();
        if test.queries.is_empty() {
            (train, test) = hold_out.cut(&train, self.options.seed);
        }
        Ok(self.dataset([train, valid, test], hold_out))
    }

    fn by_first_rows(&self, notes: &mut Vec<String>) -> Dataset {
        let all = self.rows.judgements.len();
        let rows = self.options.test_rows.unwrap_or(share_of(all, self.options.share()) as u32);
        let [train, test] = [false, true].map(|first| self.labels(&|row| (row.place.row() < rows) == first));
        if self.options.test_rows.is_some() && self.options.is_subset && rows as usize > all / 2 {
            notes.push(format!(
                "The {} for testing are counted within the subset, which has only {}.",
                counted(rows as usize, "row"),
                counted(all, "row")
            ));
        }
        self.dataset([train, Labels::default(), test], self.usual_hold_out())
    }

    fn at_random(&self, hold_out: HoldOut) -> Dataset {
        let all = self.labels(&|_| true);
        let (train, test) = match self.options.trains_on_everything() {
            true => (all, Labels::default()),
            false => hold_out.cut(&all, self.options.seed),
        };
        self.dataset([train, Labels::default(), test], hold_out)
    }

    /// Applies `take` once for the test part, and again to the rest for the labels that tuning will hold out.
    /// A repeated pair has its first time: an item that was bought long ago is no news when it is bought again.
    fn by_order(&self, take: impl Fn(&mut Vec<&Judgement>) -> Vec<Judgement>) -> Dataset {
        let queries = self.rows.collection.queries();
        let mut positives: Vec<_> =
            self.rows.judgements.iter().filter(|row| row.value >= self.options.threshold).collect();
        let earliest = self.rows.earliest_rows;
        for row in &mut positives {
            *row = earliest.binary_search_by_key(&row.pair(), Judgement::pair).map_or(*row, |at| &earliest[at]);
        }
        let mut latest = || Labels::from_pairs(queries, [], take(&mut positives).iter().map(Judgement::pair).collect());
        let test = if self.options.trains_on_everything() { Labels::default() } else { latest() };
        let next = latest();
        let train = self.labels(&|row| !test.contains(row.query, row.document));
        self.dataset([train, Labels::default(), test], HoldOut::These(Arc::new(next)))
    }

    fn usual_hold_out(&self) -> HoldOut {
        match self.rows.collection.task() {
            Task::Recommendation => HoldOut::Positives(self.options.share()),
            Task::Search | Task::Answering => HoldOut::Queries(self.options.share()),
        }
    }

    /// The queries and the positives of the chosen rows.
    fn labels(&self, chosen: &dyn Fn(&Judgement) -> bool) -> Labels {
        let rows = || self.rows.judgements.iter().filter(|row| chosen(row));
        let positives = rows().filter(|row| row.value >= self.options.threshold).map(|row| (row.query, row.document));
        Labels::from_pairs(self.rows.collection.queries(), rows().map(|row| row.query), positives.collect())
    }

    fn dataset(&self, parts: [Labels; 3], hold_out: HoldOut) -> Dataset {
        Dataset::new(Arc::clone(self.rows.collection)).with_split(parts, hold_out)
    }
}

fn by_time(a: &&Judgement, b: &&Judgement) -> std::cmp::Ordering {
    a.time.total_cmp(&b.time).then(a.place.cmp(&b.place))
}

/// Removes and returns the latest share of the positives.
fn latest_share(positives: &mut Vec<&Judgement>, share: f32) -> Vec<Judgement> {
    let kept = positives.len() - share_of(positives.len(), share);
    if kept < positives.len() {
        positives.select_nth_unstable_by(kept, by_time);
    }
    positives.drain(kept..).copied().collect()
}

/// Removes and returns the latest positive of each query that has several. `positives` is ordered by query.
fn latest_of_each(positives: &mut Vec<&Judgement>) -> Vec<Judgement> {
    let groups = positives.chunk_by(|a, b| a.query == b.query).filter(|rows| rows.len() > 1);
    let taken: Vec<Judgement> = groups.filter_map(|rows| rows.iter().copied().max_by(by_time)).copied().collect();
    let mut next = taken.iter().peekable();
    positives.retain(|row| next.next_if(|taken| taken.place == row.place).is_none());
    taken
}

/// For ratings, the items that each user has in a training file. `judgements` are ascending.
fn rated_in_training_files(collection: &Collection, judgements: &[Judgement]) -> Ragged<DocId> {
    let users = if collection.task() == Task::Recommendation { collection.queries() } else { 0 };
    let mut rest = judgements;
    let items_of = |user: usize| {
        let (rows, later) = rest.split_at(rest.partition_point(|row| row.query.index() <= user));
        rest = later;
        rows.iter().filter(|row| row.place.part() == Part::Train).map(|row| row.document)
    };
    (0..users).map(items_of).collect()
}

/// A recommender knows only the users and items of its training files. `is_chosen` says that the user asked for this
/// split, and so gets a note where others get an error.
fn check_test_ids(
    rows: Unsplit,
    dataset: &Dataset,
    is_chosen: bool,
    notes: &mut Vec<String>,
) -> Result<(), SplitError> {
    /// So few ids may differ by chance.
    const FEW: usize = 2;
    let collection = rows.collection;
    let (mut users, mut items) = (vec![[false; 3]; collection.queries()], vec![[false; 3]; collection.documents()]);
    for row in rows.judgements {
        users[row.query.index()][row.place.part() as usize] = true;
        items[row.document.index()][row.place.part() as usize] = true;
    }
    let training_rows = rows.judgements.iter().filter(|row| row.place.part() == Part::Train).count();
    for (what, parts, ids) in [("user", &users, &collection.query_ids), ("item", &items, &collection.document_ids)] {
        let of = |part: Part| (0..parts.len()).filter(move |&index| parts[index][part as usize]);
        if of(Part::Test).count() <= FEW || of(Part::Test).any(|index| parts[index][Part::Train as usize]) {
            continue;
        }
        let [trained, tested] = [Part::Train, Part::Test].map(|part| of(part).next().map_or("", |index| ids.at(index)));
        // Where hardly any id repeats within the training file, those of the test file may differ by chance.
        let is_number = |id: &str| id.parse::<u64>().is_ok();
        let is_no_chance = training_rows >= 2 * of(Part::Train).count() || is_number(trained) != is_number(tested);
        let [trained, tested] = [trained, tested].map(quoted);
        let fact =
            format!("{what} of the test file is in the training file: their ids are like {tested} and {trained}");
        if is_no_chance && !is_chosen {
            return Err(SplitError::ForeignIds(fact));
        }
        notes.push(format!("No {fact}."));
    }
    let is_cold = |user: &&QueryId| !dataset.test().of(**user).is_empty() && dataset.train().of(**user).is_empty();
    let cold = dataset.test().queries.iter().filter(is_cold).count();
    if cold > 0 {
        notes.push(format!(
            "There is no positive in training for {}. The model has learned nothing about them, but they count in \
             the test figures.",
            counted(cold, "test user")
        ));
    }
    Ok(())
}
