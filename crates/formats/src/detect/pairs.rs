//! A table with one pair in each row: user and item, or question and answer.

use advir_data::Task;
use advir_data::tokens::words;
use advir_data::wording::quoted;

use super::roles::Roles;
use super::sample::{Context, Sample};
use super::table::Table;
use crate::error::{Control, Error, Kind, flags};
use crate::options::FileFormat;
use crate::schema::{Content, FileSchema, Mode, Reason, Role, Values};
use crate::table::cell::{
    self, bracketed, is_code, is_date, is_fraction, is_number, is_on_a_scale, is_passage, is_prose, is_question,
    is_sentence, is_truth,
};
use crate::table::headings::{
    ANSWER, DOCUMENT, GRADE, ITEM, ITEM_TITLE, LABEL, MARK, QUERY, QUESTION, QUESTION_ID, RATING, REVIEW, TIME, TITLE,
    USER, suggests_labels,
};
use crate::table::json::LIST;
use crate::table::number::{self, opinion, stars};
use crate::table::time::is_time;

/// The longest scale of words that surveys commonly use.
const MOST_KINDS: usize = 7;
const PAIRS_OR_MATRIX: &[Control] =
    &[Control::QueryColumn, Control::DocumentColumn, Control::Task, Control::Format(FileFormat::Matrix)];

pub fn guess(sample: &Sample, table: &Table, context: &Context) -> FileSchema {
    assign(sample, Roles::of(sample, table), sample.options.task, context)
}

/// The ratings of Amazon's 2018 reviews have the item before the user, and no headings.
pub fn amazon(sample: &Sample, table: &Table, context: &Context) -> Option<FileSchema> {
    let is_capitals = |cell: &str| cell.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit());
    // The ASIN of a book is its ISBN.
    let is_product =
        |cell: &str| cell.len() == 10 && is_capitals(cell) && matches!(cell.as_bytes()[0], b'B' | b'0'..=b'9');
    let is_reviewer = |cell: &str| cell.len() >= 10 && is_capitals(cell) && cell.starts_with('A');
    let mut roles = Roles::of(sample, table);
    let is_open = roles.is_open(Role::Query) && roles.is_open(Role::Document) && sample.may_be(Task::Recommendation);
    let fits = || is_open && table.headings.is_empty() && table.mostly(0, is_product) && table.mostly(1, is_reviewer);
    sample.is_format(FileFormat::Amazon, fits).then(|| {
        roles.assign(Role::Query, Some(1), Reason::Values);
        roles.assign(Role::Document, Some(0), Reason::Values);
        assign(sample, roles, Some(Task::Recommendation), context)
    })
}

