//! Choosing the query to look at.

use advir_data::{DocId, QueryId, Task};
use serde::{Deserialize, Serialize};

use crate::{Error, Result, Session};

/// The default query has at least so many positives and documents, and is mostly unlabelled, if there is such a one.
const TYPICAL: (usize, usize) = (3, 20);

/// What a query is wanted for. Search data test on other queries than they train on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Training,
    Test,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct QueryCard {
    pub id: String,
    /// A question's text; otherwise empty.
    pub title: String,
    pub previous: String,
    pub next: String,
    /// Some of the items that a user likes.
    pub liked: Vec<String>,
    pub labelled: usize,
    pub held_out: usize,
    pub role: Role,
    /// A query of the other role, where the data test on other queries than they train on.
    pub counterpart: Option<String>,
    /// The id that was asked for, if the data do not have it.
    pub unknown: Option<String>,
}

impl Session {
    /// The queries that can play a role, ascending.
    fn cast(&self, role: Role) -> Vec<QueryId> {
        let test = self.data.test();
        match role {
            Role::Training => self.training_set.queries.clone(),
            Role::Test => test.queries.iter().copied().filter(|&query| !test.of(query).is_empty()).collect(),
        }
    }

    fn positives(&self, query: QueryId, role: Role) -> &[DocId] {
        if role == Role::Test { self.data.test().of(query) } else { self.training_set.labels.of(query) }
    }

    /// The role that suits an id: training, unless the query is only for testing.
    pub(super) fn role_of(&self, id: Option<&str>) -> Role {
        let can_play = |role| self.choose_query(id, role).is_ok_and(|query| id == Some(&self.query_id(query)));
        if !can_play(Role::Training) && can_play(Role::Test) { Role::Test } else { Role::Training }
    }

    /// The query with this id. Where that cannot play the role, another one stands in, always the same.
    /// A user can be ranked for with or without test labels.
    pub(super) fn choose_query(&self, id: Option<&str>, role: Role) -> Result<QueryId> {
        let collection = self.data.collection();
        let asked = id.and_then(|id| collection.query_ids.position(id)).map(|index| QueryId(index as u32));
        let cast = self.cast(role);
        let suits =
            |query: &QueryId| cast.contains(query) || (role == Role::Test && collection.task() == Task::Recommendation);
        let is_typical = |query: &&QueryId| {
            let is_rich = collection.task() == Task::Answering || self.positives(**query, role).len() >= TYPICAL.0;
            is_rich && collection.candidates(**query).len() >= TYPICAL.1.max(5 * self.positives(**query, role).len())
        };
        let stand_in = match asked {
            Some(query) => cast.get(query.index() % cast.len().max(1)),
            None => cast.iter().find(is_typical).or(cast.first()),
        };
        asked.filter(suits).or(stand_in.copied()).ok_or_else(|| {
            Error::Data(format!("no query has a {} label", if role == Role::Test { "test" } else { "training" }))
        })
    }

    pub(super) fn query_card(&self, id: Option<&str>, role: Option<Role>) -> Result<QueryCard> {
        let role = role.unwrap_or_else(|| self.role_of(id));
        let other = if role == Role::Test { Role::Training } else { Role::Test };
        let counterpart = self.choose_query(None, other).map(|query| self.query_id(query));
        let (query, cast, collection) = (self.choose_query(id, role)?, self.cast(role), self.data.collection());
        let previous = cast.iter().rev().find(|&&other| other < query).or(cast.last());
        let next = cast.iter().find(|&&other| other > query).or(cast.first());
        let labelled = self.training_set.labels.of(query);
        let named = if collection.task() == Task::Recommendation { 3 } else { 0 };
        Ok(QueryCard {
            id: self.query_id(query),
            title: collection.query_titles.get(query.index()).unwrap_or_default().to_owned(),
            previous: self.query_id(*previous.unwrap_or(&query)),
            next: self.query_id(*next.unwrap_or(&query)),
            liked: labelled.iter().take(named).map(|&item| collection.document_name(item).to_owned()).collect(),
            labelled: labelled.len(),
            held_out: self.data.test().of(query).len(),
            role,
            counterpart: counterpart.ok().filter(|id| self.role_of(Some(id)) == other),
            unknown: id.filter(|id| collection.query_ids.position(id).is_none()).map(str::to_owned),
        })
    }
}
