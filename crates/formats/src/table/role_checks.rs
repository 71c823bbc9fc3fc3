//! Checks on the columns that were picked for a table of pairs, and the notes that tell the user about them.

use advir_data::wording::quoted;

use super::columns::{Picker, is_date, is_fraction, is_number, is_on_a_scale, is_prose, is_truth};
use super::headings::suggests_labels;
use super::json::{LIST, members};
use super::layout::Layout;
use super::number::rating;
use super::roles::Roles;
use super::verdicts::opinion;

/// The longest scale of words that surveys commonly use.
const MOST_KINDS: usize = 7;

impl Roles {
    pub(super) fn check_ids(&self, layout: &Layout) -> Result<(), String> {
        let ids = [self.query, self.document];
        let is_measure = |cell: &str| is_fraction(cell) && !is_on_a_scale(cell);
        let measures = (0..layout.width).filter(|&column| layout.mostly(column, is_measure)).count();
        let holds_labels = |column: usize| {
            layout.cells(column).all(is_on_a_scale)
                && layout.cells(column).any(|cell| cell == "0")
                && !layout.cells(column).is_sorted()
                && measures > 2
        };
        let holds_fractions = |column: usize| layout.mostly(column, |cell| members(cell).any(is_fraction));
        let (column, what) =
            match (ids.into_iter().find(|&id| holds_fractions(id)), ids.into_iter().find(|&id| holds_labels(id))) {
                (Some(column), _) => (column, "holds fractions"),
                (_, Some(column)) => (column, "looks like labels beside features"),
                _ => return Ok(()),
            };
        Err(format!(
            "{} {what}, so it holds neither users nor items. Choose the columns (--query-column and \
             --document-column), or say that this is a table of features (--task search) or a matrix (--format matrix)",
            layout.name(column)
        ))
    }

    /// Refuses what only looks like a table of pairs.
    pub(super) fn check_shape(&self, layout: &Layout) -> Result<(), String> {
        if layout.sample.len() == 1 && layout.sample[0].get(self.query).contains(LIST) {
            return Err("this is one JSON object of lists. Save it as JSON Lines, with one object for each row".into());
        }
        let names_a_column = |cell: &str| !is_number(cell) && layout.known.named(cell).is_some();
        if self.are_texts && layout.mostly(self.document, names_a_column) {
            return Err(format!(
                "{} only names the column that holds the answer. Put the answer's text in its place",
                layout.name(self.document)
            ));
        }
        Ok(())
    }

    /// The unused columns that hold a few different words, which vary among the rows of one query.
    fn columns_of_kinds(&self, layout: &Layout) -> impl Iterator<Item = usize> {
        let used = [Some(self.query), Some(self.document), self.time, self.title, self.id];
        (0..layout.width).filter(move |&column| {
            let repeats = layout.repeats(column);
            !used.contains(&Some(column))
                && !self.wrong.contains(&column)
                && repeats > 0
                && layout.sample.len() - repeats <= MOST_KINDS
                && !layout.determines(self.query, column)
                && layout.mostly(column, |cell| !is_number(cell) && !is_date(cell) && !is_prose(cell))
        })
    }

    /// Refuses to take every row as a positive where some say `dislike` among words that cannot be read.
    pub(super) fn check_opinions(&self, layout: &Layout) -> Result<(), String> {
        let blame = |column: usize| Some((column, layout.cells(column).find(|cell| opinion(cell) == Some(false))?));
        self.columns_of_kinds(layout).find_map(blame).map_or(Ok(()), |(column, word)| {
            Err(format!(
                "{} holds {} among other words, so not every row is a positive. Write those words as numbers and \
                 choose that column (--rating-column), or confirm that every row counts (--rating-column none)",
                layout.name(column),
                quoted(word)
            ))
        })
    }

    /// Points to an unused column that may say which rows are positives.
    pub(super) fn overlooked_labels(&self, layout: &Layout, picker: &mut Picker) -> Option<String> {
        let is_named_so = |&column: &usize| layout.headings.get(column).is_some_and(|name| suggests_labels(name));
        let is_label = |cell: &str| if self.are_texts { is_on_a_scale(cell) } else { is_number(cell) };
        let unused = (0..layout.width)
            .filter(is_named_so)
            .find(|&column| picker.take_if(column, |cell| !is_prose(cell) || cell.starts_with('[')))
            .or_else(|| picker.first(|cell| is_truth(cell) || !self.is_guess && is_label(cell)))
            .or_else(|| self.columns_of_kinds(layout).next())?;
        let (what, name) = (if self.are_texts { "labels" } else { "ratings" }, layout.name(unused));
        let first = if layout.mostly(unused, |cell| rating(cell).is_ok()) { "" } else { "write them as numbers and " };
        Some(format!(
            "every row is a positive. If {name} holds {what}, {first}choose it as the rating column (--rating-column)."
        ))
    }

    /// Says which column was taken as what.
    pub(super) fn guesses(&self, layout: &Layout, picker: &mut Picker) -> String {
        let (query, document, rating) =
            if self.are_texts { ("question", "answer", "label") } else { ("user", "item", "rating") };
        let columns =
            [(query, Some(self.query)), (document, Some(self.document)), (rating, self.rating), ("time", self.time)];
        let uses: Vec<_> = columns
            .iter()
            .filter_map(|(role, column)| Some(format!("{} as the {role}", layout.name((*column)?))))
            .collect();
        let start = if layout.headings.is_empty() { "found no headings, and took" } else { "took" };
        let mut note = format!("{start} {}.", uses.join(", "));
        if self.skips_row_numbers {
            note.push_str(" The first column only numbers the rows.");
        }
        note.push_str(" Choose the columns if that is wrong (--query-column and --document-column).");
        if let Some(unused) = picker.first(is_prose).filter(|_| self.are_texts) {
            let name = layout.name(unused);
            note.push_str(&format!(" If {name} holds wrong answers, choose the format of triples (--format triples)."));
        }
        note
    }
}
