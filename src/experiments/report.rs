//! From the outcomes of runs to means, confidence intervals and tests.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::published::{TEST_FILE_IDS, TEST_FILES};
use super::{Condition, Estimate, Outcome, PairedTest, Published, Study, Topic, headline_metric_of, published};
use crate::attack::AttackKind;
use crate::evaluation::{Evaluation, LabelSet, Metrics};
use crate::methods::Method;
use crate::settings::Preset;

impl Topic {
    /// Each method is tested against these, where the experiment has them: the usual baseline, the control for the
    /// perturbation, and the paper's rival. A sweep of ε adds the control for the perturbation's direction.
    fn references(self) -> impl Iterator<Item = Method> {
        let noise = (self == Self::Epsilon).then_some(Method::Noise);
        [Method::Plain, Method::Sampling, Method::Irgan].into_iter().chain(noise)
    }
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Report {
    pub topic: Topic,
    pub data: Option<String>,
    pub preset: Preset,
    /// The metric that the tests are about.
    pub metric: &'static str,
    pub rows: Vec<Row>,
    /// The paper's own table, only where data and split are the paper's.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub published: &'static [Published],
    /// Where a run departs from its method, and what may make the figures too high or too low.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub caveats: Vec<String>,
}

/// One method at one value of the topic.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Row {
    pub method: Method,
    pub value: Option<f64>,
    /// The kind of attack, if the value is an attack's size.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub attack: Option<AttackKind>,
    /// Whether the experiment added `defend=stuffing`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub defended: bool,
    /// Each metric's mean over the seeds, with its 95% interval.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, Estimate>"))]
    pub metrics: BTreeMap<&'static str, Estimate>,
    /// The report's metric for each finished seed.
    pub seeds: Vec<f64>,
    pub queries: usize,
    pub comparisons: Vec<Comparison>,
    /// The paper's figure for the report's metric, only where data and split are the paper's.
    pub published: Option<f64>,
}

/// A paired t-test over queries, each query's figure being its mean over the seeds.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Comparison {
    pub against: Method,
    pub test: PairedTest,
}

impl Study {
    /// One report for each experiment. `outcomes` follow [`Study::jobs`]; jobs without one are left out.
    pub fn reports(&self, outcomes: &[Option<Outcome>]) -> Vec<Report> {
        let metric = headline_metric_of(&self.data);
        let report = |(topic, conditions): &(Topic, Vec<Condition>)| {
            let rows =
                conditions.iter().filter_map(|condition| self.row(*topic, condition, conditions, outcomes)).collect();
            let published = conditions.first().map_or(&[][..], |first| self.published(*topic, first));
            Report {
                topic: *topic,
                data: self.data.name().map(String::from),
                preset: self.preset,
                metric,
                rows,
                published,
                caveats: self.caveats(conditions),
            }
        };
        self.experiments.iter().map(report).collect()
    }

    fn caveats(&self, conditions: &[Condition]) -> Vec<String> {
        let runs = conditions.iter().flat_map(|condition| &condition.runs);
        let departures: BTreeSet<_> = runs.flat_map(|run| self.jobs[run.0].settings.departures()).collect();
        departures.into_iter().chain(self.data.caveats().iter().cloned()).collect()
    }

    fn published(&self, topic: Topic, condition: &Condition) -> &'static [Published] {
        let is_comparable = topic == Topic::Table && self.jobs[condition.runs[0].0].settings.hyper.labels == 1.0;
        if is_comparable { published(&self.data) } else { &[] }
    }

    /// A run's P@1 on the test questions whose ids begin like this, if there are any.
    fn precision_on(&self, prefix: &str, run: &Evaluation) -> Option<f64> {
        let measured = self.data.test().queries.iter().filter(|&&query| LabelSet::Test.covers(&self.data, query));
        let own = measured
            .zip(&run.per_query)
            .filter(|(query, _)| self.data.collection().query_ids.at(query.index()).starts_with(prefix));
        let (sum, count) = own.fold((0.0, 0.0), |(sum, count), (_, metrics)| (sum + metrics.p1, count + 1.0));
        (count > 0.0).then(|| sum / count)
    }

    fn row(
        &self,
        topic: Topic,
        condition: &Condition,
        conditions: &[Condition],
        outcomes: &[Option<Outcome>],
    ) -> Option<Row> {
        let (metric, runs) = (headline_metric_of(&self.data), condition.finished(outcomes));
        let over_seeds = |name: &str| runs.iter().filter_map(|run| run.mean.get(name)).collect::<Vec<_>>();
        let compare = |against: Method| {
            let is_alike = |other: &&Condition| (other.value, other.attack) == (condition.value, condition.attack);
            let other =
                conditions.iter().filter(is_alike).find(|other| other.method == against && !other.is_defended)?;
            let test = PairedTest::of(&per_query(&runs, metric), &per_query(&other.finished(outcomes), metric))?;
            Some(Comparison { against, test })
        };
        let published = self.published(topic, condition);
        let figures = published.iter().find(|figures| figures.method == condition.method);
        let mut estimates = BTreeMap::new();
        estimates.extend(Metrics::NAMES.iter().map(|&name| (name, Estimate::of(&over_seeds(name)))));
        if published.first().is_some_and(|row| row.metrics == TEST_FILES) {
            for (&name, prefix) in TEST_FILES.iter().zip(TEST_FILE_IDS) {
                let seeds: Vec<f64> = runs.iter().filter_map(|run| self.precision_on(prefix, run)).collect();
                estimates.extend((!seeds.is_empty()).then(|| (name, Estimate::of(&seeds))));
            }
        }
        Some(Row {
            method: condition.method,
            value: condition.value,
            attack: condition.attack,
            defended: condition.is_defended,
            queries: runs.first()?.queries,
            metrics: estimates,
            seeds: over_seeds(metric),
            comparisons: topic.references().filter_map(compare).collect(),
            published: figures.and_then(|figures| figures.get(metric)),
        })
    }
}

impl Condition {
    fn finished<'a>(&self, outcomes: &'a [Option<Outcome>]) -> Vec<&'a Evaluation> {
        self.runs.iter().filter_map(|&(job, probe)| outcomes.get(job)?.as_ref()?.0.get(probe)).collect()
    }
}

/// Each query's mean over the runs.
fn per_query(runs: &[&Evaluation], metric: &str) -> Vec<f64> {
    let mean =
        |query: usize| runs.iter().filter_map(|run| run.per_query[query].get(metric)).sum::<f64>() / runs.len() as f64;
    (0..runs.first().map_or(0, |run| run.queries)).map(mean).collect()
}
