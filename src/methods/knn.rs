//! Item-kNN (Deshpande and Karypis, 2004): items are similar where the same users like them.
//!
//! The similarity is a shrunk cosine, `shared users / (√(users of one · users of the other) + shrinkage)`, and each item
//! keeps its nearest neighbours. Without shrinkage this is the `implicit` library's `CosineRecommender`.

use advir_data::{DocId, QueryId, Ragged, Task};

use super::definition::{Definition, Training};
use crate::Result;
use crate::model::neighbours::Neighbours;
use crate::model::{LossSums, Scorer};
use crate::order::top;
use crate::training::{Context, Learner};

pub(super) const KNN: Definition = Definition {
    tasks: &[Task::Recommendation],
    model: |set, _, saved| Ok(Scorer::Neighbours(Neighbours::new(&set.collection, &set.labels, saved)?)),
    training: Training::Own(|| Box::new(NeighbourSearch(None))),
    uses: &["neighbours", "shrinkage"],
    ignores: &["epochs"],
    defaults: &[("epochs", "1")],
};

/// About how many pairs of likes one step looks at.
const STEP_BUDGET: usize = 1_000_000;

/// For each item, the users who like it. Filled by the first step.
struct NeighbourSearch(Option<Ragged<QueryId>>);

impl Learner for NeighbourSearch {
    fn step(&mut self, model: &mut Scorer, context: Context<'_>) -> Result<Option<LossSums>> {
        let Context { training_set: set, settings, .. } = context;
        let Scorer::Neighbours(Neighbours { nearest, .. }) = model else { unreachable!("knn finds neighbours") };
        let users_of = self.0.get_or_insert_with(|| set.queries_of_documents());
        let (mut shared, mut met, mut cost) = (vec![0.0; users_of.len()], Vec::<DocId>::new(), 0);
        while nearest.len() < users_of.len() {
            if cost > STEP_BUDGET {
                return Ok(None);
            }
            let users = users_of.row(nearest.len());
            for &other in users.iter().flat_map(|&user| set.labels.of(user)) {
                if shared[other.index()] == 0.0 {
                    met.push(other);
                }
                shared[other.index()] += 1.0;
                cost += 1;
            }
            let similarity = |other: &DocId| {
                let lengths = (users.len() as f32 * users_of.row(other.index()).len() as f32).sqrt();
                std::mem::take(&mut shared[other.index()]) / (lengths + settings.shrinkage as f32)
            };
            let similarities: Vec<f32> = met.iter().map(similarity).collect();
            nearest.push(
                top(&similarities, settings.neighbours as usize).into_iter().map(|at| (met[at], similarities[at])),
            );
            cost += 10 * met.len() + 100;
            met.clear();
        }
        // Nothing is minimised, so there is no loss to report.
        Ok(Some(LossSums { clean_count: 1.0, ..LossSums::default() }))
    }
}
