//! Rows that are already in memory. They go through the same collectors as the rows of a file.

use std::fmt::Display;

use advir_data::Part;

use super::input::{Content, Input};
use crate::collect::{Collector, Interaction, SearchRow};
use crate::formats::File;
use crate::limits::within;
use crate::parsed::Values;
use crate::stream::Problem;
use crate::table::clean_id;
use crate::{FileSummary, LIMITS};

type Rows<'a, Row> = Box<dyn Iterator<Item = Row> + 'a>;

pub(super) enum Memory<'a> {
    Interactions(Rows<'a, (String, String, Option<f32>)>),
    Features { names: Vec<String>, rows: Rows<'a, (String, f32, Vec<f32>, String)> },
    Answers(Rows<'a, (String, String, Option<f32>)>),
}

impl<'a> Input<'a> {
    /// Rows of user, item and rating. Without ratings, every row is a positive. `name` stands for them in messages.
    ///
    /// ```
    /// use advir_formats::{Input, Options, load};
    ///
    /// let rows = [("ann", 7, Some(5.0)), ("ann", 8, Some(4.0)), ("bo", 7, Some(2.0)), ("bo", 8, Some(5.0))];
    /// let dataset = load(vec![Input::interactions("ratings", rows)], &Options::default())?;
    /// assert_eq!((dataset.train().count(), dataset.test().count()), (2, 1));
    /// # Ok::<(), advir_data::Error>(())
    /// ```
    pub fn interactions(
        name: impl Into<String>,
        rows: impl IntoIterator<Item = (impl Display, impl Display, Option<f32>), IntoIter: 'a>,
    ) -> Self {
        let rows = rows.into_iter().map(|(user, item, rating)| (user.to_string(), item.to_string(), rating));
        Self::of(name, Content::Memory(Memory::Interactions(Box::new(rows))))
    }

    /// Rows of query id, label, features and document id. A feature that is NaN is missing.
    /// `feature_names` may be empty: the features are then numbered from 1.
    pub fn features(
        name: impl Into<String>,
        feature_names: &[&str],
        rows: impl IntoIterator<Item = (impl Display, f32, impl AsRef<[f32]>, Option<String>), IntoIter: 'a>,
    ) -> Self {
        let rows = rows.into_iter().map(|(query, label, features, document)| {
            (query.to_string(), label, features.as_ref().to_vec(), document.unwrap_or_default())
        });
        let names = feature_names.iter().map(|&name| name.into()).collect();
        Self::of(name, Content::Memory(Memory::Features { names, rows: Box::new(rows) }))
    }

    /// Rows of question, answer and label, where 0 marks a wrong answer. An answer without a label is right.
    pub fn answers(
        name: impl Into<String>,
        rows: impl IntoIterator<Item = (impl Display, impl Display, Option<f32>), IntoIter: 'a>,
    ) -> Self {
        let rows = rows.into_iter().map(|(question, answer, label)| (question.to_string(), answer.to_string(), label));
        Self::of(name, Content::Memory(Memory::Answers(Box::new(rows))))
    }
}

impl Memory<'_> {
    pub fn read(self, file: &File, collector: &mut Collector) -> Result<(), Problem> {
        let (what, rows) = self.collect(&file.name, file.part, collector)?;
        if rows == 0 {
            return Err(String::from("there are no rows").into());
        }
        collector.preview.get_or_insert_default();
        let layout = format!("{what}, in memory");
        collector.files.push(FileSummary { name: file.name.clone(), part: file.part, layout, rows });
        Ok(())
    }

    /// Hands over the rows, and returns what they hold and how many there were.
    fn collect(self, name: &str, part: Part, collector: &mut Collector) -> Result<(&'static str, u64), Problem> {
        match self {
            Memory::Interactions(rows) => {
                let ratings = collector.ratings()?;
                let rows: Vec<_> = rows.collect();
                let values = if rows.iter().any(|row| row.2.is_some()) { Values::Ratings } else { Values::Absent };
                ratings.start_file(name, part, values)?;
                let mut line = 0;
                let count = each(rows, |(user, item, rating)| {
                    let value = if values == Values::Absent { Some(1.0) } else { finite(rating)? };
                    let (user, item) = (clean_id(user.trim()), clean_id(item.trim()));
                    line += 1;
                    ratings.add(&Interaction { user: &user, item: &item, value, time: None, line })
                });
                Ok(("users and items", count?))
            }
            Memory::Features { names, rows } => {
                let search = collector.search()?;
                let mut width = Some(names.len()).filter(|&width| width > 0);
                search.name_features(names, true)?;
                let count = each(rows, |(query, label, values, document)| {
                    check_features(&values, *width.get_or_insert(values.len()))?;
                    if query.trim().is_empty() {
                        return Err("the query is empty".into());
                    }
                    let label = finite(Some(label))?.unwrap_or(-1.0);
                    search.add(
                        &SearchRow { label, query: query.trim(), document: document.trim() },
                        part,
                        &|features| {
                            features.extend((1..).zip(values.iter().copied()));
                            Ok(())
                        },
                    )
                });
                Ok(("search features", count?))
            }
            Memory::Answers(rows) => {
                let needs_answers = !collector.labels_are_optional;
                let texts = collector.texts()?;
                let count = each(rows, |(question, answer, label)| {
                    let (question, answer) = (question.trim(), answer.trim());
                    if question.is_empty() || answer.is_empty() && needs_answers {
                        texts.skip_row();
                        return Ok(());
                    }
                    let query = texts.question(question, "", part)?;
                    if answer.is_empty() {
                        return Ok(());
                    }
                    let document = texts.answer(answer)?;
                    texts.judge(query, document, finite(label)?)
                });
                Ok(("questions and answers", count?))
            }
        }
    }
}

fn each<Row>(
    rows: impl IntoIterator<Item = Row>,
    mut add: impl FnMut(Row) -> Result<(), String>,
) -> Result<u64, String> {
    rows.into_iter().try_fold(0, |count, row| {
        add(row).map(|()| count + 1).map_err(|message| format!("row {}: {message}", count + 1))
    })
}

/// NaN is a missing value.
fn finite(value: Option<f32>) -> Result<Option<f32>, String> {
    match value.filter(|value| !value.is_nan()) {
        Some(value) if value.is_infinite() => Err("the rating or label is not a finite number".into()),
        value => Ok(value),
    }
}

fn check_features(values: &[f32], width: usize) -> Result<(), String> {
    within(values.len() as u64, LIMITS.features, "features")?;
    if values.len() != width {
        return Err(format!("it has {} features where {width} are expected", values.len()));
    }
    match values.iter().position(|value| value.is_infinite()) {
        Some(column) => Err(format!("feature {} is not a finite number", column + 1)),
        None => Ok(()),
    }
}
