//! Training through the public interface, on generated data.
#![cfg(not(target_arch = "wasm32"))]

mod experiments;
mod methods;
mod saved;
mod sessions;
mod support;
