//! The figures of the paper's three tables (Park and Chang, WWW 2019), for setting beside ours.

use advir_data::{Dataset, Split};
use advir_formats::{LoadOptions, Options, PaperData, Subset};
use serde::Serialize;

use crate::methods::Method;

/// One row of one of the paper's tables.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Published {
    pub method: Method,
    /// The paper's name for the method.
    pub name: &'static str,
    pub metrics: &'static [&'static str],
    /// One for each of the metrics.
    pub values: &'static [f64],
}

impl Published {
    pub fn get(&self, metric: &str) -> Option<f64> {
        self.metrics.iter().position(|other| *other == metric).map(|at| self.values[at])
    }
}

pub(super) const CUTOFFS: &[&str] = &["p@3", "p@5", "p@10", "ndcg@3", "ndcg@5", "ndcg@10"];

/// P@1 on each test file of InsuranceQA V1, and how the ids of that file's questions begin.
pub(super) const TEST_FILES: &[&str] = &["p@1 test-1", "p@1 test-2"];
pub(super) const TEST_FILE_IDS: [&str; 2] = ["test1-", "test2-"];

const fn row(method: Method, name: &'static str, values: &'static [f64]) -> Published {
    Published { method, name, metrics: if values.len() == CUTOFFS.len() { CUTOFFS } else { TEST_FILES }, values }
}

const MQ2008_SEMI: &[Published] = &[
    row(Method::Plain, "RankNet", &[0.1619, 0.1219, 0.1010, 0.1801, 0.1709, 0.1943]),
    row(Method::LambdaRank, "LambdaRank", &[0.1651, 0.1352, 0.1076, 0.1926, 0.1920, 0.2093]),
    row(Method::LambdaMart, "LambdaMART", &[0.1368, 0.1026, 0.0846, 0.1573, 0.1456, 0.1627]),
    row(Method::Irgan, "IRGAN", &[0.2000, 0.1676, 0.1248, 0.2148, 0.2154, 0.2380]),
    row(Method::Advir, "AdvIR", &[0.2349, 0.1829, 0.1305, 0.2682, 0.2568, 0.2696]),
    row(Method::Vat, "AdvIR-VAT", &[0.2000, 0.1867, 0.1248, 0.2390, 0.2512, 0.2527]),
    row(Method::Svat, "AdvIR-SVAT", &[0.2222, 0.1810, 0.1238, 0.2598, 0.2538, 0.2593]),
];

const MOVIELENS: &[Published] = &[
    row(Method::Plain, "BPR", &[0.3289, 0.3044, 0.2656, 0.3410, 0.3245, 0.3076]),
    row(Method::Dns, "LambdaFM", &[0.3845, 0.3474, 0.2967, 0.3986, 0.3749, 0.3518]),
    row(Method::Irgan, "IRGAN", &[0.4072, 0.3750, 0.3140, 0.4222, 0.4009, 0.3723]),
    row(Method::Advir, "AdvIR", &[0.4393, 0.4070, 0.3450, 0.4563, 0.4353, 0.4079]),
    row(Method::Vat, "AdvIR-VAT", &[0.4313, 0.4083, 0.3467, 0.4539, 0.4382, 0.4108]),
    row(Method::Svat, "AdvIR-SVAT", &[0.4466, 0.4066, 0.3485, 0.4641, 0.4383, 0.4183]),
];

const INSURANCEQA_V1: &[Published] = &[
    row(Method::Plain, "QA-CNN", &[0.6133, 0.5689]),
    row(Method::Dns, "LambdaCNN", &[0.6294, 0.6006]),
    row(Method::Irgan, "IRGAN", &[0.6444, 0.6111]),
    row(Method::Advir, "AdvIR", &[0.6489, 0.6150]),
    row(Method::Vat, "AdvIR-VAT", &[0.6450, 0.6083]),
    row(Method::Svat, "AdvIR-SVAT", &[0.6517, 0.6133]),
];

/// The paper's figures for these very data and this split, or none.
pub fn published(data: &Dataset) -> &'static [Published] {
    let test_users = data.test().queries.iter().filter(|&&user| !data.test().of(user).is_empty()).count();
    let is_u1 = (data.train().count(), data.test().count(), test_users) == (44_140, 11_235, 456);
    match LoadOptions::of(data)
        .filter(|reading| is_as_published(&reading.options))
        .and_then(|reading| reading.paper_data)
    {
        Some(PaperData::Mq2008Semi) => MQ2008_SEMI,
        Some(PaperData::InsuranceQaV1) => INSURANCEQA_V1,
        None if is_u1 && data.name() == Some("ml-100k") => MOVIELENS,
        _ => &[],
    }
}

/// Whether the files are taken whole, with their own split and labels.
fn is_as_published(options: &Options) -> bool {
    options.subset == Subset::default()
        && options.split.is_none_or(|split| split == Split::Files)
        && (options.test_share, options.test_rows) == (None, None)
        && options.fold.is_none_or(|fold| fold == 1)
        && options.threshold.is_none_or(|threshold| threshold == 1.0)
}
