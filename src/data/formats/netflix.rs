//! The Netflix Prize's ratings: a line such as `17:` names a film, and the lines below it hold user, rating and date.

use super::reader::{for_each_line, preview_of};
use super::{FormatReader, Lines, Problem, Reader, Start, Summary};
use crate::data::collect::Interaction;
use crate::data::parsed::Values;
use crate::data::table::number;

pub(super) const FORMAT: FormatReader = FormatReader { name: None, recognises, read };

fn film(text: &str) -> Option<&str> {
    text.trim_end_matches(',').strip_suffix(':').filter(|id| id.parse::<u64>().is_ok())
}

fn cells(text: &str) -> Option<[&str; 3]> {
    text.split(',').map(str::trim).collect::<Vec<_>>().try_into().ok()
}

fn recognises(start: &Start, _: &Reader) -> bool {
    start.rows().next().and_then(film).is_some() && start.rows().nth(1).and_then(cells).is_some()
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let shown = start.rows().filter_map(cells).map(|row| row.map(String::from));
    reader.show(|| preview_of(["user", "rating", "time"], shown));
    let ratings = reader.collector.ratings()?;
    ratings.start_file(&start.file.name, start.file.part, Values::Ratings)?;
    let (mut item, mut films) = (String::new(), 0);
    let rows = for_each_line(lines, &mut |text, line| {
        if let Some(id) = film(text) {
            (item, films) = (id.into(), films + 1);
            return Ok(());
        }
        let [user, rating, time] = cells(text).ok_or("expected a film, as in \"17:\", or user, rating and date")?;
        ratings.add(&Interaction { user, item: &item, value: number::rating(rating)?, time: Some(time), line })
    })?;
    Ok(Summary::new("ratings, film by film as the Netflix Prize has them", rows - films))
}