/// Takes the columns by their headings, and the rest in the order user, item, rating, time.
fn assign(sample: &Sample, mut roles: Roles, task: Option<Task>, context: &Context) -> FileSchema {
    let (table, known, mode) = (roles.table, &roles.table.known, sample.mode);
    let is_open = |roles: &Roles| [Role::Query, Role::Document].map(|role| roles.is_open(role));
    let may_be_texts = mode != Mode::Run1 && task.is_none_or(|task| task == Task::Answering);
    let beside_ids = (may_be_texts && is_open(&roles) == [true; 2]).then(|| texts_beside_ids(table)).flatten();
    if let Some((question, answer)) = beside_ids {
        roles.add(Role::Query, [question], Reason::Values);
        roles.add(Role::Document, [answer], Reason::Values);
    }
    let (query, mut document) = by_heading(table);
    if let Some(id) = document.filter(|&column| !mode.is_legacy() && is_id_of_row(table, column)) {
        roles.add(Role::Unused, roles.is_open(Role::Document).then_some(id), Reason::RowNumbers);
        document = None;
    }
    roles.assign(Role::Query, query, Reason::Heading);
    roles.assign(Role::Document, document, Reason::Heading);
    let label = known.exactly(LABEL).filter(|_| mode != Mode::Run1);
    roles.assign(Role::Rating, known.exactly(RATING).or(known.exactly(GRADE)).or(label), Reason::Heading);
    roles.assign(Role::Time, known.exactly(TIME), Reason::Heading);

    let by_position = is_open(&roles).contains(&true);
    if by_position {
        pair_by_position(&mut roles, mode, context);
    }
    let (Some(query), Some(document)) = (roles.get(Role::Query), roles.get(Role::Document)) else {
        let message =
            "there is no column of users, or none of items. A table needs both, or one of questions and one of answers";
        roles.ask(Kind::NoUsers.error(message).settled_by(Control::PAIR));
        return roles.finish(Content::Interactions { values: Values::Absent, list: None });
    };
    let are_texts =
        || beside_ids.is_some() || roles.get(Role::Negatives).is_some() || are_texts(table, query, document);
    let are_texts = task.map_or_else(are_texts, |task| task == Task::Answering);

    let is_unnamed = by_position || table.headings.is_empty();
    let has_marks =
        mode != Mode::Run1 && ratings_in_words(&mut roles, are_texts || !by_position || table.headings.is_empty());
    if let Some((question, answer)) = beside_ids {
        roles.assign(Role::Rating, label_beside(question, answer, table), Reason::Position);
    } else if is_unnamed {
        roles.assign_first(Role::Rating, |cell| is_number(cell) && !is_time(cell), Reason::Position);
    }
    let rating = roles.get(Role::Rating);
    let content = if are_texts {
        roles.add(Role::Negatives, known.negatives(), Reason::Heading);
        roles.assign(Role::Id, known.exactly(QUESTION_ID), Reason::Heading);
        Content::Answers
    } else {
        roles.assign_first(Role::Time, |cell| is_unnamed && is_time(cell), Reason::Values);
        title(&mut roles, document);
        let values = match rating {
            None => Values::Absent,
            Some(_) if has_marks || rating == known.exactly(GRADE) => Values::Grades,
            Some(_) => Values::Ratings,
        };
        Content::Interactions { values, list: has_lists(table, document).then_some(' ') }
    };

    if mode != Mode::Run1 {
        let doubt = by_position.then(|| doubt_on_positions(&roles, [query, document], are_texts, mode, context));
        doubt
            .flatten()
            .or_else(|| doubt_on_shape(&roles, [query, document], are_texts))
            .into_iter()
            .for_each(|doubt| roles.ask(doubt));
    }
    if by_position || [Role::Query, Role::Rating].iter().any(|&role| roles.has_reason(role, Reason::Values)) {
        roles.note_guesses(content);
        let third = roles.free(is_prose).next().filter(|_| are_texts).map(|column| table.name(column));
        let flags = flags(&[Control::Format(FileFormat::Triples)]);
        roles
            .notes
            .extend(third.map(|name| format!("if {name} holds wrong answers, choose the format of triples{flags}.")));
    }
    if roles.is_open(Role::Rating) && mode != Mode::Run1 {
        point_out_labels(&mut roles, query, content, is_unnamed || beside_ids.is_some());
    }
    roles.finish(content)
}

/// The query and the document that the headings name.
fn by_heading(table: &Table) -> (Option<usize>, Option<usize>) {
    let known = &table.known;
    let (user, question) = (known.id_of(USER), known.exactly(QUESTION));
    let answer = known.exactly(ANSWER).or(known.id_of(ANSWER));
    if question.is_some() && (answer.is_some() || user.is_none()) {
        return (question, answer.or(known.exactly(DOCUMENT)));
    }
    let item = known.id_of(ITEM).or(known.exactly(DOCUMENT)).or(known.id_of(DOCUMENT)).or(known.exactly("items"));
    (user.or(known.exactly(QUERY)).or(known.id_of(QUERY)), item.or(answer).or(known.exactly(TITLE)))
}

/// Whether a column that is headed like a document only names its row, as `Response_ID` and a review's `title` do.
fn is_id_of_row(table: &Table, column: usize) -> bool {
    let known = &table.known;
    let is_response = known.id_of(ANSWER) == Some(column)
        && known.exactly(ANSWER) != Some(column)
        && !known.has_any(&[QUESTION, QUERY]);
    let is_review = known.exactly("title") == Some(column) && known.exactly(REVIEW).is_some() && table.width > 4;
    (is_response || is_review) && table.repeats(column) == 0 && table.width > 2
}

fn pair_by_position(roles: &mut Roles, mode: Mode, context: &Context) {
    let table = roles.table;
    if mode != Mode::Run1 && has_row_numbers(table, context.first_table.as_ref().map(|first| first.has_row_numbers)) {
        roles.add(Role::Unused, [0], Reason::RowNumbers);
    }
    // A log of clicks may have its time anywhere, if two columns are left for the user and the item.
    let second = table.columns().filter(|&column| !table.mostly(column, is_date)).nth(1);
    let passes_dates = second.is_some_and(|item| !table.all(item, is_on_a_scale));
    let is_id = |cell: &str| {
        mode == Mode::Run1 || !(passes_dates && is_date(cell)) && opinion(cell).is_none() && stars(cell).is_none()
    };
    roles.assign_first(Role::Query, is_id, Reason::Position);
    roles.assign_first(Role::Document, is_id, Reason::Position);
}

