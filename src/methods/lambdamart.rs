//! LambdaMART (Burges, 2010): boosted regression trees that follow LambdaRank's gradients. One epoch adds one tree.

use advir_data::Task;

use super::definition::{Definition, Training};
use super::lambdarank::lambdas;
use crate::Result;
use crate::model::trees::Trees;
use crate::model::{LossSums, Scorer};
use crate::training::tree_growth::{Binned, Grower};
use crate::training::{Context, Learner, TrainingSet};

pub(super) const LAMBDAMART: Definition = Definition {
    tasks: &[Task::Search],
    model: |set, _, saved| match saved {
        Some(saved) => Ok(Scorer::Trees(Trees::restore(&set.collection, saved)?)),
        None => Ok(Scorer::Trees(Trees::empty(&set.collection))),
    },
    training: Training::Own(|| Box::new(Boosting(None))),
    uses: &["learning_rate", "leaves", "min_leaf"],
    ignores: &[],
    defaults: &[("epochs", "100"), ("learning_rate", "0.05")],
};

/// Filled by the first step.
struct Boosting(Option<Rows>);

/// The documents of the training queries, query by query.
struct Rows {
    documents: Vec<u32>,
    binned: Binned,
    scores: Vec<f32>,
}

impl Rows {
    fn new(trees: &Trees, set: &TrainingSet) -> Self {
        let features = set.collection.features().expect("lambdamart is only offered for features");
        let documents: Vec<u32> = set.queries.iter().flat_map(|&query| set.collection.candidates(query)).collect();
        let scores = documents.iter().map(|&document| trees.add_to(0.0, &trees.roots, document)).collect();
        Self { binned: Binned::new(&features.values, &documents), documents, scores }
    }
}

impl Learner for Boosting {
    fn step(&mut self, model: &mut Scorer, context: Context<'_>) -> Result<Option<LossSums>> {
        let Scorer::Trees(trees) = model else { unreachable!("lambdamart trains trees") };
        let set = context.training_set;
        let Rows { documents, binned, scores } = self.0.get_or_insert_with(|| Rows::new(trees, set));
        let (mut derivatives, mut losses) = (Vec::with_capacity(documents.len()), LossSums::default());
        for pool in set.queries.iter().map(|&query| set.pool(query)) {
            let positives: Vec<_> = pool.labelled.iter().map(|doc| (doc.0 - pool.documents.start) as usize).collect();
            let lambdas = lambdas(&scores[derivatives.len()..][..pool.documents.len()], &positives);
            derivatives.extend(lambdas.gradient.into_iter().zip(lambdas.hessian).map(<[f32; 2]>::from));
            losses += LossSums { clean: lambdas.loss.into(), clean_count: 1.0, ..LossSums::default() };
        }
        let (root, settings) = (trees.nodes.len() as u32, context.settings);
        let (leaves, min_leaf, rate) = (settings.leaves as usize, settings.min_leaf.into(), settings.learning_rate);
        Grower { binned, derivatives: &derivatives, leaves, min_leaf, rate }.grow(&mut trees.nodes);
        trees.roots.push(root);
        for (score, &document) in scores.iter_mut().zip(&*documents) {
            *score = trees.add_to(*score, &[root], document);
        }
        Ok(Some(losses))
    }
}
