//! Gives each distinct string a position.

use std::collections::HashMap;

use super::Names;
use super::limits::{LIMITS, within};

#[derive(Debug, Default)]
pub(crate) struct Interner {
    positions: HashMap<Box<str>, u32>,
    names: Names,
}

impl Interner {
    pub fn find(&self, name: &str) -> Option<u32> {
        self.positions.get(name).copied()
    }

    /// The position of `name`, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> Result<u32, String> {
        if let Some(position) = self.find(name) {
            return Ok(position);
        }
        within(self.len() as u64 + 1, LIMITS.ids, "distinct ids or words")?;
        let position = self.len() as u32;
        push_text(&mut self.names, name)?;
        self.positions.insert(name.into(), position);
        Ok(position)
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn names(&self) -> &Names {
        &self.names
    }

    pub fn into_names(self) -> Names {
        self.names
    }

    /// The names with numbers first, by value, and then the rest by spelling; and the new place of each position.
    pub fn into_sorted(self) -> (Names, Vec<u32>) {
        let names = self.into_names();
        let mut order: Vec<_> =
            names.iter().zip(0u32..).map(|(name, old)| (name.parse().unwrap_or(u64::MAX), name, old)).collect();
        order.sort_unstable();
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(entry, new)| places[entry.2 as usize] = new);
        (order.iter().map(|entry| entry.1).collect(), places)
    }
}

/// Appends to `names` unless that would pass the limit on text.
pub(crate) fn push_text(names: &mut Names, text: &str) -> Result<(), String> {
    within((names.bytes() + text.len()) as u64, LIMITS.text_bytes, "bytes of ids and text")?;
    names.push(text);
    Ok(())
}
