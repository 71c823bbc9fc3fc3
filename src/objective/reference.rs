//! The training code against the paper's equations taken literally: dense one-hot inputs, autodiff, 64-bit floats.

use ndarray::Array2;
use serde_json::Value;

use super::pairs::{Example, Objective, Pairs};
use crate::bench::unlabelled;
use crate::data::{Dataset, DocId, Features, Inputs, QueryId, Texts};
use crate::model::Pass;
use crate::model::cnn::WIDTHS;
use crate::settings::{Method, Preset, Settings};
use crate::testing::{assert_close, everywhere, ids, labels};
use crate::training::network::{self, Network};

const TOLERANCE: f32 = 5e-6;

fn reference(model: &str) -> Value {
    serde_json::from_str::<Value>(include_str!("../../tests/reference/gradients.json")).unwrap()[model].take()
}

fn numbers(value: &Value) -> Vec<f32> {
    match value {
        Value::Array(items) => items.iter().flat_map(numbers).collect(),
        Value::Null => vec![],
        number => vec![number.as_f64().unwrap() as f32],
    }
}

/// A tensor of the reference, in the layout that the model uses.
fn tensor(tensors: &Value, name: &str) -> Vec<f32> {
    let matrix = match name.strip_prefix("kernels.") {
        Some(width) => &tensors["kernels"][WIDTHS.iter().position(|w| w.to_string() == width).unwrap()],
        None if name == "w1" => &tensors[name],
        None => return numbers(&tensors[name]),
    };
    let (rows, flat) = (matrix.as_array().unwrap().len(), numbers(matrix));
    Array2::from_shape_vec((rows, flat.len() / rows), flat).unwrap().t().iter().copied().collect()
}

fn build(data: &Dataset, settings: &Settings, params: &Value) -> Box<dyn Network> {
    let mut network = network::build(data, settings).unwrap();
    let weights = network.weights_mut();
    for layout in &weights.tensors {
        layout.write(&mut weights.values, tensor(params, &layout.name));
    }
    network
}

/// Seeds whose virtual signs are the case's.
fn seeds_for(case: &Value) -> Vec<u64> {
    let signs: Vec<_> =
        case["signs"].as_array().into_iter().flatten().flat_map(|pair| pair.as_array().unwrap()).collect();
    let fits =
        |luck: u64| signs.iter().zip(0..).all(|(sign, bit)| sign.is_null() || (**sign == -1) == (luck >> bit & 1 == 1));
    (0..).filter(|&seed| fits(Pairs::luck(seed, 0))).take(32).collect()
}

/// Every η of an example, in the reference's order.
fn etas(network: &mut dyn Network, work: &Pairs<'_>) -> Vec<f32> {
    let [[query, positive], [own_query, negative]] = network.trace(work).etas.map(|pair| pair.map(|eta| eta.concat()));
    [query, positive, if work.objective.shares_query() { vec![] } else { own_query }, negative].concat()
}

fn check_all_cases(model: &Value, data: &Dataset, sizes: &[(&str, &str)], example: Example) {
    let cases = model["cases"].as_array().unwrap();
    assert_eq!(cases.len(), 8);
    for case in cases {
        let (form, kind) = (case["form"].as_str().unwrap(), case["perturbation"].as_str().unwrap());
        let (method, norm) = match kind {
            "none" => (Method::Plain, "l2"),
            "l2" => (Method::Advir, "l2"),
            "linf" => (Method::Advir, "max"),
            _ => (Method::Svat, "l2"),
        };
        let changes = [sizes, &[("form", form), ("norm", norm), ("epsilon", "0.3")]].concat();
        let settings = Settings::with(data, method, Preset::Class, &changes).unwrap();
        let what = |part: &str| format!("{form} {kind} {part}");
        let mut network = build(data, &settings, &model["params"]);

        // One text repeats a word, and the power iteration's random start decides which copy wins the pooling.
        // The reference records its signs but not that choice, so it is found among the seeds with those signs.
        let (examples, expected) = ([example], numbers(&case["eta"]));
        let with_seed = |seed| Pairs { objective: Objective::new(&settings), examples: &examples, seed };
        let distance = |eta: Vec<f32>| eta.iter().zip(&expected).map(|(a, b)| (a - b).abs()).sum::<f32>().to_bits();
        let seed = seeds_for(case).into_iter().min_by_key(|&seed| distance(etas(network.as_mut(), &with_seed(seed))));
        let work = with_seed(seed.unwrap());
        assert_close(&etas(network.as_mut(), &work), &expected, TOLERANCE, &what("η"));
        assert_close(&network.trace(&work).scores.clean, &numbers(&model["scores"]), TOLERANCE, &what("scores"));

        let tally = network.learn_pairs(&work, Pass::default());
        assert_close(&[(tally.clean + tally.perturbed) as f32], &numbers(&case["loss"]), TOLERANCE, &what("loss"));
        let weights = network.weights();
        for layout in &weights.tensors {
            let expected = tensor(&case["gradient"], &layout.name);
            assert_close(&layout.read(&weights.gradient), &expected, TOLERANCE, &what(&layout.name));
        }
        let named: usize = weights
            .tensors
            .iter()
            .map(|layout| layout.read(&weights.gradient).iter().filter(|g| **g != 0.0).count())
            .sum();
        assert_eq!(weights.gradient.iter().filter(|g| **g != 0.0).count(), named, "{}", what("padding has a gradient"));

        if network.by_example() {
            check_direct_step(build(data, &settings, &model["params"]), &work, &weights.gradient, &what("SGD"));
        }
    }
}

/// Applying each gradient at once is the same small step as applying their sum.
fn check_direct_step(mut network: Box<dyn Network>, work: &Pairs<'_>, gradient: &[f32], what: &str) {
    let (before, rate) = (network.weights().values.clone(), 1e-3);
    network.learn_pairs(work, Pass { direct: Some(rate), l2: 0.0 });
    let moved: Vec<_> = before.iter().zip(&network.weights().values).map(|(old, new)| (old - new) / rate).collect();
    assert_close(&moved, gradient, 1e-2, what);
}

const FIRST_TWO: Example = Example { query: QueryId(0), positive: DocId(0), negative: DocId(1) };

#[everywhere]
fn factorisation_matches_the_literal_equations() {
    let example = Example { query: QueryId(2), positive: DocId(1), negative: DocId(4) };
    check_all_cases(&reference("mf"), &ids(4, 6), &[("factors", "3")], example);
}

#[everywhere]
fn the_network_matches_the_literal_equations() {
    let model = reference("mlp");
    let values = Array2::from_shape_vec((2, 4), [numbers(&model["positive"]), numbers(&model["negative"])].concat());
    let features = Features { values: values.unwrap(), starts: vec![0, 2], names: Default::default() };
    check_all_cases(&model, &unlabelled(Inputs::Features(features), 1, 2), &[("hidden", "5")], FIRST_TWO);
}

#[everywhere]
fn the_text_model_matches_the_literal_equations() {
    let model = reference("cnn");
    let words = |key: &str| numbers(&model[key]).into_iter().map(|word| word as u32);
    let texts = Texts {
        vocabulary: (0..9).map(|word| word.to_string()).collect(),
        questions: [words("query")].into_iter().collect(),
        answers: [words("positive"), words("negative")].into_iter().collect(),
        hard_negatives: Default::default(),
    };
    let data = Dataset { train: labels(&[&[0]]), ..unlabelled(Inputs::Texts(texts), 1, 2) };
    check_all_cases(&model, &data, &[("dimensions", "3"), ("filters", "2"), ("scale", "1")], FIRST_TWO);
}
