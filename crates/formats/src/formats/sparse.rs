//! Matrix Market's and KONECT's lists of a sparse matrix's entries: row (the user), column (the item), value and time.
//! Their comments start with `%`.

use advir_data::wording::counted;

use super::reader::{for_each_line, preview_of};
use super::{FormatReader, Lines, Problem, Reader, Start, Summary};
use crate::collect::Interaction;
use crate::parsed::Values;
use crate::table::number;

pub(super) const FORMAT: FormatReader = FormatReader { name: None, recognises, read };

const MATRIX_MARKET: &str = "%%matrixmarket";

/// The words of the first line, which says what kind of matrix follows.
fn banner(start: &Start) -> Vec<String> {
    start.rows().next().unwrap_or_default().split_whitespace().map(str::to_ascii_lowercase).collect()
}

fn recognises(start: &Start, _: &Reader) -> bool {
    start.file.format.is_none()
        && matches!(banner(start).as_slice(), [first, second, ..]
            if first == MATRIX_MARKET || first == "%" && ["bip", "asym", "sym"].contains(&second.as_str()))
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let banner = banner(start);
    let has = |word: &str| banner.iter().any(|other| other == word);
    let has_sizes = has(MATRIX_MARKET);
    if has("sym") || has_sizes && !(has("coordinate") && has("general")) {
        let cause = "this matrix is dense or symmetric. Save it with one line for each user and item";
        return Err(Problem::at(1, cause));
    }
    let entries = start.rows().filter(|text| !text.starts_with('%')).skip(usize::from(has_sizes));
    let width = entries.clone().next().map_or(2, |text| text.split_whitespace().count().max(2));
    let cells = |text: &str| [0, 1, 2, 3].map(|cell| text.split_whitespace().nth(cell).unwrap_or_default().to_owned());
    reader.show(|| preview_of(["user", "item", "rating", "time"], entries.map(cells)));
    let ratings = reader.collector.ratings()?;
    let values = match width {
        2 => Values::Absent,
        _ if has("posweighted") => Values::Grades,
        _ => Values::Ratings,
    };
    ratings.start_file(&start.file.name, start.file.part, values)?;
    let (mut promised, mut rows) = (None, 0);
    for_each_line(lines, &mut |text, line| {
        let cells: Vec<&str> = text.split_whitespace().collect();
        if text.starts_with('%') {
            Ok(())
        } else if has_sizes && promised.is_none() {
            let count = cells.get(2).and_then(|count| count.parse::<usize>().ok());
            promised = Some(count.ok_or("expected the numbers of rows, columns and entries")?);
            Ok(())
        } else if cells.len() == width {
            rows += 1;
            let value = cells.get(2).map_or(Ok(Some(1.0)), |value| number::rating(value))?;
            ratings.add(&Interaction { user: cells[0], item: cells[1], value, time: cells.get(3).copied(), line })
        } else {
            Err(format!("the entry has {} where {width} are expected", counted(cells.len(), "value")))
        }
    })?;
    if let Some(promised) = promised.filter(|&promised| promised != rows && !reader.is_preview) {
        return Err(format!("the file promises {}, but has {rows}. Is it whole?", counted(promised, "entry")).into());
    }
    Ok(Summary::new("a sparse matrix, with a row for each user", rows as u64))
}
