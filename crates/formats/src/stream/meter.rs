//! Counting bytes: for progress, for cancelling, and against the limits.

use std::cell::Cell;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::ControlFlow;
use std::rc::Rc;

use advir_data::wording::grouped;
use serde::Serialize;

use super::Problem;
use super::forecast::Forecast;
use crate::LIMITS;

/// How far the reading has come.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename = "ReadProgress")]
pub struct Progress {
    /// Bytes read, as stored.
    pub done: u64,
    /// Bytes of all files; 0 where that is unknown, as for a pipe.
    pub total: u64,
}

pub struct Meter<'a> {
    forecast: Forecast,
    unpacked: u64,
    report: &'a mut dyn FnMut(Progress) -> ControlFlow<()>,
}

impl<'a> Meter<'a> {
    /// `total` is the size of all files, or 0 where that is unknown.
    pub fn new(total: u64, report: &'a mut dyn FnMut(Progress) -> ControlFlow<()>) -> Self {
        Self { forecast: Forecast { done: Rc::default(), total: Rc::new(total.into()) }, unpacked: 0, report }
    }

    pub fn forecast(&self) -> Forecast {
        self.forecast.clone()
    }

    /// Takes bytes that will not be read off the total.
    pub fn skip(&self, bytes: u64) {
        self.forecast.total.update(|total| total.saturating_sub(bytes));
    }

    /// Wraps a source so that what is read from it counts as progress.
    pub fn watch<R>(&self, source: R) -> Watched<R> {
        Watched { source, count: Rc::clone(&self.forecast.done) }
    }

    /// Counts text that has been unpacked, and reports progress.
    pub fn advance(&mut self, unpacked: usize) -> Result<(), Problem> {
        self.unpacked += unpacked as u64;
        let (stored, total) = (self.forecast.done.get(), self.forecast.total.get());
        check_unpacked(self.unpacked, stored)?;
        let done = if total == 0 { stored } else { stored.min(total) };
        match (self.report)(Progress { done, total }) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(String::from("reading was cancelled").into()),
        }
    }
}

pub fn check_size(bytes: u64, state: &str) -> Result<(), Problem> {
    if bytes <= LIMITS.bytes {
        return Ok(());
    }
    Err(format!("the files are larger{state} than the limit of {} bytes", grouped(LIMITS.bytes)).into())
}

pub fn check_unpacked(unpacked: u64, stored: u64) -> Result<(), Problem> {
    const ALWAYS_ALLOWED: u64 = 16_000_000;
    if unpacked > stored.saturating_mul(LIMITS.expansion).max(ALWAYS_ALLOWED) {
        let times = LIMITS.expansion;
        return Err(format!("it unpacks to more than the limit of {times} times its size. Unpack it first").into());
    }
    check_size(unpacked, " when unpacked")
}

pub struct Watched<R> {
    source: R,
    count: Rc<Cell<u64>>,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        self.count.set(self.count.get() + length as u64);
        Ok(length)
    }
}

impl<R: Seek> Seek for Watched<R> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.source.seek(position)
    }
}
