//! Tables: how lines are cut into cells, and what a cell or a heading may mean.

pub(crate) mod cell;
pub(crate) mod headings;
pub(crate) mod json;
pub(crate) mod number;
pub(crate) mod record;
pub(crate) mod time;

pub use record::{Dialect, Separator};