/// Whether the first column only numbers the rows. If it rises but no pairs follow, it holds users with one row each.
fn has_row_numbers(table: &Table, in_earlier_file: Option<bool>) -> bool {
    let is_named_so = table.known.exactly("id index idx no nr row rownumber") == Some(0) && table.width > 3;
    let is_rating = |column: usize| column < table.width && table.all(column, is_on_a_scale);
    let third_is_item = !table.mostly(2, is_time) && (!is_rating(2) || is_rating(3));
    let counts = table.first_row_number(0).is_some_and(|first| first <= 1 || is_named_so);
    counts && table.width > 2 && in_earlier_file.unwrap_or(is_named_so || third_is_item)
}

fn are_texts(table: &Table, query: usize, document: usize) -> bool {
    let known = &table.known;
    // A search query may be two words, but what it finds is a passage.
    let finds_passages = || {
        known.exactly("query") == Some(query)
            && !table.mostly(query, is_number)
            && known.id_of(ITEM) != Some(document)
            && table.mostly(document, |cell| is_prose(cell) && words(cell).len() > 4)
    };
    let has_passages =
        || table.headings.is_empty() && !table.mostly(query, is_code) && table.mostly(document, is_passage);
    known.exactly(QUESTION).is_some() && known.has_any(&[ANSWER])
        || !known.has_any(&[USER]) && (table.mostly(query, is_sentence) || finds_passages() || has_passages())
}

/// The columns of the question and of the answer, where headings or positions would give their ids instead.
fn texts_beside_ids(table: &Table) -> Option<(usize, usize)> {
    let known = Some(&table.known).filter(|known| !known.has_any(&[USER]))?;
    let named_columns = || table.columns().filter(|&column| !table.is_unnamed(column));
    let ids: Vec<usize> = named_columns().filter(|&column| table.mostly(column, is_code)).collect();
    let has_own_id = |text: usize| {
        ids.iter().any(|&id| table.repeats(id) > 0 && table.determines(id, text) && table.determines(text, id))
    };
    let wrong: Vec<usize> = known.negatives().collect();
    let texts: Vec<usize> = named_columns().filter(|at| table.mostly(*at, is_prose) && !wrong.contains(at)).collect();

    let named = known.exactly(QUESTION).or(known.exactly("query querytext")).filter(|&at| !table.mostly(at, is_number));
    // Where each text has an id, their order says less than that a question is listed once for each of its answers.
    let repeats = |&column: &usize| if ids.len() > 1 { table.repeats(column) } else { 0 };
    let of_two = || texts.iter().copied().rev().max_by_key(repeats).filter(|_| texts.len() > 1);
    let is_short_query =
        |&at: &usize| table.mostly(at, |cell| cell.contains(' ')) && has_own_id(at) && !texts.contains(&at);
    let has_passages = texts.iter().any(|&column| table.mostly(column, is_passage));
    let question = named.or_else(of_two).or_else(|| named_columns().find(is_short_query).filter(|_| has_passages))?;

    let (named_query, named_document) = by_heading(table);
    let others = texts.iter().copied().filter(|&column| column != question);
    let answer = others.max_by_key(|&column| (Some(column) == named_document, table.text_bytes(column)))?;
    let query = named_query.or(named_columns().next())?;
    if query == question {
        let document = named_document.or(named_columns().find(|&column| column != query))?;
        return (ids.contains(&document) && known.exactly(ANSWER) != Some(document)).then_some((question, answer));
    }
    // Reviews also have two texts beside an id, but they have stars, and a reviewer writes many different ones.
    let has_stars = known.exactly("rating stars overall").is_some() || known.has_any(&[ITEM]);
    let is_id_or_label =
        is_binary(table, query) || table.determines(query, question) || has_own_id(question) && ids.len() > 2;
    (ids.contains(&query) && is_id_or_label && !has_stars).then_some((question, answer))
}

fn is_binary(table: &Table, column: usize) -> bool {
    let has = |value: &str| table.any(column, |cell| cell == value);
    table.all(column, |cell| cell == "0" || cell == "1") && has("0") && has("1") && table.repeats(column) > 0
}

