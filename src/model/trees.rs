//! A sum of regression trees.

use std::sync::Arc;

use advir_data::Collection;

use super::{Candidates, Query, Ranker};
use crate::Result;
use crate::checkpoint::Checkpoint;

/// A leaf where `left` is 0, and otherwise a test that sends a row left if `row[feature] <= value`.
/// The right child follows the left one.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Node {
    pub feature: u32,
    pub left: u32,
    pub value: f32,
}

#[derive(Clone)]
pub(crate) struct Trees {
    collection: Arc<Collection>,
    pub nodes: Vec<Node>,
    pub roots: Vec<u32>,
}

impl Trees {
    pub(crate) fn empty(collection: &Arc<Collection>) -> Self {
        Self { collection: collection.clone(), nodes: Vec::new(), roots: Vec::new() }
    }

    pub(crate) fn restore(collection: &Arc<Collection>, checkpoint: &Checkpoint) -> Result<Self> {
        let links = checkpoint.rows::<u32, 2>("tree_links")?;
        let values = checkpoint.finite("tree_values", &[links.len()])?;
        let node = |(&[feature, left], value): (&[u32; 2], f32)| Node { feature, left, value };
        let nodes: Vec<Node> = links.iter().zip(values).map(node).collect();
        let roots = checkpoint.rows::<u32, 1>("tree_roots")?.into_flattened();
        let (count, features) = (nodes.len() as u32, collection.features().map_or(0, |f| f.values.ncols()));
        let points_onward = |(node, at): (&Node, u32)| {
            node.left == 0 || (at + 1..count - 1).contains(&node.left) && (node.feature as usize) < features
        };
        if nodes.iter().zip(0..).all(points_onward) && roots.iter().all(|&root| root < count) {
            Ok(Self { collection: collection.clone(), nodes, roots })
        } else {
            Err(Checkpoint::damaged("its trees are not trees"))
        }
    }

    pub(super) fn for_collection(&self, collection: &Arc<Collection>) -> Self {
        Self { collection: collection.clone(), ..self.clone() }
    }

    /// Adds the values of the trees at `roots` to a document's score.
    pub(crate) fn add_to(&self, score: f32, roots: &[u32], document: u32) -> f32 {
        let row = self.collection.feature_rows(document..document + 1);
        roots.iter().fold(score, |score, &root| score + self.predict(root, row))
    }

    fn predict(&self, root: u32, row: &[f32]) -> f32 {
        let mut node = self.nodes[root as usize];
        while node.left != 0 {
            node = self.nodes[node.left as usize + usize::from(row[node.feature as usize] > node.value)];
        }
        node.value
    }
}

impl Ranker for Trees {
    fn score(&mut self, _: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>) {
        scores.clear();
        scores.extend(candidates.iter().map(|document| self.add_to(0.0, &self.roots, document.0)));
    }

    fn save(&self, checkpoint: &mut Checkpoint) {
        let links: Vec<u32> = self.nodes.iter().flat_map(|node| [node.feature, node.left]).collect();
        let values: Vec<f32> = self.nodes.iter().map(|node| node.value).collect();
        checkpoint.put("tree_links", &[self.nodes.len(), 2], &links);
        checkpoint.put("tree_values", &[self.nodes.len()], &values);
        checkpoint.put("tree_roots", &[self.roots.len(), 1], &self.roots);
    }
}
