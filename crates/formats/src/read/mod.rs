//! Opening files and archives, and handing each to the reader of its format.

mod archive;
mod choice;
mod input;
mod memory;

use std::ops::ControlFlow;
use std::sync::Arc;

use advir_data::{Dataset, Error, Inputs, Part, Result, Scaler};
pub use input::Input;

use crate::formats::{Reader, order_of_reading};
use crate::stream::{Meter, Progress};
use crate::{Options, Parsed, Preview, Unlabelled};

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
    let mut reader = Reader::new(options);
    read_all(inputs, &mut reader, &mut progress)?;
    let mut parsed = reader.collector.finish()?;
    if let Inputs::Features(features) = &mut Arc::make_mut(&mut parsed.collection).inputs {
        let training_rows = parsed.judgements.iter().take_while(|row| row.place.part() == Part::Train).count();
        let scaler = Scaler::fit_and_apply(features, options.scaling, training_rows, &mut parsed.notes);
        parsed.scaler = Some(scaler);
    }
    Ok(parsed)
}

/// Reads new search rows or texts for a fitted model to rank. Labels are optional, and ignored. No subset is taken.
///
/// Set `options.task`. Search rows without a query are one query, and a file of texts may hold only questions.
pub fn read_unlabelled(inputs: Vec<Input>, options: &Options) -> Result<Unlabelled> {
    let options = Options { subset: Default::default(), ..options.clone() };
    let mut reader = Reader::new(&options);
    reader.collector.labels_are_optional = true;
    read_all(inputs, &mut reader, &mut |_| ControlFlow::Continue(()))?;
    reader.collector.finish().map(Unlabelled::new)
}

/// The start of the first file that holds labels, even if [`read`] fails further on or cannot tell the columns.
pub fn preview(inputs: Vec<Input>, options: &Options) -> Option<Preview> {
    let mut reader = Reader::new(options);
    reader.is_preview = true;
    let _ = read_all(inputs, &mut reader, &mut |_| ControlFlow::Continue(()));
    reader.collector.preview
}

fn read_all(
    mut inputs: Vec<Input>,
    reader: &mut Reader,
    progress: &mut dyn FnMut(Progress) -> ControlFlow<()>,
) -> Result<()> {
    let collector = &mut reader.collector;
    collector.options.check()?;
    if inputs.is_empty() {
        return Err(Error::Usage("no file was given".into()));
    }
    collector.reading.format = inputs.iter().find_map(|input| input.format);
    collector.reading.files = inputs.iter().map(|input| (input.name.clone(), input.part)).collect();
    let names: Vec<String> = inputs.iter().map(|input| input.name.clone()).collect();
    for input in inputs.extract_if(.., |input| choice::is_companion(&input.name, &names)) {
        collector.note(&input.name, "not read, because by its name it holds neither ratings nor titles.");
    }
    let mut meter = Meter::new(input::total_size(&mut inputs)?, progress);
    collector.expect(meter.forecast());
    reader.expect(inputs.iter().map(|input| input.name.as_str()));
    inputs.sort_by_key(|input| order_of_reading(&input.name, input.part));
    inputs.into_iter().try_for_each(|input| archive::unpack(input, &mut meter, reader))?;
    reader.read_files_set_aside()
}
