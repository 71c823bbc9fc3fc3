//! The wasm side of `npm run bench`.

use js_sys::{Map, Uint8Array};
use wasm_bindgen::prelude::*;

use super::{JsResult, PERFORMANCE};
use crate::Error;
use crate::bench::run_job;
use crate::data::Input;

/// Times a job that is given as JSON, and answers in JSON. Only for the benchmark.
#[wasm_bindgen(js_name = runBenchJob)]
pub fn run_bench_job(
    job: &str,
    #[wasm_bindgen(unchecked_param_type = "Map<string, Uint8Array>")] files: &Map,
) -> JsResult<String> {
    let open = |name: &str| {
        let file = files.get(&name.into()).dyn_into::<Uint8Array>();
        Ok(Input::bytes(name, file.map_err(|_| Error::Usage(format!("the job needs the file {name}")))?.to_vec()))
    };
    Ok(run_job(job, &open, &|| PERFORMANCE.with(web_sys::Performance::now))?)
}
