//! `niche`: taking popularity out of a user's scores, whatever model gave them.
//!
//! Over all items, a least-squares line predicts the user's score from an item's number of likes. That part of a score
//! is the same taste that everybody has. Each item loses the share `niche` of it, and what is left is the user's own.

use super::Fitted;
use crate::{Error, Result};

/// What `niche` subtracts from each item's score. Empty at 0.
#[derive(Default)]
pub(crate) struct Discounts(Vec<f32>);

impl Discounts {
    pub(crate) fn of(&self, item: usize) -> f32 {
        self.0.get(item).copied().unwrap_or(0.0)
    }

    /// `scores` are those of all items.
    pub(crate) fn apply(&self, scores: &mut [f32]) {
        scores.iter_mut().zip(&self.0).for_each(|(score, discount)| *score -= discount);
    }
}

impl Fitted {
    /// `scores` are one user's, for all items, and none of them is masked.
    pub(crate) fn niche_discounts(&self, scores: &[f32], niche: f32) -> Result<Discounts> {
        check_niche(niche)?;
        if niche == 0.0 {
            return Ok(Discounts::default());
        }
        Ok(Discounts(discounts(scores, self.recommender("recommend")?.like_counts(), niche)))
    }
}

pub(super) fn check_niche(niche: f32) -> Result<()> {
    match niche {
        0.0..=1.0 => Ok(()),
        _ => Err(Error::Usage(format!("niche must be a number from 0 to 1; got {niche}"))),
    }
}

fn discounts(scores: &[f32], likes: &[f32], niche: f32) -> Vec<f32> {
    let most = likes.iter().copied().fold(1.0, f32::max);
    if scores == likes {
        // A list by popularity has no taste to uncover. It starts further down, at items with this many likes.
        let start = most.powf(1.0 - niche);
        return likes.iter().map(|&count| if count > start { count - start * start / count } else { 0.0 }).collect();
    }
    let per_like = niche * slope(likes, scores).max(0.0);
    // An item that nobody likes is unknown, and not niche. It must not rise past the others.
    likes.iter().map(|&count| per_like * if count == 0.0 { most } else { count }).collect()
}

/// The slope of the least-squares line; 0 where all `x` are equal.
fn slope(x: &[f32], y: &[f32]) -> f32 {
    let mean = x.iter().copied().map(f64::from).sum::<f64>() / x.len() as f64;
    let (covariance, variance) = x.iter().zip(y).fold((0.0, 0.0), |(covariance, variance), (&x, &y)| {
        let centred = f64::from(x) - mean;
        (covariance + centred * f64::from(y), variance + centred * centred)
    });
    if variance > 0.0 { (covariance / variance) as f32 } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::everywhere;

    #[everywhere]
    fn the_share_niche_of_the_slope_is_taken_away() {
        let (likes, scores) = ([1.0, 2.0, 5.0, 40.0], [0.3, -0.2, 0.9, 2.0]);
        for niche in [0.25, 1.0] {
            let mut left = scores;
            Discounts(discounts(&scores, &likes, niche)).apply(&mut left);
            assert!((slope(&likes, &left) - (1.0 - niche) * slope(&likes, &scores)).abs() < 1e-6);
        }
    }

    #[everywhere]
    fn niche_never_favours_popular_items_or_one_that_nobody_likes() {
        assert_eq!(discounts(&[3.0, 2.0, 1.0], &[1.0, 2.0, 3.0], 1.0), [0.0; 3]);
        assert_eq!(discounts(&[3.0, 2.0, 1.0], &[4.0; 3], 1.0), [0.0; 3]);
        assert_eq!(discounts(&[0.0, 2.0, 4.0], &[0.0, 1.0, 2.0], 0.5), [2.0, 1.0, 2.0]);
    }
}
