//! The released names that the rest of the library no longer uses. Nothing else imports this module.

pub mod data;
mod dataset;
mod session;
