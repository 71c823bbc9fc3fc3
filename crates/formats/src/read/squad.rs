//! SQuAD's JSON: articles, their paragraphs, and questions on each. A question's paragraph is its right answer.
//! MRQA's form, with one paragraph on each line, is read too.

use advir_data::Part;
use advir_data::wording::{counted, shortened};
use serde::Deserialize;
use serde_json::{Deserializer, Value};

use crate::collect::{Collector, TextCollector};
use crate::error::{Error, Result};
use crate::schema::FileSchema;
use crate::stream::Lines;
use crate::table::json::check_nesting;

/// The whole file, an article or a paragraph.
#[derive(Default, Deserialize)]
#[serde(default, expecting = "an object")]
struct Section {
    #[serde(alias = "paragraphs")]
    data: Vec<Section>,
    context: String,
    qas: Vec<Question>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct Question {
    question: String,
    #[serde(default)]
    id: Value,
    /// SQuAD 2.0 marks the questions that their paragraph does not answer.
    #[serde(default)]
    is_impossible: bool,
}

/// Looks only at the first bytes, because the whole file may be one line.
pub fn starts(start: &str) -> bool {
    let has_list = |key: &str| {
        let after = |rest: &str| Some(rest.trim_start().strip_prefix(':')?.trim_start().starts_with('['));
        start.split(key).skip(1).any(|rest| after(rest) == Some(true))
    };
    start.trim_start().starts_with(['{', '['])
        && (has_list("\"qas\"") || has_list("\"data\"") && has_list("\"paragraphs\""))
}

#[derive(Default)]
struct Counts {
    questions: u64,
    impossible: usize,
}

fn add(section: &Section, texts: &mut TextCollector, part: Part, counts: &mut Counts) -> Result<()> {
    section.data.iter().try_for_each(|inner| add(inner, texts, part, counts))?;
    let context = section.context.trim();
    let paragraph = (!context.is_empty()).then(|| texts.answer(context)).transpose()?;
    for Question { question, id, is_impossible } in &section.qas {
        counts.questions += 1;
        match paragraph.filter(|_| !question.trim().is_empty()) {
            _ if *is_impossible => counts.impossible += 1,
            None => texts.skip_row()?,
            Some(paragraph) => {
                let id = match id {
                    Value::String(id) => id.clone(),
                    Value::Number(id) => id.to_string(),
                    _ => format!("q{}", counts.questions),
                };
                let query = texts.question_by_id(question.trim(), &id, part)?;
                texts.judge(query, paragraph, None)?;
            }
        }
    }
    Ok(())
}

pub fn read(file: &FileSchema, lines: &mut Lines, collector: &mut Collector) -> Result<u64> {
    let text = lines.whole_text()?;
    check_nesting(&text)?;
    let sections = match text.trim_start().starts_with('[') {
        true => serde_json::from_str(&text),
        false => Deserializer::from_str(&text).into_iter().collect::<serde_json::Result<Vec<Section>>>(),
    };
    let sections = sections.map_err(|error| {
        let message = format!("this is not valid as SQuAD's JSON: {}", shortened(&error.to_string(), 120));
        Error::from(message).at(error.line() as u64)
    })?;
    drop(text);
    let (texts, mut counts) = (collector.texts()?, Counts::default());
    sections.iter().try_for_each(|section| add(section, texts, file.part, &mut counts))?;
    if counts.impossible > 0 {
        let note =
            format!("left out {} that the file marks as having no answer.", counted(counts.impossible, "question"));
        collector.note(file, note);
    }
    Ok(counts.questions)
}
