//! Which column of a table of pairs is which, from its headings, its values and the user's choices.

use advir_data::Task;
use advir_data::tokens::words;

use super::columns::{
    Picker, chosen, is_code, is_date, is_number, is_on_a_scale, is_passage, is_prose, is_sentence, is_truth, spelled,
};
use super::headings::{
    ANSWER, DOCUMENT, GRADE, ITEM, LABEL, MARK, QUERY, QUESTION, QUESTION_ID, RATING, TIME, TITLE, USER,
};
use super::layout::Layout;
use super::verdicts::{opinion, stars};
use super::{number, time};
use crate::{Columns, Options};

/// The columns in use.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Roles {
    /// Whether the pairs are questions and answers. Otherwise they are users and items.
    pub are_texts: bool,
    pub query: usize,
    pub document: usize,
    pub rating: Option<usize>,
    /// Whether the rating column counts or grades, so that anything above 0 is a positive.
    pub graded: bool,
    pub time: Option<usize>,
    /// An item's title.
    pub title: Option<usize>,
    /// A question's wrong answers.
    pub wrong: Vec<usize>,
    /// A question's id.
    pub id: Option<usize>,
    /// Whether the query or the document was taken by its position.
    pub is_guess: bool,
    /// Whether the first column was left out because it numbers the rows.
    pub skips_row_numbers: bool,
    pub note: Option<String>,
}

impl Roles {
    /// `had_row_numbers` is what an earlier file of the same data showed, if there was one.
    pub fn assign(layout: &Layout, options: &Options, had_row_numbers: Option<bool>) -> Result<Self, String> {
        let (choices, known) = (&options.columns, &layout.known);
        let [query, document, rating, time] =
            [&choices.query, &choices.document, &choices.rating, &choices.time].map(|choice| chosen(choice, layout));
        let (query, document, rating, time) = (query?, document?, rating?, time?);
        if query == Some(None) || document == Some(None) {
            return Err("the user (or question) and the item (or answer) each need a column".into());
        }
        let mut picker = Picker::new(layout, [query, document, rating, time].map(Option::flatten));
        let beside_ids = texts_beside_ids(layout, options).filter(|_| query.is_none() && document.is_none());
        let (named_query, named_document) = beside_ids.map_or_else(|| by_heading(layout), |(q, a)| (Some(q), Some(a)));
        let query = query.flatten().or_else(|| picker.take(named_query));
        let document = document.flatten().or_else(|| picker.take(named_document));
        let named_rating = known.exactly(RATING).or(known.exactly(GRADE)).or(known.exactly(LABEL));
        let rating = rating.or_else(|| picker.take(named_rating).map(Some));
        let time = time.or_else(|| picker.take(known.exactly(TIME)).map(Some));

        let by_position = query.is_none() || document.is_none();
        let skips_row_numbers =
            by_position && has_row_numbers(layout, had_row_numbers) && picker.take(Some(0)).is_some();
        let passes_dates = by_position && has_ids_beside_dates(layout);
        let too_few = "a table needs a column of users and one of items, or one of questions and one of answers";
        let is_id = |cell: &str| !(passes_dates && is_date(cell)) && opinion(cell).is_none() && stars(cell).is_none();
        let mut next_id = || picker.first(is_id);
        let query = query.or_else(&mut next_id).ok_or(too_few)?;
        let document = document.or_else(&mut next_id).ok_or(too_few)?;
        if query == document {
            return Err("the user (or question) and the item (or answer) cannot be the same column".into());
        }
        let are_texts = options.task.map_or_else(
            || beside_ids.is_some() || look_like_texts(layout, query, document),
            |task| task == Task::Answering,
        );

        let guesses = by_position || layout.headings.is_empty();
        let is_rating = |cell: &str| is_number(cell) && !time::looks_like_time(cell);
        let may_have_marks = rating.is_none() && (are_texts || !by_position || layout.headings.is_empty());
        let marks = may_have_marks.then(|| marks_of_right_rows(layout, &mut picker)).flatten();
        let marks = marks.or_else(|| rating.is_none().then(|| opinions(layout, &mut picker)).flatten());
        let stars = rating.is_none().then(|| picker.first(|cell| stars(cell).is_some())).flatten();
        let rating = match beside_ids {
            _ if marks.or(stars).is_some() => marks.or(stars),
            Some((question, answer)) if rating.is_none() => label_beside(question, answer, layout),
            _ => rating.unwrap_or_else(|| guesses.then(|| picker.first(is_rating)).flatten()),
        };
        let time = time.unwrap_or_else(|| guesses.then(|| picker.first(time::looks_like_time)).flatten());

        let is_guess = by_position || beside_ids.is_some();
        let mut roles = Roles { are_texts, query, document, rating, is_guess, skips_row_numbers, ..Roles::default() };
        roles.graded = are_texts || marks.is_some() || rating.is_some() && rating == known.exactly(GRADE);
        if are_texts {
            roles.wrong = known.negatives().filter_map(|column| picker.take(Some(column))).collect();
            roles.id = picker.take(known.exactly(QUESTION_ID));
        } else {
            (roles.time, roles.title) = (time, picker.take(known.exactly(TITLE)));
        }
        if by_position && !are_texts {
            roles.check_ids(layout)?;
        }
        roles.check_shape(layout)?;
        let overlooked = rating.is_none() && choices.rating.is_none();
        if overlooked {
            roles.check_opinions(layout)?;
        }
        let notes = [
            (is_guess || marks.or(stars).is_some()).then(|| roles.guesses(layout, &mut picker)),
            overlooked.then(|| roles.overlooked_labels(layout, &mut picker)).flatten(),
        ];
        roles.note = notes.into_iter().flatten().reduce(|first, second| format!("{first} Also, {second}"));
        Ok(roles)
    }

