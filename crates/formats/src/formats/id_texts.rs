//! A table of texts by id: a file of answers, or the corpus or the queries of BEIR and MS MARCO.

use advir_data::Task;

use super::{FormatReader, Lines, Problem, Reader, Start, Summary, base_name};
use crate::collect::TextTable;
use crate::table::columns::{is_code, is_number, is_prose};
use crate::table::headings::{ANSWER, GRADE, LABEL, QUERY, QUESTION, TEXT, USER};
use crate::table::layout::Layout;
use crate::table::{for_each_row, id};

pub(super) const FORMAT: FormatReader = FormatReader { name: None, recognises, read };

const IDS: &str = "id answerid docid pid docno corpusid passageid documentid qid queryid questionid topicid";
const TEXTS: &str = "text answer answertext body passage contents content document query question querytext";

/// The columns of the id and of the text, where the headings leave no doubt.
fn certain(layout: &Layout) -> Option<(usize, usize)> {
    let known = &layout.known;
    let names_queries = [USER, QUESTION, QUERY].iter().any(|names| known.id_of(names).is_some());
    known.exactly("id answerid docid").zip(known.exactly(TEXT)).filter(|_| !names_queries)
}

/// The same for a table that could also hold users and items. It takes the other files to tell.
fn possible(start: &Start) -> Option<(usize, usize)> {
    let layout = start.layout().ok().filter(|_| start.may_be(Task::Answering))?;
    let known = &layout.known;
    let (id, text) = match layout.headings.is_empty() {
        true => (layout.width == 2 && layout.mostly(0, is_code)).then_some((0, 1))?,
        false => known.exactly(IDS).zip(known.exactly(TEXTS))?,
    };
    let is_other = |column: Option<usize>| column.is_some_and(|column| column != text && column != id);
    let has_pairs =
        [ANSWER, QUESTION, LABEL, GRADE, USER, "query pos positive"].iter().any(|names| is_other(known.exactly(names)));
    let has_words = layout.mostly(text, |cell| !is_number(cell) && (cell.contains(' ') || is_prose(cell)));
    (has_words && !has_pairs && layout.repeats(id) == 0).then_some((id, text))
}

pub(super) fn may_be(start: &Start) -> bool {
    possible(start).is_some()
}

fn is_named(start: &Start, words: &[&str]) -> bool {
    base_name(&start.file.name).split(|letter: char| !letter.is_ascii_alphabetic()).any(|word| words.contains(&word))
}

fn columns(start: &Start, reader: &Reader) -> Option<(usize, usize)> {
    let is_expected = reader.has_qrels
        || reader.has_several_files && is_named(start, &["corpus", "collection", "queries"])
        || reader.collector.task() == Some(Task::Answering) && is_named(start, &["answers", "documents", "passages"]);
    certain(start.layout().ok()?).or_else(|| possible(start).filter(|_| is_expected))
}

fn recognises(start: &Start, reader: &Reader) -> bool {
    columns(start, reader).is_some()
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let layout = start.layout()?;
    let (id_column, text_column) = columns(start, reader).unwrap_or((0, 1));
    let mut table = TextTable::default();
    table.is_named_queries = is_named(start, &["queries", "query", "topics", "questions"])
        || layout.known.id_of(QUERY).or(layout.known.id_of(QUESTION)).is_some();
    // BEIR's own evaluation puts a document's title before its text.
    let title_column = layout.known.exactly("title").filter(|_| layout.headings[id_column] == "_id");
    let rows = for_each_row(lines, layout, [id_column, text_column], &mut |row| {
        let (id, text) = (id(row, id_column, "id")?, row.get(text_column));
        match title_column.map(|column| row.get(column)).filter(|title| !title.is_empty()) {
            Some(title) => table.add(&id, format!("{title} {text}").trim_end()),
            None => table.add(&id, text),
        }
    })?;
    let what = if table.is_named_queries { "queries" } else { "answers" };
    reader.collector.texts()?.tables.push(table);
    Ok(Summary::of_table(what, layout, rows))
}
