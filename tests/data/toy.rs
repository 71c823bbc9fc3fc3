//! Generated points.

use advir::data::QueryId;
use advir::data::toy::{self, Point, Points, Shape};

use crate::support::*;

#[test]
fn every_shape_can_be_learned_from_its_neighbours() {
    for shape in Shape::ALL {
        let points = toy::points(shape, 1);
        let agrees = |point: &&Point| {
            let distance = |other: &&Point| (other.x - point.x).hypot(other.y - point.y);
            let nearest = points.train.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
            nearest.relevant == point.relevant
        };
        assert!(points.test.iter().filter(agrees).count() >= 190, "{shape:?}");
        assert!(points.train.iter().all(|point| point.x.abs() <= 1.0 && point.y.abs() <= 1.0));
        assert_ne!(points, toy::points(shape, 2));
    }
}

#[test]
fn training_sees_only_the_clicks() {
    let dataset = toy::dataset(&toy::points(Shape::Ring, 1)).unwrap();
    assert_sound(&dataset);
    assert_eq!((dataset.train.queries.as_slice(), dataset.train.count()), ([QueryId(0)].as_slice(), 16));
    assert_eq!([0, 1].map(|query| dataset.test.of(QueryId(query)).len()), [34, 50]);
    assert_note(&dataset, "generated");
}

#[test]
fn points_that_cannot_be_trained_on_are_refused() {
    let point = |x, clicked| Point { x, y: 0.0, clicked, relevant: clicked };
    let error =
        |train: &[Point]| toy::dataset(&Points { train: train.to_vec(), test: vec![] }).unwrap_err().to_string();
    assert!(error(&[point(0.0, false)]).contains("one clicked point"));
    assert!(error(&[point(0.0, true)]).contains("one unlabelled point"));
    assert!(error(&[point(0.0, true), point(f32::NAN, false)]).contains("finite"));
}
