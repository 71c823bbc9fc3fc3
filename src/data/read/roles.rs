//! What a table holds and which column is which, from its headings, its values and the user's choices.

use super::cells::Row;
use super::layout::Layout;
use super::{number, time};
use crate::data::tokens::{narrow, words};
use crate::data::wording::quoted;
use crate::data::{Columns, Options, Task};

// Headings, without case, spaces and punctuation, and without a final "id". Earlier ones are preferred.
const USER: &str = "user uid u reviewer customer visitor member profile client person session account username";
const ITEM: &str = "item iid movie film product parentasin asin isbn book song track artist article business anime \
    game video itemname productname stockcode sku";
const QUESTION: &str = "question questiontext q prompt";
const ANSWER: &str = "answer answertext answers a response reply sentence completion";
const QUERY: &str = "query qid";
const DOCUMENT: &str = "document doc docno passage positive";
const RATING: &str = "rating ratings bookrating userrating stars star score overall rate";
const GRADE: &str = "label relevance rel relevant correct click clicked clicks like liked count plays playcount weight";
const TIME: &str = "timestamp time ts datetime date unixreviewtime unixtime createdat ratedat eventtime";
const TITLE: &str = "title movietitle booktitle name moviename itemname productname";
const YEAR: &str = "releaseyear year";
const NEGATIVES: &str = "negatives hardnegatives negative";
const TEXT: &str = "text answer answertext body passage";
const ID: &str = "id";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Holds {
    Ratings,
    Pairs,
    /// Items' titles, by id.
    Titles,
    /// Answers' texts, by id.
    Answers,
}

/// The columns in use. In a table of titles or answers, `query` is the id and `document` is the text.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Roles {
    pub holds: Holds,
    pub query: usize,
    pub document: usize,
    pub rating: Option<usize>,
    /// Whether the rating column counts or grades, so that anything above 0 is a positive.
    pub graded: bool,
    pub time: Option<usize>,
    /// An item's title beside a rating, the year beside a title, or the wrong answers beside a question.
    pub extra: Option<usize>,
    /// A question's id.
    pub id: Option<usize>,
    pub note: Option<String>,
}

/// A heading in its plainest form. RecBole's `user_id:token` becomes `userid`.
fn plain(heading: &str) -> String {
    let name = heading.split(':').next().unwrap_or(heading);
    name.chars().map(narrow).filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

struct Headings(Vec<String>);

impl Headings {
    fn new<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        Self(cells.map(plain).collect())
    }

    fn exactly(&self, names: &str) -> Option<usize> {
        names.split(' ').find_map(|name| self.0.iter().position(|heading| heading == name))
    }

    /// Prefers `movieId` to `movie`.
    fn id_of(&self, names: &str) -> Option<usize> {
        let with_id = |name| self.0.iter().position(|heading| heading.strip_suffix("id") == Some(name));
        names.split(' ').find_map(with_id).or_else(|| self.exactly(names))
    }
}

/// How many cells of a row are headings that name a role.
pub(super) fn known_headings(row: &Row) -> usize {
    let headings = Headings::new(row.cells());
    let lists = [USER, ITEM, QUESTION, ANSWER, QUERY, DOCUMENT, RATING, GRADE, TIME, TITLE, TEXT, ID];
    let mut columns: Vec<usize> = lists.iter().filter_map(|names| headings.id_of(names)).collect();
    // A single letter is as likely to be an id as a heading, except in the pair "q" and "a".
    let is_q_and_a = headings.exactly("q").is_some() && headings.exactly("a").is_some();
    columns.retain(|&column| is_q_and_a || headings.0[column].len() > 1);
    (0..row.len()).filter(|column| columns.contains(column)).count()
}

impl Roles {
    pub fn assign(file: &str, layout: &Layout, options: &Options) -> Result<Self, String> {
        let headings = Headings::new(layout.headings.iter().map(String::as_str));
        match side_table(file, layout, &headings) {
            Some(roles) => Ok(roles),
            None => main_table(layout, &headings, options),
        }
    }

    fn new(holds: Holds, query: usize, document: usize) -> Self {
        Self { holds, query, document, rating: None, graded: false, time: None, extra: None, id: None, note: None }
    }

