//! The tables of questions and answers that have a form of their own, and qrels.

use advir_data::Task;

use super::roles::Roles;
use super::sample::{Context, Sample};
use super::table::Table;
use crate::error::{Control, Kind, flags};
use crate::input::downloads::base_name;
use crate::options::FileFormat;
use crate::read::candidates;
use crate::schema::{Content, FileSchema, Mode, Reason, Role, Values};
use crate::table::Separator;
use crate::table::cell::{is_code, is_number, is_on_a_scale, is_passage, is_prose, is_question, is_sentence};
use crate::table::headings::{
    ANSWER, DOCUMENT, GRADE, LABEL, QUESTION, QUESTION_ID, RATING, USER, is_heading, suggests_labels,
};

const QUERIES: &str = "query questions queries";
const RIGHT: &str = "pos positive positives positivepassages positivepassage positivectxs posdoc posdocs postext \
    positivetext positiveanswer positivedocument positivedocuments chosen";

/// The columns of the query, the document and the label, where the headings are those of qrels.
fn qrels_by_headings(table: &Table) -> Option<[Option<usize>; 3]> {
    let known = &table.known;
    let query = known.exactly("queryid qid questionid topicid topic")?;
    let document = known.exactly("corpusid docid documentid docno pid passageid answerid")?;
    let used = [Some(query), Some(document), known.exactly(LABEL).or(known.exactly(RATING)).or(known.exactly(GRADE))];
    let holds_more = |column: usize| {
        !used.contains(&Some(column))
            && known.exactly("iteration iter q0") != Some(column)
            && table.mostly(column, |cell| is_number(cell) || is_prose(cell))
    };
    (known.exactly("corpusid").is_some() || !table.columns().any(holds_more)).then_some(used)
}

fn qrels_by_position(table: &Table) -> Option<[Option<usize>; 3]> {
    match table.filled_width() {
        2 => Some([Some(0), Some(1), None]),
        3 => Some([0, 1, 2].map(Some)),
        4 => Some([0, 2, 3].map(Some)),
        _ => None,
    }
}

fn is_qrels(sample: &Sample, table: &Table, text_tables: usize) -> bool {
    if sample.has_chosen_columns() || sample.options.task == Some(Task::Search) {
        return false;
    }
    if !table.headings.is_empty() {
        return qrels_by_headings(table).is_some() && (text_tables > 0 || table.known.exactly("corpusid").is_some());
    }
    // TREC's second column is a round of judging, which is nearly always 0.
    let has_rounds = table.all(1, |cell| cell == "0" || cell == "Q0")
        || table.all(1, is_on_a_scale) && table.any(1, |cell| cell.contains('.')) && !table.mostly(2, is_number);
    let is_trec = table.filled_width() == 4 && has_rounds && table.all(3, is_on_a_scale);
    let is_all_ids = table.columns().all(|column| table.all(column, |cell| !cell.contains([' ', '?'])));
    let has_labels = qrels_by_position(table).is_some_and(|at| at[2].is_none_or(|at| table.mostly(at, is_on_a_scale)));
    is_trec || is_all_ids && has_labels && (base_name(&sample.file.name).contains("qrel") || text_tables > 1)
}

/// Whether a table would be qrels if the other files hold texts.
pub fn may_be_qrels(sample: &Sample, table: &Table) -> bool {
    qrels_by_headings(table).is_some() || sample.is_format(FileFormat::Qrels, || is_qrels(sample, table, 0))
}

/// TREC's `query 0 document label`, or BEIR's table. Without texts, queries are taken as users and documents as items.
pub fn qrels(sample: &Sample, table: &Table, context: &Context) -> Option<FileSchema> {
    if !sample.is_format(FileFormat::Qrels, || is_qrels(sample, table, context.text_tables())) {
        return None;
    }
    let mut roles = Roles::of(sample, table);
    let columns = qrels_by_headings(table).or(qrels_by_position(table)).unwrap_or_default();
    let reason = if table.headings.is_empty() { Reason::Values } else { Reason::Heading };
    [Role::Query, Role::Document, Role::Rating]
        .into_iter()
        .zip(columns)
        .for_each(|(role, at)| roles.assign(role, at, reason));
    if roles.get(Role::Document).is_none() {
        let message = format!("qrels have a query, a document and a label, but this table has {} columns", table.width);
        roles.ask(Kind::Ambiguous.error(message).settled_by(Control::PAIR));
    }
    if context.text_tables() > 0 {
        return Some(roles.finish(Content::Qrels));
    }
    let note = "these are qrels, which give only ids, so each query is taken as a user and each document as an item. \
        To rank the texts, add the corpus and the queries.";
    roles.notes.push(note.into());
    let values = if roles.get(Role::Rating).is_some() { Values::Grades } else { Values::Absent };
    Some(roles.finish(Content::Interactions { values, list: None }))
}

