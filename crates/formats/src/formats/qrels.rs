//! Relevance judgements by id: TREC's `query 0 document label`, and BEIR's table of `query-id`, `corpus-id` and `score`.
//!
//! With a corpus and queries they are questions and answers. Without, queries are taken as users and documents as items.

use advir_data::Task;
use advir_data::wording::{counted, quoted};

use super::{FileFormat, FormatReader, Lines, Problem, Reader, Start, Summary, base_name, table};
use crate::table::columns::{is_number, is_on_a_scale, is_prose};
use crate::table::headings::{GRADE, LABEL, RATING};
use crate::table::layout::Layout;
use crate::table::roles::Roles;
use crate::table::{for_each_row, id, number};

pub(super) const FORMAT: FormatReader = FormatReader { name: Some(FileFormat::Qrels), recognises, read };

fn roles(query: usize, document: usize, rating: Option<usize>) -> Roles {
    Roles { query, document, rating, graded: true, ..Roles::default() }
}

/// TREC's second column is a round of judging, which is nearly always 0.
fn is_trec(layout: &Layout) -> bool {
    let is_round = |cell: &str| cell == "0" || cell == "Q0";
    let has_rounds = || layout.cells(1).all(is_on_a_scale) && layout.cells(1).any(|cell| cell.contains('.'));
    layout.headings.is_empty()
        && layout.filled_width() == 4
        && (layout.cells(1).all(is_round) || has_rounds() && !layout.mostly(2, is_number))
        && layout.cells(3).all(is_on_a_scale)
}

fn by_headings(layout: &Layout) -> Option<Roles> {
    let known = &layout.known;
    let query = known.exactly("queryid qid questionid topicid topic")?;
    let document = known.exactly("corpusid docid documentid docno pid passageid answerid")?;
    let rating = known.exactly(LABEL).or(known.exactly(RATING)).or(known.exactly(GRADE));
    let used = [Some(query), Some(document), rating, known.exactly("iteration iter q0")];
    let holds_more = |column: usize| {
        !used.contains(&Some(column)) && layout.mostly(column, |cell| is_number(cell) || is_prose(cell))
    };
    let is_beir = known.exactly("corpusid").is_some();
    (is_beir || !(0..layout.width).any(holds_more)).then(|| roles(query, document, rating))
}

fn by_position(layout: &Layout) -> Option<Roles> {
    match layout.filled_width() {
        2 => Some(roles(0, 1, None)),
        3 => Some(roles(0, 1, Some(2))),
        4 => Some(roles(0, 2, Some(3))),
        _ => None,
    }
}

/// Whether a table would be qrels if the other files hold texts.
pub(super) fn may_be(start: &Start) -> bool {
    start.layout().is_ok_and(|layout| by_headings(layout).is_some())
}

fn recognises(start: &Start, reader: &Reader) -> bool {
    let (Ok(layout), false) = (start.layout(), start.has_chosen_columns() || start.options.task == Some(Task::Search))
    else {
        return false;
    };
    let has_texts = reader.collector.has_text_tables();
    let is_all_ids = layout.headings.is_empty()
        && layout.sample.iter().all(|row| row.cells().all(|cell| !cell.contains([' ', '?'])));
    let has_labels =
        by_position(layout).is_some_and(|roles| roles.rating.is_none_or(|column| layout.mostly(column, is_on_a_scale)));
    let is_named_so = base_name(&start.file.name).contains("qrel");
    let is_beir = layout.known.exactly("corpusid").is_some();
    is_trec(layout)
        || by_headings(layout).is_some() && (has_texts || is_beir)
        || is_all_ids && has_labels && (is_named_so || has_texts && reader.collector.has_queries_by_id())
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let layout = start.layout()?;
    let mut roles = by_headings(layout).or(by_position(layout)).ok_or_else(|| {
        format!("qrels have a query, a document and a label, but this table has {}", counted(layout.width, "column"))
    })?;
    if !reader.collector.has_text_tables() {
        let note = "these are qrels, which give only ids, so each query is taken as a user and each document as an \
            item. To rank the texts, add the corpus and the queries.";
        roles.note = Some(note.into());
        return table::read_with(&roles, start, layout, lines, reader);
    }
    reader.show_table(start, layout, None);
    let texts = reader.collector.texts()?;
    texts.separate_queries()?;
    let (mut missing, mut first_missing) = (0, None);
    let rows = for_each_row(lines, layout, roles.needed(), &mut |row| {
        let (query, document) = (id(row, roles.query, "query")?, id(row, roles.document, "document")?);
        let label = roles.rating.map(|column| number::rating(row.get(column))).transpose()?;
        if label == Some(None) {
            texts.skip_row();
        } else if texts.is_in_corpus(&document) {
            let (query, document) = (texts.question_in_table(&query, start.file.part)?, texts.answer(&document)?);
            texts.judge(query, document, label.flatten())?;
        } else {
            missing += 1;
            first_missing.get_or_insert_with(|| format!("{} on line {}", quoted(&document), row.line));
        }
        Ok(())
    })?;
    if let Some(first) = first_missing {
        let fact = format!("{} whose document is not in the corpus, such as {first}", counted(missing, "row"));
        if missing as u64 == rows {
            return Err(format!("these qrels have only {fact}").into());
        }
        reader.collector.note(&start.file.name, format!("left out {fact}."));
    }
    Ok(Summary::of_table("qrels", layout, rows))
}
