//! An experiment that works in slices of time, for the page's worker.

use wasm_bindgen::prelude::*;

use super::data::{Data, Plan};
use super::{JsResult, from_js, to_js, within};
use crate::experiments::{Outcome, Runner, Study};

#[wasm_bindgen]
pub struct LiveExperiment {
    study: Study,
    runner: Option<Runner>,
    /// Of the jobs that are finished, in order.
    outcomes: Vec<Option<Outcome>>,
}

#[wasm_bindgen]
impl LiveExperiment {
    /// The plan's method and seed are not used.
    #[wasm_bindgen(constructor)]
    pub fn new(
        data: &Data,
        #[wasm_bindgen(unchecked_param_type = "Experiment")] experiment: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Plan")] plan: JsValue,
        seeds: u32,
    ) -> JsResult<LiveExperiment> {
        let (experiment, plan) = (from_js("the experiment", experiment)?, from_js::<Plan>("the plan", plan)?);
        let study = Study::new(&data.0, &[experiment], plan.preset(), seeds, &plan.changes())?;
        Ok(Self { study, runner: None, outcomes: Vec::new() })
    }

    pub fn runs(&self) -> usize {
        self.study.jobs().len()
    }

    /// Works for at most about this long. Gives the number of runs that are done, a fraction included.
    pub fn advance(&mut self, milliseconds: f64) -> JsResult<f64> {
        if let Some(job) = self.study.jobs().get(self.outcomes.len()) {
            let mut runner = self.runner.take().map_or_else(|| self.study.start(job), Ok)?;
            match within(milliseconds, || runner.step())? {
                None => self.runner = Some(runner),
                finished => self.outcomes.push(finished),
            }
        }
        let progress = self.runner.as_ref().map(|runner| runner.session.progress());
        let share = progress.map_or(0.0, |run| (f64::from(run.epoch) + run.fraction) / (f64::from(run.epochs) + 1.0));
        Ok(self.outcomes.len() as f64 + share)
    }

    /// The results of the runs that are done.
    #[wasm_bindgen(unchecked_return_type = "Row[]")]
    pub fn rows(&self) -> JsResult<JsValue> {
        to_js(&self.study.reports(&self.outcomes).into_iter().flat_map(|report| report.rows).collect::<Vec<_>>())
    }
}
