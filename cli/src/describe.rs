//! `advir describe`: what the reader understands of some files.

use std::path::PathBuf;

use advir::{Error, Result};
use advir_formats::{Description, FileSchema, Format, Preview, Reason, Schema};
use clap::Args;
use serde::Serialize;

use crate::common;
use crate::source::SourceArgs;

#[derive(Debug, Clone, Args)]
pub struct DescribeArgs {
    /// The files to read, as for --train
    #[arg(value_name = "FILE", conflicts_with = "data")]
    files: Vec<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: SourceArgs,
}

#[derive(Serialize)]
struct Report {
    #[serde(flatten)]
    description: Description,
    /// The positives in each part; absent where the data cannot be split.
    split: Option<Positives>,
    columns: Vec<ColumnReport>,
}

/// One column or JSON key of a file.
#[derive(Serialize)]
struct ColumnReport {
    file: String,
    /// From 1.
    number: usize,
    name: String,
    role: &'static str,
    reason: Reason,
}

impl ColumnReport {
    fn all(file: &FileSchema) -> impl Iterator<Item = Self> {
        file.columns.iter().enumerate().map(|(at, column)| Self {
            file: file.name.clone(),
            number: at + 1,
            name: file.label(at),
            role: file.content.name_of(column.role),
            reason: column.reason,
        })
    }
}

#[derive(Serialize)]
struct Positives {
    train: usize,
    valid: usize,
    test: usize,
}

pub fn run(args: &DescribeArgs) -> Result<()> {
    let mut source = args.source.clone();
    source.train.extend_from_slice(&args.files);
    let (parsed, options) = source.read()?;
    let mut description = parsed.describe(&options);
    let split = match parsed.dataset(&options).map_err(Error::from) {
        Ok(data) => {
            description.notes = data.notes().to_vec();
            Some(Positives { train: data.train().count(), valid: data.valid().count(), test: data.test().count() })
        }
        Err(error @ Error::Usage(_)) => return Err(error),
        Err(error) => {
            description.notes.push(format!("These data cannot be trained on as they are: {error}."));
            None
        }
    };
    let columns = parsed.schema().into_iter().flat_map(Schema::tables).flat_map(ColumnReport::all).collect();
    let report = Report { description, split, columns };
    common::print(&if args.json { common::to_json(&report) } else { in_words(&report) })
}

fn in_words(Report { description, split, columns }: &Report) -> String {
    let (queries, documents) = match description.format {
        Format::Interactions => ("users", "items"),
        Format::Letor => ("queries", "documents"),
        Format::Pairs => ("questions", "answers"),
    };
    let mut lines: Vec<String> =
        description.files.iter().map(|file| format!("{}: {} rows of {}", file.name, file.rows, file.layout)).collect();
    lines.push(String::new());
    let mut fact = |name: &str, value: String| lines.push(format!("{name:<11}{value}"));
    fact(queries, description.queries.to_string());
    fact(documents, description.documents.to_string());
    if description.features > 0 {
        fact("features", description.features.to_string());
    }
    let rule = description.threshold.map_or("every row".into(), |threshold| format!("{threshold} and up"));
    fact("positives", format!("{} ({rule})", description.positives));
    if let Some(Positives { train, valid, test }) = split {
        fact("split", format!("{train} for training, {valid} for validation, {test} for testing"));
    }
    lines.push(String::new());
    lines.extend(table(&description.preview));
    lines.extend(roles(columns));
    lines.extend((!description.notes.is_empty()).then(String::new));
    lines.extend(description.notes.iter().map(|note| format!("note: {note}")));
    lines.join("\n")
}

/// Every column with its role. Long runs of columns that are alike, as in a matrix, take one line.
fn roles(columns: &[ColumnReport]) -> Vec<String> {
    const LONG_RUN: usize = 20;
    let mut lines = Vec::new();
    for columns in columns.chunk_by(|a, b| a.number < b.number) {
        let row = |run: &[ColumnReport]| {
            let (first, last) = (&run[0], &run[run.len() - 1]);
            let span = |first: String, last: String| if run.len() > 1 { format!("{first} to {last}") } else { first };
            let (numbers, names) =
                (span(first.number.to_string(), last.number.to_string()), span(first.name.clone(), last.name.clone()));
            vec![numbers, names, first.role.into(), first.reason.words().into()]
        };
        let runs = columns.chunk_by(|a, b| (a.role, a.reason) == (b.role, b.reason) && a.role != "unused");
        let rows = runs.flat_map(|run| run.chunks(if run.len() > LONG_RUN { run.len() } else { 1 })).map(row).collect();
        let headings = ["column", &format!("of {}", columns[0].file), "role", "why"].map(String::from).to_vec();
        lines.push(String::new());
        lines.extend(table(&Preview { headings, rows, columns: None }));
    }
    lines.extend((!columns.is_empty()).then(|| "To give a column another role, add --column NAME=ROLE.".into()));
    lines
}

fn table(preview: &Preview) -> Vec<String> {
    let rows = || std::iter::once(&preview.headings).chain(&preview.rows);
    let width = |column: usize| rows().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let line = |row: &Vec<String>| {
        let cells: Vec<_> = row.iter().enumerate().map(|(column, cell)| format!("{cell:<0$}", width(column))).collect();
        cells.join("  ").trim_end().to_owned()
    };
    rows().map(line).collect()
}
