//! Questions without answers, for a fitted model to answer: one on each line, or one column of a table.

use advir_data::Task;

use super::reader::for_each_line;
use super::{FileFormat, FormatReader, Lines, Problem, Reader, Start, Summary};
use crate::table::cells::Syntax;
use crate::table::columns::{chosen, is_code, is_prose};
use crate::table::for_each_row;
use crate::table::headings::{ANSWER, DOCUMENT, QUESTION, QUESTION_ID, is_heading};
use crate::table::layout::Layout;

pub(super) const FORMAT: FormatReader = FormatReader { name: Some(FileFormat::Table), recognises, read };

const HEADINGS: &str = "query questions queries";

/// The file as a table, if it is one. A comma in a question does not make it one.
fn table<'a>(start: &'a Start) -> Option<&'a Layout> {
    let layout = start.layout().ok()?;
    let has_tabs = start.rows().all(|text| text.contains('\t'));
    let has_headings = [QUESTION, HEADINGS, "text"].iter().any(|names| layout.known.exactly(names).is_some());
    let has_cut_questions = layout.headings.is_empty()
        && (layout.mostly(0, |cell| cell.ends_with(['?', '？'])) || layout.cells(0).all(is_code))
        && layout.sample.len() == start.rows().count()
        && layout.sample.iter().all(|row| row.len() == layout.width);
    let is_chosen = start.options.separator.is_some() || start.options.columns.query.is_some();
    let is_json = matches!(layout.syntax, Syntax::Json(_));
    (is_json || has_tabs || layout.syntax != Syntax::Spaces && (has_headings || has_cut_questions || is_chosen))
        .then_some(layout)
}

/// The columns of the question and of its id, in a table that has no answers.
fn columns(start: &Start, layout: &Layout, is_alone: bool) -> Option<(usize, Option<usize>)> {
    if layout.headings.is_empty() {
        return (layout.width == 2 && layout.mostly(0, is_code)).then_some((1, Some(0)));
    }
    let (known, choices) = (&layout.known, &start.options.columns);
    let column = |choice| chosen(choice, layout).ok().flatten().flatten();
    let question = column(&choices.query).or(known.exactly(QUESTION)).or(known.exactly(HEADINGS));
    let question = question.or(known.exactly("text").filter(|_| is_alone))?;
    let answer = column(&choices.document).or(known.id_of(ANSWER)).or(known.id_of(DOCUMENT)).or(known.exactly("pos"));
    let has_other_text = (0..layout.width).any(|column| column != question && layout.mostly(column, is_prose));
    (answer.is_none() && !has_other_text).then(|| (question, known.exactly(QUESTION_ID)))
}

fn recognises(start: &Start, reader: &Reader) -> bool {
    let is_expected = reader.collector.labels_are_optional && start.options.task == Some(Task::Answering);
    is_expected && table(start).is_none_or(|layout| columns(start, layout, !reader.has_several_files).is_some())
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    reader.show(Default::default);
    let (texts, part) = (reader.collector.texts()?, start.file.part);
    if let Some((layout, (question, id))) =
        table(start).and_then(|layout| Some((layout, columns(start, layout, true)?)))
    {
        let rows = for_each_row(lines, layout, [question], &mut |row| match row.get(question) {
            "" => {
                texts.skip_row();
                Ok(())
            }
            text => texts.question(text, id.map_or("", |column| row.get(column)), part).map(drop),
        })?;
        return Ok(Summary::of_table("questions", layout, rows));
    }
    let mut rows = 0;
    for_each_line(lines, &mut |text, _| {
        let unquoted = text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
        let text = unquoted.map_or(text.to_owned(), |text| text.replace("\"\"", "\""));
        if rows > 0 || text.contains(':') || !is_heading(&text, QUESTION) && !is_heading(&text, HEADINGS) {
            texts.question(&text, "", part)?;
            rows += 1;
        }
        Ok(())
    })?;
    Ok(Summary::new("questions, one on each line", rows))
}