/// The tables that libraries for text retrieval write.
pub fn by_headings(sample: &Sample, table: &Table, context: &Context) -> Option<FileSchema> {
    let mut roles = Some(Roles::of(sample, table)).filter(|_| sample.is_open_to(Task::Answering))?;
    let content = right_and_wrong(&mut roles, context)
        .or_else(|| labelled_candidates(sample, &mut roles))
        .or_else(|| spans(sample, &mut roles))?;
    roles.assign(Role::Id, table.known.exactly(QUESTION_ID), Reason::Heading);
    Some(roles.finish(content))
}

/// `query`, `pos` and `neg`, as FlagEmbedding, Tevatron and Sentence Transformers write them.
fn right_and_wrong(roles: &mut Roles, context: &Context) -> Option<Content> {
    let (table, known) = (roles.table, &roles.table.known);
    let (query, document) = (known.exactly("query question anchor querytext q prompt")?, known.exactly(RIGHT)?);
    // Beside a label, or as a number, `pos` is a position.
    let is_position =
        known.has_any(&[USER, LABEL, GRADE, RATING]) || table.mostly(document, is_number) && !context.has_several_files;
    (!is_position && !table.mostly(query, is_number)).then(|| {
        roles.add(Role::Query, [query], Reason::Heading);
        roles.add(Role::Document, [document], Reason::Heading);
        roles.add(Role::Negatives, known.negatives(), Reason::Heading);
        Content::Answers
    })
}

/// JSON objects in which each candidate has a text and a label, or a list of texts stands beside a list of labels.
fn labelled_candidates(sample: &Sample, roles: &mut Roles) -> Option<Content> {
    let (table, known) = (roles.table, &roles.table.known);
    let question = known.exactly(QUESTION).or(known.exactly("query querytext"))?;
    // MS MARCO has written answers beside its passages. Those are read as a plain table.
    let is_answer =
        |text: &str| known.exactly(ANSWER).is_none_or(|at| table.any(at, |cell| cell.contains(text.trim())));
    let key = sample.rows().take(5).find_map(|text| {
        let row = candidates::object(text).ok()?;
        candidates::find(&row)
            .filter(|(_, list)| list.first().is_some_and(|first| is_answer(first.0)))
            .map(|found| found.0.to_owned())
    })?;
    roles.add(Role::Query, [question], Reason::Heading);
    roles.add(Role::Document, table.headings.iter().position(|heading| *heading == key), Reason::Values);
    roles.assign(Role::Rating, table.columns().find(|&at| suggests_labels(table.heading(at))), Reason::Heading);
    Some(Content::Candidates)
}

/// SQuAD with one question in each row, as Hugging Face gives it. Its answers are only spans of the context.
fn spans(sample: &Sample, roles: &mut Roles) -> Option<Content> {
    let known = &roles.table.known;
    let (query, context) = (known.exactly(QUESTION)?, known.exactly("context")?);
    let spans = known.exactly(ANSWER).or(known.exactly("text"))?;
    (known.exactly("answerstart").is_some() || sample.text.contains("answer_start")).then(|| {
        for (role, column) in [(Role::Query, query), (Role::Document, context), (Role::Spans, spans)] {
            roles.add(role, [column], Reason::Heading);
        }
        let (spans, flags) = (roles.table.name(spans), flags(&[Control::DocumentColumn]));
        let note =
            format!("as in SQuAD, a question's context is its right answer. To rank the spans, choose {spans}{flags}.");
        roles.notes.push(note);
        Content::Answers
    })
}

