//! The user's own files, streamed from the browser so that a large one never sits in memory.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::ControlFlow;

use advir_data::{Dataset, Labels, Part};
use advir_formats::{
    Choices, Control, Description, FileFormat, FileSchema, Input, Kind, LoadOptions, Mode, Options, Parsed, Preview,
    Progress, Role as ColumnRole, Schema,
};
use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wasm_bindgen::prelude::*;
use web_sys::{File, FileReaderSync, MessageChannel};

use super::data::Data;
use super::inputs::parts_of;
use super::run_file::RunFile;
use super::{JsResult, from_js, to_js};

/// Each read is a round trip to the browser, so reads are large.
const SLICE_BYTES: usize = 1 << 20;

/// A file that the user has picked or dropped.
#[derive(Deserialize, Tsify)]
pub struct OwnFile {
    #[serde(with = "serde_wasm_bindgen::preserve")]
    #[tsify(type = "File")]
    file: File,
    /// Follows from the file's name unless given.
    #[serde(default)]
    part: Option<Part>,
    /// Follows from the file's content unless given.
    #[serde(default)]
    format: Option<FileFormat>,
    /// Columns with the roles that the user has given them.
    #[serde(default)]
    roles: Vec<(String, ColumnRole)>,
    /// Which of two rows of headings names the columns.
    #[serde(default)]
    header_row: Option<u32>,
}

/// Why files cannot be used, and the controls that would settle it.
#[derive(Serialize, Tsify)]
pub struct ReadProblem {
    kind: Kind,
    message: String,
    controls: Vec<Control>,
}

/// The columns of one file.
#[derive(Serialize, Tsify)]
pub struct TableColumns {
    file: String,
    /// Whether it holds the labels, and does not just go with such a file.
    has_labels: bool,
    /// The roles that its columns can have, with their names here.
    roles: Vec<(ColumnRole, String)>,
    /// Each column's name, its role, and why.
    columns: Vec<(String, ColumnRole, String)>,
}

impl TableColumns {
    fn of(file: &FileSchema) -> Self {
        let columns = file.columns.iter().enumerate();
        Self {
            file: file.name.clone(),
            has_labels: file.content.has_labels(),
            roles: file.content.roles().iter().map(|&(role, name)| (role, name.into())).collect(),
            columns: columns.map(|(at, column)| (file.label(at), column.role, column.reason.words().into())).collect(),
        }
    }
}

/// What became of some files and options. They can be trained on if there is no `problem`.
#[derive(Default, Serialize, Tsify)]
pub struct Findings {
    /// The part of each file.
    parts: Vec<Part>,
    /// Absent if the files could not be read.
    description: Option<Description>,
    preview: Option<Preview>,
    /// The positives for training, validation and testing.
    positives: Option<[usize; 3]>,
    /// Each table whose columns differ from those of the one before.
    tables: Vec<TableColumns>,
    problem: Option<ReadProblem>,
}

/// Reads files, and keeps what it has read for as long as new options allow. Only for workers.
#[wasm_bindgen]
pub struct OwnFiles {
    files: Vec<OwnFile>,
    last: Option<(Options, Parsed)>,
    /// The data of a saved run.
    reopened: Option<Dataset>,
}

#[wasm_bindgen]
impl OwnFiles {
    #[wasm_bindgen(constructor)]
    pub fn new(#[wasm_bindgen(unchecked_param_type = "OwnFile[]")] files: JsValue) -> JsResult<OwnFiles> {
        let mut files: Vec<OwnFile> = from_js("the files", files)?;
        let parts = parts_of(&files.iter().map(|own| (own.file.name(), own.part)).collect::<Vec<_>>());
        files.iter_mut().zip(parts).for_each(|(own, part)| own.part = Some(part));
        Ok(Self { files, last: None, reopened: None })
    }

    #[wasm_bindgen(unchecked_return_type = "Findings")]
    pub fn describe(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Options")] options: JsValue,
        #[wasm_bindgen(unchecked_param_type = "(share: number) => void")] progress: &js_sys::Function,
    ) -> JsResult<JsValue> {
        let options: Options = from_js("the options", options)?;
        let mut findings =
            Findings { parts: self.files.iter().filter_map(|own| own.part).collect(), ..Findings::default() };
        let mut schema = Schema::default();
        let outcome = self.parsed(&options, progress, &mut schema).and_then(|parsed| {
            let description = findings.description.insert(parsed.describe(&options));
            let dataset = parsed.dataset(&options)?;
            description.notes = dataset.notes().to_vec();
            Ok([dataset.train(), dataset.valid(), dataset.test()].map(Labels::count))
        });
        match outcome {
            Ok(positives) => findings.positives = Some(positives),
            Err(error) => {
                let (message, controls) = (error.to_string(), error.controls.to_vec());
                findings.problem = Some(ReadProblem { kind: error.kind, message, controls });
            }
        }
        let read = findings.description.as_ref().map(|description| description.preview.clone());
        findings.preview = read.or_else(|| schema.main_file().map(FileSchema::preview));
        findings.tables = schema.tables().into_iter().map(TableColumns::of).collect();
        to_js(&findings)
    }

