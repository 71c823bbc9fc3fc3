//! Many short lists in one allocation.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, Weak};

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// Rows of different lengths, stored end to end.
#[derive(Debug, Clone, PartialEq)]
pub struct Ragged<T> {
    values: Vec<T>,
    ends: Vec<u32>,
}

impl<T> Default for Ragged<T> {
    fn default() -> Self {
        Self { values: Vec::new(), ends: Vec::new() }
    }
}

impl<T> Ragged<T> {
    /// Appends a row.
    pub fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.values.extend(row);
        self.ends.push(self.values.len() as u32);
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Where a row lies in [`Ragged::values`].
    pub fn span(&self, row: usize) -> Range<usize> {
        let start = if row == 0 { 0 } else { self.ends[row - 1] };
        start as usize..self.ends[row] as usize
    }

    /// One row. Panics if there is none.
    pub fn row(&self, row: usize) -> &[T] {
        &self.values[self.span(row)]
    }

    /// Every row.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[T]> {
        (0..self.len()).map(|row| self.row(row))
    }

    /// All rows, end to end.
    pub fn values(&self) -> &[T] {
        &self.values
    }
}

impl<T, Row: IntoIterator<Item = T>> FromIterator<Row> for Ragged<T> {
    fn from_iter<I: IntoIterator<Item = Row>>(rows: I) -> Self {
        let mut ragged = Self::default();
        rows.into_iter().for_each(|row| ragged.push(row));
        ragged
    }
}

/// A list of strings, stored end to end. Clones share them until one of them grows.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Names(Arc<Strings>);

#[derive(Debug, Clone, Default, PartialEq)]
struct Strings {
    text: String,
    ends: Vec<u32>,
}

impl Strings {
    fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len() as u32);
    }
}

impl Names {
    /// Appends a name.
    pub fn push(&mut self, name: &str) {
        Arc::make_mut(&mut self.0).push(name);
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        self.0.ends.len()
    }

    /// Whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.0.ends.is_empty()
    }

    /// The size of all names together, in bytes.
    #[doc(hidden)]
    pub fn bytes(&self) -> usize {
        self.0.text.len()
    }

    /// A name that is known to exist.
    #[doc(hidden)]
    pub fn at(&self, index: usize) -> &str {
        self.get(index).unwrap_or_default()
    }

    /// A weak pointer to the storage that this list shares with its clones.
    #[doc(hidden)]
    pub fn downgrade(&self) -> Weak<dyn Send + Sync> {
        Arc::<Strings>::downgrade(&self.0)
    }

    /// The name at this index.
    pub fn get(&self, index: usize) -> Option<&str> {
        let Strings { text, ends } = &*self.0;
        let end = *ends.get(index)?;
        let start = if index == 0 { 0 } else { ends[index - 1] };
        Some(&text[start as usize..end as usize])
    }

    /// Every name, in order.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).filter_map(|index| self.get(index))
    }

    /// The index of the first name equal to `name`, however their accents are encoded.
    pub fn position(&self, name: &str) -> Option<usize> {
        let exactly = self.iter().position(|other| other == name);
        let name = composed(name);
        exactly.or_else(|| self.iter().position(|other| composed(other) == name))
    }
}

/// A text in Unicode's composed form (NFC), in which an accented letter has one spelling.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes { text.into() } else { text.nfc().collect() }
}

impl<S: AsRef<str>> FromIterator<S> for Names {
    fn from_iter<I: IntoIterator<Item = S>>(items: I) -> Self {
        let mut strings = Strings::default();
        items.into_iter().for_each(|name| strings.push(name.as_ref()));
        Self(Arc::new(strings))
    }
}
