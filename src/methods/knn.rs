//! Item-kNN (Deshpande and Karypis, 2004): items are similar where the same users like them.
//!
//! The similarity is a shrunk cosine, `shared users / (√(users of one · users of the other) + shrinkage)`, and each item
//! keeps its nearest neighbours. Without shrinkage this is the `implicit` library's `CosineRecommender`.

use std::cmp::Reverse;
use std::collections::HashMap;

use advir_data::{DocId, QueryId, Ragged, Task};

use super::definition::{Definition, Training};
use crate::model::neighbours::Neighbours;
use crate::model::{LossSums, Scorer};
use crate::order::top;
use crate::training::{Context, Learner, TrainingSet};
use crate::{Error, Result};

pub(super) const KNN: Definition = Definition {
    tasks: &[Task::Recommendation],
    model: |set, settings, saved| {
        if saved.is_none() {
            check_size(set, settings.neighbours as usize)?;
        }
        Ok(Scorer::Neighbours(Neighbours::new(&set.collection, &set.labels, saved)?))
    },
    training: Training::Own(|| Box::new(NeighbourSearch(None))),
    uses: &["neighbours", "shrinkage"],
    ignores: &["epochs"],
    defaults: &[("epochs", "1")],
};

/// About how many pairs of likes one step looks at.
const STEP_BUDGET: usize = 1_000_000;

/// A model may keep this many similarities.
const MOST_SIMILARITIES: usize = 50_000_000;
/// A user with more likes than this is *heavy*.
const HEAVY_LIKES: usize = 2000;

/// Refuses, before any work, a model that could need too much memory.
fn check_size(set: &TrainingSet, neighbours: usize) -> Result<()> {
    // An item has no more neighbours than its users have likes.
    let mut reach = vec![0_usize; set.collection.documents()];
    for (user, item) in set.labels.pairs() {
        reach[item.index()] = reach[item.index()].saturating_add(set.labels.of(user).len());
    }
    let liked = reach.iter().filter(|&&reach| reach > 0).count();
    let size = |kept: usize| reach.iter().map(|&reach| reach.min(kept).min(liked) as u64).sum::<u64>();
    let fits = |kept: usize| size(kept) <= MOST_SIMILARITIES as u64;
    if fits(neighbours) {
        return Ok(());
    }
    let most = (1..neighbours).collect::<Vec<_>>().partition_point(|&kept| fits(kept));
    Err(Error::Data(format!(
        "knn would keep up to {} similarities, and the limit is {MOST_SIMILARITIES}: lower neighbours to {most} or less",
        size(neighbours)
    )))
}

/// Finds an item's neighbours among the other likes of its users.
///
/// For a heavy user, such as a crawler, that would take the square of their likes. But among the items that the same
/// heavy users like, those with the fewest users are the most similar to any item that shares only heavy users with them.
/// So only those need to be looked at, and the result is the same.
struct Index {
    users_of: Ragged<QueryId>,
    /// The heaviest users, 64 at most, each with those of their likes that can be a neighbour through heavy users alone.
    shortlists: HashMap<u32, Vec<DocId>>,
    /// For each item, a bit for each of those users who likes it.
    heavy_users_of: Vec<u64>,
}

impl Index {
    fn new(set: &TrainingSet, neighbours: usize, heavy_likes: usize) -> Self {
        let (users_of, likes) = (set.queries_of_documents(), |user: QueryId| set.labels.of(user));
        let mut heavy: Vec<_> =
            set.labels.queries.iter().copied().filter(|&user| likes(user).len() > heavy_likes).collect();
        heavy.sort_by_key(|&user| Reverse(likes(user).len()));
        heavy.truncate(u64::BITS as usize);
        let mut heavy_users_of = vec![0; users_of.len()];
        for (bit, &user) in heavy.iter().enumerate() {
            likes(user).iter().for_each(|item| heavy_users_of[item.index()] |= 1_u64 << bit);
        }
        let shortlist = |user: QueryId| {
            let mut items = likes(user).to_vec();
            items.sort_by_key(|item| (heavy_users_of[item.index()], users_of.row(item.index()).len()));
            let groups = items.chunk_by(|a, b| heavy_users_of[a.index()] == heavy_users_of[b.index()]);
            (user.0, groups.flat_map(|group| group.iter().take(neighbours)).copied().collect())
        };
        Self { shortlists: heavy.into_iter().map(shortlist).collect(), users_of, heavy_users_of }
    }

