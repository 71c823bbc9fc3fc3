//! The user's own files, streamed from the browser so that a large one never sits in memory.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::ControlFlow;

use advir_data::Part;
use advir_formats::{Description, FileFormat, Input, Options, Parsed, Preview};
use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wasm_bindgen::prelude::*;
use web_sys::{File, FileReaderSync, MessageChannel};

use super::data::Data;
use super::inputs::parts_of;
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
    problem: Option<String>,
}

/// Reads files, and keeps what it has read for as long as new options allow. Only for workers.
#[wasm_bindgen]
pub struct OwnFiles {
    files: Vec<(File, Part, Option<FileFormat>)>,
    last: Option<(Options, Parsed)>,
}

#[wasm_bindgen]
impl OwnFiles {
    #[wasm_bindgen(constructor)]
    pub fn new(#[wasm_bindgen(unchecked_param_type = "OwnFile[]")] files: JsValue) -> JsResult<OwnFiles> {
        let files: Vec<OwnFile> = from_js("the files", files)?;
        let parts = parts_of(&files.iter().map(|own| (own.file.name(), own.part)).collect::<Vec<_>>());
        Ok(Self {
            files: files.into_iter().zip(parts).map(|(own, part)| (own.file, part, own.format)).collect(),
            last: None,
        })
    }

    #[wasm_bindgen(unchecked_return_type = "Findings")]
    pub fn describe(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Options")] options: JsValue,
        #[wasm_bindgen(unchecked_param_type = "(share: number) => void")] progress: &js_sys::Function,
    ) -> JsResult<JsValue> {
        let options: Options = from_js("the options", options)?;
        let mut findings = Findings { parts: self.files.iter().map(|file| file.1).collect(), ..Findings::default() };
        let dataset = self.parsed(&options, progress).and_then(|parsed| {
            findings.description = Some(parsed.describe(&options));
            parsed.dataset(&options)
        });
        match (dataset, &mut findings.description) {
            (Ok(dataset), Some(description)) => {
                findings.positives = Some(Part::ALL.map(|part| dataset.labels(part).count()));
                description.notes = dataset.notes().to_vec();
            }
            (outcome, _) => findings.problem = outcome.err().map(|error| error.to_string()),
        }
        findings.preview = match &findings.description {
            Some(description) => Some(description.preview.clone()),
            None => advir_formats::preview(self.inputs(), &options),
        };
        to_js(&findings)
    }

    pub fn data(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Options")] options: JsValue,
        #[wasm_bindgen(unchecked_param_type = "(share: number) => void")] progress: &js_sys::Function,
    ) -> JsResult<Data> {
        let options: Options = from_js("the options", options)?;
        Ok(Data(self.parsed(&options, progress)?.dataset(&options)?))
    }
}

impl OwnFiles {
    pub(super) fn inputs(&self) -> Vec<Input<'static>> {
        let input = |(file, part, format): &(File, Part, Option<FileFormat>)| {
            let slices = Slices { file: file.clone(), position: 0 };
            Input::new(file.name(), BufReader::with_capacity(SLICE_BYTES, slices)).part(*part).format(*format)
        };
        self.files.iter().map(input).collect()
    }

    /// The page cancels a reading by ending the worker, which hears no message until the reading is done.
    fn parsed(&mut self, options: &Options, progress: &js_sys::Function) -> crate::Result<&Parsed> {
        let report = |now: advir_formats::Progress| {
            let _ = progress.call1(&JsValue::NULL, &(now.done as f64 / now.total.max(1) as f64).into());
            ControlFlow::Continue(())
        };
        let last = match self.last.take().filter(|(old, _)| old.reads_like(options)) {
            Some(last) => last,
            None => (options.clone(), advir_formats::read(self.inputs(), options, report)?),
        };
        Ok(&self.last.insert(last).1)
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
