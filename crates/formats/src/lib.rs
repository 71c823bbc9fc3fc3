//! The readers of AdvIR Lab: files of ratings, search rows and texts become a data set.
//!
//! [`detect`] works out a [`Schema`] from the first lines, and [`read`] follows it. Only the first step guesses. This
//! crate knows no model, and programs use it through the crate `advir`.
#![deny(missing_docs)]

// A module imports only from those below it.

mod load;

mod detect;

mod read;

mod collect;
mod export;
mod unlabelled;

mod parsed;
mod reading;

mod input;
mod schema;

mod description;
mod table;

mod stream;

mod interner;
mod limits;

mod error;
mod options;

pub use description::{Description, FileSummary, Format, Preview, ValueCount};
pub use detect::detect;
pub use error::{Control, Error, Kind, Result};
pub use export::{Cell, CsvWriter};
pub use input::{Choices, Input};
pub use limits::{LIMITS, Limits, make_room};
pub use load::{load, open, preview, read_unlabelled, reopen};
pub use options::{Columns, Encoding, FileFormat, Options, Subset};
pub use parsed::Parsed;
pub use read::read;
pub use reading::{LoadOptions, PaperData};
pub use schema::{Column, Content, FileSchema, Mode, Reason, Role, Schema, Values};
pub use stream::{Charset, Progress};
pub use table::{Dialect, Separator};
pub use unlabelled::Unlabelled;