    /// With the `reading` of a saved run, the files are read as that says.
    pub fn data(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Options")] options: JsValue,
        #[wasm_bindgen(unchecked_param_type = "(share: number) => void")] progress: &js_sys::Function,
        #[wasm_bindgen(unchecked_optional_param_type = "string")] reading: Option<String>,
    ) -> JsResult<Data> {
        let options: Options = from_js("the options", options)?;
        let Some(reading) = reading.map(|json| serde_json::from_str::<LoadOptions>(&json)).transpose()? else {
            return Ok(Data(self.parsed(&options, progress, &mut Schema::default())?.dataset(&options)?));
        };
        Ok(Data(match self.reopened.clone().filter(|data| LoadOptions::of(data).as_ref() == Some(&reading)) {
            Some(data) => data,
            None => advir_formats::reopen(self.inputs(), Some(&reading), &reading.options, report_to(progress), Ok)?,
        }))
    }

    /// Finds the way to read these files that gives a saved run its data, and returns it as JSON for `data`. The
    /// `options` are for a run that has not recorded its own.
    pub fn reopen(
        &mut self,
        run: &RunFile,
        #[wasm_bindgen(unchecked_param_type = "Options")] options: JsValue,
        #[wasm_bindgen(unchecked_param_type = "(share: number) => void")] progress: &js_sys::Function,
    ) -> JsResult<String> {
        let given = if run.0.reading().is_some() { Options::default() } else { from_js("the options", options)? };
        self.last = None;
        let session = run.0.reopen(self.inputs(), &given, report_to(progress))?;
        Ok(serde_json::to_string(&LoadOptions::of(self.reopened.insert(session.dataset().clone())))?)
    }
}

impl OwnFiles {
    pub(super) fn inputs(&self) -> Vec<Input<'static>> {
        let input = |own: &OwnFile| {
            let slices = BufReader::with_capacity(SLICE_BYTES, Slices { file: own.file.clone(), position: 0 });
            let choices = Choices { format: own.format, roles: own.roles.clone(), header_row: own.header_row };
            Input::new(own.file.name(), slices).part(own.part.unwrap_or_default()).choices(choices)
        };
        self.files.iter().map(input).collect()
    }

    /// Sets `schema` even if the reading then fails.
    fn parsed(
        &mut self,
        options: &Options,
        progress: &js_sys::Function,
        schema: &mut Schema,
    ) -> advir_formats::Result<&Parsed> {
        let last = match self.last.take().filter(|(old, _)| old.reads_like(options)) {
            Some(last) => last,
            None => {
                let mut inputs = self.inputs();
                *schema = advir_formats::detect(&mut inputs, options, Mode::Training)?;
                (options.clone(), advir_formats::read(&mut inputs, schema, options, report_to(progress))?)
            }
        };
        *schema = last.1.schema().cloned().unwrap_or_default();
        Ok(&self.last.insert(last).1)
    }
}

/// The page cancels a reading by ending the worker, which hears no message until the reading is done.
fn report_to(progress: &js_sys::Function) -> impl FnMut(Progress) -> ControlFlow<()> {
    move |now| {
        let _ = progress.call1(&JsValue::NULL, &(now.done as f64 / now.total.max(1) as f64).into());
        ControlFlow::Continue(())
    }
}

struct Slices {
    file: File,
    position: u64,
}

impl Read for Slices {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let start = self.position as f64;
        let slice = self.file.slice_with_f64_and_f64(start, start + buffer.len() as f64);
        let bytes = slice.and_then(|slice| FileReaderSync::new()?.read_as_array_buffer(&slice)).map_err(|_| {
            io::Error::other("it is a folder, or has been changed or moved since it was chosen. Choose the file again")
        })?;
        let bytes = js_sys::Uint8Array::new(&bytes);
        let length = bytes.length() as usize;
        bytes.copy_to(&mut buffer[..length]);
        // A browser that cannot do this collects the buffer later.
        let _ = discard(&bytes.buffer());
        self.position += length as u64;
        Ok(length)
    }
}

/// Frees a buffer now, by sending it where nobody listens. Left to the garbage collector, or only detached, the slices
/// of a large file pile up to hundreds of megabytes in Chromium.
fn discard(buffer: &js_sys::ArrayBuffer) -> Result<(), JsValue> {
    let channel = MessageChannel::new()?;
    channel.port2().close();
    channel.port1().post_message_with_transferable(&JsValue::NULL, &js_sys::Array::of1(buffer))?;
    channel.port1().close();
    Ok(())
}

impl Seek for Slices {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        let position = match target {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => (self.file.size() as u64).checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
