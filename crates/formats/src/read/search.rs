//! Search rows: a table of features, and the files of LETOR, MSLR and SVMlight.

use std::collections::HashMap;

use advir_data::Part;
use advir_data::wording::{counted, quoted};

use super::letor_line::{Line, is_title};
use super::rows::{cell, for_each_row, id};
use crate::collect::{Collector, SearchRow};
use crate::error::{Control, Kind, Result};
use crate::input::downloads::is_named;
use crate::limits::{LIMITS, within};
use crate::reading::PaperData;
use crate::schema::{Column, FileSchema, Reason, Role};
use crate::stream::Lines;
use crate::table::number;

pub fn table(file: &FileSchema, lines: &mut Lines, collector: &mut Collector) -> Result<u64> {
    let [query, label, document, title] =
        [Role::Query, Role::Rating, Role::Document, Role::Title].map(|role| file.column(role));
    let is_feature =
        |column: &Column| column.role == Role::Feature || (column.role, column.reason) == (Role::Document, Reason::Ids);
    let features: Vec<usize> = (0..file.columns.len()).filter(|&at| is_feature(&file.columns[at])).collect();
    let label = label.filter(|_| collector.needs_labels());
    let has_headings = file.columns.iter().any(|column| !column.heading.is_empty());
    let name = |&at: &usize| if has_headings { file.columns[at].heading.clone() } else { format!("Column {}", at + 1) };
    let search = collector.search()?;
    search.name_features(features.iter().map(name).collect(), has_headings)?;
    for_each_row(lines, file, [query, label, features.last().copied()], &mut |row| {
        let entry = SearchRow {
            label: label.map_or(Ok(None), |column| number::rating(row.get(column)))?.unwrap_or(-1.0),
            query: &query.map_or(Ok("1".into()), |column| id(row, column, "query"))?,
            document: cell(row, document),
            title: cell(row, title),
        };
        search.add(&entry, file.part, &|values| {
            for (&column, index) in features.iter().zip(1..) {
                let error = || {
                    let (value, name) = (quoted(row.get(column)), file.quoted(column));
                    let message = format!(
                        "the value {value} in {name} is not a finite number. Correct it, or mark the column as unused"
                    );
                    Kind::Malformed.error(message).settled_by(&[Control::Role])
                };
                values.push((index, number::feature(row.get(column)).ok_or_else(error)?));
            }
            Ok(())
        })
    })
}

/// Visits each row, and returns how many there were. Lines of words above the first row are a title.
fn for_each_line(lines: &mut Lines, visit: &mut dyn FnMut(&Line) -> Result<()>) -> Result<u64> {
    let mut rows = 0;
    lines.for_each(&mut |text, _| match rows == 0 && is_title(text) {
        true => Ok(()),
        false => Line::parse(text)?.iter().inspect(|_| rows += 1).try_for_each(&mut *visit),
    })?;
    Ok(rows)
}

/// A row that must have its own label and query.
fn labelled<'a>(line: &Line<'a>) -> Result<SearchRow<'a>> {
    let label = line.label.ok_or("a row must start with its label, as in \"1 qid:7 1:0.5\"")?;
    let query = line.query.ok_or(
        "the label must be followed by the query, as in \"1 qid:7 1:0.5\". For rows without one, add the file of group \
         sizes, named like this file with .query or .group at the end",
    )?;
    Ok(SearchRow { label, query, document: line.document, title: "" })
}

/// Rows without a `qid` take their queries from `groups`. `numbered` counts such queries in all files.
pub fn letor(
    file: &FileSchema,
    groups: Option<Groups>,
    numbered: &mut u64,
    lines: &mut Lines,
    collector: &mut Collector,
) -> Result<u64> {
    let (needs_labels, search) = (collector.needs_labels(), collector.search()?);
    let Groups { name, sizes } = groups.unwrap_or_default();
    let total: u64 = sizes.iter().map(|&size| u64::from(size)).sum();
    let mismatch = |start: &str| {
        Kind::Mismatch.error(format!("{start}the group sizes in {name} add up to {}", counted(total as usize, "row")))
    };
    let mut queries =
        sizes.iter().zip(*numbered + 1..).flat_map(|(&size, query)| (0..size).map(move |_| query.to_string()));
    let rows = for_each_line(lines, &mut |line| {
        let number = (!sizes.is_empty())
            .then(|| queries.next().ok_or_else(|| mismatch("this row is one too many: ")))
            .transpose()?;
        let query = number.as_deref().or(line.query);
        let line = if needs_labels {
            Line { query, ..*line }
        } else {
            Line { label: Some(-1.0), query: query.or(Some("1")), ..*line }
        };
        search.add(&labelled(&line)?, file.part, &|features| line.features(features))
    })?;
    *numbered += sizes.len() as u64;
    if rows < total { Err(mismatch(&format!("it has {}, but ", counted(rows as usize, "row")))) } else { Ok(rows) }
}

