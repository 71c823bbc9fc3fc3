//! What a user may say about how files are read and split. Whatever is left out is worked out from the files.

use advir_data::{Error, Part, Result, Scaling, Split, Task};
use serde::{Deserialize, Serialize};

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

/// The encoding of a file that has no byte-order mark.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub enum Encoding {
    /// UTF-8, which contains ASCII.
    #[serde(rename = "utf-8")]
    Utf8,
    /// Windows-1252, which contains Latin-1.
    #[serde(rename = "latin-1")]
    Latin1,
}

/// Which columns of a table hold what: each a heading, a number counted from 1, or `none`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
pub struct Columns {
    /// The user or the question.
    pub query: Option<String>,
    /// The item or the answer.
    pub document: Option<String>,
    /// The rating or the label.
    pub rating: Option<String>,
    /// The date or time.
    pub time: Option<String>,
}

/// How much of the data to keep.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
pub struct Subset {
    /// The first so many users or search queries, or so many questions drawn at random.
    pub queries: Option<u32>,
    /// The same for a validation file; a quarter of `queries` unless given.
    pub valid_queries: Option<u32>,
    /// The same for a test file; a quarter of `queries` unless given.
    pub test_queries: Option<u32>,
    /// So many LETOR rows with a label of 0 or less for each query, drawn at random.
    pub unlabelled: Option<u32>,
}

impl Subset {
    /// The subset of InsuranceQA that learns visibly in a browser tab.
    pub const CLASS: Subset =
        Subset { queries: Some(4_000), valid_queries: Some(300), test_queries: Some(500), unlabelled: None };

    /// The most queries that the files of one part may contribute.
    pub(crate) fn queries_of(&self, part: Part) -> usize {
        let quarter = self.queries.map(|queries| queries.div_ceil(4));
        let most = match part {
            Part::Train => self.queries,
            Part::Valid => self.valid_queries.or(quarter),
            Part::Test => self.test_queries.or(quarter),
        };
        most.map_or(usize::MAX, |most| most as usize)
    }
}

/// How to read files and split their labels.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    /// What the files hold.
    pub task: Option<Task>,
    /// The encoding of files that have no byte-order mark.
    pub encoding: Option<Encoding>,
    /// A table's separator: one character, `::`, `tab` or `space`.
    pub separator: Option<String>,
    /// Whether a table's first row holds headings.
    pub header: Option<bool>,
    /// Which columns of a table hold what.
    pub columns: Columns,
    /// The fold, from 1, of `mq2008` or of a LETOR archive.
    pub fold: Option<u32>,
    /// How much of the data to keep.
    pub subset: Subset,
    /// How search features are scaled.
    pub scaling: Option<Scaling>,
    /// The lowest rating or label that is a positive.
    pub threshold: Option<f32>,
    /// How the test labels are held out.
    pub split: Option<Split>,
    /// The share that is held out for testing; 0.2 unless given. With 0, all the data are trained on.
    pub test_share: Option<f32>,
    /// The number of rows that [`Split::FirstRows`] holds out.
    pub test_rows: Option<u32>,
    /// Seeds the split and the subset. It gives a named data set a fresh split in place of its published one.
    pub split_seed: Option<u32>,
}

impl Options {
    /// Whether what was read with `self` can serve `other` too, without reading the files again.
    pub fn reads_like(&self, other: &Options) -> bool {
        let for_reading = |options: &Options| Options {
            threshold: None,
            split: None,
            test_share: None,
            test_rows: None,
            split_seed: options.split_seed.filter(|_| options.subset != Subset::default()),
            ..options.clone()
        };
        for_reading(self) == for_reading(other)
    }

    #[doc(hidden)]
    pub fn trains_on_everything(&self) -> bool {
        self.test_share == Some(0.0)
    }

    #[doc(hidden)]
    pub fn seed(&self) -> u64 {
        self.split_seed.unwrap_or(0).into()
    }

    #[doc(hidden)]
    pub fn check(&self) -> Result<()> {
        if let Some(share) = self.test_share.filter(|share| !(0.0..1.0).contains(share)) {
            return Err(Error::Usage(format!("the test share must be at least 0 and below 1, not {share}")));
        }
        if self.trains_on_everything() && self.test_rows.is_some() {
            return Err(Error::Usage(
                "a test share of 0 holds nothing out, so leave out the number of test rows".into(),
            ));
        }
        if let Some(threshold) = self.threshold.filter(|threshold| !threshold.is_finite()) {
            return Err(Error::Usage(format!("the threshold must be a finite number, not {threshold}")));
        }
        let counts = [
            ("the fold", self.fold),
            ("the number of test rows", self.test_rows),
            ("the subset's number of queries", self.subset.queries),
            ("the subset's number of validation queries", self.subset.valid_queries),
            ("the subset's number of test queries", self.subset.test_queries),
            ("the subset's number of unlabelled documents", self.subset.unlabelled),
        ];
        match counts.iter().find(|(_, count)| *count == Some(0)) {
            Some((what, _)) => Err(Error::Usage(format!("{what} must be 1 or more, not 0"))),
            None => Ok(()),
        }
    }
}
