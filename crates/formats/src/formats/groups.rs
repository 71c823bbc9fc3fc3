//! The sizes of the queries in a file of SVMlight rows, one on each line: LightGBM's `.query` and XGBoost's `.group`.

use advir_data::Part;
use advir_data::wording::{counted, quoted};

use super::reader::for_each_line;
use super::{File, FormatReader, Lines, Problem, Reader, Start, Summary, base_name};
use crate::LIMITS;
use crate::limits::within;

pub(super) const FORMAT: FormatReader = FormatReader { name: None, recognises, read };

const MARKS: [&str; 3] = ["query", "group", "groups"];

/// The words of a file's name, without an extension that says nothing.
fn words_of(path: &str) -> Vec<String> {
    let name = base_name(path);
    let words = name.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !["", "txt", "dat", "csv", "svm", "libsvm"].contains(word)).map(String::from).collect()
}

pub(super) fn is_named_so(path: &str) -> bool {
    let words = words_of(path);
    words.last().is_some_and(|last| MARKS.contains(&&**last))
        || words.first().is_some_and(|first| MARKS[1..].contains(&&**first))
}

pub(super) struct GroupFile {
    pub name: String,
    part: Part,
    sizes: Vec<u32>,
    /// How many groups have been started, and how many rows the last of them still lacks.
    started: usize,
    lacking: u32,
}

impl GroupFile {
    /// Takes the file that goes with some rows: by its name, or else the first of their part.
    pub fn take_for(rows: &File, files: &mut Vec<GroupFile>) -> Option<GroupFile> {
        let stem = |path: &str| words_of(path).into_iter().filter(|word| !MARKS.contains(&&**word)).collect::<Vec<_>>();
        let likeness = |file: &GroupFile| {
            let is_same_part = Part::suggested_by(&file.name) == Part::suggested_by(&rows.name);
            (
                file.name.starts_with(&rows.name),
                stem(&file.name) == stem(&rows.name),
                is_same_part,
                file.part == rows.part,
            )
        };
        let best = (0..files.len()).rev().max_by_key(|&index| likeness(&files[index]))?;
        Some(files.remove(best))
    }

    /// The id of the next row's query. `numbered` counts the queries of all files.
    pub fn next_query(&mut self, numbered: &mut u64) -> Result<String, String> {
        while self.lacking == 0 {
            let too_few = || format!("the group sizes in {} add up to only {}", self.name, self.total());
            self.lacking = *self.sizes.get(self.started).ok_or_else(too_few)?;
            self.started += 1;
            *numbered += 1;
        }
        self.lacking -= 1;
        Ok(numbered.to_string())
    }

    pub fn check_total(&self, rows: u64) -> Result<(), String> {
        if self.sizes.iter().map(|&size| u64::from(size)).sum::<u64>() == rows {
            return Ok(());
        }
        Err(format!(
            "it has {}, but the group sizes in {} add up to {}",
            counted(rows as usize, "row"),
            self.name,
            self.total()
        ))
    }

    fn total(&self) -> String {
        counted(self.sizes.iter().fold(0, |sum: usize, &size| sum.saturating_add(size as usize)), "row")
    }
}

/// NumPy's `savetxt` writes 12 as `1.200000000000000000e+01`.
fn size(text: &str) -> Option<u32> {
    let number: f64 = text.trim_matches(['"', ',', ';']).parse().ok()?;
    (number.fract() == 0.0 && (0.0..4e9).contains(&number)).then_some(number as u32)
}

fn recognises(start: &Start, reader: &Reader) -> bool {
    let has_sizes = start.rows().next().is_some() && start.rows().all(|text| size(text).is_some());
    let is_expected = is_named_so(&start.file.name) && start.rows().next().is_some_and(|text| size(text).is_some());
    is_expected || has_sizes && reader.has_several_files && reader.last_format.is_none()
}

fn read(start: &Start, lines: &mut Lines, reader: &mut Reader) -> Result<Summary, Problem> {
    let mut sizes = Vec::new();
    let rows = for_each_line(lines, &mut |text, _| {
        within(sizes.len() as u64 + 1, LIMITS.ids, "queries")?;
        sizes.push(size(text).ok_or_else(|| format!("the group size {} is not a whole number", quoted(text)))?);
        Ok(())
    })?;
    let file = start.file;
    reader.group_files.push(GroupFile { name: file.name.clone(), part: file.part, sizes, started: 0, lacking: 0 });
    Ok(Summary::new("group sizes", rows))
}
