//! The named formats. Each file here recognises one format and reads it into a collector.
//!
//! To add a format, write its `FORMAT` and put it in [`FORMATS`]. If users must be able to choose it, give it a name
//! in [`FileFormat`].

mod adjacency;
mod amazon;
mod candidates;
mod choices;
mod citeulike;
mod feature_table;
mod groups;
mod id_texts;
mod insuranceqa;
mod letor;
mod letor_line;
mod letor_semi;
mod matrix;
mod mind;
mod ncf;
mod netflix;
mod pos_neg;
mod qrels;
mod questions;
mod reader;
mod sparse;
mod squad;
mod squad_rows;
mod table;
mod titles;
mod triples;

pub(super) use reader::{File, Reader, base_name, order_of_reading};
use reader::{Start, Summary};
use serde::{Deserialize, Serialize};

use crate::stream::{Lines, Problem};

/// A way of writing labelled data in files. Files of titles, texts, group sizes or test negatives go with any of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FileFormat {
    /// Separated values or JSON Lines, with columns for the query, the document and the rest.
    Table,
    /// One line for each user: the user, and then the items (LightGCN, KGAT).
    Adjacency,
    /// One line for each user: the number of items, and then the items.
    Citeulike,
    /// One row for each user and one column for each item.
    Matrix,
    /// Item, user, rating and time, without headings.
    Amazon,
    /// LETOR, MSLR or SVMlight rows.
    Letor,
    /// The relevance judgements of TREC or BEIR, by the ids of queries and documents.
    Qrels,
    /// SQuAD's JSON.
    Squad,
    /// A question, a right answer, and one or more wrong ones.
    Triples,
    /// InsuranceQA's texts of word indices.
    Insuranceqa,
}

/// How one format is recognised and read.
struct FormatReader {
    /// The name that chooses it. A file that only goes with others has none. Nor has a format whose first lines are
    /// its signature, so its `recognises` must give way to the user's choice.
    name: Option<FileFormat>,
    recognises: fn(&Start, &Reader) -> bool,
    read: fn(&Start, &mut Lines, &mut Reader) -> Result<Summary, Problem>,
}

/// The first that recognises a file reads it. Of those with the name that the user chose, the last takes any file.
const FORMATS: &[FormatReader] = &[
    squad::FORMAT,
    sparse::FORMAT,
    netflix::FORMAT,
    netflix::TITLES,
    mind::FORMAT,
    mind::TITLES,
    groups::FORMAT,
    ncf::FORMAT,
    insuranceqa::FORMAT,
    letor_semi::FORMAT,
    letor::FORMAT,
    questions::FORMAT,
    id_texts::FORMAT,
    titles::FORMAT,
    qrels::FORMAT,
    pos_neg::FORMAT,
    candidates::FORMAT,
    squad_rows::FORMAT,
    triples::FORMAT,
    feature_table::FORMAT,
    amazon::FORMAT,
    citeulike::FORMAT,
    matrix::FORMAT,
    choices::FORMAT,
    adjacency::FORMAT,
    table::FORMAT,
];