    /// An item's nearest items, and about how many pairs of likes were looked at. `shared` has a `None` for each item,
    /// and is left so.
    fn nearest(
        &self,
        item: usize,
        Context { training_set: set, settings, .. }: Context<'_>,
        shared: &mut [Option<u32>],
    ) -> (Vec<(DocId, f32)>, usize) {
        let (users, mut met, mut cost) = (self.users_of.row(item), Vec::new(), 0);
        for &user in users {
            // Heavy users are counted below, from the bits.
            let (others, weight) = self.shortlists.get(&user.0).map_or((set.labels.of(user), 1), |list| (list, 0));
            for &other in others {
                *shared[other.index()].get_or_insert_with(|| {
                    met.push(other);
                    0
                }) += weight;
            }
            cost += others.len();
        }
        let similarity = |other: &DocId| {
            let heavy = (self.heavy_users_of[item] & self.heavy_users_of[other.index()]).count_ones();
            let lengths = (users.len() as f32 * self.users_of.row(other.index()).len() as f32).sqrt();
            (shared[other.index()].take().unwrap_or(0) + heavy) as f32 / (lengths + settings.shrinkage as f32)
        };
        let similarities: Vec<f32> = met.iter().map(similarity).collect();
        let best = top(&similarities, settings.neighbours as usize).into_iter();
        (best.map(|at| (met[at], similarities[at])).collect(), cost + 10 * met.len() + 100)
    }
}

/// The first step builds the index.
struct NeighbourSearch(Option<Index>);

impl Learner for NeighbourSearch {
    fn step(&mut self, model: &mut Scorer, context: Context<'_>) -> Result<Option<LossSums>> {
        let Scorer::Neighbours(Neighbours { nearest, .. }) = model else { unreachable!("knn finds neighbours") };
        let neighbours = context.settings.neighbours as usize;
        let index = self.0.get_or_insert_with(|| Index::new(context.training_set, neighbours, HEAVY_LIKES));
        let (mut shared, mut cost) = (vec![None; index.users_of.len()], 0);
        while nearest.len() < index.users_of.len() {
            if cost > STEP_BUDGET {
                return Ok(None);
            }
            let (found, pairs) = index.nearest(nearest.len(), context, &mut shared);
            nearest.push(found);
            cost += pairs;
        }
        // Nothing is minimised, so there is no loss to report.
        Ok(Some(LossSums { clean_count: 1.0, ..LossSums::default() }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::scramble;
    use crate::testing::everywhere;
    use crate::{Method, Preset, Session, Settings};
    use advir_formats::{Input, Options, load};

    /// Three users like half of the items each, and the others five.
    fn with_heavy_users(items: u64, neighbours: &str) -> Result<Session> {
        let heavy = (0..3 * items).filter(|&at| scramble(at).is_multiple_of(2)).map(|at| (at % 3, at / 3, None));
        let light = (0..items).map(|at| (3 + at / 5, scramble(!at) % items, None));
        let data = load(vec![Input::interactions("likes", heavy.chain(light))], &Options::default())?;
        let settings = Settings::changed(&data, Method::Knn, Preset::Class, &[("neighbours", neighbours)])?;
        Session::start(data, settings)
    }

    /// The similarities of every item's neighbours, and the work of finding them.
    fn search(session: &Session, heavy_likes: usize) -> (Vec<Vec<f32>>, usize) {
        let (context, mut work) = (session.context(), 0);
        let index = Index::new(context.training_set, context.settings.neighbours as usize, heavy_likes);
        let mut shared = vec![None; index.users_of.len()];
        let of_item = |item| {
            let (found, pairs) = index.nearest(item, context, &mut shared);
            work += pairs;
            found.into_iter().map(|(_, similarity)| similarity).collect()
        };
        ((0..index.users_of.len()).map(of_item).collect(), work)
    }

    #[everywhere]
    fn heavy_users_change_no_similarity_and_take_linear_work() {
        let [small, large] = [500, 2000].map(|items| with_heavy_users(items, "7").unwrap());
        let (similarities, work) = search(&small, 50);
        assert_eq!(similarities, search(&small, usize::MAX).0);
        assert!(search(&large, 50).1 < 5 * work);
    }

    #[everywhere]
    fn too_many_neighbours_are_refused_with_a_number_that_fits() {
        let message = with_heavy_users(20_000, "10000").map(drop).unwrap_err().to_string();
        let most: u32 =
            message.split("lower neighbours to ").nth(1).unwrap().trim_end_matches(" or less").parse().unwrap();
        assert!(with_heavy_users(20_000, &most.to_string()).is_ok());
        assert!(with_heavy_users(20_000, &(most + 1).to_string()).is_err());
    }
}
