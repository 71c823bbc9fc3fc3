//! Bytes as lines of text: unpacking, decoding, and counting against the limits. It knows no format.

mod encoding;
mod gzip;
mod lines;
mod meter;

pub use encoding::Charset;
pub(crate) use gzip::{GZIP, Gunzip};
pub(crate) use lines::{Lines, is_aside};
pub use meter::Progress;
pub(crate) use meter::{Forecast, Meter, check_size, check_unpacked};
