//! Files that only go with others: the items' titles, texts by id, and group sizes.

use advir_data::{Part, Task};

use super::roles::Roles;
use super::sample::{Context, Sample};
use super::signatures::{GROUP_WORDS, words_of};
use super::table::Table;
use super::texts;
use crate::error::{Control, Kind};
use crate::input::downloads::is_named;
use crate::schema::{Content, FileSchema, Reason, Role};
use crate::table::cell::{ends_with_year, is_code, is_number, is_on_a_scale, is_prose, is_value};
use crate::table::headings::{ANSWER, GRADE, ID, ITEM, LABEL, QUERY, QUESTION, RATING, TEXT, TITLE, USER, YEAR};

const IDS: &str = "id answerid docid pid docno corpusid passageid documentid qid queryid questionid topicid";
const TEXTS: &str = "text answer answertext body passage contents content document query question querytext";

/// The columns of an id, and of its title or text.
type Pair = (usize, usize);

/// When a file is looked at again, after all files that leave no doubt.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Turn {
    Qrels,
    Titles,
}

pub fn turn(sample: &Sample, guessed: &FileSchema, context: &Context) -> Option<Turn> {
    let table = (context.has_several_files && !sample.head.is_empty()).then(|| sample.table().ok())??;
    let is_plain = matches!(guessed.content, Content::Interactions { .. } | Content::Answers | Content::Features);
    if is_plain && texts::may_be_qrels(sample, table) || guessed.content == Content::Qrels {
        return Some(Turn::Qrels);
    }
    let is_undecided = is_plain || sample.choices.format.is_some() && guessed.content.has_labels();
    let may_name_items = is_undecided && (may_be_titles(sample) || may_be_texts(sample));
    (may_name_items || guessed.content == Content::Titles && two_ids(table).is_some()).then_some(Turn::Titles)
}

pub fn guess(sample: &Sample, table: &Table, context: &Context) -> Option<FileSchema> {
    // Columns that the user names show which file holds the labels.
    let columns = &sample.options.columns;
    let mut chosen = [&columns.query, &columns.document].into_iter().flatten().peekable();
    let has_users =
        sample.choices.roles.iter().any(|(name, role)| *role == Role::Query && sample.column(name, false).is_some());
    let is_named =
        chosen.peek().is_some() && columns.query.is_some() && chosen.all(|name| sample.column(name, false).is_some());
    if has_users || is_named || !context.has_several_files && sample.has_chosen_columns() {
        return None;
    }
    let roles = || Roles::of_companion(sample, table);
    id_texts(sample, roles(), context).or_else(|| titles(sample, roles(), context))
}

fn names_queries(table: &Table) -> bool {
    table.known.has_any(&[USER, QUESTION, QUERY])
}

fn possible_texts(sample: &Sample) -> Option<Pair> {
    let table = sample.table().ok().filter(|_| sample.may_be(Task::Answering))?;
    let (id, text) = match table.headings.is_empty() {
        true => (table.width == 2 && table.mostly(0, is_code)).then_some((0, 1))?,
        false => table.known.exactly(IDS).zip(table.known.exactly(TEXTS))?,
    };
    let is_other = |names: &&str| table.known.exactly(names).is_some_and(|column| column != text && column != id);
    let has_pairs = [ANSWER, QUESTION, LABEL, GRADE, USER, "query pos positive"].iter().any(is_other);
    let has_words = table.mostly(text, |cell| !is_number(cell) && (cell.contains(' ') || is_prose(cell)));
    (has_words && !has_pairs && table.repeats(id) == 0).then_some((id, text))
}

pub fn may_be_texts(sample: &Sample) -> bool {
    possible_texts(sample).is_some()
}

