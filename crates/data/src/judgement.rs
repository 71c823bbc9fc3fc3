//! The labelled rows of some files, before they are split.

use crate::wording::counted;
use crate::{DocId, Part, QueryId};

/// One row's statement about a query and a document.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Judgement {
    /// The user, search or question.
    pub query: QueryId,
    /// The item, row or answer.
    pub document: DocId,
    /// The rating or label; 1 where the file has none.
    pub value: f32,
    /// Where the row stands in the files.
    pub place: RowPlace,
    /// Seconds, or any other measure that grows with time; 0 where the file has none.
    pub time: f64,
}

impl Judgement {
    /// What the row is about.
    pub fn pair(&self) -> (QueryId, DocId) {
        (self.query, self.document)
    }
}

/// Where a judgement came from, in four bytes. Orders by part and then by row.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RowPlace(u32);

impl RowPlace {
    const ROW_BITS: u32 = 30;

    /// `row` counts the kept rows of all files, from 0.
    pub fn new(part: Part, row: usize) -> Self {
        Self((part as u32) << Self::ROW_BITS | row as u32)
    }

    /// The part that its file holds.
    pub fn part(self) -> Part {
        Part::ALL[(self.0 >> Self::ROW_BITS) as usize]
    }

    /// Its number among the kept rows.
    pub fn row(self) -> u32 {
        self.0 & ((1 << Self::ROW_BITS) - 1)
    }
}

/// Whether the judgements can be ordered by time.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum Times {
    /// The files have no times.
    #[default]
    Absent,
    /// Every row has one.
    Present,
    /// The files have times, but this is wrong with them.
    Unusable(String),
}

/// Sorts judgements and leaves one for each pair: the latest in the earliest part that has the pair.
///
/// Returns the earliest row of each pair that was repeated, ascending by pair. A split by time needs them.
pub fn sort_and_merge(judgements: &mut Vec<Judgement>, notes: &mut Vec<String>) -> Vec<Judgement> {
    judgements.sort_unstable_by_key(|judgement| (judgement.query, judgement.document, judgement.place));
    let (mut repeats, mut leaks, mut earliest) = (0, 0, Vec::<Judgement>::new());
    judgements.dedup_by(|later, kept| {
        if later.pair() != kept.pair() {
            return false;
        }
        if later.place.part() != kept.place.part() {
            leaks += 1;
            return true;
        }
        repeats += 1;
        if earliest.last().is_none_or(|first| first.pair() != kept.pair()) {
            earliest.push(*kept);
        }
        if let Some(first) = earliest.last_mut().filter(|first| later.time < first.time) {
            *first = *later;
        }
        if later.time >= kept.time {
            *kept = *later;
        }
        true
    });
    judgements.shrink_to_fit();
    if repeats > 0 {
        notes.push(format!(
            "Merged {} of a pair that was already listed; the latest counts.",
            counted(repeats, "repeat")
        ));
    }
    if leaks > 0 {
        notes.push(format!("Left out {} whose pair is already in an earlier part.", counted(leaks, "held-out row")));
    }
    earliest
}
