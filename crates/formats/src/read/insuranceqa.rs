//! InsuranceQA as its authors publish it. Texts are word indices such as `idx_7`, and answers are numbers.
//!
//! | file | its columns, between tabs |
//! |---|---|
//! | `vocabulary` | index, word |
//! | answers | number, text |
//! | V1's training questions | text, right answers |
//! | V1's other questions | right answers, text, pool of 500 |
//! | V2's questions | domain, text, right answers, and perhaps a pool |

use advir_data::wording::quoted;

use crate::collect::{Collector, TextTable};
use crate::error::{Kind, Result};
use crate::input::downloads::base_name;
use crate::reading::PaperData;
use crate::schema::{Content, FileSchema};
use crate::stream::Lines;

pub enum Row<'a> {
    Word { index: &'a str, word: &'a str },
    Answer { number: &'a str, text: &'a str },
    Question { text: &'a str, right: &'a str, pool: &'a str, is_v1: bool },
}

fn is_coded(cell: &str) -> bool {
    let is_index = |word: &str| word.strip_prefix("idx_").is_some_and(|number| number.parse::<u32>().is_ok());
    !cell.is_empty() && cell.split_whitespace().all(is_index)
}

fn is_numbers(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit() || byte == b' ')
}

/// In the vocabulary a word may be a number, or a space that is trimmed away.
pub fn parse(text: &str, is_vocabulary: bool) -> Option<Row<'_>> {
    let cells: Vec<&str> = text.split('\t').map(str::trim).collect();
    let is_domain = |cell: &str| cell.starts_with(char::is_alphabetic);
    Some(match *cells {
        [index] if is_vocabulary && is_coded(index) => Row::Word { index, word: "" },
        [index, word] if is_vocabulary && is_coded(index) => Row::Word { index, word },
        [number, text] if is_numbers(number) && is_coded(text) => Row::Answer { number, text },
        [text, right] if is_coded(text) && is_numbers(right) => Row::Question { text, right, pool: "", is_v1: true },
        [right, text, pool] if is_numbers(right) && is_coded(text) => Row::Question { text, right, pool, is_v1: true },
        [domain, text, right] if is_domain(domain) && is_coded(text) => {
            Row::Question { text, right, pool: "", is_v1: false }
        }
        [domain, text, right, pool] if is_domain(domain) && is_coded(text) => {
            Row::Question { text, right, pool, is_v1: false }
        }
        _ => return None,
    })
}

pub fn is_vocabulary<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> bool {
    let mut halves = lines.filter_map(|text| text.split_once('\t'));
    halves.clone().all(|(index, _)| is_coded(index) && !index.contains(' '))
        && halves.any(|(_, word)| !is_numbers(word))
}

fn decode(text: &str, vocabulary: &TextTable) -> Result<String> {
    let missing = |index| {
        Kind::MissingFile.error(format!("no word has the index {}. Add the file named vocabulary", quoted(index)))
    };
    let words = text.split_whitespace().map(|index| vocabulary.get(index).ok_or_else(|| missing(index)));
    Ok(words.collect::<Result<Vec<_>>>()?.join(" "))
}

pub fn read(
    file: &FileSchema,
    vocabulary: &mut TextTable,
    lines: &mut Lines,
    collector: &mut Collector,
) -> Result<u64> {
    let name = base_name(&file.name);
    let stem = ["test1", "test2"].into_iter().find(|stem| name.contains(stem)).unwrap_or(file.part.word());
    let (texts, mut number) = (collector.texts()?, 0);
    texts.needs_corpus = true;
    let rows = lines.for_each_filled(0, &mut |line, _| {
        let row = parse(line, file.content == Content::Vocabulary);
        match row.ok_or("the line is not of any shape that InsuranceQA's files have")? {
            Row::Word { index, word } => vocabulary.add(index, word),
            Row::Answer { number, text } => texts.corpus.add(number, &decode(text, vocabulary)?),
            Row::Question { text, right, pool, is_v1 } => {
                number += 1;
                texts.has_fixed_pools |= is_v1 && !pool.is_empty();
                let query = texts.question_by_id(&decode(text, vocabulary)?, &format!("{stem}-{number}"), file.part)?;
                for answer in right.split_whitespace() {
                    texts.answer(answer).and_then(|document| texts.judge(query, document, None))?;
                }
                pool.split_whitespace()
                    .try_for_each(|answer| texts.answer(answer).and_then(|wrong| texts.add_wrong(query, wrong)))
            }
        }
    })?;
    collector.paper_data = texts.has_fixed_pools.then_some(PaperData::InsuranceQaV1);
    Ok(rows)
}
