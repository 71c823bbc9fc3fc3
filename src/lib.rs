//! Adversarial sampling and training for search, recommendation and question answering.

pub mod data;
mod error;

pub use error::{Error, Result};
