//! Unpacking zip and gzip.

use std::io::{Cursor, Read};

use advir_data::Part;
use advir_data::wording::shortened;
use zip::result::ZipError;

use super::downloads::{SAVE_AS_CSV, choose};
use super::source::{Counted, Source};
use crate::error::{Error, Kind, Result};
use crate::schema::FileSchema;
use crate::stream::{Charset, GZIP, Gunzip, Lines, Meter, check_unpacked};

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

/// The file itself, or each data file in it if it is a zip.
pub(crate) fn entries(source: &mut Source, file: FileSchema, fold: Option<u32>) -> Result<Vec<FileSchema>> {
    if !matches!(source, Source::Zip(..))
        && !matches!(*start_of(&mut source.start(false)?)?, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..])
    {
        return Ok(vec![file]);
    }
    let names: Vec<String> = source.zip()?.0.file_names().map(String::from).collect();
    let entry = |(entry, part): (&str, Part)| FileSchema {
        name: format!("{}/{}", file.name, shortened(entry, 120)),
        entry: Some(entry.into()),
        part: if file.part == Part::Train { part } else { file.part },
        ..file.clone()
    };
    Ok(choose(&names, fold, "archive")?.into_iter().map(entry).collect())
}

/// Hands over the lines of a file or of a zip's entry. `charset` is given the first bytes.
pub(crate) fn open<T>(
    source: &mut Source,
    entry: Option<&str>,
    meter: &mut Meter,
    charset: &dyn Fn(&[u8]) -> Result<Charset>,
    visit: impl FnOnce(&mut Lines) -> Result<T>,
) -> Result<T> {
    let mut source: Box<dyn Read> = match entry {
        None => Box::new(Counted(source.start(meter.is_last)?, meter.stored.clone())),
        Some(entry) => {
            let (archive, count) = source.zip()?;
            count.set(0);
            meter.stored = count.clone();
            let entry = archive.by_name(entry)?;
            check_unpacked(entry.size(), entry.compressed_size())?;
            Box::new(entry)
        }
    };
    let mut start = start_of(&mut source)?;
    if start.starts_with(GZIP) {
        source = Box::new(Gunzip::new(Cursor::new(start).chain(source)));
        start = start_of(&mut source)?;
    }
    let is_marked = |offset: usize, mark| start.get(offset..).is_some_and(|rest| rest.starts_with(mark));
    if let Some((_, _, what, advice)) = FOREIGN.iter().find(|foreign| is_marked(foreign.0, foreign.1)) {
        return Err(Kind::Unsupported.error(format!("this is {what}. {advice}")));
    }
    let charset = charset(&start)?;
    visit(&mut Lines::new(Cursor::new(start).chain(source), charset, meter))
}

fn start_of(source: &mut dyn Read) -> Result<Vec<u8>> {
    let mut start = Vec::new();
    source.take(512).read_to_end(&mut start)?;
    Ok(start)
}

impl From<ZipError> for Error {
    fn from(error: ZipError) -> Self {
        match error {
            ZipError::Io(error) => error.into(),
            ZipError::UnsupportedArchive(reason) => {
                Kind::Unsupported.error(format!("this zip cannot be opened ({reason}). Unpack it first"))
            }
            error => Kind::Damaged.error(format!("the zip is damaged or cut short ({error})")),
        }
    }
}