/// A file of answers, or the corpus or the queries of BEIR and MS MARCO.
fn id_texts(sample: &Sample, mut roles: Roles, context: &Context) -> Option<FileSchema> {
    let (table, known) = (roles.table, &roles.table.known);
    let follows_questions = context.files.iter().any(|file| file.content.task() == Task::Answering);
    let is_expected = context.has_qrels
        || context.has_several_files && sample.is_named(&["corpus", "collection", "queries"])
        || follows_questions && sample.is_named(&["answers", "documents", "passages"]);
    let certain = known.exactly("id answerid docid").zip(known.exactly(TEXT)).filter(|_| !names_queries(table));
    let (id, text) = certain.or_else(|| possible_texts(sample).filter(|_| is_expected))?;
    let reason = if table.headings.is_empty() { Reason::Position } else { Reason::Heading };
    roles.assign(Role::Id, Some(id), reason);
    roles.assign(Role::Document, Some(text), reason);
    // BEIR's own evaluation puts a document's title before its text.
    roles.assign(Role::Title, known.exactly("title").filter(|_| table.heading(id) == "_id"), Reason::Heading);
    let are_queries =
        sample.is_named(&["queries", "query", "topics", "questions"]) || known.has_any(&[QUERY, QUESTION]);
    Some(roles.finish(if are_queries { Content::Queries } else { Content::Corpus }))
}

/// A column of items, and another that is headed `id`. In goodbooks, the ratings' `book_id` is the titles' `id`.
fn two_ids(table: &Table) -> Option<Pair> {
    let (known, title) = (&table.known, table.known.exactly(TITLE)?);
    Some((known.id_of(ITEM).filter(|&id| id != title)?, known.exactly(ID)?))
}

/// The columns of titles where the file's name, its headings or its years leave no doubt.
fn certain_titles(sample: &Sample, table: &Table) -> Option<Pair> {
    if table.headings.is_empty() {
        let has_titles = match is_named(&sample.file.name, "u.item* movies.*") {
            true => !table.mostly(1, is_number),
            false => table.mostly(1, ends_with_year) && table.repeats(0) == 0,
        };
        return (has_titles && !table.mostly(2, is_number)).then_some((0, 1));
    }
    let (known, title) = (&table.known, table.known.exactly(TITLE)?);
    let id = known.id_of(ITEM).filter(|&id| id != title).or(known.exactly(ID))?;
    (!names_queries(table) && (table.repeats(id) == 0 || known.exactly(RATING).is_none())).then_some((id, title))
}

/// The columns that would hold titles: ids that do not repeat, and words. It takes the ratings to tell.
fn possible_titles(sample: &Sample) -> Option<Vec<Pair>> {
    let table = sample.table().ok().filter(|table| !names_queries(table) && sample.may_be(Task::Recommendation))?;
    if sample.file.part != Part::Train || table.headings.is_empty() && table.mostly(2, is_on_a_scale) {
        return None;
    }
    let has_words = |&at: &usize| table.repeats(at) * 2 < table.rows.len() && table.mostly(at, |cell| !is_value(cell));
    let is_name =
        |heading: &str| ["name", "title", "titel", "titre", "titulo", "nom"].iter().any(|word| heading.contains(word));
    let titles: Vec<usize> = table.known.all(is_name).chain(table.columns()).filter(has_words).collect();
    let is_id = |&column: &usize| {
        table.repeats(column) == 0
            && table.all(column, |cell| !cell.contains(' '))
            && (!table.is_unnamed(column) || table.width == 2)
    };
    let ids = table.known.id_of(ITEM).into_iter().chain(0..table.headings.len().clamp(1, 3)).filter(is_id);
    Some(ids.filter_map(|id| Some((id, *titles.iter().find(|&&title| title != id)?))).collect())
}

pub fn may_be_titles(sample: &Sample) -> bool {
    possible_titles(sample).is_some_and(|pairs| !pairs.is_empty())
}

