//! A model of two features, in full: its scores over the plane, its boundary, and the examples it is learning from.

use advir_data::toy::Point;
use advir_data::{DocId, QueryId};
use serde::Serialize;

use crate::hyperparameters::Norm;
use crate::model::{Candidates, Query, Ranker};
use crate::order::{descending, top};
use crate::training::objective::Example;
use crate::{Error, Result, Session};

/// A grid has so many scores a side.
const SIDE: usize = 101;
/// Margins are measured on a grid that reaches so far from the origin, in x and in y.
const EXTENT: (f32, f32) = (2.5, 2.5);
/// The most room between the outermost fresh point and the edge of the frame.
const ROOM: f32 = 0.07;
/// Points that are so many times as wide as they are high count as flat.
const FLAT: f32 = 4.0;
/// The query whose points are trained on, and the one with fresh points.
const TRAINED: QueryId = QueryId(0);
const FRESH: QueryId = QueryId(1);

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct PointPerturbation {
    pub point: usize,
    pub by: (f32, f32),
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Surface {
    /// `side` rows of `side` scores, from `-extent` to `extent` in x and in y.
    pub scores: Vec<f32>,
    pub side: usize,
    pub extent: (f32, f32),
    /// How far from the origin a picture must reach to hold all points, in x and in y.
    pub frame: (f32, f32),
    /// Whether the frame is so flat that a picture should stretch its height. The grid is then finer in y.
    pub is_flat: bool,
    /// A ranker has no threshold of its own. This is the score that best separates the fresh points.
    pub boundary: f32,
    /// Evenly spaced scores on both sides of the boundary, for contours.
    pub levels: Vec<f32>,
    /// The median distance of the fresh points from the boundary; on the wrong side it counts as negative.
    pub margin: f32,
    /// The share of the fresh points that are on the right side.
    pub correct: f32,
    /// The share of the fresh points that are on the right side by more than the given reach.
    pub safe: f32,
    /// The points that training sees.
    pub points: Vec<Point>,
    /// The negatives that training drew last, and its perturbations on them and on the positives.
    pub sampled: Vec<usize>,
    pub perturbations: Vec<PointPerturbation>,
    pub epsilon: f32,
    pub max_norm: bool,
}

fn coordinate(cell: f32, extent: f32) -> f32 {
    (2.0 * cell / (SIDE - 1) as f32 - 1.0) * extent
}

/// The fresh points cannot be edited, so they set the frame, and it stays still while a point is moved inside it.
fn frame_of(fresh: &[Point], trained: &[Point]) -> (f32, f32) {
    let reach = |axis: fn(&Point) -> f32| {
        let furthest = |points: &[Point]| points.iter().map(|point| axis(point).abs()).fold(0.0, f32::max);
        (furthest(fresh) + ROOM.min(furthest(fresh) / 3.0)).max(furthest(trained))
    };
    (reach(|point| point.x), reach(|point| point.y))
}

/// The threshold with the best balanced accuracy, halfway between two scores.
fn best_threshold(points: &[Point], scores: &[f32]) -> f32 {
    let relevant = points.iter().filter(|point| point.relevant).count() as f32;
    let order = top(&scores[..points.len()], points.len());
    let (mut gain, mut best) = (0.0, (f32::MIN, 0.0));
    for pair in order.windows(2) {
        gain += if points[pair[0]].relevant { 1.0 / relevant } else { -1.0 / (points.len() as f32 - relevant) };
        if gain > best.0 {
            best = (gain, f32::midpoint(scores[pair[0]], scores[pair[1]]));
        }
    }
    best.1
}

/// The places where the grid's scores cross a level.
fn crossings(grid: &[f32], level: f32) -> Vec<(f32, f32)> {
    let mut places = Vec::new();
    for (row, column) in (0..SIDE - 1).flat_map(|row| (0..SIDE - 1).map(move |column| (row, column))) {
        let here = grid[row * SIDE + column];
        for (right, up) in [(1, 0), (0, 1)] {
            let there = grid[(row + up) * SIDE + column + right];
            if (here > level) != (there > level) {
                let along = (level - here) / (there - here);
                places.push((
                    coordinate(column as f32 + along * right as f32, EXTENT.0),
                    coordinate(row as f32 + along * up as f32, EXTENT.1),
                ));
            }
        }
    }
    places
}

/// Each point's distance from the boundary, negative on the wrong side; ascending.
fn margins(points: &[Point], scores: &[f32], grid: &[f32], boundary: f32) -> Vec<f32> {
    let line = crossings(grid, boundary);
    let margin = |(point, &score): (&Point, &f32)| {
        let squares = line.iter().map(|(x, y)| (x - point.x).powi(2) + (y - point.y).powi(2));
        let distance = squares.reduce(f32::min).unwrap_or_default().sqrt();
        if (score > boundary) == point.relevant { distance } else { -distance }
    };
    let mut margins = descending(&points.iter().zip(scores).map(margin).collect::<Vec<_>>());
    margins.reverse();
    margins
}

impl Session {
    pub(super) fn surface(&mut self, reach: f32) -> Result<Surface> {
        if self.data.name() != Some("toy") {
            return Err(Error::Usage("only the generated points have a surface to draw".into()));
        }
        let (grid, fresh, mut scores) = (self.score_grid(EXTENT)?, self.points(FRESH), Vec::new());
        let candidates = Candidates::Span(self.data.collection().candidates(FRESH));
        self.model.ranker.score(Query::Known(FRESH), &candidates, &mut scores);
        let boundary = best_threshold(&fresh, &scores);
        let margins = margins(&fresh, &scores, &grid, boundary);
        let spacing = scores.iter().fold(0.0, |widest: f32, score| widest.max((score - boundary).abs())) / 4.0;
        let examples: Vec<Example> =
            self.trainer().map(|trainer| trainer.drawn().copied().collect()).unwrap_or_default();
        let share_beyond =
            |reach: f32| margins.iter().filter(|&&margin| margin > reach).count() as f32 / margins.len().max(1) as f32;
        let points = self.points(TRAINED);
        let frame = frame_of(&fresh, &points);
        let is_flat = frame.0 > FLAT * frame.1;
        // A boundary just outside the frame still has its band inside.
        let extent = if is_flat { (EXTENT.0, frame.1 + reach + 2.0 * ROOM) } else { EXTENT };
        Ok(Surface {
            scores: if is_flat { self.score_grid(extent)? } else { grid },
            side: SIDE,
            extent,
            frame,
            is_flat,
            boundary,
            levels: (-5..=5).filter(|&step| step != 0).map(|step| boundary + step as f32 * spacing).collect(),
            margin: margins.get(margins.len() / 2).copied().unwrap_or_default(),
            correct: share_beyond(0.0),
            safe: share_beyond(reach),
            points,
            sampled: examples.iter().map(|example| example.negative.index()).collect(),
            perturbations: self.point_perturbations(&examples)?,
            epsilon: self.terms(self.settings.method).adversary.document_budget.epsilon,
            max_norm: self.settings.hyper.norm == Norm::Max,
        })
    }

    fn score_grid(&self, (x, y): (f32, f32)) -> Result<Vec<f32>> {
        let point = |cell: usize| [coordinate((cell % SIDE) as f32, x), coordinate((cell / SIDE) as f32, y)];
        self.model.score_rows(&(0..SIDE * SIDE).map(point).collect::<Vec<_>>())
    }

    fn points(&self, query: QueryId) -> Vec<Point> {
        let documents = self.data.collection().candidates(query);
        let rows = self.data.collection().feature_rows(documents.clone());
        let point = |(document, &[x, y]): (DocId, &[f32; 2])| {
            let clicked = self.training_set.labels.contains(query, document);
            Point { x, y, clicked, relevant: clicked || self.is_held_out(query, document) }
        };
        documents.map(DocId).zip(rows.as_chunks().0).map(point).collect()
    }

    /// One perturbation for each point of these examples; none for a method that trains without.
    fn point_perturbations(&mut self, examples: &[Example]) -> Result<Vec<PointPerturbation>> {
        let mut perturbations: Vec<PointPerturbation> = Vec::new();
        for (&example, seed) in examples.iter().zip(0..) {
            let method = self.settings.method;
            let etas = self.trace(method, self.terms(method), example, seed)?.etas;
            for (document, [_, eta]) in [example.positive, example.negative].into_iter().zip(etas) {
                if let [x, y] = eta.concat()[..]
                    && perturbations.iter().all(|known| known.point != document.index())
                {
                    perturbations.push(PointPerturbation { point: document.index(), by: (x, y) });
                }
            }
        }
        Ok(perturbations)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_frame_holds_every_point_and_ignores_a_move_inside_it() {
        let point = |x, y| Point { x, y, clicked: false, relevant: false };
        let fresh = [point(-0.9, 0.05), point(0.5, -0.1)];
        let frame = frame_of(&fresh, &[point(0.2, 0.0)]);
        assert_eq!(frame, (0.9 + ROOM, 0.1 + 0.1 / 3.0));
        assert_eq!(frame_of(&fresh, &[point(0.95, -0.12)]), frame);
        assert_eq!(frame_of(&fresh, &[point(0.0, -1.5)]), (frame.0, 1.5));
    }

    #[test]
    fn margins_are_distances_from_the_best_line() {
        let point = |x: f32, relevant| Point { x, y: 0.0, clicked: false, relevant };
        let points = [point(0.9, true), point(0.5, true), point(0.1, false), point(-0.4, false), point(0.7, false)];
        let scores = points.map(|point| point.x);
        let grid: Vec<f32> = (0..SIDE * SIDE).map(|cell| coordinate((cell % SIDE) as f32, EXTENT.0)).collect();
        let boundary = best_threshold(&points, &scores);
        assert!((boundary - 0.3).abs() < 1e-6);
        for (margin, expected) in margins(&points, &scores, &grid, boundary).into_iter().zip([-0.4, 0.2, 0.2, 0.6, 0.7])
        {
            assert!((margin - expected).abs() < 1e-4, "{margin} is not {expected}");
        }
    }
}
