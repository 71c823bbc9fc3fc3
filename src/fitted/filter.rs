//! Which items a list may hold.

use advir_data::{DocId, Task};

use super::ids::listed;
use super::niche::check_niche;
use super::{Fitted, Rated};
use crate::Result;

/// What a recommender's list may hold. The default leaves out only what the user has rated.
///
/// ```
/// let filter = advir::Filter::default().exclude(["sold out"]).niche(0.5).popular_if_unknown(true);
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
#[must_use]
pub struct Filter {
    rated: Rated,
    exclude: Vec<String>,
    only: Option<Vec<String>>,
    niche: f32,
    popular_if_unknown: bool,
}

impl Filter {
    /// Whether to leave out what the user has rated, or a new user's likes.
    pub fn rated(self, rated: Rated) -> Self {
        Self { rated, ..self }
    }

    /// Leaves out the items with these ids.
    pub fn exclude(mut self, ids: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.exclude.extend(owned(ids));
        self
    }

    /// Chooses only among the items with these ids.
    pub fn only(self, ids: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { only: Some(owned(ids).collect()), ..self }
    }

    /// Trades accuracy for less popular items. At 0 the scores are the model's own; at 1 the part of them that
    /// popularity explains is gone.
    pub fn niche(self, niche: f32) -> Self {
        Self { niche, ..self }
    }

    /// Gives popular items, and not an error, to an unknown user and to a new user without a known like.
    pub fn popular_if_unknown(self, popular_if_unknown: bool) -> Self {
        Self { popular_if_unknown, ..self }
    }
}

fn owned(ids: impl IntoIterator<Item = impl AsRef<str>>) -> impl Iterator<Item = String> {
    ids.into_iter().map(|id| id.as_ref().to_owned())
}

/// A filter whose ids have been looked up.
pub(super) struct Selection {
    rated: Rated,
    left_out: Vec<DocId>,
    pub niche: f32,
    pub popular_if_unknown: bool,
    /// About the filter's ids that the model does not know.
    pub notes: Vec<String>,
}

impl Selection {
    /// Masks, among the scores of all items, those that the list may not hold.
    pub(super) fn mask(&self, rated: &[DocId], scores: &mut [f32]) {
        let rated = rated.iter().filter(|_| self.rated == Rated::Exclude);
        rated.chain(&self.left_out).for_each(|item| scores[item.index()] = f32::NEG_INFINITY);
    }
}

impl Fitted {
    /// Says why this model cannot take the filter, if it cannot.
    pub fn check_filter(&self, filter: &Filter) -> Result<()> {
        if *filter != Filter::default().rated(filter.rated) {
            self.require(Task::Recommendation, "filter its rankings")?;
        }
        check_niche(filter.niche)
    }

    pub(super) fn selection(&self, filter: &Filter) -> Result<Selection> {
        self.check_filter(filter)?;
        let &Filter { rated, ref exclude, ref only, niche, popular_if_unknown } = filter;
        let mut notes = Vec::new();
        let mut find = |name: &str, ids: &[String]| {
            let (items, unknown) = self.find_items(ids);
            notes.extend(listed(unknown).map(|ids| format!("The model does not know these ids of `{name}`: {ids}.")));
            items
        };
        let mut left_out = find("exclude", exclude);
        if let Some(only) = only {
            let mut is_allowed = vec![false; self.collection.documents()];
            find("only", only).iter().for_each(|item| is_allowed[item.index()] = true);
            left_out.extend(self.everything().iter().filter(|item| !is_allowed[item.index()]));
        }
        Ok(Selection { rated, left_out, niche, popular_if_unknown, notes })
    }
}
