//! Detecting and reading in one call: for new files, for rows to rank, and for the files of a saved run.

use std::ops::ControlFlow;

use advir_data::{Dataset, Part};

use crate::description::Preview;
use crate::detect::detect;
use crate::error::Result;
use crate::input::downloads::base_name;
use crate::input::{Choices, Input};
use crate::options::Options;
use crate::parsed::Parsed;
use crate::read::read;
use crate::reading::LoadOptions;
use crate::schema::{FileSchema, Mode, Schema};
use crate::stream::Progress;
use crate::unlabelled::Unlabelled;

fn silent(_: Progress) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

/// Reads files of any supported format, which is recognised from their content.
pub fn open(
    mut inputs: Vec<Input>,
    options: &Options,
    progress: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Parsed> {
    let schema = detect(&mut inputs, options, Mode::Training)?;
    read(&mut inputs, &schema, options, progress)
}

/// Reads files and splits their labels.
pub fn load(inputs: Vec<Input>, options: &Options) -> Result<Dataset> {
    open(inputs, options, silent)?.dataset(options)
}

/// Reads new search rows or texts for a fitted model to rank. Labels are optional, and ignored. No subset is taken.
///
/// Set `options.task`. Search rows without a query are one query, and a file of texts may hold only questions.
pub fn read_unlabelled(mut inputs: Vec<Input>, options: &Options) -> advir_data::Result<Unlabelled> {
    let options = Options { subset: Default::default(), ..options.clone() };
    let schema = detect(&mut inputs, &options, Mode::Ranking)?;
    Ok(Unlabelled::new(read(&mut inputs, &schema, &options, silent)?))
}

/// The start of the first file that holds labels, even if reading fails further on or cannot tell the columns.
pub fn preview(mut inputs: Vec<Input>, options: &Options) -> Option<Preview> {
    detect(&mut inputs, options, Mode::Training).ok()?.main_file().map(FileSchema::preview)
}

/// Reads the files of a saved run as the run read them, and hands the data set to `accept`, which checks that it is
/// the same. `options` are the run's, with any changes by the user.
///
/// The run's schema is followed if it has one. An older run has none, so its files are read by today's rules and then
/// by those of its time, until `accept` agrees. The error is that of the first attempt.
pub fn reopen<T>(
    mut inputs: Vec<Input>,
    saved: Option<&LoadOptions>,
    options: &Options,
    mut progress: impl FnMut(Progress) -> ControlFlow<()>,
    mut accept: impl FnMut(Dataset) -> advir_data::Result<T>,
) -> advir_data::Result<T> {
    let kept = saved.and_then(|saved| restore(&mut inputs, saved).filter(|_| saved.options.reads_like(options)));
    let mut attempt = |inputs: &mut [Input], schema: Result<Schema>| {
        accept(read(inputs, &schema?, options, &mut progress)?.dataset(options)?)
    };
    let modes = match saved {
        Some(LoadOptions { schema: Some(schema), .. }) => vec![schema.mode],
        Some(_) => vec![Mode::Training, Mode::Run2],
        None => vec![Mode::Training, Mode::Run2, Mode::Run1],
    };
    let mut first_error = match kept.map(|schema| attempt(&mut inputs, Ok(schema))) {
        Some(Err(error)) => Some(error),
        Some(accepted) => return accepted,
        None => None,
    };
    // Format version 1 does not record the parts, and a script's files were then pooled.
    let may_be_pooled = saved.is_none() && inputs.iter().any(|input| input.part != Part::Train);
    for is_pooled in [false, true].into_iter().take(1 + usize::from(may_be_pooled)) {
        inputs.iter_mut().filter(|_| is_pooled).for_each(|input| input.part = Part::Train);
        for &mode in &modes {
            let schema = detect(&mut inputs, options, mode);
            match attempt(&mut inputs, schema) {
                Err(error) => _ = first_error.get_or_insert(error),
                accepted => return accepted,
            }
        }
    }
    Err(first_error.expect("there is always a mode to try"))
}

/// Whether an input is the file that a run recorded with this name and part.
type IsSameFile = fn(&Input, &(String, Part)) -> bool;

/// Gives the inputs the parts and choices that the run recorded. Returns its schema, if that holds for these inputs.
fn restore(inputs: &mut [Input], saved: &LoadOptions) -> Option<Schema> {
    // A file may have been moved, or renamed.
    let tests: [IsSameFile; 4] = [
        |input, file| input.name == file.0,
        |input, file| base_name(&input.name) == base_name(&file.0),
        |input, file| input.part == file.1,
        |_, _| true,
    ];
    let mut places: Vec<Option<usize>> = vec![None; saved.files.len()];
    for is_same in &tests[..if inputs.len() == places.len() { 4 } else { 2 }] {
        for (at, file) in saved.files.iter().enumerate() {
            let free = || (0..inputs.len()).find(|&at| is_same(&inputs[at], file) && !places.contains(&Some(at)));
            places[at] = places[at].or_else(free);
        }
    }
    let choices = saved.choices();
    for Choices { format, roles, header_row } in inputs.iter_mut().map(|input| &mut input.choices) {
        (*format, *header_row) = (format.or(choices.format), header_row.or(choices.header_row));
        if roles.is_empty() {
            roles.clone_from(&choices.roles);
        }
    }
    places.iter().zip(&saved.files).for_each(|(place, file)| place.iter().for_each(|&at| inputs[at].part = file.1));

    let is_unchanged =
        inputs.len() == places.iter().flatten().count() && inputs.iter().all(|input| input.choices == choices);
    let mut schema = saved.schema.clone().filter(|_| is_unchanged)?;
    for file in &mut schema.files {
        file.input = (*places.get(file.input)?)?;
        if file.entry.is_none() {
            file.name.clone_from(&inputs[file.input].name);
        }
    }
    Some(schema)
}
