//! Search data as a table: a column of queries, one of labels, and one for each feature.

use advir_data::Task;
use advir_data::wording::quoted;

use super::table::ignore_absent_rating_column;
use super::{FileFormat, FormatReader, Lines, Problem, Reader, Start, Summary};
use crate::Columns;
use crate::collect::SearchRow;
use crate::table::columns::{Picker, chosen, is_fraction, is_number, is_prose, spelled};
use crate::table::headings::{ANSWER, DOCUMENT, GRADE, ID, ITEM, LABEL, QUERY, QUESTION, RATING, TIME, USER};
use crate::table::layout::Layout;
use crate::table::{for_each_row, id, number};

pub(super) const FORMAT: FormatReader = FormatReader { name: Some(FileFormat::Table), recognises, read };

struct FeatureColumns {
    query: Option<usize>,
    label: Option<usize>,
    document: Option<usize>,
    features: Vec<usize>,
}

impl FeatureColumns {
    /// Every column of numbers that has no other role is a feature. Where labels are optional, only a heading that can
    /// mean nothing else marks them, so that a feature named `score` stays a feature.
    fn of(layout: &Layout, choices: &Columns, labels_are_optional: bool) -> Result<Self, String> {
        let known = &layout.known;
        let column = |choice, named| Ok::<_, String>(chosen(choice, layout)?.unwrap_or(named));
        let may_be_label = known.exactly(GRADE).or(known.exactly(RATING)).or(known.exactly("y"));
        let query = column(&choices.query, known.id_of(QUERY).or(known.id_of("srch search group topic keywords")))?;
        let label = column(&choices.rating, known.exactly(LABEL).or(may_be_label.filter(|_| !labels_are_optional)))?;
        let document = column(&choices.document, known.id_of(DOCUMENT).or(known.exactly(ID)))?;
        let mut picker = Picker::new(layout, [query, label, document, known.exactly(TIME)]);
        let is_feature = |cell: &str| is_number(cell) || number::is_missing(cell);
        let features = (0..layout.width).filter(|&column| picker.take_if(column, is_feature)).collect();
        Ok(Self { query, label, document, features })
    }
}

fn recognises(start: &Start, _: &Reader) -> bool {
    if let Some(task) = start.options.task {
        return task == Task::Search;
    }
    let Ok(layout) = start.layout() else { return false };
    let choices = Columns { rating: start.options.columns.rating.clone(), ..Columns::default() };
    let Ok(columns) = FeatureColumns::of(layout, &choices, false) else { return false };
    let known = &layout.known;
    let is_words_or_named = |column: usize| layout.headings[column].len() > 1 || !layout.mostly(column, is_number);
    let has_pairs = known.id_of(USER).is_some() && (known.id_of(ITEM).is_some() || known.id_of(QUERY).is_none())
        || [QUESTION, ANSWER].iter().any(|names| known.exactly(names).is_some_and(is_words_or_named));
    let ids: Vec<usize> = known.all(|heading| heading.ends_with("id")).collect();
    let count =
        columns.features.iter().filter(|&column| !ids.contains(column) && layout.mostly(*column, is_number)).count();
    let has_fractions = columns.features.iter().any(|&column| layout.cells(column).any(is_fraction));
    let has_texts = (0..layout.width).any(|column| layout.mostly(column, is_prose));
    let is_enough = match columns.label {
        Some(_) => count > 1 || count == 1 && has_fractions && !has_texts && known.id_of(ITEM).is_none(),
        // Its labels have an unknown heading, which the user is then asked for.
        None => count > 2 && has_fractions && !has_texts && !start.has_chosen_columns(),
    };
    columns.query.is_some() && is_enough && !has_pairs
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let (layout, labels_are_optional) = (start.layout()?, reader.collector.labels_are_optional);
    let mut options = start.options.clone();
    if labels_are_optional {
        ignore_absent_rating_column(&mut options, layout);
    }
    let columns = FeatureColumns::of(layout, &options.columns, labels_are_optional);
    let shown = columns.as_ref().map_or_else(
        |_| Columns::default(),
        |of| Columns {
            query: spelled(of.query),
            document: spelled(of.document),
            rating: spelled(of.label),
            time: spelled(None),
        },
    );
    reader.show_table(start, layout, Some(shown));
    let FeatureColumns { query, label, document, features } = columns?;
    if !labels_are_optional && (query.is_none() || label.is_none()) {
        let message = "a table of features needs a column of queries (qid) and one of labels. \
            Choose them (--query-column and --rating-column)";
        return Err(String::from(message).into());
    }
    let label = label.filter(|_| !labels_are_optional);

    let search = reader.collector.search()?;
    let name = |&column: &usize| layout.headings.get(column).cloned().unwrap_or(format!("Column {}", column + 1));
    search.name_features(features.iter().map(name).collect(), !layout.headings.is_empty())?;
    let needed = features.iter().copied().chain(query).chain(label);
    let rows = for_each_row(lines, layout, needed, &mut |row| {
        let entry = SearchRow {
            label: label.map_or(Ok(None), |column| number::rating(row.get(column)))?.unwrap_or(-1.0),
            query: &query.map_or(Ok("1".into()), |column| id(row, column, "query"))?,
            document: document.map_or("", |column| row.get(column)),
        };
        search.add(&entry, start.file.part, &|values| {
            for (&column, index) in features.iter().zip(1..) {
                let cell = row.get(column);
                let value = number::parse_f32(cell).or(number::is_missing(cell).then_some(f32::NAN));
                let problem = || format!("the value {} in column {} is not a finite number", quoted(cell), column + 1);
                values.push((index, value.ok_or_else(problem)?));
            }
            Ok(())
        })
    })?;
    Ok(Summary::of_table("search features", layout, rows))
}
