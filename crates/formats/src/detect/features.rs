//! Search data as a table: a column of queries, one of labels, and one for each feature.

use advir_data::Task;

use super::roles::Roles;
use super::sample::Sample;
use super::table::Table;
use crate::error::{Control, Kind, flags};
use crate::options::FileFormat;
use crate::schema::{Content, FileSchema, Mode, Reason, Role};
use crate::table::cell::{is_fraction, is_number, is_prose, is_truth};
use crate::table::headings::{ANSWER, DOCUMENT, GRADE, ID, ITEM, LABEL, QUERY, QUESTION, RATING, TIME, USER};
use crate::table::number;

const QUERIES: &str = "srch search group topic keywords";

pub fn guess(sample: &Sample, table: &Table) -> Option<FileSchema> {
    if !sample.may_be_format(FileFormat::Table) || !sample.may_be(Task::Search) {
        return None;
    }
    let (mut roles, known, is_legacy) = (Roles::of(sample, table), &table.known, sample.mode.is_legacy());
    let is_chosen = sample.options.task.is_some() || roles.get(Role::Feature).is_some();
    let named_query = known.id_of(QUERY).or(known.id_of(QUERIES));
    if !is_chosen && named_query.is_none() {
        return None;
    }
    // Where labels are optional, only a heading that can mean nothing else marks them. A `score` stays a feature.
    let may_be_label = known.exactly(GRADE).or(known.exactly(RATING)).or(known.exactly("y"));
    let label = known.exactly(LABEL).filter(|_| sample.mode != Mode::Run1 || may_be_label.is_none());
    roles.assign(Role::Query, named_query, Reason::Heading);
    roles.assign(Role::Rating, label.or(may_be_label.filter(|_| sample.mode != Mode::Ranking)), Reason::Heading);
    roles.assign(Role::Document, known.id_of(DOCUMENT).or(known.exactly(ID)), Reason::Heading);
    roles.add(Role::Unused, known.exactly(TIME), Reason::NoRole);
    if !is_legacy {
        set_ids_aside(&mut roles, sample.mode == Mode::Ranking);
    }
    let is_value =
        |cell: &str| if is_legacy { is_number(cell) } else { number::feature(cell).is_some_and(f64::is_finite) };
    let holds_values = |&column: &usize| {
        table.mostly(column, |cell| is_number(cell) || number::is_missing(cell))
            || table.all(column, |cell| is_value(cell) || number::is_missing(cell))
    };
    let features: Vec<usize> = roles.free(|_| true).filter(holds_values).collect();
    let ids: Vec<usize> = known.all(|heading| is_legacy && heading.ends_with("id")).collect();
    let count = features.iter().filter(|&column| !ids.contains(column) && table.mostly(*column, is_value)).count();
    if !is_chosen && !is_table_of_features(sample, &roles, &features, count) {
        return None;
    }
    roles.add(Role::Feature, features, Reason::Values);
    roles.add(Role::Unused, roles.free(|_| true).collect::<Vec<_>>(), Reason::Words);
    if sample.mode != Mode::Ranking && (roles.get(Role::Query).is_none() || roles.get(Role::Rating).is_none()) {
        let message = "a table of features needs a column of queries (qid) and one of labels. Choose them";
        roles.ask(Kind::Ambiguous.error(message).settled_by(&[Control::QueryColumn, Control::RatingColumn]));
    }

    let mut file = roles.finish(Content::Features);
    let unused =
        file.all(Role::Unused).filter(|&at| file.columns[at].reason != Reason::Chosen && !table.is_unnamed(at));
    let unused: Vec<_> = unused.map(|at| format!("{} ({})", table.name(at), file.columns[at].reason.words())).collect();
    if !unused.is_empty() && sample.mode != Mode::Ranking {
        let flags = flags(&[Control::Role]);
        file.notes
            .push(format!("not used as features: {}. Any column's role can be chosen{flags}.", unused.join(", ")));
    }
    Some(file)
}

/// An id is often given out in an order that goes with the label, so as a feature it would flatter the figures.
/// A model may have been told to use one all the same, so rows that are `to_rank` keep their ids as features too.
fn set_ids_aside(roles: &mut Roles, to_rank: bool) {
    let (table, known) = (roles.table, &roles.table.known);
    // A bid is a price, and `paid` or `valid` is true or false.
    let by_ending =
        known.all(|name| name != "bid" && ["id", "sku", "asin", "isbn"].iter().any(|end| name.ends_with(end)));
    let is_flag = |at: usize| table.all(at, |cell| cell == "0" || cell == "1" || is_truth(cell));
    let by_ending = by_ending
        .filter(|&at| !is_flag(at) || ["_id", " id", "Id", "ID"].iter().any(|end| table.heading(at).ends_with(end)));
    let index = known.exactly("index idx row rownumber nr no").filter(|&column| table.numbers_rows(column));
    let by_name =
        [USER, ITEM].into_iter().filter_map(|names| known.id_of(names)).filter(|&at| table.heading(at).len() > 1);
    let ids: Vec<usize> =
        by_ending.chain(by_name).chain(index).filter(|&at| roles.is_free(at) && !table.any(at, is_fraction)).collect();
    let is_of_row = |&&column: &&usize| {
        let pairs = table.rows.iter().map(|row| (roles.get(Role::Query).map(|query| row.get(query)), row.get(column)));
        known.id_of(USER) != Some(column) && pairs.collect::<std::collections::HashSet<_>>().len() == table.rows.len()
    };
    let document = known.id_of(ITEM).filter(|item| ids.contains(item)).or(ids.iter().find(is_of_row).copied());
    let is_feature_too = to_rank && document.is_some_and(|column| table.all(column, is_number));
    roles.assign(Role::Document, document, if is_feature_too { Reason::Ids } else { Reason::Heading });
    roles.add(Role::Unused, ids.into_iter().filter(|_| !to_rank), Reason::Ids);
}

/// Whether a table with a column of queries and `count` measures cannot just as well be one of pairs.
fn is_table_of_features(sample: &Sample, roles: &Roles, features: &[usize], count: usize) -> bool {
    let (table, known) = (roles.table, &roles.table.known);
    let is_words_or_named = |column: usize| table.heading(column).len() > 1 || !table.mostly(column, is_number);
    let has_pairs = known.has_any(&[USER]) && (known.has_any(&[ITEM]) || !known.has_any(&[QUERY]))
        || [QUESTION, ANSWER].iter().any(|names| known.exactly(names).is_some_and(is_words_or_named));
    let is_measure = |cell: &str| number::feature(cell).is_some_and(|value| value.fract().abs() > 0.0);
    let has_only_measures = features.iter().any(|&column| table.any(column, is_measure))
        && !table.columns().any(|column| table.mostly(column, is_prose));
    let is_enough = match roles.get(Role::Rating) {
        Some(_) => {
            count > 1
                || count == 1
                    && has_only_measures
                    && (known.exactly("qid").is_some() && !sample.mode.is_legacy() || !known.has_any(&[ITEM]))
        }
        // Its labels have an unknown heading, which the user is then asked for.
        None => count > 2 && has_only_measures && !sample.has_chosen_columns(),
    };
    is_enough && !has_pairs
}
