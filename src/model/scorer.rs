//! Every kind of model, as one type.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use advir_data::Collection;

use super::bm25::Bm25;
use super::neighbours::Neighbours;
use super::network::Network;
use super::popularity::Popularity;
use super::ranker::Ranker;
use super::single_feature::SingleFeature;
use super::trees::Trees;

/// Any model. It dereferences to its [`Ranker`].
pub(crate) enum Scorer {
    Network(Box<Network>),
    Trees(Trees),
    Neighbours(Neighbours),
    Popularity(Popularity),
    SingleFeature(SingleFeature),
    Bm25(Bm25),
    #[cfg(test)]
    Stub(Box<dyn Ranker>),
}

impl Scorer {
    /// The model, if it has a gradient.
    pub(crate) fn network(&mut self) -> Option<&mut Network> {
        if let Self::Network(network) = self { Some(network) } else { None }
    }

    /// A copy that scores another collection: other rows of the same features, or other texts. A recommender knows
    /// only its own users and items, and is given its own collection again.
    pub(crate) fn for_collection(&self, collection: &Arc<Collection>) -> Self {
        match self {
            Self::Network(model) => Self::Network(Box::new(model.for_collection(collection))),
            Self::Trees(model) => Self::Trees(model.for_collection(collection)),
            Self::Neighbours(model) => Self::Neighbours(model.clone()),
            Self::Popularity(model) => Self::Popularity(model.clone()),
            Self::SingleFeature(model) => {
                Self::SingleFeature(SingleFeature { collection: collection.clone(), ..*model })
            }
            Self::Bm25(model) => Self::Bm25(model.for_collection(collection)),
            #[cfg(test)]
            Self::Stub(_) => unimplemented!("a stub has no collection"),
        }
    }
}

impl Deref for Scorer {
    type Target = dyn Ranker;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Network(model) => model.as_ref(),
            Self::Trees(model) => model,
            Self::Neighbours(model) => model,
            Self::Popularity(model) => model,
            Self::SingleFeature(model) => model,
            Self::Bm25(model) => model,
            #[cfg(test)]
            Self::Stub(model) => model.as_ref(),
        }
    }
}

impl DerefMut for Scorer {
    fn deref_mut(&mut self) -> &mut Self::Target {
        match self {
            Self::Network(model) => model.as_mut(),
            Self::Trees(model) => model,
            Self::Neighbours(model) => model,
            Self::Popularity(model) => model,
            Self::SingleFeature(model) => model,
            Self::Bm25(model) => model,
            #[cfg(test)]
            Self::Stub(model) => model.as_mut(),
        }
    }
}
