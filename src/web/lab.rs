//! The library for scripts.

use wasm_bindgen::prelude::*;

use super::data::{Plan, read};
use super::{JsResult, from_js, to_js};
use crate::data::QueryId;
use crate::{LabelSet, Session};

/// One model on one data set. The same files, plan and seed give the same model as the page and the command line.
///
/// ```js
/// const lab = new Lab([{ name: "ratings.csv", bytes }], { method: "advir", settings: { epochs: 50 } });
/// lab.train();
/// console.log(lab.evaluate()["ndcg@5"], lab.rank("42", 10));
/// ```
#[wasm_bindgen]
pub struct Lab(Session);

#[wasm_bindgen]
impl Lab {
    /// Reads the files, whose format is recognised from their content, and makes an untrained model.
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "DataFile[]")] files: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "Plan")] plan: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "Options")] options: JsValue,
    ) -> JsResult<Lab> {
        let (plan, data) = (from_js::<Plan>("the plan", plan)?, read(files, options)?);
        let settings = plan.settings(&data)?;
        Ok(Self(Session::new(data, settings)?))
    }

    /// Continues a saved run, on the files and options that it was trained on.
    pub fn load(
        saved: &[u8],
        #[wasm_bindgen(unchecked_param_type = "DataFile[]")] files: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "Options")] options: JsValue,
    ) -> JsResult<Lab> {
        Ok(Self(Session::load(saved, read(files, options)?)?))
    }

    /// Trains for so many epochs, or to the end.
    #[wasm_bindgen(unchecked_return_type = "RunProgress")]
    pub fn train(&mut self, epochs: Option<u32>) -> JsResult<JsValue> {
        let last = self.0.progress().epoch.saturating_add(epochs.unwrap_or(u32::MAX));
        while !self.0.progress().done && self.0.progress().epoch < last {
            self.0.step()?;
        }
        to_js(&self.0.progress())
    }

    /// The figures on the test labels; under an attack of this size, if one is given.
    #[wasm_bindgen(unchecked_return_type = "Evaluation")]
    pub fn evaluate(&mut self, attack: Option<f32>) -> JsResult<JsValue> {
        to_js(&self.0.evaluate(LabelSet::Test, attack)?)
    }

    /// The best documents for the query with this id.
    #[wasm_bindgen(unchecked_return_type = "{ id: string, title: string, score: number, held_out: boolean }[]")]
    pub fn rank(&mut self, query: &str, count: usize) -> JsResult<JsValue> {
        let index = self.0.data().collection.query_ids.position(query);
        let index = index.ok_or_else(|| JsError::new(&format!("the data have no query with the id {query:?}")))?;
        to_js(&self.0.rank(QueryId(index as u32), count))
    }

    /// The whole run as one safetensors file.
    pub fn save(&self) -> JsResult<Vec<u8>> {
        Ok(self.0.save()?)
    }
}
