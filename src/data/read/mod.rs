//! The streaming reader: bytes are unpacked, decoded into lines, recognised by their start, and collected.

mod archive;
mod cells;
mod choice;
mod collector;
mod encoding;
mod feature_table;
mod forecast;
mod headings;
mod input;
mod layout;
mod letor;
mod letor_line;
mod lines;
mod matrix;
mod meter;
mod number;
mod pairs;
mod ratings;
mod roles;
mod table;
mod time;

use std::ops::ControlFlow;

use collector::Collector;
pub use input::Input;
use meter::Meter;
pub use meter::Progress;

use super::{Dataset, Options, Parsed, Preview};
use crate::{Error, Result};

/// Reads files and splits their labels.
pub fn load(inputs: Vec<Input>, options: &Options) -> Result<Dataset> {
    read(inputs, options, |_| ControlFlow::Continue(()))?.dataset(options)
}

/// Reads files of any supported format, which is recognised from their content.
///
/// `progress` is called several times for each megabyte, and cancels the reading by returning `Break`.
pub fn read(
    inputs: Vec<Input>,
    options: &Options,
    mut progress: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Parsed> {
    let mut collector = Collector::new(options);
    collect(inputs, &mut collector, &mut progress)?;
    collector.finish()
}

/// The start of the first file that holds labels, even if [`read`] fails further on or cannot tell the columns.
pub fn preview(inputs: Vec<Input>, options: &Options) -> Option<Preview> {
    let mut collector = Collector::previewing(options);
    let _ = collect(inputs, &mut collector, &mut |_| ControlFlow::Continue(()));
    collector.into_preview()
}

fn collect(
    mut inputs: Vec<Input>,
    collector: &mut Collector,
    progress: &mut dyn FnMut(Progress) -> ControlFlow<()>,
) -> Result<()> {
    collector.options.check()?;
    if inputs.is_empty() {
        return Err(Error::Usage("no file was given".into()));
    }
    let has_ratings = inputs.iter().any(|input| choice::is_ratings(&input.name));
    for input in inputs.extract_if(.., |input| has_ratings && choice::is_companion(&input.name)) {
        collector.pass_over(&input.name);
    }
    let mut meter = Meter::new(&mut inputs, progress)?;
    collector.expect(meter.forecast());
    for part in super::Part::ALL {
        for input in inputs.extract_if(.., |input| input.part == part) {
            archive::unpack(input, &mut meter, collector)?;
        }
    }
    Ok(())
}

/// Something wrong in a file, before the file's name is put to it.
#[derive(Debug, Clone, PartialEq)]
struct Problem {
    line: Option<u64>,
    message: String,
}

impl Problem {
    fn at(line: u64, message: impl Into<String>) -> Self {
        Self { line: Some(line), message: message.into() }
    }

    fn in_file(self, file: &str) -> Error {
        Error::Read { file: file.into(), line: self.line, message: self.message }
    }
}

impl From<String> for Problem {
    fn from(message: String) -> Self {
        Self { line: None, message }
    }
}

impl From<std::io::Error> for Problem {
    fn from(error: std::io::Error) -> Self {
        use std::io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        match error.kind() {
            UnexpectedEof | InvalidInput | InvalidData => format!("the file is damaged or cut short ({error})").into(),
            _ => format!("cannot be read: {error}").into(),
        }
    }
}
