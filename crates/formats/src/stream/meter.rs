//! Counting bytes: for progress, for cancelling, against the limits, and to forecast how large a list will grow.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::rc::Rc;

use advir_data::wording::grouped;
use serde::Serialize;

use crate::error::{Kind, Result};
use crate::limits::{LIMITS, make_room, within};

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
    pub forecast: Forecast,
    /// Whether the files will not be read again.
    pub is_last: bool,
    /// The stored bytes that have been read from the current file since the last report.
    pub stored: Rc<Cell<u64>>,
    unpacked: u64,
    report: &'a mut dyn FnMut(Progress) -> ControlFlow<()>,
}

impl<'a> Meter<'a> {
    /// `total` is the size of all files, or 0 where that is unknown.
    pub fn new(total: u64, report: &'a mut dyn FnMut(Progress) -> ControlFlow<()>) -> Self {
        Self {
            forecast: Forecast { done: Rc::default(), total },
            is_last: false,
            stored: Rc::default(),
            unpacked: 0,
            report,
        }
    }

    /// Counts text that has been unpacked, and reports progress.
    pub fn advance(&mut self, unpacked: usize) -> Result<()> {
        self.unpacked += unpacked as u64;
        self.forecast.done.update(|done| done + self.stored.take());
        let (stored, total) = (self.forecast.done.get(), self.forecast.total);
        check_unpacked(self.unpacked, stored)?;
        let flow = (self.report)(Progress { done: if total == 0 { stored } else { stored.min(total) }, total });
        if flow.is_break() { Err(Kind::Cancelled.error("reading was cancelled")) } else { Ok(()) }
    }
}

pub fn check_size(bytes: u64, state: &str) -> Result<()> {
    if bytes <= LIMITS.bytes {
        return Ok(());
    }
    Err(Kind::Limit.error(format!("the files are larger{state} than the limit of {} bytes", grouped(LIMITS.bytes))))
}

pub fn check_unpacked(unpacked: u64, stored: u64) -> Result<()> {
    const ALWAYS_ALLOWED: u64 = 16_000_000;
    if unpacked > stored.saturating_mul(LIMITS.expansion).max(ALWAYS_ALLOWED) {
        let times = LIMITS.expansion;
        let message = format!("it unpacks to more than the limit of {times} times its size. Unpack it first");
        return Err(Kind::Limit.error(message));
    }
    check_size(unpacked, " when unpacked")
}

/// Grows a list straight to the size that the rest of the files will need. Doubling would hold up to three times the
/// data at once, and a browser tab never gives that memory back. The default forecasts nothing.
#[derive(Debug, Clone, Default)]
pub struct Forecast {
    done: Rc<Cell<u64>>,
    total: u64,
}

impl Forecast {
    /// Less than this says too little about the rest to allocate by.
    const SAMPLE_BYTES: u64 = 4_000_000;
    /// The reader is a little ahead of the rows, and rows differ in length.
    const MARGIN: f64 = 1.08;

    /// Refuses an `amount` that is over the limit, or that is on course for twice the limit.
    pub fn within(&self, amount: u64, limit: u64, what: &str) -> Result<()> {
        within(amount.max(self.in_the_end(amount) / 2), limit, what)
    }

    /// Makes room for `needed` values now, and for those that are likely to follow.
    pub fn make_room<T>(&self, values: &mut Vec<T>, needed: usize) -> Result<()> {
        if needed <= values.capacity() {
            return Ok(());
        }
        let expected = self.in_the_end(needed as u64);
        if self.done.get() >= Self::SAMPLE_BYTES && expected > needed as u64 {
            let wanted = ((expected as f64 * Self::MARGIN) as usize).max(needed + needed / 4);
            // If the forecast does not fit in memory, the real size still may.
            let _ = values.try_reserve_exact(wanted - values.len());
        }
        make_room(values, needed)
    }

    fn in_the_end(&self, amount: u64) -> u64 {
        let (done, total) = (self.done.get(), self.total);
        if done == 0 || total < done { amount } else { (amount as f64 * total as f64 / done as f64) as u64 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after_a_tenth() -> Forecast {
        Forecast { done: Rc::new(Forecast::SAMPLE_BYTES.into()), total: 10 * Forecast::SAMPLE_BYTES }
    }

    #[test]
    fn a_list_grows_once_to_about_its_final_size() {
        let mut values = Vec::<u8>::new();
        after_a_tenth().make_room(&mut values, 1000).unwrap();
        assert!((10_000..11_000).contains(&values.capacity()));
    }

    #[test]
    fn a_file_far_over_the_limit_is_refused_early() {
        assert!(after_a_tenth().within(150, 1000, "rows").is_ok());
        assert_eq!(after_a_tenth().within(250, 1000, "rows").unwrap_err().kind, Kind::Limit);
        assert!(Forecast::default().within(1000, 1000, "rows").is_ok());
        assert!(Forecast::default().within(1001, 1000, "rows").is_err());
    }
}
