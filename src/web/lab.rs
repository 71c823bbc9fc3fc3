//! Training, for scripts.

use advir_data::Part;
use wasm_bindgen::prelude::*;

use super::arguments::{self, keys, strict};
use super::data::Plan;
use super::inputs::{self, Sources, parts_of};
use super::model::{Model, ranked_list};
use super::{JsResult, to_js};
use crate::{LabelSet, SavedRun, Session};

/// One run on one data set. The same files, plan and seed give the same model as the page.
///
/// ```js
/// const lab = new Lab([{ name: "ratings.csv", bytes }], { method: "advir", settings: { epochs: 50 } });
/// lab.train();
/// console.log(lab.evaluate()["ndcg@5"], lab.model().recommend("42", 10));
/// lab.free();
/// ```
#[wasm_bindgen]
pub struct Lab(Session);

#[wasm_bindgen]
impl Lab {
    /// Reads files, whose format is recognised from their content, or arrays; and makes an untrained model.
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "LabData")] data: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "Plan")] plan: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "LabOptions")] options: JsValue,
    ) -> JsResult<Lab> {
        let plan: Plan = strict("the plan", plan, &keys(&["method", "preset", "settings"]))?;
        let data = inputs::load(&data, options)?;
        let settings = plan.settings(&data)?;
        Ok(Self(Session::start(data, settings)?))
    }

    /// Continues a saved run on the data that it was trained on. The run knows its own options, unless it is of format
    /// version 1.
    pub fn load(
        #[wasm_bindgen(unchecked_param_type = "Uint8Array")] saved: JsValue,
        #[wasm_bindgen(unchecked_param_type = "LabData")] data: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "LabOptions")] options: JsValue,
    ) -> JsResult<Lab> {
        let (saved, (given, format)) = (SavedRun::parse(&arguments::bytes(&saved)?)?, inputs::options(options)?);
        let (options, format) = (saved.options(&given), format.or(saved.reading().and_then(|read| read.format)));
        let mut names = Sources::new(&data)?.names;
        let pooled: Vec<Part> = names.iter().map(|file| file.1.unwrap_or_default()).collect();
        for (name, part) in &mut names {
            let recorded = saved.reading().and_then(|read| read.files.iter().find(|file| file.0 == *name));
            *part = part.or(recorded.map(|file| file.1));
        }
        let resume = |parts: &[Part]| {
            JsResult::Ok(saved.resume_on(advir_formats::load(Sources::new(&data)?.inputs(parts, format), &options)?)?)
        };
        let parts = parts_of(&names);
        // Where no part was given, a script's run of format version 1 was trained on all files pooled.
        let may_be_pooled = saved.reading().is_none() && parts != pooled;
        resume(&parts).or_else(|error| if may_be_pooled { resume(&pooled) } else { Err(error) }).map(Self)
    }

    /// Trains for so many whole epochs, or to the end.
    #[wasm_bindgen(unchecked_return_type = "RunProgress")]
    pub fn train(
        &mut self,
        #[wasm_bindgen(unchecked_optional_param_type = "number | null")] epochs: JsValue,
    ) -> JsResult<JsValue> {
        let last = self.0.progress().epoch.saturating_add(arguments::epochs(&epochs)?);
        while !self.0.progress().done && self.0.progress().epoch < last {
            self.0.step()?;
        }
        to_js(&self.0.progress())
    }

    /// The figures on the test labels; under an attack of this size, if one is given. Its kind is `gradient` unless given.
    #[wasm_bindgen(unchecked_return_type = "Evaluation")]
    pub fn evaluate(
        &mut self,
        #[wasm_bindgen(unchecked_optional_param_type = "number | null")] attack: Option<f32>,
        #[wasm_bindgen(unchecked_optional_param_type = "AttackKind")] kind: JsValue,
    ) -> JsResult<JsValue> {
        to_js(&match attack.filter(|_| !kind.is_undefined()) {
            Some(size) => {
                self.0.evaluate_under(LabelSet::Test, arguments::text("the kind of attack", &kind)?.parse()?, size)?
            }
            None => self.0.evaluate(LabelSet::Test, attack)?,
        })
    }

    /// The figures of ranking without training, on the same test labels.
    #[wasm_bindgen(unchecked_return_type = "Evaluation")]
    pub fn floor(&self) -> JsResult<JsValue> {
        to_js(&self.0.floor()?)
    }

    /// One figure on the test labels, at any cut-off: `ndcg@K`, `p@K` or `recall@K`; or `map` or `mrr`.
    pub fn metric(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "string")] name: JsValue,
        attack: Option<f32>,
    ) -> JsResult<f64> {
        Ok(self.0.evaluate(LabelSet::Test, attack)?.metric(&arguments::text("the metric", &name)?)?)
    }

    /// The learning curve: one point for each time that the run was measured without an attack.
    #[wasm_bindgen(unchecked_return_type = "CurvePoint[]")]
    pub fn curve(&self) -> JsResult<JsValue> {
        to_js(&self.0.curve())
    }

    /// What the reader assumed or changed, and what else the user should know about this run.
    pub fn notes(&self) -> Vec<String> {
        [self.0.dataset().notes().to_vec(), self.0.notes()].concat()
    }

    /// The best documents for the query with this id, ten unless a count is given.
    #[wasm_bindgen(unchecked_return_type = "RankedList")]
    pub fn rank(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Id")] query: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "number")] count: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "Filter")] filter: JsValue,
    ) -> JsResult<JsValue> {
        let (query, count) = (arguments::text("the query", &query)?, arguments::count(&count)?);
        ranked_list(&self.0.rank_queries(&[query], count, &arguments::filter(&filter)?)?[0])
    }

    /// A copy of the model as it is now, which needs neither this run nor its data.
    pub fn model(&self) -> Model {
        Model(self.0.model())
    }

    /// The whole run as one safetensors file.
    pub fn save(&self) -> JsResult<Vec<u8>> {
        Ok(self.0.save()?)
    }
}

/// A seed from the system's source of randomness.
#[wasm_bindgen(js_name = randomSeed)]
pub fn random_seed() -> JsResult<u32> {
    Ok(crate::random_seed()?)
}