    /// The columns as numbers from 1.
    pub fn columns(&self) -> Columns {
        let number = |column: Option<usize>| Some(column.map_or("none".into(), |column| (column + 1).to_string()));
        Columns {
            query: number(Some(self.query)),
            document: number(Some(self.document)),
            rating: number(self.rating),
            time: number(self.time),
        }
    }
}

/// Recognises a table of titles or of answers.
fn side_table(file: &str, layout: &Layout, headings: &Headings) -> Option<Roles> {
    if layout.headings.is_empty() {
        let name = file.rsplit(['/', '\\']).next().unwrap_or(file).to_ascii_lowercase();
        let is_named_so = name.starts_with("u.item") || name.starts_with("movies.");
        let has_ratings = layout.width > 2 && layout.mostly(2, |cell| number::parse(cell).is_some());
        let has_titles = if is_named_so {
            !layout.mostly(1, |cell| number::parse(cell).is_some())
        } else {
            layout.mostly(1, ends_with_year) && !layout.repeats(0)
        };
        return (has_titles && !has_ratings).then(|| Roles::new(Holds::Titles, 0, 1));
    }
    if [USER, QUESTION, QUERY].iter().any(|names| headings.id_of(names).is_some()) {
        return None;
    }
    let title = headings.exactly(TITLE);
    if let Some((id, text)) = headings.exactly("id answerid docid").zip(headings.exactly(TEXT)) {
        return Some(Roles::new(Holds::Answers, id, text));
    }
    let id = headings.id_of(ITEM).filter(|&id| Some(id) != title).or(headings.exactly(ID))?;
    let roles = Roles { extra: headings.exactly(YEAR), ..Roles::new(Holds::Titles, id, title?) };
    (!layout.repeats(id) || headings.exactly(RATING).is_none()).then_some(roles)
}

pub(super) fn ends_with_year(title: &str) -> bool {
    matches!(title.as_bytes(), [.., b'(', b'1' | b'2', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b')'])
}

fn main_table(layout: &Layout, headings: &Headings, options: &Options) -> Result<Roles, String> {
    let choices = &options.columns;
    let [query, document, rating, time] = [&choices.query, &choices.document, &choices.rating, &choices.time]
        .map(|choice| chosen(choice, layout, headings));
    let (query, document, rating, time) = (query?, document?, rating?, time?);
    if query == Some(None) || document == Some(None) {
        return Err("the user (or question) and the item (or answer) each need a column".into());
    }
    let mut picker = Picker { used: [query, document, rating, time].into_iter().flatten().flatten().collect(), layout };
    let (user, question) = (headings.id_of(USER), headings.exactly(QUESTION));
    let answer = headings.exactly(ANSWER).or(headings.id_of(ANSWER));
    let named_pairs = question.is_some() && answer.is_some();
    let (named_query, named_document) = if named_pairs || user.is_none() && question.is_some() {
        (question, answer.or(headings.exactly(DOCUMENT)))
    } else {
        let item = headings.id_of(ITEM).or(headings.exactly(DOCUMENT)).or(headings.id_of(DOCUMENT));
        (user.or(headings.exactly(QUERY)).or(headings.id_of(QUERY)), item.or(answer).or(headings.exactly(TITLE)))
    };
    let query = query.flatten().or_else(|| picker.take(named_query));
    let document = document.flatten().or_else(|| picker.take(named_document));
    let rating = rating.or_else(|| picker.take(headings.exactly(RATING).or(headings.exactly(GRADE))).map(Some));
    let time = time.or_else(|| picker.take(headings.exactly(TIME)).map(Some));

    let by_position = query.is_none() || document.is_none();
    let too_few = "a table needs a column of users and one of items, or one of questions and one of answers";
    let query = query.or_else(|| picker.first(|_| true)).ok_or(too_few)?;
    let document = document.or_else(|| picker.first(|_| true)).ok_or(too_few)?;
    if query == document {
        return Err("the user (or question) and the item (or answer) cannot be the same column".into());
    }
    let guesses = by_position || layout.headings.is_empty();
    let is_rating = |cell: &str| !time::looks_like_time(cell) && number::rating(cell) != Ok(None) && is_numeric(cell);
    let rating = rating.unwrap_or_else(|| guesses.then(|| picker.first(is_rating)).flatten());
    let time = time.unwrap_or_else(|| guesses.then(|| picker.first(time::looks_like_time)).flatten());

    let is_text = |column| layout.mostly(column, |cell| cell.ends_with(['?', '？']) || words(cell).len() > 3);
    let holds_pairs =
        options.task.map_or(named_pairs || user.is_none() && is_text(query), |task| task == Task::Answering);
    let mut roles = Roles::new(if holds_pairs { Holds::Pairs } else { Holds::Ratings }, query, document);
    roles.rating = rating;
    roles.graded = holds_pairs || rating.is_some() && rating == headings.exactly(GRADE);
    roles.time = time.filter(|_| !holds_pairs);
    roles.extra = picker.take(headings.exactly(if holds_pairs { NEGATIVES } else { TITLE }));
    roles.id = picker.take(headings.exactly("questionid qid id")).filter(|_| holds_pairs);
    roles.note = note(&roles, layout, by_position, &mut picker, choices.rating.is_none());
    Ok(roles)
}

