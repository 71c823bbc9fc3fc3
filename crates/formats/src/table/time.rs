//! Times as numbers or dates. They only order rows, so a bad one spoils the splits by time and nothing else.

use advir_data::wording::quoted;
use advir_data::{Judgement, Times};

use super::number;

const DAY: f64 = 86_400.0;
const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// What a value may mean: seconds if its day comes first and if its month does. They differ only for `01/02/2024`.
type Readings = [Option<f64>; 2];

/// Reads the times of all rows, and settles the order of day and month from the whole column.
#[derive(Debug, Default)]
pub struct Clock {
    seen: bool,
    problem: Option<String>,
    ruled_out: [bool; 2],
    /// Rows that were read day first while both orders were possible, with their other reading.
    undecided: Vec<(u32, f64)>,
    first_undecided: String,
}

impl Clock {
    /// The time of judgement number `row`, or 0 if it has none.
    pub fn read(&mut self, text: &str, row: usize, file: &str, line: u64) -> f64 {
        self.seen = true;
        if self.problem.is_some() {
            return 0.0;
        }
        let place = || format!("{file}, line {line}: {}", quoted(text));
        let readings = readings(text);
        (0..2).for_each(|order| self.ruled_out[order] |= readings[order].is_none());
        match (readings, self.ruled_out) {
            ([Some(day_first), Some(month_first)], [false, false]) if day_first != month_first => {
                if self.undecided.is_empty() {
                    self.first_undecided = place();
                }
                self.undecided.push((row as u32, month_first));
                day_first
            }
            ([Some(time), _], [false, _]) | ([_, Some(time)], [_, false]) => time,
            _ => {
                self.problem =
                    Some(format!("{} is not a time. Write times as 2024-01-31 12:00 or as seconds", place()));
                0.0
            }
        }
    }

    /// Notes that a file has no times, which makes those of the other files useless.
    pub fn lacks(&mut self, file: &str) {
        self.problem.get_or_insert_with(|| format!("{file} has no column of times"));
    }

    /// `judgements` must still be in the order they were read.
    pub fn finish(self, judgements: &mut [Judgement], may_convert: bool, notes: &mut Vec<String>) -> Times {
        let is_ambiguous = self.ruled_out == [false; 2] && !self.undecided.is_empty();
        let ambiguity =
            || format!("{} may have the day or the month first. Write dates as 2024-01-31", self.first_undecided);
        if !self.seen {
            Times::Absent
        } else if let Some(problem) = self.problem.clone().or_else(|| is_ambiguous.then(ambiguity)) {
            judgements.iter_mut().for_each(|judgement| judgement.time = 0.0);
            notes.push(format!("The times are not used. {problem}."));
            Times::Unusable(problem)
        } else {
            if self.ruled_out[0] {
                self.undecided.iter().for_each(|&(row, time)| judgements[row as usize].time = time);
            }
            notes.extend(may_convert.then(|| convert_units(judgements)).flatten());
            Times::Present
        }
    }
}

/// A Unix time of the years 1995 to 2096 in seconds, from seconds, milliseconds, microseconds or nanoseconds.
pub fn unix_seconds(time: f64) -> Option<f64> {
    [1.0, 1e3, 1e6, 1e9].into_iter().map(|unit| time / unit).find(|seconds| (8e8..4e9).contains(seconds))
}

/// Logs that were joined may count time in different units, or write a day as `20240131`. Returns a note if so.
fn convert_units(judgements: &mut [Judgement]) -> Option<String> {
    let times = || judgements.iter().map(|row| row.time).filter(|&time| time != 0.0);
    let (lowest, highest) = (times().min_by(f64::total_cmp)?, times().max_by(f64::total_cmp)?);
    let day = |time: f64| days_since_1970(time as i64 / 10_000, time as i64 / 100 % 100, time as i64 % 100);
    let of_day = |time: f64| day(time).filter(|_| (1.9e7..2.2e7).contains(&time)).map(|days| days as f64 * DAY);
    let seconds = |time: f64| unix_seconds(time).or_else(|| of_day(time));
    if highest < 20.0 * lowest || !times().all(|time| seconds(time).is_some()) {
        return None;
    }
    judgements.iter_mut().for_each(|row| row.time = seconds(row.time).unwrap_or(0.0));
    Some(format!("The times are in different units, such as {lowest} and {highest}. All were converted to seconds."))
}

