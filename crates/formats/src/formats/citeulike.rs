//! CiteULike's `users.dat`: on each line the number of a user's items, and then the items. Users are numbered from 0.

use advir_data::Task;
use advir_data::wording::{counted, quoted};

use super::adjacency::{ids, read_lists};
use super::{FileFormat, FormatReader, Lines, Problem, Reader, Start, Summary};

pub(super) const FORMAT: FormatReader = FormatReader { name: Some(FileFormat::Citeulike), recognises, read };

fn starts_with_its_count(ids: &[&str]) -> bool {
    ids.first().is_some_and(|count| count.parse() == Ok(ids.len() - 1))
}

/// Lines of one length could be a table about one user, unless an earlier file has shown otherwise.
fn recognises(start: &Start, reader: &Reader) -> bool {
    let rows: Vec<Vec<&str>> = start.rows().map(ids).filter(|ids| !ids.is_empty()).collect();
    let is_ragged = rows.iter().any(|row| row.len() != rows[0].len());
    let are_many = rows.len() > 20 && rows[0].len() > 1 && start.rows().all(|text| !text.contains([',', '\t']));
    let is_free = start.may_be(Task::Recommendation) && !start.has_chosen_columns();
    is_free
        && rows.iter().all(|row| starts_with_its_count(row) && row.iter().all(|id| id.parse::<u64>().is_ok()))
        && (is_ragged || are_many || reader.last_format == Some(FileFormat::Citeulike))
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let rows = read_lists(start, lines, reader, 0, |ids, row| match starts_with_its_count(ids) {
        true => Ok(row.to_string()),
        false => Err(format!("the line starts with {}, but lists {}", quoted(ids[0]), counted(ids.len() - 1, "item"))),
    })?;
    Ok(Summary::new("users with their items, as CiteULike's counted lists", rows))
}
