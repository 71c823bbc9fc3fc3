//! Growing a list straight to the size that the rest of the files will need.
//!
//! Doubling would hold up to three times the data at once, and a browser tab never gives that memory back.

use std::cell::Cell;
use std::rc::Rc;

use crate::limits::{make_room, within};

/// Less than this says too little about the rest to allocate by.
const SAMPLE_BYTES: u64 = 4_000_000;
/// The reader is a little ahead of the rows, and rows differ in length.
const MARGIN: f64 = 1.08;

/// The stored bytes that have been read, and those of all files. The default knows neither.
#[derive(Debug, Clone, Default)]
pub struct Forecast {
    pub done: Rc<Cell<u64>>,
    pub total: Rc<Cell<u64>>,
}

impl Forecast {
    /// Refuses an `amount` that is over the limit, or that is on course for twice the limit.
    pub fn within(&self, amount: u64, limit: u64, what: &str) -> Result<(), String> {
        within(amount, limit, what)?;
        within(self.in_the_end(amount) / 2, limit, what)
    }

    /// Makes room for `needed` values now, and for those that are likely to follow.
    pub fn make_room<T>(&self, values: &mut Vec<T>, needed: usize) -> Result<(), String> {
        if needed <= values.capacity() {
            return Ok(());
        }
        let expected = self.in_the_end(needed as u64);
        if self.done.get() >= SAMPLE_BYTES && expected > needed as u64 {
            let wanted = ((expected as f64 * MARGIN) as usize).max(needed + needed / 4);
            // If the forecast does not fit in memory, the real size still may.
            let _ = values.try_reserve_exact(wanted - values.len());
        }
        make_room(values, needed)
    }

    fn in_the_end(&self, amount: u64) -> u64 {
        let (done, total) = (self.done.get(), self.total.get());
        if done == 0 || total < done { amount } else { (amount as f64 * total as f64 / done as f64) as u64 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after_a_tenth() -> Forecast {
        Forecast { done: Rc::new(SAMPLE_BYTES.into()), total: Rc::new((10 * SAMPLE_BYTES).into()) }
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
        assert!(after_a_tenth().within(250, 1000, "rows").unwrap_err().contains("limit of 1,000 rows"));
        assert!(Forecast::default().within(1000, 1000, "rows").is_ok());
        assert!(Forecast::default().within(1001, 1000, "rows").is_err());
    }
}
