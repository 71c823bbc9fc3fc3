//! The Netflix Prize's ratings: a line such as `17:` names a film, and the lines below it hold user, rating and date.
//! Its `movie_titles` has an id, a year and a title on each line, and no quotes around a title with commas.

use super::reader::{for_each_line, preview_of};
use super::{FormatReader, Lines, Problem, Reader, Start, Summary, base_name};
use crate::collect::Interaction;
use crate::parsed::Values;
use crate::table::{number, time};

pub(super) const FORMAT: FormatReader = FormatReader { name: None, recognises, read };
pub(super) const TITLES: FormatReader = FormatReader { name: None, recognises: recognises_titles, read: read_titles };

fn film(text: &str) -> Option<&str> {
    text.trim_end_matches(',').strip_suffix(':').filter(|id| id.parse::<u64>().is_ok())
}

fn cells(text: &str) -> Option<[&str; 3]> {
    let mut cells = text.split(',').map(str::trim);
    Some([cells.next()?, cells.next()?, cells.next()?]).filter(|_| cells.next().is_none())
}

fn recognises(start: &Start, _: &Reader) -> bool {
    let is_rating = |[user, _, date]: [&str; 3]| !user.contains(':') && time::looks_like_time(date);
    start.file.format.is_none()
        && start.rows().next().and_then(film).is_some()
        && start.rows().nth(1).and_then(cells).is_some_and(is_rating)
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

/// A film's id, and its title with the year. A spreadsheet may have added quotes, or commas at the end.
fn titled(text: &str) -> Option<(&str, String)> {
    let (id, rest) = text.split_once(',').filter(|(id, _)| id.parse::<u64>().is_ok())?;
    let (year, title) = rest.trim_end_matches(',').split_once(',')?;
    let inside = title.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let title = inside.map_or_else(|| title.into(), |inside| inside.replace("\"\"", "\""));
    match year.parse::<u16>() {
        Ok(_) if year.len() == 4 => Some((id, format!("{title} ({year})"))),
        _ => number::is_missing(year).then_some((id, title)),
    }
}

fn recognises_titles(start: &Start, _: &Reader) -> bool {
    base_name(&start.file.name).starts_with("movie_titles.") && start.rows().all(|text| titled(text).is_some())
}

fn read_titles(_: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let ratings = reader.collector.ratings()?;
    let rows = for_each_line(lines, &mut |text, _| {
        let (item, title) = titled(text).ok_or("expected a film's id, year and title")?;
        ratings.set_title(item, &title)
    })?;
    Ok(Summary::new("titles, as the Netflix Prize has them", rows))
}
