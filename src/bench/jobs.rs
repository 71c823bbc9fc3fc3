//! The jobs that `npm run bench` times. The same code runs natively and in the browser; jobs and results are JSON.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use advir_data::{Dataset, Part};
use advir_formats::{Input, Options, load};
use serde::Deserialize;
use serde_json::{Value, json};

use super::Workload;
use crate::catalogue::Named;
use crate::settings::as_text;
use crate::{AttackKind, Error, LabelSet, Method, Preset, Result, Session, Settings};

/// A kernel is repeated for this long, which is far above the grain of a browser's clock.
const KERNEL_MILLISECONDS: f64 = 60.0;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Job {
    Kernel {
        name: String,
    },
    Train(Training),
    /// The positives that a training job would train and test on, for a peer to use.
    Split(Training),
}

#[derive(Deserialize)]
struct Training {
    /// The name of a built-in data set, or else of a file.
    data: String,
    /// The name of a file of test labels.
    test: Option<String>,
    method: Method,
    preset: Preset,
    set: BTreeMap<String, Value>,
    evaluate: bool,
    /// The size of a gradient attack to measure too, as it is and centred.
    attack: Option<f32>,
}

/// Runs one job. `open` gives a data file by its name, and `now` the time in milliseconds.
pub fn run_job<'a>(job: &str, open: &dyn Fn(&str) -> Result<Input<'a>>, now: &dyn Fn() -> f64) -> Result<String> {
    let result = match serde_json::from_str(job).map_err(|error| Error::Usage(format!("not a job: {error}")))? {
        Job::Kernel { name } => time_kernel(Workload::new(&name)?, now),
        Job::Train(training) => training.time(open, now)?,
        Job::Split(training) => split_of(&training.read(open)?),
    };
    Ok(result.to_string())
}

fn split_of(data: &Dataset) -> Value {
    let [train, test] = [data.train(), data.test()].map(|part| part.pairs().collect::<Vec<_>>());
    json!({ "users": data.collection().queries(), "items": data.collection().documents(), "train": train, "test": test })
}

fn time_kernel(mut workload: Workload, now: &dyn Fn() -> f64) -> Value {
    let (start, mut flops) = (now(), 0.0);
    while now() - start < KERNEL_MILLISECONDS {
        workload.run();
        flops += workload.flops();
    }
    json!({ "gflops": flops / (now() - start) / 1e6 })
}

impl Training {
    fn time<'a>(&self, open: &dyn Fn(&str) -> Result<Input<'a>>, now: &dyn Fn() -> f64) -> Result<Value> {
        let start = now();
        let data = self.read(open)?;
        let changes: Vec<_> = self.set.iter().map(|(key, value)| (key, as_text(value))).collect();
        let settings = Settings::changed(&data, self.method, self.preset, &changes)?;
        let read = now();
        let mut session = Session::start(data, settings)?;
        let ready = now();
        session.train()?;
        let trained = now();
        let evaluation = self.evaluate.then(|| session.evaluate(LabelSet::Test, None)).transpose()?;
        let evaluated = now();
        let mut under = |kind| self.attack.map(|size| session.evaluate_under(LabelSet::Test, kind, size)).transpose();
        let (attacked, attack_ended) = (under(AttackKind::Gradient)?, now());
        let centred = under(AttackKind::GradientCentred)?;
        Ok(json!({
            "readMs": read - start,
            "totalMs": trained - read,
            "epochMs": (trained - ready) / f64::from(session.progress().epochs),
            "examples": session.dataset().train().count(),
            "ndcg": evaluation.map(|evaluation| evaluation.mean.ndcg5),
            "attacked": attacked.map(|evaluation| evaluation.mean.ndcg5),
            "centred": centred.map(|evaluation| evaluation.mean.ndcg5),
            "evaluationMs": evaluated - trained,
            "attackMs": attack_ended - evaluated,
        }))
    }

    fn read<'a>(&self, open: &dyn Fn(&str) -> Result<Input<'a>>) -> Result<Dataset> {
        match Named::find(&self.data) {
            Ok(named) => named.dataset(&Options::default(), open, |_| ControlFlow::Continue(())),
            Err(_) => {
                let test = self.test.iter().map(|name| Ok(open(name)?.part(Part::Test)));
                Ok(load([open(&self.data)].into_iter().chain(test).collect::<Result<_>>()?, &Options::default())?)
            }
        }
    }
}
