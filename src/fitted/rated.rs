//! What each user has rated already.

use advir_data::{Dataset, DocId, QueryId, Ragged, Task};

/// Whether a recommendation may be an item that the user has already rated, well or badly.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rated {
    /// Rated items are left out.
    #[default]
    Exclude,
    /// They are ranked like any other.
    Include,
}

/// Each user's training positives, followed by the other items that they rated, held-out positives aside.
pub(super) fn rated_items(data: &Dataset) -> Ragged<DocId> {
    if data.collection().task() != Task::Recommendation {
        return Ragged::default();
    }
    let in_files = &data.metadata().rated;
    let (mut rated, mut positive_for) = (Ragged::default(), vec![u32::MAX; data.collection().documents()]);
    for user in (0..data.collection().queries() as u32).map(QueryId) {
        let liked = data.train().of(user);
        liked.iter().chain(data.test().of(user)).for_each(|item| positive_for[item.index()] = user.0);
        let all = if user.index() < in_files.len() { in_files.row(user.index()) } else { &[] };
        let others = all.iter().filter(|item| positive_for.get(item.index()).is_some_and(|&owner| owner != user.0));
        rated.push(liked.iter().chain(others).copied());
    }
    rated
}
