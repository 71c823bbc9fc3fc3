//! NCF's `test.negative`: on each line `(user,item)`, and then the negatives that this test item is ranked among.

use super::adjacency::ids;
use super::reader::for_each_line;
use super::{FormatReader, Lines, Problem, Reader, Start, Summary};
use crate::table::columns::is_code;

pub(super) const FORMAT: FormatReader = FormatReader { name: None, recognises, read };

/// The user, the test item, and the negatives.
fn parse(text: &str) -> Option<(&str, &str, Vec<&str>)> {
    let (pair, rest) = text.trim_start_matches('"').strip_prefix('(')?.split_once(')')?;
    let (user, item) = pair.split_once(',')?;
    let [user, item] = [user, item].map(|id| id.trim().trim_matches('\''));
    (is_code(user) && is_code(item)).then(|| (user, item, ids(rest)))
}

fn recognises(start: &Start, _: &Reader) -> bool {
    let is_pool = |text: &&str| parse(text).is_some_and(|(.., negatives)| negatives.into_iter().all(is_code));
    start.rows().filter(is_pool).count() * 2 > start.rows().count()
}

fn read(_: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let ratings = reader.collector.ratings()?;
    let rows = for_each_line(lines, &mut |text, _| {
        let (user, item, negatives) = parse(text).ok_or("a line of test negatives must start with (user,item)")?;
        ratings.add_pool(user, item, negatives.into_iter())
    })?;
    Ok(Summary::new("test items with their negatives, as NCF writes them", rows))
}
