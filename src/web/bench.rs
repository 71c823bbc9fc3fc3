//! The wasm side of `npm run bench`.

use wasm_bindgen::prelude::*;

use super::import::OwnFiles;
use super::{JsResult, PERFORMANCE};
use crate::Error;
use crate::bench::run_job;

/// Times a job that is given as JSON, and answers in JSON. Only for the benchmark, and only in a worker: the files
/// are streamed as a user's are.
#[wasm_bindgen(js_name = runBenchJob)]
pub fn run_bench_job(
    job: &str,
    #[wasm_bindgen(unchecked_param_type = "Map<string, [OwnFile]>")] files: &js_sys::Map,
) -> JsResult<String> {
    let open = |name: &str| {
        let input = OwnFiles::new(files.get(&name.into())).ok().and_then(|files| files.inputs().pop());
        input.ok_or_else(|| Error::Usage(format!("the job needs the file {name}")))
    };
    Ok(run_job(job, &open, &|| PERFORMANCE.with(web_sys::Performance::now))?)
}
