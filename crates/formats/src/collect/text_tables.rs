//! Texts that other files point to by id: a corpus of answers, or the queries of some qrels.

use advir_data::Names;
use advir_data::wording::quoted;

use crate::interner::{Interner, push_text};

#[derive(Debug, Default)]
pub struct TextTable {
    /// Whether its name or its headings say that it holds queries.
    pub is_named_queries: bool,
    pub(super) ids: Interner,
    pub(super) texts: Names,
}

impl TextTable {
    pub fn add(&mut self, id: &str, text: &str) -> Result<(), String> {
        if (self.ids.intern(id)? as usize) < self.texts.len() {
            return Err(format!("an earlier row already has the id {}", quoted(id)));
        }
        push_text(&mut self.texts, text)
    }

    pub fn get(&self, id: &str) -> Option<&str> {
        self.ids.find(id).map(|position| self.texts.at(position as usize))
    }

    /// All tables as one.
    pub(super) fn joined(tables: Vec<TextTable>) -> Result<TextTable, String> {
        let mut tables = tables.into_iter();
        let mut all = tables.next().unwrap_or_default();
        for table in tables {
            table.ids.names().iter().zip(table.texts.iter()).try_for_each(|(id, text)| all.add(id, text))?;
        }
        Ok(all)
    }

    /// Takes out the tables of queries: those that are named so, or else the one with the shortest texts.
    pub(super) fn take_queries(tables: &mut Vec<TextTable>) -> Vec<TextTable> {
        let mut queries: Vec<_> = tables.extract_if(.., |table| table.is_named_queries).collect();
        let mean_length = |&index: &usize| tables[index].texts.bytes() / tables[index].texts.len().max(1);
        if let Some(shortest) =
            (0..tables.len()).min_by_key(mean_length).filter(|_| queries.is_empty() && tables.len() > 1)
        {
            queries.push(tables.remove(shortest));
        }
        queries
    }
}
