//! Putting the ids of users or items in their final order.

use advir_data::Names;
use advir_data::wording::{counted, quoted};

use crate::interner::Interner;

/// `7` for `7.0`, which is how pandas writes the ids of a column that has a gap.
pub fn without_decimals(id: &str) -> Option<&str> {
    let (whole, decimals) = id.split_once('.')?;
    let is_all = |text: &str, test: fn(&u8) -> bool| !text.is_empty() && text.as_bytes().iter().all(test);
    (is_all(whole, u8::is_ascii_digit) && is_all(decimals, |&digit| digit == b'0')).then_some(whole)
}

/// The ids that are `used`, with numbers first, by value, and then the rest by spelling; and the new place of each.
///
/// `7.0` becomes `7` where both occur.
pub fn sorted(ids: Interner, used: &[bool], what: &str, notes: &mut Vec<String>) -> (Names, Vec<u32>) {
    let mut merged = Vec::new();
    let mut order = Vec::with_capacity(ids.len());
    for (id, old) in ids.names().iter().zip(0u32..).filter(|entry| used[entry.1 as usize]) {
        match without_decimals(id).and_then(|whole| ids.find(whole)).filter(|&whole| used[whole as usize]) {
            Some(whole) => merged.push((old, whole)),
            None => order.push((id.parse().unwrap_or(u64::MAX), id, old)),
        }
    }
    order.sort_unstable();
    let mut places = vec![0; ids.len()];
    order.iter().zip(0..).for_each(|(entry, new)| places[entry.2 as usize] = new);
    merged.iter().for_each(|&(old, whole)| places[old as usize] = places[whole as usize]);
    if let Some(&(old, whole)) = merged.first() {
        let [old, whole] = [old, whole].map(|position| quoted(ids.names().at(position as usize)));
        let count = counted(merged.len(), what);
        notes.push(format!("Ids such as {old} and {whole} are taken to be the same, for {count}."));
    }
    (order.iter().map(|entry| entry.1).collect(), places)
}
