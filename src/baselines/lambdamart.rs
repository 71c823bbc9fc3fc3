//! LambdaMART: boosted regression trees that follow LambdaRank's gradients. One epoch adds one tree.

use std::sync::Arc;

use super::lambdas;
use super::tree::{self, Binned, Grower, Node};
use crate::Result;
use crate::data::Collection;
use crate::model::Tally;
use crate::ranker::{Candidates, Query, Ranker};
use crate::session::Store;
use crate::settings::Settings;
use crate::training::Clicks;

pub(crate) struct LambdaMart {
    collection: Arc<Collection>,
    nodes: Vec<Node>,
    roots: Vec<u32>,
    /// Built by the first step.
    training: Option<Training>,
}

/// The documents of the training queries, query by query.
struct Training {
    rows: Vec<u32>,
    binned: Binned,
    scores: Vec<f32>,
}

impl LambdaMart {
    pub(crate) fn new(collection: Arc<Collection>) -> Self {
        Self { collection, nodes: Vec::new(), roots: Vec::new(), training: None }
    }

    /// Adds the values of the trees at `roots` to a document's score.
    fn add_trees(&self, roots: &[u32], document: u32, score: f32) -> f32 {
        let row = self.collection.feature_rows(document..document + 1);
        roots.iter().fold(score, |score, &root| score + tree::predict(&self.nodes, root, row))
    }

    pub(crate) fn add_tree(&mut self, clicks: &Clicks, settings: &Settings) -> Tally {
        let mut training = self.training.take().unwrap_or_else(|| self.start(clicks));
        let (mut derivatives, mut tally) = (Vec::with_capacity(training.rows.len()), Tally::default());
        for pool in clicks.queries.iter().map(|&query| clicks.pool(query)) {
            let positives: Vec<_> = pool.labelled.iter().map(|doc| (doc.0 - pool.documents.start) as usize).collect();
            let lambdas = lambdas::of(&training.scores[derivatives.len()..][..pool.documents.len()], &positives);
            derivatives.extend(lambdas.slopes.into_iter().zip(lambdas.curvatures).map(<[f32; 2]>::from));
            tally += Tally { clean: lambdas.loss.into(), clean_count: 1.0, ..Tally::default() };
        }
        let (root, leaves, min_leaf) = (self.nodes.len() as u32, settings.leaves as usize, settings.min_leaf.into());
        Grower { binned: &training.binned, derivatives: &derivatives, leaves, min_leaf, rate: settings.learning_rate }
            .grow(&mut self.nodes);
        self.roots.push(root);
        for (score, &row) in training.scores.iter_mut().zip(&training.rows) {
            *score = self.add_trees(&[root], row, *score);
        }
        self.training = Some(training);
        tally
    }

    fn start(&self, clicks: &Clicks) -> Training {
        let features = self.collection.features().expect("lambdamart is only offered for features");
        let rows: Vec<u32> = clicks.queries.iter().flat_map(|&query| self.collection.candidates(query)).collect();
        let scores = rows.iter().map(|&row| self.add_trees(&self.roots, row, 0.0)).collect();
        Training { binned: Binned::new(&features.values, &rows), rows, scores }
    }

    pub(crate) fn export(&self, store: &mut Store) {
        let links: Vec<u32> = self.nodes.iter().flat_map(|node| [node.feature, node.left]).collect();
        store.put("tree_links", &[self.nodes.len(), 2], &links);
        store.put("tree_values", &[self.nodes.len()], &self.nodes.iter().map(|node| node.value).collect::<Vec<_>>());
        store.put("tree_roots", &[self.roots.len(), 1], &self.roots);
    }

    pub(crate) fn import(&mut self, store: &Store) -> Result<()> {
        let links = store.rows::<u32, 2>("tree_links")?;
        let values = store.finite("tree_values", &[links.len()])?;
        self.nodes = links.iter().zip(values).map(|(&[feature, left], value)| Node { feature, left, value }).collect();
        self.roots = store.rows::<u32, 1>("tree_roots")?.into_flattened();
        let (count, features) = (self.nodes.len() as u32, self.collection.features().map_or(0, |f| f.values.ncols()));
        let points_onward = |(node, at): (&Node, u32)| {
            node.left == 0 || (at + 1..count - 1).contains(&node.left) && (node.feature as usize) < features
        };
        let is_forest = self.nodes.iter().zip(0..).all(points_onward) && self.roots.iter().all(|&root| root < count);
        if is_forest { Ok(()) } else { Err(Store::damaged("its trees are not trees")) }
    }
}

impl Ranker for LambdaMart {
    fn score(&mut self, _: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>) {
        scores.clear();
        scores.extend(candidates.iter().map(|document| self.add_trees(&self.roots, document.0, 0.0)));
    }
}
