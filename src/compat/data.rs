//! Data sets: reading files, splitting labels, and the shapes that training works on.
//!
//! [`load`] reads files into a [`Dataset`], and [`Named::load`] does the same for a built-in data set. To look at
//! what was understood first, or to follow and cancel the reading, use [`read`] and then [`Parsed::dataset`].
//!
//! ```
//! use advir::data::{Input, Options, load};
//!
//! let file = Input::bytes("ratings.csv", "user,item,rating\nann,up,5\nann,heat,4\nbo,up,2\nbo,heat,5\n");
//! let dataset = load(vec![file], &Options::default())?;
//! assert_eq!((dataset.train.count(), dataset.test.count()), (2, 1));
//! # Ok::<(), advir::Error>(())
//! ```

use std::ops::ControlFlow;

pub use advir_data::{
    Collection, DocId, Features, HoldOut, Inputs, Labels, Names, Part, QueryId, Ragged, Scaling, Split, Task, Texts,
    tokenise, words,
};
pub use advir_formats::{
    Cell, Columns, CsvWriter, Description, Encoding, FileFormat, FileSummary, Format, Input, LIMITS, Limits,
    LoadOptions as Reading, Options, PaperData, Preview, Progress, Role, Subset, Unlabelled, ValueCount, preview,
    read_unlabelled,
};

pub use super::dataset::Dataset;
use crate::Result;
pub use crate::catalogue::{CATALOGUE, Named};

/// Reads files and splits their labels.
pub fn load(inputs: Vec<Input>, options: &Options) -> Result<Dataset> {
    Ok(advir_formats::load(inputs, options)?.into())
}

/// Reads files of any supported format, which is recognised from their content.
///
/// `progress` is called several times for each megabyte, and cancels the reading by returning `Break`.
pub fn read(
    inputs: Vec<Input>,
    options: &Options,
    progress: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Parsed> {
    Ok(Parsed(advir_formats::open(inputs, options, progress)?))
}

/// Files that have been read. Every [`Dataset`] made from them shares their collection.
#[derive(Debug, Clone)]
pub struct Parsed(advir_formats::Parsed);

impl Parsed {
    /// What was understood, with positives counted at the options' threshold.
    pub fn describe(&self, options: &Options) -> Description {
        self.0.describe(options)
    }

    /// Decides which rows are positives and splits them, by the options' threshold, split, share and seed.
    pub fn dataset(&self, options: &Options) -> Result<Dataset> {
        Ok(self.0.dataset(options)?.into())
    }
}

impl Named {
    /// Reads and splits the data set. `open` is given each of [`Named::files`].
    /// What `options` leave out is as the data set is usually used.
    pub fn load<'a>(
        &self,
        options: &Options,
        open: impl FnMut(&'static str) -> Result<Input<'a>>,
        progress: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Dataset> {
        self.dataset(options, open, progress).map(Dataset::from)
    }

    /// Reads the data set's files without splitting them.
    pub fn read<'a>(
        &self,
        options: &Options,
        open: impl FnMut(&'static str) -> Result<Input<'a>>,
        progress: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Parsed> {
        self.parse(options, open, progress).map(Parsed)
    }
}

pub mod toy {
    //! Generated search data with two features, so that the whole score surface can be drawn.

    pub use advir_data::toy::{Point, Points, Shape, points};

    use super::{Dataset, Result};

    /// The data set of some points, generated or placed by hand.
    pub fn dataset(points: &Points) -> Result<Dataset> {
        advir_data::toy::dataset(points).map(Dataset::from)
    }
}
