//! The recommender's default settings. They follow from the shape of the data alone, and were chosen on validation
//! labels of seven data sets; `docs/method.md` explains them.

use advir_data::Dataset;
use serde_json::{Value, json};

use crate::methods::Method;
use crate::perturbation::Perturbation;
use crate::sampling::Negatives;

/// A model may have 50 million weights.
const MOST_WEIGHTS: f64 = 49e6;

/// The counts that the rules look at.
struct Shape {
    users: f64,
    items: f64,
    positives: f64,
}

/// Rounds to two significant digits, so that a setting is easy to read and to type again.
fn rounded(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}

/// The ε that moves a vector by `length` times its usual spread. A perturbation of a one-hot input mixes in all
/// `rows` of its table, so its effect grows with their root.
fn epsilon_for(length: f64, rows: usize) -> f64 {
    rounded(length / (rows.max(1) as f64).sqrt())
}

impl Shape {
    fn of(data: &Dataset, labels: f64) -> Self {
        let (users, items) = (data.collection().queries() as f64, data.collection().documents() as f64);
        Self { users, items, positives: (data.train().count() as f64 * labels).max(1.0) }
    }

    /// More factors pay only where there are many users and many items to tell apart.
    fn factors(&self) -> u32 {
        let wanted = match self.users.min(self.items) {
            ..200.0 => 16,
            ..5000.0 => 64,
            _ => 128,
        };
        let fits = |factors: u32| (self.users + self.items) * f64::from(factors + 1) <= MOST_WEIGHTS;
        [wanted, 64, 32, 16].into_iter().find(|&factors| factors <= wanted && fits(factors)).unwrap_or(5)
    }

    /// Sparse data need more passes, since a row moves only when one of its likes comes up.
    fn passes(&self) -> f64 {
        16.0 + 200.0 * (self.users + self.items) / self.positives
    }

    /// Long vectors get fewer candidates, for the sake of time.
    fn most_candidates(&self) -> f64 {
        if self.factors() > 64 { 32.0 } else { 48.0 }
    }

    /// A perturbed batch touches both tables once, so batches grow with them for an epoch to stay linear.
    fn batch(&self, fewest_batches: f64) -> u32 {
        (self.users + self.items).min(self.positives / fewest_batches).ceil().clamp(1.0, 1e6) as u32
    }
}

pub(super) fn defaults(data: &Dataset, method: Method, labels: f64) -> Vec<(&'static str, Value)> {
    let shape = Shape::of(data, labels);
    let mut values = vec![
        ("factors", json!(shape.factors())),
        ("item_bias", json!("no")),
        ("init", json!(0.01)),
        ("optimizer", json!("adagrad")),
        ("candidates_for", json!("example")),
        ("smoothed", json!(2)),
        ("epsilon", json!(epsilon_for(0.4, shape.users.max(shape.items) as usize))),
    ];
    let is_like_advir = method.negatives() == Some(Negatives::Softmax) && method != Method::Irgan;
    values.extend(if is_like_advir { for_advir(&shape, method) } else { for_rivals(&shape, method) });
    values
}

/// 2 for a method that learns from each example twice, clean and perturbed, and otherwise 1. A KL term counts as
/// nothing, since it is 0 at ε = 0.
fn losses_per_example(method: Method) -> f64 {
    if matches!(method.perturbation(), Perturbation::None | Perturbation::Virtual) { 1.0 } else { 2.0 }
}

/// AdvIR, its virtual forms and their controls share these, so that at ε = 0 all of them train alike: a second loss
/// needs twice the penalty, and it makes Adagrad's steps √2 times as long.
fn for_advir(shape: &Shape, method: Method) -> Vec<(&'static str, Value)> {
    // An example costs about three times as much with 128 factors as with 64. Fewer epochs need longer steps.
    let (share_of_passes, rate) = if shape.factors() > 64 { (0.2, 0.12) } else { (0.5, 0.1) };
    let (losses, density) = (losses_per_example(method), shape.positives / (shape.users * shape.items).max(1.0));
    // With hardly a like for each row there is little to learn from, and much to overfit.
    let scarcity = (2.5 * (shape.users + shape.items) / shape.positives).clamp(1.0, 2.5);
    vec![
        ("epochs", json!((share_of_passes * shape.passes()).clamp(10.0, 20.0) as u32)),
        ("learning_rate", json!(rounded(rate / losses.sqrt()))),
        ("l2", json!(rounded(0.04 * scarcity) * losses)),
        ("batch", json!(shape.batch(4.0))),
        // In dense data or a small catalogue, the hardest negative is too often an item that the user would like.
        ("candidates", json!((0.35 / density).clamp(8.0, shape.most_candidates()) as u32)),
        ("tau", json!(rounded((150.0 / shape.items).clamp(0.1 * scarcity, 0.5)))),
    ]
}

fn for_rivals(shape: &Shape, method: Method) -> Vec<(&'static str, Value)> {
    let (share_of_passes, tau, rate) = if shape.factors() > 64 { (1.0 / 3.3, 0.2, 0.2) } else { (1.0, 0.25, 0.17) };
    let epochs = (share_of_passes * shape.passes()).clamp(10.0, 40.0) as u32;
    // Hard negatives give larger gradients than uniform ones, and a perturbed loss adds to them. The penalty keeps step.
    let l2 = match method {
        Method::Dns | Method::Irgan => 0.055,
        Method::LambdaRank => 0.075,
        // Half of its epochs are perturbed.
        Method::Apr => 0.03,
        _ => 0.02 * losses_per_example(method),
    };
    let mut values = vec![
        // An epoch of lists costs about three times as much as one of pairs.
        ("epochs", json!(if method.negatives().is_some() { epochs } else { epochs.div_ceil(3) })),
        ("learning_rate", json!(rate)),
        ("generator_rate", json!(0.02)),
        ("l2", json!(l2)),
        ("batch", json!(shape.batch(if method == Method::AdvirUniform { 4.0 } else { 12.0 }))),
        ("candidates", json!(shape.most_candidates() as u32)),
        ("tau", json!(tau)),
        // In a small catalogue, the best of many draws is too often an item that the user would like.
        ("draws", json!((shape.items / 50.0).clamp(2.0, 16.0) as u32)),
    ];
    if matches!(method, Method::LambdaRank | Method::Irgan) {
        values.extend([("candidates", json!(200)), ("candidates_for", json!("query"))]);
    }
    values
}

/// ALS weighs a like more, the rarer likes are; and its penalty grows with that weight. On very small
/// data the penalty must stay below what the likes can outweigh.
pub(super) fn als_defaults(data: &Dataset, labels: f64) -> [(&'static str, Value); 2] {
    let Shape { users, items, positives } = Shape::of(data, labels);
    let confidence = (0.7 * (users * items / positives).sqrt()).clamp(2.0, 40.0);
    let penalty = (14.5 * confidence.sqrt()).min(0.5 * confidence * positives / (users * items).sqrt()).max(0.01);
    [("confidence", json!(rounded(confidence))), ("als_l2", json!(rounded(penalty)))]
}
