//! The headings by which a table's columns are known.

use advir_data::tokens::narrow;

use super::record::Row;

// Headings, without case, spaces and punctuation, and without a final "id". Earlier ones are preferred.
pub const USER: &str = "user uid u reviewer customer visitor member profile client person session account username";
/// The people in a survey.
pub const PERSON: &str = "name student respondent participant yourname nickname email emailaddress";
pub const ITEM: &str = "item iid movie film product parentasin asin isbn book song track artist article business anime \
    game video itemname productname stockcode sku";
pub const QUESTION: &str = "question questiontext q prompt";
pub const QUESTION_ID: &str = "questionid qid queryid id";
pub const ANSWER: &str = "answer answertext answers a response reply sentence completion";
pub const QUERY: &str = "query qid";
pub const DOCUMENT: &str = "document doc docno passage positive";
pub const RATING: &str = "rating ratings bookrating userrating stars star score overall rate";
pub const GRADE: &str =
    "label relevance rel relevant correct click clicked clicks like liked count plays playcount weight";
pub const TIME: &str = "timestamp time ts datetime date unixreviewtime unixtime createdat ratedat eventtime";
pub const TITLE: &str = "title movietitle booktitle name moviename itemname productname";
/// Those that can only be the item's.
pub const ITEM_TITLE: &str = "movietitle booktitle producttitle itemtitle moviename itemname productname";
/// What a user wrote about an item. A `title` beside it is that of the review.
pub const REVIEW: &str = "text review reviewtext reviewbody body content comment comments";
pub const YEAR: &str = "releaseyear year";
/// Headings that can mean nothing but the label, even beside features named `score` or `clicks`.
pub const LABEL: &str = "label relevance rel relevant grade target judgment judgement relevancy relevancelabel";
/// Headings that mark the right rows, if nothing but true and false, or 1 and 0, stands below them.
pub const MARK: &str = "iscorrect isrelevant isselected isanswer ispositive isrecommended isgold selected recommended gold goldlabel labels";
pub const TEXT: &str = "text answer answertext body passage";
pub const ID: &str = "id";

/// A heading in its plainest form. RecBole's `user_id:token` becomes `userid`.
fn plain(heading: &str) -> String {
    let name = heading.split(':').next().unwrap_or(heading);
    name.chars().map(narrow).filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

#[derive(Debug, Clone)]
pub struct Headings(Vec<String>);

impl Headings {
    pub fn new<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        Self(cells.map(plain).collect())
    }

    pub fn exactly(&self, names: &str) -> Option<usize> {
        names.split(' ').find_map(|name| self.0.iter().position(|heading| heading == name))
    }

    /// Whether a column has one of these headings, with or without a final "id".
    pub fn has_any(&self, lists: &[&str]) -> bool {
        lists.iter().any(|names| self.id_of(names).is_some())
    }

    /// The column that a user means by `name`.
    pub fn named(&self, name: &str) -> Option<usize> {
        let name = plain(name);
        self.0.iter().position(|heading| !heading.is_empty() && *heading == name)
    }

    /// The columns whose heading, in its plainest form, passes `test`.
    pub fn all(&self, test: impl Fn(&str) -> bool) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(move |&column| test(&self.0[column]))
    }

    /// The columns of wrong answers, such as `negatives`, `neg` or `negative_2`.
    pub fn negatives(&self) -> impl Iterator<Item = usize> {
        const STARTS: [&str; 7] = ["negative", "neg", "wrong", "incorrect", "distractor", "rejected", "bad"];
        const ENDS: [&str; 7] = ["", "answer", "passage", "ctx", "doc", "document", "text"];
        self.all(|heading| {
            let heading = heading.trim_end_matches(|last: char| last.is_ascii_digit());
            let heading = heading.strip_prefix("hard").unwrap_or(heading);
            let heading = heading.strip_suffix('s').unwrap_or(heading);
            STARTS.iter().any(|start| heading.strip_prefix(start).is_some_and(|end| ENDS.contains(&end)))
        })
    }

    /// Prefers `movieId` to `movie`.
    pub fn id_of(&self, names: &str) -> Option<usize> {
        let with_id = |name| self.0.iter().position(|heading| heading.strip_suffix("id") == Some(name));
        names.split(' ').find_map(with_id).or_else(|| self.exactly(names))
    }
}

/// Whether a row or a column with this name sums up the others.
pub fn is_summary(name: &str) -> bool {
    let name = name.trim_end_matches(':');
    let is_any = |names: &[&str]| names.iter().any(|summary| name.eq_ignore_ascii_case(summary));
    is_any(&["total", "totals", "grand total", "subtotal", "sum", "average", "avg", "mean"])
        || is_any(&["gesamt", "summe", "totaal", "totale", "合计", "总计"])
}

/// The item in a heading of a matrix. Google Forms writes `The question [the item]` for the rows of a grid.
pub fn item_in(heading: &str) -> &str {
    let inside = heading.strip_suffix(']').and_then(|rest| rest.split_once(" [")).map(|halves| halves.1.trim());
    inside.filter(|name| !name.is_empty()).unwrap_or(heading)
}

/// Whether a heading such as `is_correct` or `gold_labels` may stand above labels. Only the values can confirm it.
pub fn suggests_labels(heading: &str) -> bool {
    const WORDS: [&str; 9] =
        ["label", "relevan", "correct", "select", "gold", "recommend", "hasanswer", "isanswer", "ispositive"];
    let heading = plain(heading);
    let has = |word: &&str| heading.contains(word);
    WORDS.iter().any(has) && !["incorrect", "irrelevan"].iter().any(has)
}

/// Whether a cell is one of these headings.
pub fn is_heading(cell: &str, names: &str) -> bool {
    Headings::new(std::iter::once(cell)).id_of(names).is_some()
}

/// How many cells of a row are headings that name a role.
pub fn known_headings(row: &Row) -> usize {
    let headings = Headings::new(row.cells());
    let lists = [USER, ITEM, QUESTION, ANSWER, QUERY, DOCUMENT, RATING, GRADE, TIME, TITLE, TEXT, ID];
    let mut columns: Vec<usize> = lists.iter().filter_map(|names| headings.id_of(names)).collect();
    // A single letter is as likely to be an id as a heading, except in the pair "q" and "a".
    let is_q_and_a = headings.exactly("q").is_some() && headings.exactly("a").is_some();
    columns.retain(|&column| is_q_and_a || headings.0[column].len() > 1);
    (0..row.len()).filter(|column| columns.contains(column)).count()
}