/// An unnamed column of labels. It follows the answer, or else starts the row.
fn label_beside(question: usize, answer: usize, table: &Table) -> Option<usize> {
    let is_label = |&column: &usize| !table.is_empty(column) && table.all(column, is_on_a_scale);
    (answer + 1..table.width).find(is_label).or((is_binary(table, 0) && !table.determines(0, question)).then_some(0))
}

/// Takes as the rating a column of true and false under a heading such as `is_correct`, or one of likes or of stars
/// under any heading. Returns whether it only marks the right rows.
fn ratings_in_words(roles: &mut Roles, may_have_marks: bool) -> bool {
    let (table, was_open) = (roles.table, roles.is_open(Role::Rating));
    let has_ratings = (3..table.width).any(|column| table.mostly(column, is_on_a_scale));
    let unnamed = Some(2).filter(|_| table.headings.is_empty() && table.all(2, is_truth) && !has_ratings);
    let has_marks = |&column: &usize| {
        table.any(column, |cell| number::rating(cell) == Ok(Some(1.0)))
            && table.all(column, |cell| is_truth(cell) || cell == "0" || cell == "1")
    };
    let marks = table.known.exactly(MARK).or(unnamed).filter(|column| may_have_marks && has_marks(column));
    let is_all_words = |&column: &usize| table.all(column, |cell| is_truth(cell) || number::is_missing(cell));
    let column = marks.or_else(|| roles.free(|cell| was_open && opinion(cell).is_some()).find(is_all_words));
    roles.assign(Role::Rating, column, Reason::Values);
    let is_marked = was_open && !roles.is_open(Role::Rating);
    roles.assign_first(Role::Rating, |cell| stars(cell).is_some(), Reason::Values);
    is_marked
}

/// An item's title is the same in all its rows. That of a review is not, and has the review's text beside it.
fn title(roles: &mut Roles, item: usize) {
    let (table, known) = (roles.table, &roles.table.known);
    let (own, repeats) = (known.exactly(ITEM_TITLE).filter(|&column| column != item), table.repeats(item));
    let title = own.or(known.exactly(TITLE));
    let is_of_item = |&column: &usize| match repeats {
        0 => own.is_some() || known.exactly(REVIEW).is_none() && table.repeats(column) == 0,
        _ => table.conflicts(item, column) * 4 <= repeats,
    };
    roles.assign(Role::Title, title.filter(is_of_item), Reason::Heading);
    roles.add(Role::Unused, title, Reason::NotOfItem);
}

fn has_lists(table: &Table, column: usize) -> bool {
    let is_list = |cell: &str| cell::items(cell, Some(' ')).len() > if bracketed(cell).is_some() { 1 } else { 2 };
    let may_be_list = |cell: &str| !cell.contains(' ') || bracketed(cell).is_some() || cell::is_list_of_numbers(cell);
    table.any(column, |cell| cell.contains(LIST) || is_list(cell))
        && table.all(column, |cell| cell.contains(LIST) || may_be_list(cell))
}

