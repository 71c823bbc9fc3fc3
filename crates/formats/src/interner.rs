//! Gives each distinct string a position.
//!
//! An accented letter may be one character or a letter and an accent. Both spellings get one position, and the one
//! that came first is kept.

use advir_data::{Names, composed};
use foldhash::HashMap;

use crate::error::Result;
use crate::limits::{LIMITS, within};

#[derive(Debug, Default)]
pub(crate) struct Interner {
    /// Most ids are short. Kept inside the table, they are found with one wait for memory and not two.
    short: HashMap<u64, u32>,
    long: HashMap<Box<str>, u32>,
    names: Names,
}

impl Interner {
    pub fn find(&self, name: &str) -> Option<u32> {
        let name = composed(name);
        short_key(&name).map_or_else(|| self.long.get(&*name), |key| self.short.get(&key)).copied()
    }

    /// The position of `name`, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> Result<u32> {
        if let Some(position) = self.find(name) {
            return Ok(position);
        }
        within(self.len() as u64 + 1, LIMITS.ids, "distinct ids or words")?;
        let position = self.len() as u32;
        push_text(&mut self.names, name)?;
        let name = composed(name);
        match short_key(&name) {
            Some(key) => self.short.insert(key, position),
            None => self.long.insert(name.into(), position),
        };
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
}

/// A 1 and then the bytes of a name, if they fit.
fn short_key(name: &str) -> Option<u64> {
    (name.len() < 8).then(|| name.bytes().fold(1, |key, byte| key << 8 | u64::from(byte)))
}

/// Appends to `names` unless that would pass the limit on text.
pub(crate) fn push_text(names: &mut Names, text: &str) -> Result<()> {
    within((names.bytes() + text.len()) as u64, LIMITS.text_bytes, "bytes of ids and text")?;
    names.push(text);
    Ok(())
}
