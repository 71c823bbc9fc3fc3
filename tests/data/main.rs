//! Reading and splitting data, through the library's public interface.
#![cfg(not(target_arch = "wasm32"))]

mod ambiguous;
mod archives;
mod awkward_files;
mod columns;
mod layouts;
mod letor;
mod limits;
mod lists_and_matrices;
mod memory;
mod named;
mod properties;
mod reopening;
mod search_formats;
mod splits;
mod support;
mod tables;
mod text_formats;
mod texts;
mod toy;
mod validation;
