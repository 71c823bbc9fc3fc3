//! JSON Lines of a question with its candidates, right and wrong. Either each candidate is an object with a text and a
//! label, or a list of texts stands beside a list of labels.

use advir_data::Task;
use serde_json::{Map, Value};

use super::reader::{for_each_line, preview_of};
use super::{FileFormat, FormatReader, Lines, Problem, Reader, Start, Summary};
use crate::table::headings::{ANSWER, QUESTION, QUESTION_ID, suggests_labels};
use crate::table::json::object;
use crate::table::layout::Layout;
use crate::table::number;

pub(super) const FORMAT: FormatReader = FormatReader { name: Some(FileFormat::Table), recognises, read };

type Object = Map<String, Value>;
/// Texts with their labels.
type Candidates<'a> = Vec<(&'a str, f32)>;

fn label(value: &Value) -> Option<f32> {
    number::rating(value.to_string().trim_matches('"')).ok()?
}

fn labelled(object: &Object) -> impl Iterator<Item = &Value> {
    object.iter().filter(|entry| suggests_labels(entry.0)).map(|entry| entry.1)
}

/// Ids, titles and addresses have fewer words than the text beside them.
fn spaces(text: &str) -> usize {
    text.matches(' ').count()
}

fn of_objects(list: &Value) -> Option<Candidates<'_>> {
    let mut candidates = Vec::new();
    for member in list.as_array()? {
        let member = member.as_object()?;
        let longest = || member.values().filter_map(Value::as_str).max_by_key(|text| (spaces(text), text.len()));
        let text = member.get("text").and_then(Value::as_str).or_else(longest)?;
        candidates.push((text, labelled(member).find_map(label)?));
    }
    Some(candidates).filter(|candidates| !candidates.is_empty())
}

fn of_two_lists(object: &Object) -> Option<Candidates<'_>> {
    let labels = labelled(object).find_map(|list| list.as_array()?.iter().map(label).collect::<Option<Vec<_>>>())?;
    let lists = object.values().filter_map(|list| list.as_array()?.iter().map(Value::as_str).collect());
    let texts = lists
        .filter(|texts: &Vec<&str>| texts.len() == labels.len())
        .max_by_key(|texts| (texts.iter().copied().map(spaces).sum::<usize>(), texts.concat().len()))?;
    Some(texts.into_iter().zip(labels).collect())
}

fn candidates(row: &Object) -> Option<Candidates<'_>> {
    of_two_lists(row)
        .or_else(|| row.values().find_map(|value| of_objects(value).or_else(|| of_two_lists(value.as_object()?))))
}

fn question_key(layout: &Layout) -> Option<&str> {
    let column = layout.known.exactly(QUESTION).or(layout.known.exactly("query querytext"))?;
    Some(&layout.headings[column])
}

fn recognises(start: &Start, _: &Reader) -> bool {
    let (Ok(layout), true) = (start.layout(), start.may_be(Task::Answering) && !start.has_chosen_columns()) else {
        return false;
    };
    // MS MARCO has written answers beside its passages. Those are read as a plain table.
    let is_other_answer = |text: &str| {
        layout.known.exactly(ANSWER).is_some_and(|column| layout.cells(column).all(|cell| !cell.contains(text)))
    };
    let has_candidates = |row: Object| {
        let first = candidates(&row).and_then(|list| list.first().copied());
        first.is_some_and(|(text, _)| !is_other_answer(text.trim()))
    };
    question_key(layout).is_some() && start.rows().take(5).filter_map(|text| object(text).ok()).any(has_candidates)
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let layout = start.layout()?;
    let question_key = question_key(layout).unwrap_or_default();
    let id_key = layout.known.exactly(QUESTION_ID).map(|column| &layout.headings[column]);
    let needs_labels = !reader.collector.labels_are_optional;
    let (texts, mut shown) = (reader.collector.texts()?, Vec::new());
    let rows = for_each_line(lines, &mut |text, _| {
        let row = object(text)?;
        let question = row.get(question_key).and_then(Value::as_str).map_or("", str::trim);
        let is_empty = |value: &Value| value.as_array().is_some_and(Vec::is_empty);
        let candidates = candidates(&row).or(row.values().any(is_empty).then(Vec::new));
        let candidates = candidates.ok_or("each candidate needs a text and a label")?;
        if question.is_empty() || candidates.is_empty() {
            texts.skip_row();
            return Ok(());
        }
        let id = id_key.and_then(|key| row.get(key)).map(Value::to_string).unwrap_or_default();
        let query = texts.question(question, id.trim_matches('"'), start.file.part)?;
        for (text, label) in candidates.into_iter().filter(|candidate| !candidate.0.trim().is_empty()) {
            shown.extend((shown.len() < 5).then(|| [question.to_owned(), text.to_owned(), label.to_string()]));
            let document = texts.answer(text.trim())?;
            texts.judge(query, document, needs_labels.then_some(label))?;
        }
        Ok(())
    })?;
    reader.show(|| preview_of(["question", "candidate", "label"], shown.into_iter()));
    Ok(Summary::of_table("questions with labelled candidates", layout, rows))
}