    /// The columns as numbers from 1.
    pub fn columns(&self) -> Columns {
        Columns {
            query: spelled(Some(self.query)),
            document: spelled(Some(self.document)),
            rating: spelled(self.rating),
            time: spelled(self.time),
        }
    }

    /// The columns that every row must have.
    pub fn needed(&self) -> impl Iterator<Item = usize> {
        [self.query, self.document].into_iter().chain(self.rating)
    }
}

/// The query and the document that the headings name.
fn by_heading(layout: &Layout) -> (Option<usize>, Option<usize>) {
    let known = &layout.known;
    let (user, question) = (known.id_of(USER), known.exactly(QUESTION));
    let answer = known.exactly(ANSWER).or(known.id_of(ANSWER));
    if question.is_some() && (answer.is_some() || user.is_none()) {
        return (question, answer.or(known.exactly(DOCUMENT)));
    }
    let item = known.id_of(ITEM).or(known.exactly(DOCUMENT)).or(known.id_of(DOCUMENT)).or(known.exactly("items"));
    (user.or(known.exactly(QUERY)).or(known.id_of(QUERY)), item.or(answer).or(known.exactly(TITLE)))
}

fn look_like_texts(layout: &Layout, query: usize, document: usize) -> bool {
    let known = &layout.known;
    let are_named = known.exactly(QUESTION).is_some() && known.id_of(ANSWER).is_some();
    // A search query may be two words, but what it finds is a passage.
    let finds_passages = || {
        known.exactly("query") == Some(query)
            && !layout.mostly(query, is_number)
            && known.id_of(ITEM) != Some(document)
            && layout.mostly(document, |cell| is_prose(cell) && words(cell).len() > 4)
    };
    let has_passages =
        || layout.headings.is_empty() && !layout.mostly(query, is_code) && layout.mostly(document, is_passage);
    are_named
        || known.id_of(USER).is_none() && (layout.mostly(query, is_sentence) || finds_passages() || has_passages())
}

