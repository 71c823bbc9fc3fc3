//! Values that are worked out once, on first use.

use std::any::Any;
use std::sync::{Arc, OnceLock};

/// Holds at most one value of each type. Clones share the values.
#[derive(Clone, Default)]
pub(crate) struct Cache(Arc<OnceLock<Entry>>);

struct Entry {
    /// A `OnceLock<T>`, so that building one value does not block those of other types.
    value: Box<dyn Any + Send + Sync>,
    rest: Cache,
}

impl Cache {
    pub(crate) fn get_or_init<T: Any + Send + Sync>(&self, build: impl FnOnce() -> T) -> &T {
        let entry = self.0.get_or_init(|| Entry { value: Box::new(OnceLock::<T>::new()), rest: Cache::default() });
        match entry.value.downcast_ref::<OnceLock<T>>() {
            Some(value) => value.get_or_init(build),
            None => entry.rest.get_or_init(build),
        }
    }
}

impl std::fmt::Debug for Cache {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("Cache")
    }
}
