//! The readers of AdvIR Lab: files of ratings, search rows and texts become a data set.
//!
//! It knows no model. Programs use it through the crate `advir`.

// A file passes through these modules, and each imports only those below it:
//
//     read/      opens files and archives
//     formats/   recognises and reads; one file for each format
//     collect/   gathers the rows of each task
//     table/     cuts lines into cells, and picks columns
//     stream/    turns bytes into lines

mod collect;
mod description;
mod doubts;
mod export;
mod formats;
mod interner;
mod limits;
mod options;
mod parsed;
mod read;
mod reading;
mod stream;
mod table;
mod unlabelled;

pub use description::{Description, FileSummary, Format, Preview, ValueCount};
pub use export::{Cell, CsvWriter};
pub use formats::FileFormat;
pub use limits::{LIMITS, Limits, make_room};
pub use options::{Columns, Encoding, Options, Subset};
pub use parsed::Parsed;
pub use read::{Input, load, preview, read, read_unlabelled};
pub use reading::{PaperData, Reading};
pub use stream::Progress;
pub use unlabelled::Unlabelled;