fn is_numeric(cell: &str) -> bool {
    number::parse(cell).is_some()
}

/// Says what was guessed, or what may have been overlooked.
fn note(roles: &Roles, layout: &Layout, by_position: bool, picker: &mut Picker, may_lack: bool) -> Option<String> {
    let name =
        |column: usize| layout.headings.get(column).map_or(format!("column {}", column + 1), |name| quoted(name));
    if by_position {
        let (query, document) = if roles.holds == Holds::Pairs { ("question", "answer") } else { ("user", "item") };
        let columns = [
            (query, Some(roles.query)),
            (document, Some(roles.document)),
            ("rating", roles.rating),
            ("time", roles.time),
        ];
        let uses: Vec<_> =
            columns.iter().filter_map(|(role, column)| Some(format!("{} as the {role}", name((*column)?)))).collect();
        return Some(format!("took {}. Choose the columns if that is wrong.", uses.join(", ")));
    }
    let unused =
        picker.first(is_numeric).filter(|_| may_lack && roles.rating.is_none() && roles.holds == Holds::Ratings)?;
    Some(format!("every row is a positive. If {} holds ratings, choose it as the rating column.", name(unused)))
}

/// The user's choice: nothing said, no column, or a column.
fn chosen(choice: &Option<String>, layout: &Layout, headings: &Headings) -> Result<Option<Option<usize>>, String> {
    let Some(choice) = choice else { return Ok(None) };
    let by_number = choice.parse::<usize>().ok().filter(|number| (1..=layout.width).contains(number));
    let by_name = || headings.0.iter().position(|heading| !heading.is_empty() && *heading == plain(choice));
    match by_number.map(|number| number - 1).or_else(by_name) {
        Some(column) => Ok(Some(Some(column))),
        None if choice == "none" => Ok(Some(None)),
        None => {
            let names: Vec<_> = layout.headings.iter().take(12).map(|name| format!("{}, ", quoted(name))).collect();
            Err(format!("there is no column {}. Choose from {}1 to {}", quoted(choice), names.concat(), layout.width))
        }
    }
}

/// Hands out each column once.
struct Picker<'a> {
    used: Vec<usize>,
    layout: &'a Layout,
}

impl Picker<'_> {
    fn take(&mut self, column: Option<usize>) -> Option<usize> {
        let column = column.filter(|column| !self.used.contains(column))?;
        self.used.push(column);
        Some(column)
    }

    /// The first free column whose values mostly pass `test`. A column without a heading is a row number.
    fn first(&mut self, test: impl Fn(&str) -> bool) -> Option<usize> {
        let is_free = |column: &usize| {
            !self.used.contains(column) && self.layout.headings.get(*column).is_none_or(|heading| !heading.is_empty())
        };
        self.take((0..self.layout.width).filter(is_free).find(|&column| self.layout.mostly(column, &test)))
    }
}
