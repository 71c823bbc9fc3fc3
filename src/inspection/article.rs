//! The figures of the front page's article. They are about a reader who is known only by the items that they like.

use advir_data::DocId;
use ndarray::{Array1, Array2, s};
use serde::Serialize;

use super::Titled;
use super::map::principal_axes;
use super::sampler::Distribution;
use crate::evaluation::{discount, ndcg};
use crate::loss::sigmoid;
use crate::order::top;
use crate::sampling::probabilities;
use crate::simd::scale_to_length;
use crate::{Error, Result, Session};

const ITEMS_ON_THE_ATLAS: usize = 400;
const SCORE_BINS: usize = 40;
const DRAWS: u64 = 4;
/// A one-hot input is shown as at most so many numbers.
const INPUT_BINS: usize = 240;

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct AtlasItem {
    pub item: Titled,
    /// Each coordinate is from 0 to 1.
    pub at: (f32, f32),
}

/// `f(u, i) = vᵤ·vᵢ + bᵢ`, term by term.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct WorkedScore {
    pub user: Vec<f32>,
    pub item: Vec<f32>,
    pub products: Vec<f32>,
    pub sum: f32,
    pub bias: f32,
    /// What `niche` subtracts for the item's popularity.
    pub discount: f32,
    pub score: f32,
    /// The item's place on the reader's list, from 1. An item that they like is not on it.
    pub rank: Option<usize>,
}

/// NDCG, term by term.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct WorkedNdcg {
    /// What a relevant item earns in each place up to the cut-off.
    pub discounts: Vec<f64>,
    /// The terms of the list's DCG.
    pub earned: Vec<f64>,
    /// The terms of the best order's DCG.
    pub ideal: Vec<f64>,
    pub dcg: f64,
    pub ideal_dcg: f64,
    /// Nothing if no item is relevant.
    pub ndcg: Option<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct DrawnNegative {
    pub item: Titled,
    pub score: f32,
    /// `σ(f⁻ − f⁺)`: the size of the pairwise loss's derivative, which scales the whole update.
    pub correction: f32,
}

/// What one way of drawing negatives gives.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct NegativeDraws {
    /// The chance of a draw in each of some equal ranges of the score, from the lowest to the highest.
    pub chances: Vec<f32>,
    pub draws: Vec<DrawnNegative>,
    /// The expected value over all draws, and not only over those shown.
    pub mean_correction: f32,
}

/// Uniform and adversarial sampling, against the first item that the reader likes.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TwoSamplers {
    pub positive: Titled,
    pub positive_score: f32,
    pub lowest: f32,
    pub highest: f32,
    pub uniform: NegativeDraws,
    pub hard: NegativeDraws,
}

/// An item's one-hot input, and the η that lowers its score most. Of neighbouring entries, the largest is given.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PerturbedInput {
    pub input: Vec<f32>,
    pub perturbation: Vec<f32>,
    /// The entry of η that is furthest from 0.
    pub largest: f32,
    /// The item that this entry belongs to.
    pub largest_at: Titled,
    pub score: f32,
    pub perturbed_score: f32,
}

/// The reader, as the model sees them.
struct Reader {
    likes: Vec<DocId>,
    vector: Vec<f32>,
    /// Of every item, the liked ones too.
    scores: Vec<f32>,
}

impl Reader {
    /// The items that the reader has not named, the best-scored first.
    fn ranking(&self) -> Vec<DocId> {
        let order = top(&self.scores, self.scores.len()).into_iter().map(|at| DocId(at as u32));
        order.filter(|item| !self.likes.contains(item)).collect()
    }
}