/// Whether a value is a date, or a number so large that it is more likely a Unix time than a rating.
pub fn is_time(text: &str) -> bool {
    match number::parse(text) {
        Some(number) => number >= 1e7,
        None => readings(text) != [None; 2],
    }
}

fn readings(text: &str) -> Readings {
    match number::parse(text) {
        Some(number) => [Some(number); 2],
        None => date(&text.to_ascii_lowercase()).unwrap_or_default(),
    }
}

fn date(text: &str) -> Option<Readings> {
    let (day_part, seconds) = match text.find(':') {
        Some(colon) => {
            let before = text[..colon].trim_end_matches(|character: char| character.is_ascii_digit());
            (before.strip_suffix('t').unwrap_or(before), time_of_day(&text[before.len()..])?)
        }
        None => (text, 0.0),
    };
    let fields: Vec<&str> = day_part.split([' ', '-', '/', '.', ',']).filter(|field| !field.is_empty()).collect();
    let &[a, b, c] = fields.as_slice() else { return None };
    let named = |field: &str| MONTHS.iter().position(|name| field.starts_with(name)).map(|index| index as i64 + 1);
    let whole = |field: &str| field.parse::<u16>().ok().map(i64::from);
    let at = |year: &str, month: &str, day: &str| {
        let days = days_since_1970(full_year(whole(year)?), named(month).or(whole(month))?, whole(day)?)?;
        Some(days as f64 * DAY + seconds)
    };
    Some(match () {
        () if a.len() == 4 && whole(a).is_some() => [at(a, b, c); 2],
        () if named(a).is_some() => [at(c, a, b); 2],
        () if named(b).is_some() || day_part.contains('.') => [at(c, b, a); 2],
        () => [at(c, b, a), at(c, a, b)],
    })
}

fn full_year(year: i64) -> i64 {
    match year {
        0..70 => year + 2000,
        70..100 => year + 1900,
        _ => year,
    }
}

/// Seconds since midnight UTC of `13:05`, `1:05:09.5 pm` or `13:05:09+01:00`.
fn time_of_day(text: &str) -> Option<f64> {
    let end = text.find(|character: char| !character.is_ascii_digit() && !":.,".contains(character));
    let (clock, suffix) = text.split_at(end.unwrap_or(text.len()));
    let mut fields = clock.split(':').map(number::parse);
    let (hour, minute, second) = (fields.next()??, fields.next()??, fields.next().unwrap_or(Some(0.0))?);
    let (hour, offset) = match suffix.trim() {
        "" | "z" | "utc" | "gmt" => (hour, 0.0),
        "am" => (hour % 12.0, 0.0),
        "pm" => (hour % 12.0 + 12.0, 0.0),
        zone => {
            let digits = zone.strip_prefix(['+', '-'])?.replace(':', "");
            let number = digits.parse::<u16>().ok()?;
            let minutes = if digits.len() <= 2 { number * 60 } else { number / 100 * 60 + number % 100 };
            (hour, f64::from(minutes) * if zone.starts_with('-') { -60.0 } else { 60.0 })
        }
    };
    (hour <= 24.0 && minute < 60.0 && second < 61.0).then_some(hour * 3600.0 + minute * 60.0 + second - offset)
}

fn days_since_1970(year: i64, month: i64, day: i64) -> Option<i64> {
    // Years that start in March end with the leap day.
    let (year, from_march) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    let days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * from_march + 2) / 5 + day - 719_469;
    ((1..=12).contains(&month) && (1..=31).contains(&day)).then_some(days)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_moment_agree() {
        for text in [
            "1709211909",
            "2024-02-29T13:05:09Z",
            "2024/02/29 14:05:09+01:00",
            "2024-02-29 08:05:09.000 -0500",
            "29.02.2024 13:05:09",
            "29-Feb-24 1:05:09 PM",
            "February 29, 2024 13:05:09 UTC",
        ] {
            assert_eq!(readings(text), [Some(1_709_211_909.0); 2], "{text}");
        }
    }

    #[test]
    fn a_slashed_date_has_each_reading_that_is_possible() {
        assert_eq!(readings("02/01/1970"), [Some(DAY), Some(31.0 * DAY)]);
        assert_eq!(readings("01/13/1970"), [None, Some(12.0 * DAY)]);
        assert_eq!(readings("last week"), [None; 2]);
    }
}
