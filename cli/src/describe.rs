//! `advir describe`: what the reader understands of some files.

use std::path::PathBuf;

use advir::{Error, Result};
use advir_formats::{Description, Format, Preview};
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
    let split = match parsed.dataset(&options) {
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
    let report = Report { description, split };
    common::print(&if args.json { common::to_json(&report) } else { in_words(&report) })
}

fn in_words(Report { description, split }: &Report) -> String {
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
    lines.extend((!description.notes.is_empty()).then(String::new));
    lines.extend(description.notes.iter().map(|note| format!("note: {note}")));
    lines.join("\n")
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