/// The number of rows of each query: LightGBM's `.query` and XGBoost's `.group`.
#[derive(Default)]
pub struct Groups {
    name: String,
    sizes: Vec<u32>,
}

/// NumPy's `savetxt` writes 12 as `1.200000000000000000e+01`.
pub fn group_size(text: &str) -> Option<u32> {
    let number: f64 = text.trim_matches(['"', ',', ';']).parse().ok()?;
    (number.fract() == 0.0 && (0.0..4e9).contains(&number)).then_some(number as u32)
}

impl Groups {
    pub fn read(&mut self, file: &FileSchema, lines: &mut Lines) -> Result<u64> {
        self.name.clone_from(&file.name);
        lines.for_each_filled(0, &mut |text, _| {
            self.sizes.push(
                group_size(text).ok_or_else(|| format!("the group size {} is not a whole number", quoted(text)))?,
            );
            within(self.sizes.len() as u64, LIMITS.ids, "queries")
        })
    }
}

/// MQ2008-semi as the paper and IRGAN use it. The files of a fold give the labels and the split. `Large_norm.txt` gives
/// every query's documents and all their features, so that labelled and unlabelled rows are scaled alike.
#[derive(Default)]
pub struct FoldLabels(HashMap<String, Vec<(Part, LabelsByDocument)>>);

type LabelsByDocument = HashMap<String, f32>;

impl FoldLabels {
    pub fn read(&mut self, file: &FileSchema, lines: &mut Lines, collector: &mut Collector) -> Result<u64> {
        let (search, mut count) = (collector.search()?, 0);
        for_each_line(lines, &mut |line| {
            let row = labelled(line)?;
            if row.document.is_empty() {
                return Err("the row needs a comment such as \"#docid = X\", to be found among all documents".into());
            }
            if search.query(row.query, file.part)?.is_some() {
                let parts = self.0.entry(row.query.into()).or_default();
                if parts.last().is_none_or(|last| last.0 != file.part) {
                    parts.push((file.part, HashMap::new()));
                }
                if let Some((_, documents)) = parts.last_mut().filter(|_| row.label >= 0.0) {
                    count += 1;
                    documents.insert(row.document.into(), row.label);
                }
            }
            within(count, LIMITS.ids, "labels")
        })
    }

    /// The file's own labels are not used: only those of the fold say what may be trained on.
    pub fn read_documents(mut self, file: &FileSchema, lines: &mut Lines, collector: &mut Collector) -> Result<u64> {
        let (search, mut left_out) = (collector.search()?, 0);
        let rows = for_each_line(lines, &mut |line| {
            let row = labelled(line)?;
            let parts = self.0.get_mut(row.query);
            left_out += usize::from(parts.is_none());
            parts.into_iter().flatten().try_for_each(|(part, documents)| {
                let label = documents.remove(row.document).unwrap_or(-1.0);
                search.add(&SearchRow { label, ..row }, *part, &|features| line.features(features))
            })
        })?;
        let missing: usize = self.0.values().flatten().map(|part| part.1.len()).sum();
        let mut note =
            String::from("each query is ranked among all its rows here, with the labels of the other files.");
        note.extend((left_out > 0).then(|| format!(" Left out {} of other queries.", counted(left_out, "row"))));
        note.extend(
            (missing > 0).then(|| format!(" No row was found here for {}.", counted(missing, "labelled document"))),
        );
        collector.note(file, note);
        collector.paper_data = is_named(&file.name, "large_norm.*").then_some(PaperData::Mq2008Semi);
        Ok(rows)
    }
}
