//! CSV that a spreadsheet opens without running any of it.

/// One value of a row.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cell<'a> {
    /// Quoted and marked as text where that is needed.
    Text(&'a str),
    /// Written with the digits of an `f32` where it is one. Left empty unless it is finite.
    Number(f64),
}

impl<'a> From<&'a str> for Cell<'a> {
    fn from(text: &'a str) -> Self {
        Cell::Text(text)
    }
}

macro_rules! cell_from_number {
    ($($number:ty),*) => {$(
        impl From<$number> for Cell<'_> {
            fn from(number: $number) -> Self {
                Cell::Number(number as f64)
            }
        }
    )*};
}
cell_from_number!(f32, f64, u32, u64, usize);

/// Builds a CSV file. Text that a spreadsheet would take for a formula gets a leading apostrophe.
///
/// ```
/// let mut csv = advir_formats::CsvWriter::new(["title", "score"]);
/// csv.row(["=1+1".into(), (-0.1f32).into()]);
/// assert_eq!(csv.finish(), "title,score\n'=1+1,-0.1\n");
/// ```
#[derive(Debug, Clone, Default)]
pub struct CsvWriter {
    text: String,
}

impl CsvWriter {
    /// A file that begins with these headings.
    pub fn new<'a>(headings: impl IntoIterator<Item = &'a str>) -> Self {
        let mut writer = Self::default();
        writer.row(headings.into_iter().map(Cell::Text));
        writer
    }

    /// Appends a row.
    pub fn row<'a>(&mut self, cells: impl IntoIterator<Item = Cell<'a>>) {
        let fields: Vec<String> = cells.into_iter().map(field).collect();
        self.text.push_str(&fields.join(","));
        self.text.push('\n');
    }

    /// The text of the file.
    pub fn finish(self) -> String {
        self.text
    }
}

fn field(cell: Cell) -> String {
    match cell {
        Cell::Number(number) if !number.is_finite() => String::new(),
        Cell::Number(number) if f64::from(number as f32) == number && number.fract() != 0.0 => {
            (number as f32).to_string()
        }
        Cell::Number(number) => number.to_string(),
        Cell::Text(text) => {
            let text = disarmed(text);
            if text.contains([',', ';', '\t', '"', '\n', '\r']) {
                format!("\"{}\"", text.replace('"', "\"\""))
            } else {
                text
            }
        }
    }
}

/// Marks the start of a formula as text, also after a semicolon or a tab, where some spreadsheets start a new cell.
fn disarmed(text: &str) -> String {
    let mut safe = String::new();
    for piece in text.split_inclusive([';', '\t', '\n', '\r']) {
        let first = piece.chars().find(|&character| !character.is_whitespace() && character != '"');
        if matches!(first.map(advir_data::tokens::narrow), Some('=' | '+' | '-' | '@')) {
            safe.push('\'');
        }
        safe.push_str(piece);
    }
    safe
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_stay_text() {
        for (text, written) in [("=1+1", "'=1+1"), (" @SUM(A1)", "' @SUM(A1)"), ("-2", "'-2"), ("a;=1", "\"a;'=1\"")] {
            assert_eq!(field(text.into()), written);
        }
    }

    #[test]
    fn ordinary_text_and_numbers_are_unchanged() {
        assert_eq!(field("Fox, The \"Red\"".into()), "\"Fox, The \"\"Red\"\"\"");
        assert_eq!(field("Spider-Man".into()), "Spider-Man");
        assert_eq!(field((-0.1f32).into()), "-0.1");
        assert_eq!(field(4_000_000_000u32.into()), "4000000000");
        assert_eq!(field(f64::NAN.into()), "");
    }
}
