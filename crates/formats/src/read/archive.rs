//! Unpacking gzip and zip.

use std::collections::HashSet;
use std::io::{BufReader, Cursor, Read, Seek};

use advir_data::wording::shortened;
use advir_data::{Part, Result};
use zip::ZipArchive;
use zip::result::ZipError;

use super::Input;
use super::choice::{SAVE_AS_CSV, choose};
use super::input::Content;
use crate::formats::{File, Reader, order_of_reading};
use crate::stream::{GZIP, Gunzip, Lines, Meter, Problem, check_unpacked, read_up_to};

const UNPACK_IT: &str = "Unpack it first: only zip and gzip are read directly";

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

/// Hands the reader the text of a file, or of each data file in an archive.
pub(super) fn unpack(input: Input, meter: &mut Meter, reader: &mut Reader) -> Result<()> {
    let file = File { name: input.name, part: input.part, format: input.format };
    let in_file = |problem: Problem| problem.in_file(&file.name);
    let mut source = match input.content {
        Content::Bytes(source) => meter.watch(source),
        Content::Memory(rows) => return rows.read(&file, &mut reader.collector).map_err(in_file),
    };
    let start = start_of(&mut source).map_err(in_file)?;
    if start.starts_with(b"PK\x03\x04") || start.starts_with(b"PK\x05\x06") {
        return unzip(&file, BufReader::new(source), meter, reader);
    }
    read_stream(&file, &mut Cursor::new(start).chain(source), meter, reader).map_err(in_file)
}

fn start_of(source: &mut dyn Read) -> std::result::Result<Vec<u8>, Problem> {
    let mut start = Vec::new();
    read_up_to(source, &mut start, 512)?;
    Ok(start)
}

fn read_stream(
    file: &File,
    source: &mut dyn Read,
    meter: &mut Meter,
    reader: &mut Reader,
) -> std::result::Result<(), Problem> {
    let mut source: Box<dyn Read + '_> = Box::new(source);
    let mut start = start_of(&mut source)?;
    if start.starts_with(GZIP) {
        source = Box::new(Gunzip::new(Cursor::new(start).chain(source)));
        start = start_of(&mut source)?;
    }
    let is_marked = |offset: usize, mark| start.get(offset..).is_some_and(|rest| rest.starts_with(mark));
    if let Some((_, _, what, advice)) = FOREIGN.iter().find(|foreign| is_marked(foreign.0, foreign.1)) {
        return Err(format!("this is {what}. {advice}").into());
    }
    reader.read(file, &mut Lines::new(start, source, reader.collector.options.encoding, meter)?)
}

fn unzip(zip: &File, source: impl Read + Seek, meter: &mut Meter, reader: &mut Reader) -> Result<()> {
    let mut archive = ZipArchive::new(source).map_err(|error| zip_problem(error).in_file(&zip.name))?;
    let entries: Vec<String> = archive.file_names().map(String::from).collect();
    let mut chosen = choose(&entries, reader.collector.options.fold, "archive")
        .map_err(|message| Problem::from(message).in_file(&zip.name))?;
    let wanted: HashSet<&str> = chosen.iter().map(|chosen| chosen.0).collect();
    for index in (0..entries.len()).filter(|&index| !wanted.contains(entries[index].as_str())) {
        meter.skip(archive.by_index_raw(index).map_or(0, |file| file.compressed_size()));
    }
    reader.expect(chosen.iter().map(|chosen| chosen.0));
    chosen.sort_by_key(|&(entry, part)| order_of_reading(entry, part));
    for (entry, part) in chosen {
        let part = if zip.part == Part::Train { part } else { zip.part };
        let file = File { name: format!("{}/{}", zip.name, shortened(entry, 120)), part, format: zip.format };
        let mut source = archive.by_name(entry).map_err(|error| zip_problem(error).in_file(&file.name))?;
        check_unpacked(source.size(), source.compressed_size())
            .and_then(|()| read_stream(&file, &mut source, meter, reader))
            .map_err(|problem| problem.in_file(&file.name))?;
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