/// What speaks against the columns that only their position gave.
fn doubt_on_positions(
    roles: &Roles,
    pair: [usize; 2],
    are_texts: bool,
    mode: Mode,
    context: &Context,
) -> Option<Error> {
    let (table, [query, document]) = (roles.table, pair);
    let ask = |message: String| Kind::Ambiguous.error(message).settled_by(Control::PAIR);
    let texts: Vec<usize> = table.columns().filter(|&column| table.mostly(column, is_prose)).collect();
    let is_guess = |role| roles.has_reason(role, Reason::Position);
    let has_other_questions =
        texts.iter().any(|&at| table.mostly(at, is_question)) && !table.mostly(query, is_question);
    let is_log = roles.get(Role::Rating).is_some() || roles.get(Role::Time).is_some() && table.repeats(document) > 0;
    let has_other_texts = texts.len() > 1 && !texts.contains(&query) && (are_texts || !is_log);
    let passes_answers =
        are_texts && is_guess(Role::Document) && document < query && roles.free(|_| true).next().is_some();
    if !mode.is_legacy() && (is_guess(Role::Query) && (has_other_questions || has_other_texts) || passes_answers) {
        return Some(ask(
            "the headings do not say which column holds the questions, and which the answers. Choose them".into(),
        ));
    }
    let lists = roles.free(|cell| bracketed(cell).is_some()).next().filter(|_| !has_lists(table, document));
    if let Some(lists) =
        lists.filter(|_| !mode.is_legacy() && is_guess(Role::Document) && roles.get(Role::Rating).is_none())
    {
        return Some(ask(format!(
            "the items may be in {} or in {}. Choose the columns",
            table.name(document),
            table.name(lists)
        )));
    }
    if are_texts {
        return None;
    }
    let gaps = table.rows.iter().filter(|row| row.len() > document && row.get(document).is_empty()).count();
    if is_guess(Role::Document) && gaps * 10 > table.rows.len() {
        let message =
            format!("{} has gaps, so it may not hold the items. Choose the columns, or a matrix", table.name(document));
        return Some(ask(message).settled_by(PAIRS_OR_MATRIX));
    }
    let measures =
        table.columns().filter(|&at| table.mostly(at, |cell| is_fraction(cell) && !is_on_a_scale(cell))).count();
    let holds_labels = |&at: &usize| {
        measures > 2
            && table.all(at, is_on_a_scale)
            && table.any(at, |cell| cell == "0")
            && !table.cells(at).is_sorted()
    };
    let fractions = pair.into_iter().find(|&at| table.mostly(at, |cell| cell::members(cell).any(is_fraction)));
    let labels = || pair.into_iter().find(holds_labels).map(|column| (column, "looks like labels beside features"));
    if let Some((column, what)) = fractions.map(|column| (column, "holds fractions")).or_else(labels) {
        let advice = "Choose the columns, or say that this is a table of features or a matrix";
        let message = format!("{} {what}, so it holds neither users nor items. {advice}", table.name(column));
        return Some(ask(message).settled_by(PAIRS_OR_MATRIX));
    }
    let follows_numbers = context.first_table.as_ref().is_some_and(|first| first.has_numbered_items);
    (follows_numbers && table.mostly(document, |cell| !cell.contains(|sign: char| sign.is_ascii_digit()))).then(|| {
        let advice = "Leave this file out if it does not hold users and items, or choose the columns";
        ask(format!("{} holds words, but the items of an earlier file are numbers. {advice}", table.name(document)))
    })
}

/// What only looks like a table of pairs.
fn doubt_on_shape(roles: &Roles, [query, document]: [usize; 2], are_texts: bool) -> Option<Error> {
    let table = roles.table;
    if table.rows.len() == 1 && table.rows[0].get(query).contains(LIST) {
        return Some(Kind::Unsupported.error("this is one JSON object of lists. Save it with one object for each row"));
    }
    (are_texts && table.mostly(document, |cell| !is_number(cell) && table.known.named(cell).is_some())).then(|| {
        let advice = "Put the answer's text in its place";
        Kind::Unsupported
            .error(format!("{} only names the column that holds the answer. {advice}", table.name(document)))
    })
}

/// Where every row is a positive, points to an unused column that may say otherwise. One that says `dislike` stops it.
fn point_out_labels(roles: &mut Roles, query: usize, content: Content, is_guess: bool) {
    let table = roles.table;
    let has_few_kinds = |&column: &usize| {
        let repeats = table.repeats(column);
        repeats > 0 && table.rows.len() - repeats <= MOST_KINDS && !table.determines(query, column)
    };
    let kinds: Vec<usize> =
        roles.free(|cell| !is_number(cell) && !is_date(cell) && !is_prose(cell)).filter(has_few_kinds).collect();
    let dislike = |&column: &usize| Some((column, table.cells(column).find(|cell| opinion(cell) == Some(false))?));
    if let Some((column, word)) = kinds.iter().find_map(dislike) {
        let message = format!(
            "{} holds {} among other words, so not every row is a positive. Write those words as numbers and choose \
             that column, or choose none as the rating column",
            table.name(column),
            quoted(word)
        );
        roles.ask(Kind::Ambiguous.error(message).settled_by(&[Control::RatingColumn]));
    }
    let is_label = if content == Content::Answers { is_on_a_scale } else { is_number };
    let unused =
        (roles.free(|cell| !is_prose(cell) || cell.starts_with('[')).find(|&at| suggests_labels(table.heading(at))))
            .or_else(|| roles.free(|cell| is_truth(cell) || !is_guess && is_label(cell)).next())
            .or(kinds.first().copied());
    roles.notes.extend(unused.map(|column| {
        let (name, what, flags) = (table.name(column), content.name_of(Role::Rating), flags(&[Control::RatingColumn]));
        let first =
            if table.mostly(column, |cell| number::rating(cell).is_ok()) { "" } else { "write them as numbers and " };
        format!("every row is a positive. If {name} holds {what}s, {first}choose it as the rating column{flags}.")
    }));
}
