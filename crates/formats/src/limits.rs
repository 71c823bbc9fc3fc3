//! How much may be read. Each limit is checked before the memory for it is asked for.

use advir_data::wording::grouped;
use serde::Serialize;

use crate::error::{Kind, Result};

/// The most that one reading accepts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Limits {
    /// Bytes of all files, as stored and as unpacked.
    pub bytes: u64,
    /// How many times its own size a compressed file may unpack to.
    pub expansion: u64,
    /// Bytes of one line, or of one row that spans lines.
    pub line_bytes: u64,
    /// Rows that are kept.
    pub rows: u64,
    /// Distinct users, items, queries, questions, answers or words.
    pub ids: u64,
    /// The highest feature index, and the most columns of a table.
    pub features: u64,
    /// Rows times features.
    pub feature_values: u64,
    /// Bytes of all ids, of all titles or of all texts.
    pub text_bytes: u64,
}

const IN_BROWSER: bool = cfg!(target_arch = "wasm32");

/// The limits of this build. A browser tab has less memory than the command line.
pub const LIMITS: Limits = Limits {
    bytes: if IN_BROWSER { 8_000_000_000 } else { 64_000_000_000 },
    expansion: 500,
    line_bytes: 4_000_000,
    rows: if IN_BROWSER { 33_000_000 } else { 250_000_000 },
    ids: if IN_BROWSER { 5_000_000 } else { 50_000_000 },
    features: 10_000,
    feature_values: if IN_BROWSER { 200_000_000 } else { 2_500_000_000 },
    text_bytes: if IN_BROWSER { 200_000_000 } else { 2_000_000_000 },
};

const ADVICE: &str = if IN_BROWSER { "Read a subset, or use the command line" } else { "Read a subset" };

/// Refuses an `amount` of `what` that is over its `limit`.
pub(crate) fn within(amount: u64, limit: u64, what: &str) -> Result<()> {
    if amount <= limit {
        Ok(())
    } else {
        Err(Kind::Limit.error(format!("more than the limit of {} {what}. {ADVICE}", grouped(limit))))
    }
}

/// Makes room for `total` values, with an error where running out of memory would abort.
pub fn make_room<T>(values: &mut Vec<T>, total: usize) -> Result<()> {
    let extra = total.saturating_sub(values.len());
    values
        .try_reserve(extra)
        .or_else(|_| values.try_reserve_exact(extra + total / 8))
        .map_err(|_| Kind::Limit.error(format!("there is not enough memory for this much data. {ADVICE}")))
}