fn range_of(values: impl Iterator<Item = f32>) -> (f32, f32) {
    values.fold((f32::MAX, f32::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

/// Where a value lies in a range, from 0 to 1.
fn share_of(value: f32, (low, high): (f32, f32)) -> f32 {
    (value - low) / (high - low).max(f32::MIN_POSITIVE)
}

fn furthest_from_zero(values: &[f32]) -> usize {
    (0..values.len()).fold(0, |best, at| if values[at].abs() > values[best].abs() { at } else { best })
}

/// NDCG at `cutoff` for a list whose relevant items are all known.
pub(super) fn worked_ndcg(relevant: &[bool], cutoff: usize) -> WorkedNdcg {
    let ranks: Vec<usize> = (1..=relevant.len()).filter(|rank| relevant[rank - 1]).collect();
    let discounts: Vec<f64> = (1..=cutoff.min(relevant.len())).map(discount).collect();
    let earned: Vec<f64> = ranks.iter().filter_map(|rank| discounts.get(rank - 1).copied()).collect();
    let ideal = discounts[..ranks.len().min(discounts.len())].to_vec();
    let [dcg, ideal_dcg] = [&earned, &ideal].map(|terms| terms.iter().fold(0.0, |sum, term| sum + term));
    WorkedNdcg { ndcg: (!ideal.is_empty()).then(|| ndcg(&ranks, cutoff)), discounts, earned, ideal, dcg, ideal_dcg }
}

impl Session {
    fn item(&self, id: &str) -> Result<DocId> {
        self.find_document(id).ok_or_else(|| Error::Usage(format!("there is no item \"{id}\"")))
    }

    fn reader(&mut self, likes: &[String]) -> Result<Reader> {
        let likes = likes.iter().map(|id| self.item(id)).collect::<Result<Vec<_>>>()?;
        let table = self.item_vectors()?;
        if likes.is_empty() || likes.len() >= table.nrows() {
            return Err(Error::Usage("name at least one item that the reader likes, and not all of them".into()));
        }
        let vector = self.model.fold_in(&likes);
        let scores = table.dot(&vector.iter().copied().chain([1.0]).collect::<Array1<f32>>()).to_vec();
        Ok(Reader { likes, vector, scores })
    }

    /// The `chosen` items and then the most liked, with the directions of their vectors flattened onto a plane.
    /// Lengths are left out, since they would crowd the less liked items into the middle.
    pub(super) fn atlas(&mut self, chosen: &[String]) -> Result<Vec<AtlasItem>> {
        let chosen = chosen.iter().map(|id| self.item(id)).collect::<Result<Vec<_>>>()?;
        let (table, popular) = (self.item_vectors()?, self.most_liked(ITEMS_ON_THE_ATLAS, |_| true));
        let direction = |item: DocId| {
            let vector = table.slice(s![item.index(), ..-1]);
            &vector * scale_to_length(1.0, vector.dot(&vector))
        };
        let mut directions = Array2::zeros((popular.len(), table.ncols() - 1));
        directions.rows_mut().into_iter().zip(&popular).for_each(|(mut row, &item)| row.assign(&direction(item)));
        let (axes, _) = principal_axes(&directions);
        let ranges = axes.each_ref().map(|axis| range_of(directions.dot(axis).into_iter()));
        let place = |&item: &DocId| {
            let [x, y] = [0, 1].map(|at| share_of(direction(item).dot(&axes[at]), ranges[at]).clamp(0.0, 1.0));
            AtlasItem { item: self.titled(None, item), at: (x, y) }
        };
        Ok(chosen.iter().chain(popular.iter().filter(|item| !chosen.contains(item))).map(place).collect())
    }

    pub(super) fn worked_score(&mut self, likes: &[String], id: &str, niche: f32) -> Result<WorkedScore> {
        let (mut reader, document, table) = (self.reader(likes)?, self.item(id)?, self.item_vectors()?);
        let (item, bias) = (table.slice(s![document.index(), ..-1]), table[(document.index(), table.ncols() - 1)]);
        let products: Vec<f32> = reader.vector.iter().zip(item).map(|(user, item)| user * item).collect();
        let sum = products.iter().sum();
        let discounts = self.model.niche_discounts(&reader.scores, niche)?;
        discounts.apply(&mut reader.scores);
        let discount = discounts.of(document.index());
        let rank = reader.ranking().iter().position(|&other| other == document).map(|at| at + 1);
        let score = sum + bias - discount;
        Ok(WorkedScore { user: reader.vector, item: item.to_vec(), products, sum, bias, discount, score, rank })
    }

    /// Each `round` gives other draws.
    pub(super) fn two_samplers(&mut self, likes: &[String], round: u32) -> Result<TwoSamplers> {
        let reader = self.reader(likes)?;
        let (documents, positive) = (reader.ranking(), reader.likes[0]);
        let scores: Vec<f32> = documents.iter().map(|item| reader.scores[item.index()]).collect();
        let (positive_score, range) = (reader.scores[positive.index()], range_of(reader.scores.iter().copied()));
        let correction = |score: f32| sigmoid(score - positive_score);
        let describe = |chances: Vec<f32>| {
            let distribution = Distribution { documents: documents.clone(), scores: scores.clone(), chances };
            let (mut chances, mut mean_correction) = (vec![0.0; SCORE_BINS], 0.0);
            for (&score, chance) in scores.iter().zip(&distribution.chances) {
                chances[((share_of(score, range) * SCORE_BINS as f32) as usize).min(SCORE_BINS - 1)] += chance;
                mean_correction += chance * correction(score);
            }
            let draws = (0..DRAWS).map(|draw| distribution.draw(u64::from(round) * DRAWS + draw)).map(|at| {
                let (item, score) = (self.titled(None, documents[at]), scores[at]);
                DrawnNegative { item, score, correction: correction(score) }
            });
            NegativeDraws { chances, draws: draws.collect(), mean_correction }
        };
        Ok(TwoSamplers {
            positive: self.titled(None, positive),
            positive_score,
            lowest: range.0,
            highest: range.1,
            uniform: describe(vec![1.0 / scores.len() as f32; scores.len()]),
            hard: describe(probabilities(&scores, self.settings.hyper.tau as f32)),
        })
    }

    /// The score is linear in the one-hot input, so its gradient there is the vector of all items' scores.
    pub(super) fn perturbed_input(
        &mut self,
        likes: &[String],
        id: &str,
        epsilon: f32,
        niche: f32,
    ) -> Result<PerturbedInput> {
        self.check_attack(epsilon)?;
        let (scores, item) = (self.reader(likes)?.scores, self.item(id)?.index());
        let (discount, gradient) = (self.model.niche_discounts(&scores, niche)?.of(item), Array1::from(scores));
        let eta = &gradient * scale_to_length(-epsilon, gradient.dot(&gradient));
        let (score, change, eta) = (gradient[item] - discount, eta.dot(&gradient), eta.to_vec());
        let (width, largest) = (eta.len().div_ceil(INPUT_BINS), furthest_from_zero(&eta));
        Ok(PerturbedInput {
            input: (0..eta.len().div_ceil(width)).map(|bin| f32::from(u8::from(bin == item / width))).collect(),
            perturbation: eta.chunks(width).map(|bin| bin[furthest_from_zero(bin)]).collect(),
            largest: eta[largest],
            largest_at: self.titled(None, DocId(largest as u32)),
            score,
            perturbed_score: score + change,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::Subject;
    use super::super::tests::{tastes, trained};
    use super::*;
    use crate::Method;
    use crate::testing::everywhere;

    fn model_and_likes() -> (Session, Vec<String>) {
        (trained(tastes(), Method::Sampling, &[]), ["2", "4", "6"].map(String::from).to_vec())
    }

    #[everywhere]
    fn the_worked_score_and_its_perturbation_are_those_of_the_ranking_and_its_attack() {
        let (mut session, likes) = model_and_likes();
        let niche = 0.7;
        let ranking = session
            .ranking(&Subject::Likes { items: likes.clone(), niche }, crate::inspection::attack_of(Some(0.001), None))
            .unwrap();
        let (clean, id) = (&ranking.clean[1], &ranking.clean[1].document.id);
        let worked = session.worked_score(&likes, id, niche).unwrap();
        assert_eq!((worked.rank, session.worked_score(&likes, "2", niche).unwrap().rank), (Some(2), None));
        assert!((worked.products.iter().sum::<f32>() + worked.bias - worked.discount - clean.score).abs() < 1e-5);

        let input = session.perturbed_input(&likes, id, 0.001, niche).unwrap();
        let attacked = ranking.attacked.iter().find(|placed| placed.document.id == *id).unwrap();
        assert!(attacked.score < clean.score - 1e-4 && (input.perturbed_score - attacked.score).abs() < 1e-5);
        assert!((input.perturbation.iter().map(|entry| entry * entry).sum::<f32>().sqrt() - 0.001).abs() < 1e-6);
    }

    #[everywhere]
    fn ndcg_counts_an_item_below_the_cutoff_only_in_the_best_order() {
        let worked = worked_ndcg(&[true, false, true, false, false, false, true], 5);
        assert_eq!((worked.earned.as_slice(), worked.ideal.len()), ([1.0, 0.5].as_slice(), 3));
        assert!((worked.ndcg.unwrap() - 0.703_918).abs() < 1e-6);
        assert_eq!(worked_ndcg(&[false; 8], 5).ndcg, None);
    }

    #[everywhere]
    fn hard_negatives_make_larger_corrections_and_are_never_liked_items() {
        let (mut session, likes) = model_and_likes();
        let TwoSamplers { uniform, hard, .. } = session.two_samplers(&likes, 0).unwrap();
        assert!(hard.mean_correction > uniform.mean_correction);
        for sampler in [uniform, hard] {
            assert!((sampler.chances.iter().sum::<f32>() - 1.0).abs() < 1e-4);
            assert!(sampler.draws.iter().all(|draw| !likes.contains(&draw.item.id)));
        }
        assert!(session.two_samplers(&[], 0).is_err() && session.two_samplers(&["none".into()], 0).is_err());
    }

    #[everywhere]
    fn the_atlas_puts_the_two_tastes_on_two_sides() {
        let (mut session, likes) = model_and_likes();
        let atlas = session.atlas(&likes).unwrap();
        assert_eq!((atlas.len(), atlas[0].item.id.as_str()), (40, "2"));
        for AtlasItem { item, at } in &atlas {
            assert_eq!(item.id.parse::<u32>().unwrap() % 2 == 0, (at.0 < 0.5) == (atlas[0].at.0 < 0.5), "{}", item.id);
        }
    }
}
