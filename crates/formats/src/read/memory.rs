//! Rows that are already in memory. They go through the same collectors as the rows of a file.

use crate::collect::{Collector, Interaction, SearchRow};
use crate::error::{Error, Result};
use crate::input::Data;
use crate::limits::{LIMITS, within};
use crate::schema::{FileSchema, Values};
use crate::table::cell::clean_id;

/// Returns what the rows hold, and how many there were.
pub fn read(data: &mut Data, file: &FileSchema, collector: &mut Collector) -> Result<(String, u64)> {
    let (what, count) = match data {
        Data::Bytes(_) => ("bytes", 0),
        Data::Interactions(rows) => {
            let rows: Vec<_> = rows.collect();
            let values = if rows.iter().any(|row| row.2.is_some()) { Values::Ratings } else { Values::Absent };
            let ratings = collector.ratings_of(file, values)?;
            let count = each(rows, |(user, item, rating), line| {
                let value = if values == Values::Absent { Some(1.0) } else { finite(rating)? };
                let (user, item) = (&clean_id(user.trim()), &clean_id(item.trim()));
                ratings.add(&Interaction { user, item, value, time: None, line })
            });
            ("users and items", count?)
        }
        Data::Features(names, rows) => {
            let (search, mut width) = (collector.search()?, Some(names.len()).filter(|&width| width > 0));
            search.name_features(names.clone(), true)?;
            let count = each(rows, |(query, label, values, document), _| {
                check_features(&values, *width.get_or_insert(values.len()))?;
                let query = Some(query.trim()).filter(|query| !query.is_empty()).ok_or("the query is empty")?;
                let row = SearchRow {
                    label: finite(Some(label))?.unwrap_or(-1.0),
                    query,
                    document: document.trim(),
                    title: "",
                };
                search.add(&row, file.part, &|features| {
                    features.extend((1..).zip(values.iter().map(|&value| f64::from(value))));
                    Ok(())
                })
            });
            ("search features", count?)
        }
        Data::Answers(rows) => {
            let (needs_answers, texts) = (collector.needs_labels(), collector.texts()?);
            let count = each(rows, |(question, answer, label), _| match (question.trim(), answer.trim()) {
                (question, "") if !question.is_empty() && !needs_answers => {
                    texts.question(question, "", file.part).map(drop)
                }
                ("", _) | (_, "") => texts.skip_row(),
                (question, answer) => {
                    let (query, document) = (texts.question(question, "", file.part)?, texts.answer(answer)?);
                    texts.judge(query, document, finite(label)?)
                }
            });
            ("questions and answers", count?)
        }
    };
    Ok((format!("{what}, in memory"), count))
}

fn each<Row>(rows: impl IntoIterator<Item = Row>, mut add: impl FnMut(Row, u64) -> Result<()>) -> Result<u64> {
    rows.into_iter().zip(1..).try_fold(0, |_, (row, number)| match add(row, number) {
        Ok(()) => Ok(number),
        Err(error) => Err(Error { message: format!("row {number}: {}", error.message), ..error }),
    })
}

/// NaN is a missing value.
fn finite(value: Option<f32>) -> Result<Option<f32>> {
    match value.filter(|value| !value.is_nan()) {
        Some(value) if value.is_infinite() => Err("the rating or label is not a finite number".into()),
        value => Ok(value),
    }
}

fn check_features(values: &[f32], width: usize) -> Result<()> {
    match values.iter().position(|value| value.is_infinite()) {
        _ if values.len() != width => {
            Err(format!("it has {} features where {width} are expected", values.len()).into())
        }
        Some(column) => Err(format!("feature {} is not a finite number", column + 1).into()),
        None => within(width as u64, LIMITS.features, "features"),
    }
}
