//! JSON Lines of a question with its candidates, right and wrong. Either each candidate is an object with a text and a
//! label, or a list of texts stands beside a list of labels.

use serde_json::{Map, Value};

use crate::collect::Collector;
use crate::error::Result;
use crate::schema::{FileSchema, Role};
use crate::stream::Lines;
use crate::table::headings::suggests_labels;
use crate::table::{json, number};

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

fn of_two_lists(object: &Object) -> Option<(&str, Candidates<'_>)> {
    let labels = labelled(object).find_map(|list| list.as_array()?.iter().map(label).collect::<Option<Vec<_>>>())?;
    let lists = object
        .iter()
        .filter_map(|(key, list)| Some((key, list.as_array()?.iter().map(Value::as_str).collect::<Option<Vec<_>>>()?)));
    let (key, texts) = lists
        .filter(|(_, texts)| texts.len() == labels.len())
        .max_by_key(|(_, texts)| (texts.iter().copied().map(spaces).sum::<usize>(), texts.concat().len()))?;
    Some((key, texts.into_iter().zip(labels).collect()))
}

pub fn object(text: &str) -> Result<Object> {
    json::parse(text, &mut String::new())
}

/// A row's candidates, and the key under which their texts stand.
pub fn find(row: &Object) -> Option<(&str, Candidates<'_>)> {
    let within = |value| of_objects(value).or_else(|| Some(of_two_lists(value.as_object()?)?.1));
    of_two_lists(row).or_else(|| row.iter().find_map(|(key, value)| Some((&**key, within(value)?))))
}

pub fn read(file: &FileSchema, lines: &mut Lines, collector: &mut Collector) -> Result<u64> {
    let key = |column: usize| &file.columns[column].heading;
    let (question_key, id_key) = (key(file.required(Role::Query)?), file.column(Role::Id).map(key));
    let (needs_labels, texts) = (collector.needs_labels(), collector.texts()?);
    lines.for_each_filled(0, &mut |text, _| {
        let row = object(text)?;
        let question = row.get(question_key).and_then(Value::as_str).map_or("", str::trim);
        let is_empty = |value: &Value| value.as_array().is_some_and(Vec::is_empty);
        let candidates = find(&row).map(|found| found.1).or(row.values().any(is_empty).then(Vec::new));
        let candidates = candidates.ok_or("each candidate needs a text and a label")?;
        if question.is_empty() || candidates.is_empty() {
            return texts.skip_row();
        }
        let id = id_key.and_then(|key| row.get(key)).map(Value::to_string).unwrap_or_default();
        let query = texts.question(question, id.trim_matches('"'), file.part)?;
        candidates.into_iter().filter(|candidate| !candidate.0.trim().is_empty()).try_for_each(|(text, label)| {
            let document = texts.answer(text.trim())?;
            texts.judge(query, document, needs_labels.then_some(label))
        })
    })
}