/// The columns of the question and of the answer, where headings or positions would give their ids instead.
fn texts_beside_ids(layout: &Layout, options: &Options) -> Option<(usize, usize)> {
    let known = &layout.known;
    if known.id_of(USER).is_some() || options.task.is_some_and(|task| task != Task::Answering) {
        return None;
    }
    let named_columns = || (0..layout.width).filter(|&column| !layout.is_unnamed(column));
    let ids: Vec<usize> = named_columns().filter(|&column| layout.mostly(column, is_code)).collect();
    let has_own_id = |text: usize| {
        ids.iter().any(|&id| layout.repeats(id) > 0 && layout.determines(id, text) && layout.determines(text, id))
    };
    let wrong: Vec<usize> = known.negatives().collect();
    let texts: Vec<usize> =
        named_columns().filter(|column| layout.mostly(*column, is_prose) && !wrong.contains(column)).collect();

    let named = known
        .exactly(QUESTION)
        .or(known.exactly("query querytext"))
        .filter(|&column| !layout.mostly(column, is_number));
    // Where each text has an id, their order says less than that a question is listed once for each of its answers.
    let repeats = |&column: &usize| if ids.len() > 1 { layout.repeats(column) } else { 0 };
    let of_two = || texts.iter().copied().rev().max_by_key(repeats).filter(|_| texts.len() > 1);
    let is_short_query = |&column: &usize| {
        layout.mostly(column, |cell| cell.contains(' ')) && has_own_id(column) && !texts.contains(&column)
    };
    let has_passages = texts.iter().any(|&column| layout.mostly(column, is_passage));
    let question = named.or_else(of_two).or_else(|| named_columns().find(is_short_query).filter(|_| has_passages))?;

    let (named_query, named_document) = by_heading(layout);
    let others = texts.iter().copied().filter(|&column| column != question);
    let answer = others.max_by_key(|&column| (Some(column) == named_document, layout.text_bytes(column)))?;
    let query = named_query.or(named_columns().next())?;
    if query == question {
        let document = named_document.or(named_columns().find(|&column| column != query))?;
        return (ids.contains(&document) && known.exactly(ANSWER) != Some(document)).then_some((question, answer));
    }
    // Reviews also have two texts beside an id, but they have stars, and a reviewer writes many different ones.
    let has_stars = known.exactly("rating stars overall").is_some() || known.id_of(ITEM).is_some();
    let is_id_or_label =
        is_binary(layout, query) || layout.determines(query, question) || has_own_id(question) && ids.len() > 2;
    (ids.contains(&query) && is_id_or_label && !has_stars).then_some((question, answer))
}

fn is_binary(layout: &Layout, column: usize) -> bool {
    let has = |value: &str| layout.cells(column).any(|cell| cell == value);
    layout.cells(column).all(|cell| cell == "0" || cell == "1") && has("0") && has("1") && layout.repeats(column) > 0
}

/// A column of true and false, or of 1 and 0 under a heading such as `is_correct`.
fn marks_of_right_rows(layout: &Layout, picker: &mut Picker) -> Option<usize> {
    let is_mark = |cell: &str| is_truth(cell) || cell == "0" || cell == "1";
    let has_ratings = (3..layout.width).any(|column| layout.mostly(column, is_on_a_scale));
    let unnamed = Some(2).filter(|_| layout.headings.is_empty() && layout.cells(2).all(is_truth) && !has_ratings);
    let column = layout.known.exactly(MARK).or(unnamed)?;
    let marks_any = layout.cells(column).any(|cell| number::rating(cell) == Ok(Some(1.0)));
    picker.take(Some(column).filter(|_| marks_any && layout.cells(column).all(is_mark)))
}

/// A column of words such as like and dislike, whatever its heading.
fn opinions(layout: &Layout, picker: &mut Picker) -> Option<usize> {
    let fits = |&column: &usize| layout.cells(column).all(|cell| is_truth(cell) || number::is_missing(cell));
    (0..layout.width).filter(fits).find(|&column| picker.take_if(column, |cell| opinion(cell).is_some()))
}

/// Whether two columns are left for the user and the item if those of dates are passed over, as in logs of clicks.
fn has_ids_beside_dates(layout: &Layout) -> bool {
    let others: Vec<usize> = (0..layout.width).filter(|&column| !layout.mostly(column, is_date)).collect();
    others.get(1).is_some_and(|&item| !layout.cells(item).all(is_on_a_scale))
}

/// An unnamed column of labels. It follows the answer, or else starts the row.
fn label_beside(question: usize, answer: usize, layout: &Layout) -> Option<usize> {
    let is_label = |&column: &usize| layout.mostly(column, is_on_a_scale) && layout.cells(column).all(is_on_a_scale);
    let first = || Some(0).filter(|&first| is_binary(layout, first) && !layout.determines(first, question));
    (answer + 1..layout.width).find(is_label).or_else(first)
}

/// Whether the first column only numbers the rows. If it rises but no pairs follow, it holds users with one row each.
fn has_row_numbers(layout: &Layout, in_earlier_file: Option<bool>) -> bool {
    let is_named_so = layout.known.exactly("id index idx no nr row rownumber") == Some(0) && layout.width > 3;
    let is_rating = |column: usize| column < layout.width && layout.cells(column).all(is_on_a_scale);
    let third_is_item = !layout.mostly(2, time::looks_like_time) && (!is_rating(2) || is_rating(3));
    let counts = layout.first_row_number(0).is_some_and(|first| first <= 1 || is_named_so);
    counts && layout.width > 2 && in_earlier_file.unwrap_or(is_named_so || third_is_item)
}
