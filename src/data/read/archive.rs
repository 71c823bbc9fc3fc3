//! Unpacking gzip and zip, and choosing the files of an archive that hold the data.

use std::io::{BufReader, Cursor, Read, Seek};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;
use zip::result::ZipError;

use super::collector::Collector;
use super::lines::Lines;
use super::meter::{Meter, check_unpacked};
use super::{Input, Problem};
use crate::Result;
use crate::data::Part;
use crate::data::wording::shortened;

const GZIP: &[u8] = b"\x1f\x8b";
const UNPACK_IT: &str = "Unpack it first: only zip and gzip are read directly";
const SAVE_AS_CSV: &str = "Save it as CSV";

/// Formats that are not read: the offset and bytes that mark them, what they are, and what to do.
const FOREIGN: &[(usize, &[u8], &str, &str)] = &[
    (0, b"Rar!\x1a", "a RAR archive", UNPACK_IT),
    (0, b"7z\xbc\xaf", "a 7z archive", UNPACK_IT),
    (4, b"1AY&SY", "compressed with bzip2", UNPACK_IT),
    (0, b"\xfd7zXZ", "compressed with xz", UNPACK_IT),
    (0, b"\x28\xb5\x2f\xfd", "compressed with Zstandard", UNPACK_IT),
    (257, b"ustar\0", "a tar archive", UNPACK_IT),
    (257, b"ustar  \0", "a tar archive", UNPACK_IT),
    (0, b"PK\x03\x04", "a zip inside another archive", "Unpack the outer one first"),
    (0, b"\xd0\xcf\x11\xe0", "an Excel workbook or another Office file", SAVE_AS_CSV),
    (0, b"PAR1\x15", "a Parquet file", SAVE_AS_CSV),
    (0, b"SQLite format", "an SQLite database", SAVE_AS_CSV),
    (0, b"%PDF-", "a PDF", "Give the data as a text file"),
    (8, b"{\"__metadata__\"", "a saved run", "Open it as a run, not as data"),
];

/// Hands the collector the text of a file, or of each data file in an archive.
pub(super) fn unpack(input: Input, meter: &mut Meter, collector: &mut Collector) -> Result<()> {
    let in_file = |problem: Problem| problem.in_file(&input.name);
    let mut source = meter.watch(input.source);
    let start = start_of(&mut source).map_err(in_file)?;
    if start.starts_with(b"PK\x03\x04") || start.starts_with(b"PK\x05\x06") {
        return unzip(&input.name, input.part, BufReader::new(source), meter, collector);
    }
    read_stream(&input.name, input.part, &mut Cursor::new(start).chain(source), meter, collector).map_err(in_file)
}

fn start_of(source: &mut dyn Read) -> std::result::Result<Vec<u8>, Problem> {
    let mut start = Vec::new();
    source.take(512).read_to_end(&mut start)?;
    Ok(start)
}

fn read_stream(
    name: &str,
    part: Part,
    source: &mut dyn Read,
    meter: &mut Meter,
    collector: &mut Collector,
) -> std::result::Result<(), Problem> {
    let mut source: Box<dyn Read + '_> = Box::new(source);
    let mut start = start_of(&mut source)?;
    if start.starts_with(GZIP) {
        source = Box::new(MultiGzDecoder::new(Cursor::new(start).chain(source)));
        start = start_of(&mut source)?;
    }
    let is_marked = |offset: usize, mark| start.get(offset..).is_some_and(|rest| rest.starts_with(mark));
    if let Some((_, _, what, advice)) = FOREIGN.iter().find(|foreign| is_marked(foreign.0, foreign.1)) {
        return Err(format!("this is {what}. {advice}").into());
    }
    let mut lines = Lines::new(start, source, collector.options.encoding, meter)?;
    collector.add(name, part, &mut lines)
}

