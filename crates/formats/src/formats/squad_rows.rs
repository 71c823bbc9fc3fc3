//! SQuAD with one question in each row, as Hugging Face gives it: `question`, `context` and `answers`.
//! The answers are only spans of the context, so the context is what a question must find.

use advir_data::Task;
use advir_data::wording::counted;

use super::{FileFormat, FormatReader, Lines, Problem, Reader, Start, Summary};
use crate::table::cells::Row;
use crate::table::for_each_row;
use crate::table::headings::{ANSWER, QUESTION, QUESTION_ID};
use crate::table::json::members;
use crate::table::layout::Layout;
use crate::table::roles::Roles;

pub(super) const FORMAT: FormatReader = FormatReader { name: Some(FileFormat::Table), recognises, read };

/// The columns of the question and of its context, and that of the spans.
fn columns(start: &Start, layout: &Layout) -> Option<(Roles, usize)> {
    let known = &layout.known;
    let (query, document) = (known.exactly(QUESTION)?, known.exactly("context")?);
    let spans = known.exactly(ANSWER).or(known.exactly("text"))?;
    let has_places = known.exactly("answerstart").is_some() || start.text.contains("answer_start");
    let roles = Roles { are_texts: true, query, document, id: known.exactly(QUESTION_ID), ..Roles::default() };
    has_places.then_some((roles, spans))
}

fn recognises(start: &Start, _: &Reader) -> bool {
    start.may_be(Task::Answering)
        && !start.has_chosen_columns()
        && start.layout().is_ok_and(|layout| columns(start, layout).is_some())
}

/// SQuAD 2.0 gives no span where the context does not answer the question. In CSV the empty list is written out.
fn has_no_span(row: &Row, spans: usize) -> bool {
    let cell = row.get(spans);
    members(cell).next().is_none() || cell.starts_with(['{', '[']) && cell.contains("[]")
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let layout = start.layout()?;
    let (roles, spans) = columns(start, layout).unwrap_or_default();
    reader.show_table(start, layout, Some(roles.columns()));
    let (texts, mut impossible) = (reader.collector.texts()?, 0);
    let rows = for_each_row(lines, layout, roles.needed(), &mut |row| {
        let (question, context) = (row.get(roles.query), row.get(roles.document));
        if question.is_empty() || context.is_empty() {
            texts.skip_row();
            return Ok(());
        }
        let paragraph = texts.answer(context)?;
        if has_no_span(row, spans) {
            impossible += 1;
            return Ok(());
        }
        let query = texts.question_by_id(question, roles.id.map_or("", |column| row.get(column)), start.file.part)?;
        texts.judge(query, paragraph, None)
    })?;
    let mut note = format!(
        "as in SQuAD, a question's context is its right answer. To rank the spans, choose {} (--document-column).",
        layout.name(spans)
    );
    if impossible > 0 {
        note.push_str(&format!(" Left out {} without a span.", counted(impossible, "question")));
    }
    reader.collector.note(&start.file.name, note);
    Ok(Summary::of_table("questions on paragraphs", layout, rows))
}