/// A question, a right answer, and one or more wrong ones, as in MS MARCO's `triples.train.tsv`.
pub fn triples(sample: &Sample, table: &Table) -> Option<FileSchema> {
    // Wrong answers look like right ones. A category or a source is much shorter.
    let is_like_answers = |column: usize| {
        table.mostly(column, |cell| !is_number(cell) && !is_code(cell) && !cell.contains("://"))
            && table.text_bytes(column) * 2 >= table.text_bytes(1)
            && table.mostly(column, is_prose) == table.mostly(1, is_prose)
    };
    let has_questions = || {
        !table.mostly(0, is_code) && (table.mostly(0, is_sentence) || table.mostly(1, is_passage))
            || table.mostly(0, |cell| cell.contains(' ')) && table.mostly(1, is_prose)
    };
    let has_labels = || (3..table.width).any(|column| table.mostly(column, is_on_a_scale));
    let has_later_questions =
        || !sample.mode.is_legacy() && table.mostly(1, is_question) && !table.mostly(0, is_question);
    let is_open = sample.is_open_to(Task::Answering) && table.headings.is_empty();
    let fits = || is_open && (1..3).all(is_like_answers) && has_questions() && !has_labels() && !has_later_questions();
    sample.is_format(FileFormat::Triples, fits).then(|| {
        let mut roles = Roles::of(sample, table);
        roles.assign(Role::Query, Some(0), Reason::Position);
        roles.assign(Role::Document, Some(1), Reason::Position);
        roles.add(Role::Negatives, (2..table.width).filter(|&at| at == 2 || is_like_answers(at)), Reason::Position);
        if table.width < 3 {
            roles.ask(Kind::BadOption.error("triples have three columns, but this table has two"));
        }
        roles.note_guesses(Content::Answers);
        roles.finish(Content::Answers)
    })
}

/// Questions without answers, for a fitted model to answer: one on each line, or one column of a table.
pub fn questions(sample: &Sample, context: &Context) -> Option<FileSchema> {
    let is_expected = sample.mode == Mode::Ranking && sample.options.task == Some(Task::Answering);
    if !is_expected || !sample.may_be_format(FileFormat::Table) {
        return None;
    }
    let Some(table) = sample.table().ok().filter(|table| is_table_of_questions(sample, table)) else {
        let is_title = |text: &str| !text.contains(':') && (is_heading(text, QUESTION) || is_heading(text, QUERIES));
        let mut file = sample.lines_of(Content::Questions);
        file.dialect.header_rows = sample.rows().take(1).filter(|text| is_title(text)).count();
        return Some(file);
    };
    let (mut roles, known) = (Roles::of(sample, table), &table.known);
    if table.headings.is_empty() && table.width == 2 && table.mostly(0, is_code) {
        roles.assign(Role::Id, Some(0), Reason::Position);
        roles.assign(Role::Query, Some(1), Reason::Position);
    }
    let text = known.exactly("text").filter(|_| !context.has_several_files);
    roles.assign(Role::Query, known.exactly(QUESTION).or(known.exactly(QUERIES)).or(text), Reason::Heading);
    roles.assign(Role::Id, known.exactly(QUESTION_ID), Reason::Heading);
    let has_answers = roles.get(Role::Document).is_some() || known.has_any(&[ANSWER, DOCUMENT, "pos"]);
    let is_alone = roles.get(Role::Query).is_some() && !has_answers && roles.free(is_prose).next().is_none();
    is_alone.then(|| roles.finish(Content::Answers))
}

/// A comma in a question does not make the file a table.
fn is_table_of_questions(sample: &Sample, table: &Table) -> bool {
    let has_headings = [QUESTION, QUERIES, "text"].iter().any(|names| table.known.exactly(names).is_some());
    let has_cut_questions = table.headings.is_empty()
        && (table.mostly(0, is_question) || table.all(0, is_code))
        && table.rows.len() == sample.rows().count()
        && table.rows.iter().all(|row| row.len() == table.width);
    let is_chosen = sample.options.separator.is_some() || sample.options.columns.query.is_some();
    table.dialect.separator.is_json()
        || sample.rows().all(|text| text.contains('\t'))
        || table.dialect.separator != Separator::Spaces && (has_headings || has_cut_questions || is_chosen)
}
