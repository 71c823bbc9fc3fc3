//! What the views show. Looking never changes a run: nothing here draws from the training generator.

mod example;
mod ranking;
mod sampler;
mod space;

pub use example::{Explanation, Moved, Share, Shares};
pub use ranking::{Mark, Placed, Ranking, Subject};
pub use sampler::{Chance, SamplerView};
pub use space::Surface;

pub use crate::objective::pairs::Example;
use crate::session::Learner;
use crate::training::Trainer;
use crate::{Error, Result, Session};

impl Learner {
    fn trainer(&mut self) -> Result<&mut Trainer> {
        match self {
            Self::Gradient(trainer) => Ok(trainer),
            _ => Err(Error::Usage("this method has no weights or gradients to look at".into())),
        }
    }
}

impl Session {
    fn check_query(&self, query: crate::data::QueryId) -> Result<()> {
        match self.data.collection.queries() {
            count if query.index() < count => Ok(()),
            count => Err(Error::Usage(format!("there is no query {}; the data have {count}", query.0))),
        }
    }
}
