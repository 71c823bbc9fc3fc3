//! Adversarial sampling and training for search, recommendation and question answering: Park and Chang's AdvIR
//! (WWW 2019), with its baselines and experiments.
//!
//! ```
#![doc = include_str!("../examples/train.rs")]
//! ```

mod baselines;
#[doc(hidden)]
pub mod bench;
pub mod data;
mod error;
mod evaluation;
#[doc(hidden)]
pub mod experiments;
#[doc(hidden)]
pub mod inspection;
mod model;
mod objective;
mod parallel;
mod perturbation;
mod random;
mod ranker;
mod sampling;
mod session;
mod settings;
mod simd;
#[cfg(test)]
mod testing;
mod training;
#[cfg(target_arch = "wasm32")]
mod web;

pub use error::{Error, Result};
pub use evaluation::{Evaluation, LabelSet, Metrics};
pub use session::{Loss, Ranked, RunProgress, SavedRun, Session};
pub use settings::{Allowed, Method, Preset, Settings, Spec};