fn unzip(name: &str, part: Part, source: impl Read + Seek, meter: &mut Meter, collector: &mut Collector) -> Result<()> {
    let mut archive = ZipArchive::new(source).map_err(|error| zip_problem(error).in_file(name))?;
    let entries: Vec<String> = archive.file_names().map(String::from).collect();
    let chosen = choose(&entries, collector.options.fold).map_err(|message| Problem::from(message).in_file(name))?;
    for entry_part in Part::ALL {
        for (entry, _) in chosen.iter().filter(|chosen| chosen.1 == entry_part) {
            let label = format!("{name}/{}", shortened(entry, 120));
            let mut file = archive.by_name(entry).map_err(|error| zip_problem(error).in_file(&label))?;
            let part = if part == Part::Train { entry_part } else { part };
            check_unpacked(file.size(), file.compressed_size())
                .and_then(|()| read_stream(&label, part, &mut file, meter, collector))
                .map_err(|problem| problem.in_file(&label))?;
        }
    }
    Ok(())
}

fn zip_problem(error: ZipError) -> Problem {
    match error {
        ZipError::Io(error) => error.into(),
        ZipError::UnsupportedArchive(reason) => format!("this zip cannot be opened ({reason}). Unpack it first").into(),
        error => format!("the zip is damaged or cut short ({error})").into(),
    }
}

fn folder(path: &str) -> &str {
    path.rsplit_once(['/', '\\']).map_or("", |(folder, _)| folder)
}

/// A path's last part in lower case, without `.gz`.
fn base(path: &str) -> String {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path).to_ascii_lowercase();
    name.strip_suffix(".gz").unwrap_or(&name).to_owned()
}

fn may_hold_data(path: &str) -> bool {
    const STARTS: [&str; 7] = [".", "readme", "license", "licence", "checksums", "thumbs.db", "desktop.ini"];
    const ENDS: [&str; 9] = [".md", ".pdf", ".html", ".doc", ".docx", ".sh", ".pl", ".py", ".png"];
    let name = base(path);
    !(name.is_empty()
        || path.starts_with("__MACOSX")
        || STARTS.iter().any(|start| name.starts_with(start))
        || ENDS.iter().any(|end| name.ends_with(end)))
}

/// The entries to read, each with its part.
fn choose(entries: &[String], fold: Option<u32>) -> std::result::Result<Vec<(&str, Part)>, String> {
    if entries.iter().any(|entry| entry == "[Content_Types].xml" || entry == "content.xml") {
        return Err(format!("this is a spreadsheet workbook or another office file. {SAVE_AS_CSV}"));
    }
    let mut files: Vec<&str> = entries.iter().map(String::as_str).filter(|path| may_hold_data(path)).collect();
    let is_titles = |path: &str| {
        let name = base(path);
        name.ends_with(".item") || name.starts_with("movies.") || name.starts_with("items.")
    };
    let is_ratings = |path: &str| {
        let name = base(path);
        name == "u.data" || name.ends_with(".inter") || name.starts_with("ratings.")
    };
    if files.iter().any(|path| is_ratings(path)) {
        files.retain(|path| is_ratings(path) || is_titles(path));
    } else if files.iter().any(|path| base(folder(path)) == "fold1") {
        let wanted = format!("fold{}", fold.unwrap_or(1));
        files.retain(|path| base(folder(path)) == wanted && Part::suggested_by(path).is_some());
        if files.iter().any(|path| path.contains("QueryLevelNorm")) {
            files.retain(|path| path.contains("QueryLevelNorm"));
        }
        if files.is_empty() {
            return Err(format!("the archive has no training or test file in a folder {wanted}"));
        }
    }
    let first = *files.first().ok_or("the archive holds no data file")?;
    let is_split = files.iter().any(|path| Part::suggested_by(path) == Some(Part::Train));
    let part = |path| Part::suggested_by(path).filter(|_| is_split).unwrap_or_default();
    if let Some(other) = files.iter().find(|path| folder(path) != folder(first) && part(path) == part(first)) {
        return Err(format!(
            "the archive holds several data sets, such as {} and {}. Unpack it and choose one",
            shortened(first, 120),
            shortened(other, 120)
        ));
    }
    Ok(files.iter().map(|&path| (path, part(path))).collect())
}
