//! The formats whose first lines can be nothing else.

use advir_data::Task;

use super::roles::Roles;
use super::sample::{ALL_DOCUMENTS, Context, Sample};
use super::table::Table;
use crate::error::Kind;
use crate::input::Choices;
use crate::input::downloads::{base_name, is_named};
use crate::options::{FileFormat, Options};
use crate::read::{insuranceqa, interactions, letor_line, search};
use crate::schema::{Content, FileSchema, Mode, Reason, Role, Values};
use crate::table::cell::is_code;
use crate::table::time;

pub fn guess(sample: &Sample, context: &Context) -> Option<FileSchema> {
    let is_free = sample.choices.format.is_none();
    let mostly =
        |test: &dyn Fn(&str) -> bool| sample.rows().filter(|text| test(text)).count() * 2 > sample.rows().count();
    let is_vocabulary = insuranceqa::is_vocabulary(sample.rows());
    let is_insuranceqa = || mostly(&|text| insuranceqa::parse(text, is_vocabulary).is_some());
    let has_negatives =
        |text: &str| interactions::test_negatives(text).is_some_and(|row| row.2.into_iter().all(is_code));
    let has_titles = || sample.rows().all(|text| interactions::netflix_title(text).is_some());

    let content = match () {
        () if sample.head.is_empty() => Content::Squad,
        () if is_free && is_netflix(sample) => Content::Netflix,
        () if is_named(&sample.file.name, "movie_titles.*") && has_titles() => Content::NetflixTitles,
        () if is_group_sizes(sample, context) => Content::GroupSizes,
        () if mostly(&has_negatives) => Content::TestNegatives,
        () if sample.is_format(FileFormat::Insuranceqa, is_insuranceqa) => {
            if is_vocabulary {
                Content::Vocabulary
            } else {
                Content::Insuranceqa
            }
        }
        () if sample.is_format(FileFormat::Letor, || is_letor(sample)) => letor(sample, context),
        () => return sparse(sample).or_else(|| mind(sample)).filter(|_| is_free).or_else(|| mind_titles(sample)),
    };
    Some(sample.lines_of(content))
}

fn is_netflix(sample: &Sample) -> bool {
    let is_rating = |[user, _, date]: [&str; 3]| !user.contains(':') && time::is_time(date);
    sample.rows().next().and_then(interactions::netflix_film).is_some()
        && sample.rows().nth(1).and_then(interactions::netflix_rating).is_some_and(is_rating)
}

/// The words of a file's name, without an extension that says nothing.
pub fn words_of(path: &str) -> Vec<String> {
    let name = base_name(path);
    let words = name.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !["", "txt", "dat", "csv", "svm", "libsvm"].contains(word)).map(String::from).collect()
}

pub const GROUP_WORDS: [&str; 3] = ["query", "group", "groups"];

fn is_group_sizes(sample: &Sample, context: &Context) -> bool {
    let (words, is_size) = (words_of(&sample.file.name), |text| search::group_size(text).is_some());
    let is_named_so = words.last().is_some_and(|last| GROUP_WORDS.contains(&&**last))
        || words.first().is_some_and(|first| GROUP_WORDS[1..].contains(&&**first));
    let may_follow = context.has_several_files && context.previous().is_none_or(|last| last.task() == Task::Search);
    sample.rows().next().is_some_and(is_size) && (is_named_so || may_follow && sample.rows().all(is_size))
}

fn is_letor(sample: &Sample) -> bool {
    let is_row = |text: &&str| {
        letor_line::resembles(text) || sample.mode == Mode::Ranking && letor_line::resembles(&format!("0 {text}"))
    };
    let rows: Vec<&str> = sample.rows().filter(is_row).collect();
    sample.may_be(Task::Search)
        && (!rows.is_empty() && rows.len() * 2 >= sample.rows().count()
            || rows.iter().any(|text| text.contains("qid:")))
}

