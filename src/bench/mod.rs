//! The kernels that the benchmarks time, on generated inputs.

mod jobs;

use std::hint::black_box;

use advir_data::{Dataset, Features, Inputs, Names, QueryId, Ragged, Texts};
pub use jobs::run_job;
use ndarray::Array2;

use crate::hyperparameters::Hyperparameters;
use crate::model::cnn::WIDTHS;
use crate::model::{Candidates, Network, Query, Ranker, Start};
use crate::random::{Random, Stream};
use crate::{Error, Method, Preset, Result, Settings, simd};

/// A piece of work that can be repeated.
pub struct Workload {
    run: Box<dyn FnMut()>,
    multiply_adds: usize,
}

impl Workload {
    /// `peak` is multiply-adds on registers alone. `network` scores as many documents as MQ2008 has, query by query.
    /// `convolution` encodes answers of 100 distinct words at the paper's size, pooling and scaling included.
    pub fn new(name: &str) -> Result<Self> {
        let random = &mut Random::new(1, Stream::Inspection);
        match name {
            "peak" => Ok(Self {
                run: Box::new(|| _ = black_box(simd::multiply_add_loop(black_box(1_000_000)))),
                multiply_adds: simd::multiply_add_loop(1_000_000),
            }),
            "network" => Self::network(random),
            "convolution" => Self::convolution(),
            _ => Err(Error::Usage(format!("the workloads are peak, network and convolution; got {name:?}"))),
        }
    }

    pub fn run(&mut self) {
        (self.run)();
    }

    /// The useful operations of one run, two for each multiply-add. Work on padding does not count.
    pub fn flops(&self) -> f64 {
        2.0 * self.multiply_adds as f64
    }

    fn network(random: &mut Random) -> Result<Self> {
        let (queries, each, width) = (784, 19, 46);
        let values = Array2::from_shape_simple_fn((queries * each, width), || random.unit());
        let starts = (0..=queries).map(|query| (query * each) as u32).collect();
        let data = Dataset::unlabelled(
            Inputs::Features(Features { values, starts, names: numbered(width) }),
            queries,
            queries * each,
        );
        let (mut model, mut scores) =
            (Network::new(data.collection(), &paper_settings(&data)?, Start::Random(data.train()))?, vec![]);
        let run = move || {
            for query in (0..queries as u32).map(QueryId) {
                model.score(Query::Known(query), &Candidates::Span(data.collection().candidates(query)), &mut scores);
            }
            black_box(&scores);
        };
        Ok(Self { run: Box::new(run), multiply_adds: queries * each * (width + 1) * width })
    }

    fn convolution() -> Result<Self> {
        let (answers, words) = (8, 100);
        let texts: Ragged<u32> = (0..answers as u32).map(|text| text * words..(text + 1) * words).collect();
        let (vocabulary, hard_negatives) = (numbered(texts.values().len()), Ragged::default());
        let inputs = Inputs::Texts(Texts {
            vocabulary,
            questions: (0..answers).map(|_| []).collect(),
            answers: texts,
            hard_negatives,
        });
        let data = Dataset::unlabelled(inputs, answers, answers);
        let settings = paper_settings(&data)?;
        let mut model = Network::new(data.collection(), &settings, Start::Random(data.train()))?;
        let each = (words * settings.dimensions * settings.filters) as usize * WIDTHS.iter().sum::<usize>();
        let run =
            move || _ = black_box(model.score_few(Query::Known(QueryId(0)), &Candidates::Span(0..answers as u32)));
        Ok(Self { run: Box::new(run), multiply_adds: answers * each })
    }
}

fn paper_settings(data: &Dataset) -> Result<Hyperparameters> {
    Ok(Settings::of(data, Method::Plain, Preset::Paper)?.hyper)
}

fn numbered(count: usize) -> Names {
    (0..count).map(|number| number.to_string()).collect()
}
