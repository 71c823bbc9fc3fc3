//! Data sets: reading files, splitting labels, and the shapes that training works on.

mod dataset;
mod ragged;

pub use dataset::{Collection, Dataset, DocId, Features, Inputs, Labels, QueryId, Task, Texts};
pub use ragged::{Names, Ragged};
