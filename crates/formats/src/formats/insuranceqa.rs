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

use super::reader::{for_each_line, preview_of};
use super::{FileFormat, FormatReader, Lines, Problem, Reader, Start, Summary, base_name};
use crate::PaperData;
use crate::collect::TextTable;

pub(super) const FORMAT: FormatReader = FormatReader { name: Some(FileFormat::Insuranceqa), recognises, read };

#[derive(Default)]
pub(super) struct Vocabulary(TextTable);

impl Vocabulary {
    fn decode(&self, text: &str) -> Result<String, String> {
        let word = |index: &str| {
            let advice = "Add the file named vocabulary";
            self.0.get(index).ok_or_else(|| format!("no word has the index {}. {advice}", quoted(index)))
        };
        Ok(text.split_whitespace().map(word).collect::<Result<Vec<_>, _>>()?.join(" "))
    }
}

enum Row<'a> {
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
fn parse(text: &str, is_vocabulary: bool) -> Option<Row<'_>> {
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

fn is_vocabulary(start: &Start) -> bool {
    let halves = || start.rows().filter_map(|text| text.split_once('\t'));
    halves().all(|(index, _)| is_coded(index) && !index.contains(' ')) && halves().any(|(_, word)| !is_numbers(word))
}

fn recognises(start: &Start, _: &Reader) -> bool {
    let is_vocabulary = is_vocabulary(start);
    start.rows().filter_map(|text| parse(text, is_vocabulary)).count() * 2 > start.rows().count()
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let (file, is_vocabulary) = (start.file, is_vocabulary(start));
    let name = base_name(&file.name);
    let stem = ["test1", "test2"].into_iter().find(|stem| name.contains(stem)).unwrap_or(file.part.word());
    let (mut answers, mut shown, mut number, mut has_v1_pools) = (TextTable::default(), Vec::new(), 0, false);
    let (texts, vocabulary) = (reader.collector.texts()?, &mut reader.vocabulary);
    let rows = for_each_line(lines, &mut |line, _| match parse(line, is_vocabulary)
        .ok_or("the line is not of any shape that InsuranceQA's files have")?
    {
        Row::Word { index, word } => vocabulary.0.add(index, word),
        Row::Answer { number, text } => answers.add(number, &vocabulary.decode(text)?),
        Row::Question { text, right, pool, is_v1 } => {
            let text = vocabulary.decode(text)?;
            number += 1;
            has_v1_pools |= is_v1 && !pool.is_empty();
            let query = texts.question_by_id(&text, &format!("{stem}-{number}"), file.part)?;
            for (answer, is_right) in [(right, true), (pool, false)]
                .into_iter()
                .flat_map(|(list, is_right)| list.split_whitespace().map(move |answer| (answer, is_right)))
            {
                let document = texts.answer(answer)?;
                if is_right { texts.judge(query, document, None)? } else { texts.add_wrong(query, document)? }
            }
            shown.extend((shown.len() < 5).then(|| [text, right.to_owned()]));
            Ok(())
        }
    })?;
    texts.has_fixed_pools |= has_v1_pools;
    texts.needs_tables = true;
    let what = match (is_vocabulary, number) {
        (true, _) => "words",
        (false, 0) => {
            texts.tables.push(answers);
            "answers"
        }
        (false, _) => {
            reader.show(|| preview_of(["question", "right answers"], shown.into_iter()));
            "questions"
        }
    };
    if has_v1_pools {
        reader.collector.reading.paper_data = Some(PaperData::InsuranceQaV1);
    }
    Ok(Summary::new(format!("{what}, as InsuranceQA writes them"), rows))
}
