//! Files of LETOR, MSLR and SVMlight rows. Rows without a `qid` take their queries from a file of group sizes.

use advir_data::Task;

use super::groups::GroupFile;
use super::letor_line::{Line, is_title, resembles};
use super::reader::preview_of;
use super::{FileFormat, FormatReader, Lines, Problem, Reader, Start, Summary};
use crate::Preview;
use crate::collect::SearchRow;

pub(super) const FORMAT: FormatReader = FormatReader { name: Some(FileFormat::Letor), recognises, read };

const NO_LABEL: &str = "a row must start with its label, as in \"1 qid:7 1:0.5\"";
const NO_QUERY: &str = "the label must be followed by the query, as in \"1 qid:7 1:0.5\". \
    For rows without one, add the file of group sizes, named like this file with .query or .group at the end";

/// Whether a file's first lines are mostly LETOR rows.
pub(super) fn recognises(start: &Start, reader: &Reader) -> bool {
    let is_row =
        |text: &&str| resembles(text) || reader.collector.labels_are_optional && resembles(&format!("0 {text}"));
    let rows = || start.rows().filter(is_row);
    let count = rows().count();
    start.may_be(Task::Search)
        && (count > 0 && count * 2 >= start.rows().count() || rows().any(|text| text.contains("qid:")))
}

pub(super) fn preview(start: &Start) -> Preview {
    let cells = |line: Line| {
        let mut features = Vec::new();
        line.features(&mut features).ok()?;
        let shown = |&(index, value): &(u32, f32)| {
            if value.is_nan() { format!("{index}:NULL") } else { format!("{index}:{value}") }
        };
        let features: Vec<String> = features.iter().take(20).map(shown).collect();
        let label = line.label.map(|label| label.to_string()).unwrap_or_default();
        Some([label, line.query.unwrap_or_default().into(), line.document.into(), features.join(" ")])
    };
    let rows = start.rows().filter_map(|text| cells(Line::parse(text).ok()??));
    preview_of(["label", "query", "document", "features"], rows)
}

/// Visits each row, and returns how many there were. Lines of words above the first row are a title.
pub(super) fn for_each_row(
    start: &Start,
    lines: &mut Lines,
    visit: &mut dyn FnMut(&Line) -> Result<(), String>,
) -> Result<u64, Problem> {
    let title_lines = start.head.iter().take_while(|text| is_title(text)).count() as u64;
    let mut rows = 0;
    lines.for_each(&mut |text, number| {
        let located = |message| Problem::at(number, message);
        if number > title_lines
            && let Some(line) = Line::parse(text).map_err(located)?
        {
            rows += 1;
            visit(&line).map_err(located)?;
        }
        Ok(())
    })?;
    Ok(rows)
}

/// A row that must have its own label and query.
pub(super) fn labelled<'a>(line: &Line<'a>) -> Result<SearchRow<'a>, String> {
    Ok(SearchRow { label: line.label.ok_or(NO_LABEL)?, query: line.query.ok_or(NO_QUERY)?, document: line.document })
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    reader.show(|| preview(start));
    let has_no_queries = start.rows().filter_map(|text| Line::parse(text).ok()?).all(|line| line.query.is_none());
    let mut groups = has_no_queries.then(|| GroupFile::take_for(start.file, &mut reader.group_files)).flatten();
    let labels_are_optional = reader.collector.labels_are_optional;
    let (search, numbered) = (reader.collector.search()?, &mut reader.numbered_queries);
    let rows = for_each_row(start, lines, &mut |line| {
        let number = groups.as_mut().map(|groups| groups.next_query(numbered)).transpose()?;
        let query = number.as_deref().or(line.query);
        let row = match labels_are_optional {
            true => SearchRow { label: -1.0, query: query.unwrap_or("1"), document: line.document },
            false => labelled(&Line { query, ..*line })?,
        };
        search.add(&row, start.file.part, &|features| line.features(features))
    })?;
    match groups {
        Some(groups) => {
            groups.check_total(rows)?;
            Ok(Summary::new("search features, as SVMlight with group sizes", rows))
        }
        None => Ok(Summary::new("search features, as LETOR", rows)),
    }
}