fn letor(sample: &Sample, context: &Context) -> Content {
    let mut lines = sample.rows().filter_map(|text| letor_line::Line::parse(text).ok()?);
    match context.has_all_documents {
        true if is_named(&sample.file.name, ALL_DOCUMENTS) => Content::AllDocuments,
        true => Content::FoldLabels,
        // Which file has the sizes is settled when all files are known.
        false => Content::Letor { groups: lines.all(|line| line.query.is_none()).then_some(0) },
    }
}

/// Matrix Market's and KONECT's first line says what kind of matrix follows.
fn sparse(sample: &Sample) -> Option<FileSchema> {
    let banner = sample.rows().next()?.to_ascii_lowercase();
    let words: Vec<&str> = banner.split_whitespace().collect();
    let has = |names: &[&str]| words.iter().any(|word| names.contains(word));
    let has_sizes = match *words {
        ["%%matrixmarket", _, ..] => true,
        ["%", "bip" | "asym" | "sym", ..] => false,
        _ => return None,
    };
    let mut entries = sample.rows().filter(|text| !text.starts_with('%')).skip(usize::from(has_sizes));
    let values = match sample.mode.is_legacy() {
        _ if !entries.any(|text| text.split_whitespace().count() > 2) => Values::Absent,
        false if has(&["unweighted", "positive", "posweighted", "multiposweighted"]) => Values::Weights,
        true if has(&["posweighted"]) => Values::Grades,
        _ => Values::Ratings,
    };
    let message = "this matrix is dense or symmetric. Save it with one line for each user and item";
    let is_list = !has(&["sym"]) && (!has_sizes || has(&["coordinate"]) && has(&["general"]));
    let question = (!is_list).then(|| Kind::Unsupported.error(message).at(1));
    Some(FileSchema { question, ..sample.lines_of(Content::Sparse { values, has_sizes }) })
}

fn is_mind_id(cell: &str, letter: char) -> bool {
    cell.strip_prefix(letter).is_some_and(|rest| rest.starts_with(|first: char| first.is_ascii_digit()))
}

/// A number, the user, a time, the news that were read before, and the news that were shown.
fn mind(sample: &Sample) -> Option<FileSchema> {
    let table = sample.table().ok().filter(|table| table.filled_width() == 5 && !sample.has_chosen_columns())?;
    let has_news = table.mostly(4, |cell| cell.split(' ').all(|news| is_mind_id(news, 'N')));
    (has_news && table.mostly(1, |cell| is_mind_id(cell, 'U'))).then(|| {
        let mut roles = Roles::of(sample, table);
        roles.add(Role::Query, [1], Reason::Values);
        roles.add(Role::Document, [3, 4], Reason::Values);
        let note = "the positives are each user's earlier news and clicks. They are ranked among all news here. \
            MIND's published figures rank only the news that were shown, so the two cannot be compared.";
        roles.notes.push(note.into());
        roles.finish(Content::Mind)
    })
}

/// An id, two categories, and then the title. A row with the category `video` would pass for a row of headings.
fn mind_titles(sample: &Sample) -> Option<FileSchema> {
    let options = Options { separator: Some("tab".into()), header: Some(false), ..Options::default() };
    let detect = || Table::detect(&sample.head, false, &options, &Choices::default(), sample.mode).ok();
    let table = is_named(&sample.file.name, "news.tsv").then(detect)??;
    let has_categories = (1..3).all(|column| table.mostly(column, |cell| cell.starts_with(char::is_lowercase)));
    let has_ids = table.all(0, |cell| is_mind_id(cell, 'N')) && table.repeats(0) == 0;
    (has_ids && has_categories && table.mostly(3, |cell| cell.contains(' '))).then(|| {
        let mut roles = Roles::of_companion(sample, &table);
        roles.assign(Role::Document, Some(0), Reason::Values);
        roles.assign(Role::Title, Some(3), Reason::Position);
        roles.finish(Content::Titles)
    })
}
