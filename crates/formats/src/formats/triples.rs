//! Rows of a question, a right answer, and one or more wrong ones, as in MS MARCO's `triples.train.tsv`.

use advir_data::Task;

use super::{FileFormat, FormatReader, Lines, Problem, Reader, Start, Summary, table};
use crate::table::columns::{is_code, is_number, is_on_a_scale, is_passage, is_prose, is_sentence};
use crate::table::layout::Layout;
use crate::table::roles::Roles;

pub(super) const FORMAT: FormatReader = FormatReader { name: Some(FileFormat::Triples), recognises, read };

/// Wrong answers look like right ones. A category or a source is much shorter.
fn is_like_answers(layout: &Layout, column: usize) -> bool {
    let has_words = layout.mostly(column, |cell| !is_number(cell) && !is_code(cell) && !cell.contains("://"));
    let is_as_long = layout.text_bytes(column) * 2 >= layout.text_bytes(1);
    has_words && is_as_long && layout.mostly(column, is_prose) == layout.mostly(1, is_prose)
}

fn recognises(start: &Start, _: &Reader) -> bool {
    let (Ok(layout), true) = (start.layout(), start.may_be(Task::Answering) && !start.has_chosen_columns()) else {
        return false;
    };
    let has_questions = layout.mostly(0, is_sentence) && !layout.mostly(0, is_code)
        || layout.mostly(0, |cell| cell.contains(' ')) && layout.mostly(1, is_prose)
        || !layout.mostly(0, is_code) && layout.mostly(1, is_passage);
    let has_labels = (3..layout.width).any(|column| layout.mostly(column, is_on_a_scale));
    layout.headings.is_empty() && has_questions && !has_labels && (1..3).all(|column| is_like_answers(layout, column))
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let layout = start.layout()?;
    let is_wrong = |&column: &usize| column == 2 || is_like_answers(layout, column);
    let wrong: Vec<usize> = (2..layout.width).filter(is_wrong).collect();
    if wrong.is_empty() {
        return Err(String::from("triples have three columns, but this table has two").into());
    }
    let [question, answer] = [0, 1].map(|column| layout.name(column));
    let others = wrong.iter().map(|&column| layout.name(column)).collect::<Vec<_>>().join(", ");
    let note = Some(format!("took {question} as the question, {answer} as its right answer, and {others} as wrong."));
    let roles = Roles { are_texts: true, query: 0, document: 1, wrong, note, ..Roles::default() };
    table::read_with(&roles, start, layout, lines, reader)
}
