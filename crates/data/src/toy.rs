//! Generated search data with two features, so that the whole score surface can be drawn.
//!
//! Query 0 has a few clicked points among many unlabelled ones, some of which are in truth relevant. Query 1 has
//! fresh points, fully labelled. The test part holds every relevant point that was not clicked.

use std::f32::consts::{PI, TAU};

use ndarray::Array2;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

use crate::{Collection, Dataset, DocId, Error, Features, Inputs, Labels, Names, Part, QueryId, Result};

const POINTS_PER_QUERY: usize = 200;
/// One point in so many is relevant.
const RELEVANT_EVERY: usize = 4;
const CLICKS: usize = 16;
/// Most relevant points of [`rows`] are clicked, so that its hard negatives are true ones.
const ROW_CLICKS: usize = 46;
const MOST_POINTS: usize = 10_000;

/// Where the relevant points lie.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Shape {
    /// One of two interlocked half circles.
    #[default]
    Moons,
    /// A disc inside a ring.
    Ring,
    /// One of two clouds.
    Blobs,
    /// Two opposite corners of four.
    Xor,
    /// One of two arms.
    Spiral,
}

/// One document.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Point {
    /// The first feature.
    pub x: f32,
    /// The second feature.
    pub y: f32,
    /// Whether training sees it as a positive. Test points are never seen.
    pub clicked: bool,
    /// Whether it is in truth relevant.
    pub relevant: bool,
}

/// The documents of both queries. Their [`DocId`]s count through `train` and then through `test`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Points {
    /// The documents of query 0, which is trained on.
    pub train: Vec<Point>,
    /// The documents of query 1, which is only tested.
    pub test: Vec<Point>,
}

impl Shape {
    /// Every shape.
    pub const ALL: [Shape; 5] = [Shape::Moons, Shape::Ring, Shape::Blobs, Shape::Xor, Shape::Spiral];

    fn draw(self, relevant: bool, random: &mut impl Rng) -> (f32, f32) {
        let along: f32 = random.random();
        let side = if relevant { 1.0 } else { -1.0 };
        let flip = if random.random() { 1.0 } else { -1.0 };
        let ((x, y), spread) = match self {
            Shape::Moons => {
                let (x, y) = polar(0.58, PI * along);
                ((side * (x - 0.29), side * (y - 0.12)), 0.06)
            }
            Shape::Ring if relevant => (polar(0.3 * random.random::<f32>().sqrt(), TAU * along), 0.05),
            Shape::Ring => (polar(0.75, TAU * along), 0.08),
            Shape::Blobs => ((0.4 * side, 0.35 * side), 0.19),
            Shape::Xor => ((0.5 * flip, 0.5 * flip * side), 0.16),
            Shape::Spiral => (polar(side * (0.15 + 0.75 * along), TAU * along), 0.035),
        };
        let (dx, dy) = gaussian(spread, random);
        (snap(x + dx), snap(y + dy))
    }
}

fn polar(radius: f32, angle: f32) -> (f32, f32) {
    (radius * angle.cos(), radius * angle.sin())
}

/// Two normal numbers with this standard deviation, by Box and Muller's method.
fn gaussian(spread: f32, random: &mut impl Rng) -> (f32, f32) {
    polar(spread * (-2.0 * (1.0 - random.random::<f32>()).ln()).sqrt(), TAU * random.random::<f32>())
}

/// Rounds away the last digits, in which the sines and logarithms of different platforms disagree.
fn snap(coordinate: f32) -> f32 {
    (coordinate.clamp(-1.0, 1.0) * 1000.0).round() / 1000.0
}

/// Draws the points of a shape, within -1..1.
pub fn points(shape: Shape, seed: u64) -> Points {
    scatter(CLICKS, seed, |_, relevant, random| shape.draw(relevant, random))
}

/// Two rows of points, on which adversarial training changes what is learned. The height always tells a relevant point
/// from the others, but by a narrow gap. The side is right for only nine points in ten, but leaves far more room.
/// The idea is from Tsipras et al., "Robustness May Be at Odds with Accuracy", ICLR 2019.
pub fn rows(seed: u64) -> Points {
    scatter(ROW_CLICKS, seed, |index, relevant, random| {
        let row = if relevant { 1.0 } else { -1.0 };
        let side = if index / RELEVANT_EVERY % 10 == 9 { -row } else { row };
        let (dx, dy) = gaussian(1.0, random);
        (snap(0.55 * side + 0.15 * dx), snap(0.06 * row + 0.015 * dy))
    })
}

/// Makes the points of both queries. `place` draws where a point lies, from its index and whether it is relevant.
fn scatter(clicks: usize, seed: u64, place: impl Fn(usize, bool, &mut Xoshiro256PlusPlus) -> (f32, f32)) -> Points {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut draw = |clicks: usize| {
        let point = |index: usize| {
            let relevant = index.is_multiple_of(RELEVANT_EVERY);
            let (x, y) = place(index, relevant, &mut random);
            Point { x, y, relevant, clicked: relevant && index / RELEVANT_EVERY < clicks }
        };
        (0..POINTS_PER_QUERY).map(point).collect()
    };
    Points { train: draw(clicks), test: draw(0) }
}

/// The data set of some points, generated or placed by hand.
pub fn dataset(points: &Points) -> Result<Dataset> {
    check(points)?;
    let all: Vec<&Point> = points.train.iter().chain(&points.test).collect();
    let (mut train, mut test) = (Vec::new(), Vec::new());
    for (point, index) in all.iter().zip(0..) {
        let in_training = (index as usize) < points.train.len();
        let pair = (QueryId(u32::from(!in_training)), DocId(index));
        if in_training && point.clicked {
            train.push(pair);
        } else if point.relevant || point.clicked {
            test.push(pair);
        }
    }
    let features = Features {
        values: Array2::from_shape_fn((all.len(), 2), |(row, column)| [all[row].x, all[row].y][column]),
        starts: vec![0, points.train.len() as u32, all.len() as u32],
        names: ["x", "y"].into_iter().collect(),
    };
    let collection = Collection {
        inputs: Inputs::Features(features),
        query_ids: ["clicked", "fresh"].into_iter().collect(),
        document_ids: (1..=all.len()).map(|number| format!("point-{number}")).collect(),
        query_titles: Names::default(),
        document_titles: Names::default(),
    };
    Ok(Dataset::new(collection)
        .with_name(Some("toy".into()))
        .with_labels(Part::Train, Labels::from_pairs(2, [], train))
        .with_labels(Part::Test, Labels::from_pairs(2, [], test))
        .with_notes(["These points are generated, not real data.".into()]))
}

fn check(points: &Points) -> Result<()> {
    let problem = if points.train.len() + points.test.len() > MOST_POINTS {
        format!("there can be at most {MOST_POINTS} points")
    } else if !points.train.iter().chain(&points.test).all(|point| point.x.is_finite() && point.y.is_finite()) {
        "every point needs finite coordinates".into()
    } else if !points.train.iter().any(|point| point.clicked) {
        "training needs at least one clicked point".into()
    } else if points.train.iter().all(|point| point.clicked) {
        "training needs at least one unlabelled point".into()
    } else {
        return Ok(());
    };
    Err(Error::Data(problem))
}
