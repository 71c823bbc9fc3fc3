//! The figures of the front page's article. They are about a reader who is known only by the items that they like.

use advir_data::DocId;
use ndarray::{Array1, Array2, Axis, s};
use serde::Serialize;

use super::Titled;
use super::map::principal_axes;
use super::sampler::{Distribution, overall_chances};
use crate::evaluation::{discount, ndcg};
use crate::loss::sigmoid;
use crate::order::top;
use crate::simd::scale_to_length;
use crate::{Error, Result, Session};

/// So many of the most liked items count as well known.
const WELL_KNOWN: usize = 400;
const SCORE_BINS: usize = 40;
const DRAWS: u64 = 4;
/// The top of a list, which an attacker wants to fill.
const PLACES: usize = 5;
/// A perturbed item is shown among at least so many others, and at most so many.
const NEIGHBOURS: (usize, usize) = (60, 600);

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

/// An item of the reader's list, before and after a perturbation. Ranks count from 1.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct MovedItem {
    pub item: Titled,
    pub score: f32,
    pub rank: usize,
    pub perturbed_score: f32,
    pub perturbed_rank: usize,
}

/// What perturbations of length ε do to the reader's list.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct AttackedList {
    /// The start of the list when only its first item is perturbed, to lower it. In the order before.
    pub one_lowered: Vec<MovedItem>,
    /// The largest change to any one number of an input.
    pub largest_change: f32,
    /// The top of the list when every item is perturbed, in the order before, and in the order after. Of the
    /// well-known items that the attacker can bring to the top, it raises those with the lowest cosine to the reader's
    /// likes, and it lowers all others.
    pub clean: Vec<MovedItem>,
    pub attacked: Vec<MovedItem>,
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
        let (table, popular) = (self.item_vectors()?, self.most_liked(WELL_KNOWN, |_| true));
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
        let hyper = &self.settings.hyper;
        Ok(TwoSamplers {
            positive: self.titled(None, positive),
            positive_score,
            lowest: range.0,
            highest: range.1,
            uniform: describe(vec![1.0 / scores.len() as f32; scores.len()]),
            hard: describe(overall_chances(&scores, hyper.candidates as usize, hyper.tau as f32)),
        })
    }

    pub(super) fn attacked_list(&mut self, likes: &[String], epsilon: f32, niche: f32) -> Result<AttackedList> {
        self.check_attack(epsilon)?;
        let mut reader = self.reader(likes)?;
        // A score is linear in the one-hot input, so its gradient there is the vector of all items' scores.
        // Any score can therefore move by ε times that vector's length, up or down, and no further.
        let length = reader.scores.iter().map(|score| score * score).sum::<f32>().sqrt();
        let (shift, (low, high)) = (epsilon * length, range_of(reader.scores.iter().copied()));
        self.model.niche_discounts(&reader.scores, niche)?.apply(&mut reader.scores);
        let list = reader.ranking();
        let scores: Vec<f32> = list.iter().map(|item| reader.scores[item.index()]).collect();

        let (known, table) = (self.most_liked(WELL_KNOWN, |_| true), self.item_vectors()?);
        let taste =
            table.select(Axis(0), &reader.likes.iter().map(|item| item.index()).collect::<Vec<_>>()).sum_axis(Axis(0));
        let unlikeness = |&at: &usize| {
            let vector = table.row(list[at].index());
            vector.dot(&taste) * scale_to_length(-1.0, vector.dot(&vector))
        };
        let within_reach = (PLACES..list.len()).take_while(|&at| scores[at] + shift > scores[0] - shift);
        let within_reach: Vec<usize> = within_reach.filter(|&at| known.contains(&list[at])).collect();
        let least_alike = top(&within_reach.iter().map(unlikeness).collect::<Vec<_>>(), PLACES);
        let raised: Vec<usize> = least_alike.into_iter().map(|at| within_reach[at]).collect();

        // The order and the scores after some moves. An item is known by its place in the order before.
        let perturb = |moves: &dyn Fn(usize) -> f32| {
            let after: Vec<f32> = scores.iter().enumerate().map(|(at, score)| score + moves(at)).collect();
            (top(&after, after.len()), after)
        };
        let describe = |at: usize, (order, after): &(Vec<usize>, Vec<f32>)| MovedItem {
            item: self.titled(None, list[at]),
            score: scores[at],
            rank: at + 1,
            perturbed_score: after[at],
            perturbed_rank: 1 + order.iter().take_while(|&&other| other != at).count(),
        };
        let one = perturb(&|at| if at == 0 { -shift } else { 0.0 });
        let all = perturb(&|at| if raised.contains(&at) { shift } else { -shift });
        let shown = (3 * describe(0, &one).perturbed_rank).clamp(NEIGHBOURS.0, NEIGHBOURS.1);
        Ok(AttackedList {
            one_lowered: (0..list.len()).take(shown).map(|at| describe(at, &one)).collect(),
            largest_change: high.max(-low) * scale_to_length(epsilon, length * length),
            clean: (0..list.len()).take(PLACES).map(|at| describe(at, &all)).collect(),
            attacked: all.0.iter().take(PLACES).map(|&at| describe(at, &all)).collect(),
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

        let moved = &session.attacked_list(&likes, 0.001, niche).unwrap().clean[1];
        let attacked = ranking.attacked.iter().find(|placed| placed.document.id == *id).unwrap();
        assert!(attacked.score < clean.score - 1e-4 && (moved.perturbed_score - attacked.score).abs() < 1e-5);
    }

    #[everywhere]
    fn an_attack_fills_the_list_with_the_other_taste() {
        let (mut session, likes) = model_and_likes();
        let [none, large] = [0.0, 1.0].map(|size| session.attacked_list(&likes, size, 0.0).unwrap());
        let ranks = |list: &AttackedList| list.attacked.iter().map(|moved| moved.rank).collect::<Vec<_>>();
        assert_eq!(ranks(&none), [1, 2, 3, 4, 5]);
        assert!(ranks(&large).iter().all(|&rank| rank > PLACES), "{:?}", ranks(&large));
        assert!(large.attacked.iter().all(|moved| moved.item.id.parse::<u32>().unwrap() % 2 == 1), "the other taste");

        let (first, others) = large.one_lowered.split_first().unwrap();
        let passed = others.iter().filter(|other| other.score > first.perturbed_score);
        assert!(first.perturbed_rank > 1 && passed.count() == first.perturbed_rank - 1);
        assert!(large.largest_change > 0.0 && large.largest_change < 1.0);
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
