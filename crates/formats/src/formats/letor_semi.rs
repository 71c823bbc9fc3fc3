//! MQ2008-semi as the paper and IRGAN use it. The files of a fold give the labels and the split. `Large_norm.txt` gives
//! every query's documents and all their features, so that labelled and unlabelled rows are scaled alike.

use std::collections::HashMap;

use advir_data::Part;
use advir_data::wording::counted;

use super::letor::{self, for_each_row, labelled};
use super::{FileFormat, FormatReader, Lines, Problem, Reader, Start, Summary, base_name};
use crate::collect::SearchRow;
use crate::limits::within;
use crate::{LIMITS, PaperData};

pub(super) const FORMAT: FormatReader = FormatReader { name: Some(FileFormat::Letor), recognises, read };

/// For each query, the parts that have it, each with its labels.
#[derive(Default)]
pub(super) struct FoldLabels(HashMap<String, Vec<(Part, LabelsByDocument)>>);

type LabelsByDocument = HashMap<String, f32>;

/// The download has the same rows three times: normalised, raw, and with `NULL` for what is missing.
pub(super) fn has_all_documents(path: &str) -> bool {
    ["large_norm.", "large_min.", "large_null."].iter().any(|start| base_name(path).starts_with(start))
}

fn recognises(start: &Start, reader: &Reader) -> bool {
    reader.fold_labels.is_some() && letor::recognises(start, reader)
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    reader.show(|| letor::preview(start));
    if has_all_documents(&start.file.name) {
        return read_documents(start, lines, reader);
    }
    let (search, part) = (reader.collector.search()?, start.file.part);
    let (labels, mut count) = (&mut reader.fold_labels.get_or_insert_default().0, 0);
    let rows = for_each_row(start, lines, &mut |line| {
        let row = labelled(line)?;
        if row.document.is_empty() {
            return Err("the row needs a comment such as \"#docid = X\", to be found among all documents".into());
        }
        if search.query(row.query, part)?.is_some() {
            let parts = labels.entry(row.query.into()).or_default();
            if parts.last().is_none_or(|last| last.0 != part) {
                parts.push((part, HashMap::new()));
            }
            if let Some((_, documents)) = parts.last_mut().filter(|_| row.label >= 0.0) {
                count += 1;
                within(count, LIMITS.ids, "labels")?;
                documents.insert(row.document.into(), row.label);
            }
        }
        Ok(())
    })?;
    Ok(Summary::new("labels, as LETOR", rows))
}

/// The file's own labels are not used: only those of the fold say what may be trained on.
fn read_documents(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let mut labels = reader.fold_labels.take().unwrap_or_default().0;
    let (search, mut left_out) = (reader.collector.search()?, 0);
    let rows = for_each_row(start, lines, &mut |line| {
        let row = labelled(line)?;
        let Some(parts) = labels.get_mut(row.query) else {
            left_out += 1;
            return Ok(());
        };
        parts.iter_mut().try_for_each(|(part, documents)| {
            let label = documents.remove(row.document).unwrap_or(-1.0);
            search.add(&SearchRow { label, ..row }, *part, &|features| line.features(features))
        })
    })?;
    let mut note = String::from("each query is ranked among all its rows here, with the labels of the other files.");
    if left_out > 0 {
        note.push_str(&format!(" Left out {} of other queries.", counted(left_out, "row")));
    }
    let missing: usize = labels.values().flatten().map(|part| part.1.len()).sum();
    if missing > 0 {
        note.push_str(&format!(" No row was found here for {}.", counted(missing, "labelled document")));
    }
    reader.collector.note(&start.file.name, note);
    if base_name(&start.file.name).starts_with("large_norm.") {
        reader.collector.reading.paper_data = Some(PaperData::Mq2008Semi);
    }
    Ok(Summary::new("search features of all documents, as LETOR", rows))
}