/// In a table of titles the ids are those of items, the words are not, and the headings are not those of the ratings.
fn titles(sample: &Sample, mut roles: Roles, context: &Context) -> Option<FileSchema> {
    let table = Some(roles.table).filter(|_| sample.choices.format.is_none() || context.has_several_files)?;
    let is_item = |cell: &&str| context.items.as_ref().is_some_and(|items| items.has_item(cell));
    let items_in = |column: usize| table.cells(column).filter(is_item).count();
    let other_id = two_ids(table).filter(|&(named, other)| items_in(named) * 2 < items_in(other)).map(|ids| ids.1);
    let by_values = || {
        let is_like_first = context.first_table.as_ref().is_some_and(|first| first.headings == table.headings);
        let is_named_item = |id| table.known.id_of(ITEM) == Some(id) && context.items.is_some();
        let fits = |&(id, title): &Pair| items_in(id) > items_in(title) || is_named_item(id) && items_in(title) == 0;
        let pairs = possible_titles(sample).filter(|_| table.headings.is_empty() || !is_like_first)?;
        pairs.into_iter().rev().filter(fits).max_by_key(|&(id, _)| items_in(id))
    };
    let chosen = || roles.get(Role::Document).zip(roles.get(Role::Title)).filter(|_| !names_queries(table));
    let (id, title) = certain_titles(sample, table).or_else(by_values).or_else(chosen)?;
    let reason = if table.known.exactly(TITLE) == Some(title) { Reason::Heading } else { Reason::Values };
    roles.assign(Role::Document, other_id.or(Some(id)), reason);
    roles.assign(Role::Title, Some(title), reason);
    roles.assign(Role::Year, table.known.exactly(YEAR), Reason::Heading);
    Some(roles.finish(Content::Titles))
}

/// Puts the files in the order of reading, and settles what takes all of them to tell.
pub fn link(files: &mut [FileSchema]) {
    let has = |files: &[FileSchema], content| files.iter().any(|file| file.content == content);
    if !has(files, Content::Qrels) {
        files
            .iter_mut()
            .filter(|file| file.content == Content::Queries)
            .for_each(|file| file.content = Content::Corpus);
    } else if !has(files, Content::Queries) {
        // Of several tables of texts, the queries are the shortest.
        let length = |file: &&mut FileSchema| {
            file.first_rows.iter().flatten().map(String::len).sum::<usize>() / file.first_rows.len().max(1)
        };
        let tables: Vec<_> = files.iter_mut().filter(|file| file.content == Content::Corpus).collect();
        let has_several = tables.len() > 1;
        tables
            .into_iter()
            .min_by_key(length)
            .filter(|_| has_several)
            .into_iter()
            .for_each(|file| file.content = Content::Queries);
    }
    files.sort_by_key(|file| match file.content {
        Content::GroupSizes | Content::Vocabulary => 0,
        Content::AllDocuments | Content::Qrels => 2,
        _ => 1,
    });
    link_group_sizes(files);

    let has_labels = files.iter().any(|file| file.content.has_labels());
    if let Some(file) = files.iter_mut().find(|file| file.content == Content::Titles && !has_labels) {
        let is_rating =
            |&at: &usize| ["rating", "stars", "score"].iter().any(|word| file.label(at).to_lowercase().contains(word));
        let message = match (0..file.columns.len()).find(is_rating) {
            Some(column) => format!(
                "it has ratings in {}, but no column of users. One person's ratings are too few to learn from. Add the \
                 ratings of many users, or choose the columns",
                file.quoted(column)
            ),
            None => {
                "there are only titles here, and no column of users. Add the file of ratings, or choose the columns"
                    .into()
            }
        };
        file.question = Some(Kind::NoUsers.error(message).settled_by(Control::PAIR));
    }
}

/// Gives each file of rows without a query its group sizes: by its name, or else the first of its part.
fn link_group_sizes(files: &mut [FileSchema]) {
    let mut free: Vec<usize> = (0..files.len()).filter(|&at| files[at].content == Content::GroupSizes).collect();
    let stem = |file: &FileSchema| words_of(&file.name).into_iter().filter(|word| !GROUP_WORDS.contains(&&**word));
    for at in 0..files.len() {
        let rows = &files[at];
        if matches!(rows.content, Content::Letor { groups: Some(_) }) {
            let likeness = |sizes: &FileSchema| {
                let is_same_part = Part::suggested_by(&sizes.name) == Part::suggested_by(&rows.name);
                (sizes.name.starts_with(&rows.name), stem(sizes).eq(stem(rows)), is_same_part, sizes.part == rows.part)
            };
            let groups = free.iter().copied().rev().max_by_key(|&sizes| likeness(&files[sizes]));
            free.retain(|&sizes| Some(sizes) != groups);
            files[at].content = Content::Letor { groups };
        }
    }
    for at in free {
        files[at].notes.push("not used, because no file of rows without a query goes with it.".into());
    }
}
