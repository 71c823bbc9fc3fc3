use super::statistics::{Estimate, PairedTest};
use super::*;
use crate::testing::{Scored, everywhere, ids, labels};

/// Evaluates queries that all give their documents these scores.
fn measure(scores: &[f32], train: &[&[u32]], test: &[&[u32]]) -> Evaluation {
    let data =
        ids(test.len(), scores.len()).with_split([labels(train), Labels::default(), labels(test)], Default::default());
    let scores = scores.to_vec();
    Evaluator::new(LabelSet::Test, None).finish(Scored(move |_, document: usize| scores[document]), &data)
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[everywhere]
fn an_unlabelled_document_has_no_gain_and_precision_divides_by_k() {
    let mean = measure(&[2.0, 1.0], &[], &[&[1]]).mean;
    assert_near(mean.ndcg5, 0.631, 5e-4);
    assert_eq!((mean.p1, mean.p5, mean.mrr, mean.map), (0.0, 0.2, 0.5, 0.5));
}

#[everywhere]
fn ties_count_against_the_model_in_any_row_order() {
    for positive in 0..3 {
        assert_eq!(measure(&[1.0; 3], &[], &[&[positive]]).mean.ndcg3, 0.5);
    }
}

#[everywhere]
fn a_query_without_a_positive_is_left_out_and_counted() {
    let evaluation = measure(&[2.0, 1.0], &[], &[&[0], &[]]);
    assert_eq!((evaluation.mean.ndcg5, evaluation.queries, evaluation.left_out), (1.0, 1, 1));
}

#[everywhere]
fn the_ideal_ranking_counts_positives_that_were_not_retrieved() {
    let mean = measure(&[5.0, 4.0, 3.0, 2.0], &[], &[&[0, 3]]).mean;
    assert_near(mean.ndcg3, 0.613, 5e-4);
    assert_eq!(mean.map, 0.75);
}

#[everywhere]
fn a_metric_takes_any_cut_off() {
    let evaluation = measure(&[5.0, 4.0, 3.0, 2.0], &[], &[&[0, 3], &[1]]);
    let metric = |name| evaluation.metric(name).unwrap();
    assert_eq!((metric("recall@1"), metric("recall@2"), metric("recall@4"), metric("P@4")), (0.25, 0.75, 1.0, 0.375));
    assert_near(metric("ndcg@2"), (0.613 + 0.631) / 2.0, 5e-4);
    for (name, value) in Metrics::NAMES.iter().zip(evaluation.mean.values()) {
        assert_eq!(metric(name), value, "{name}");
    }
    assert!(["ndcg", "ndcg@0", "recall@x", "map@5"].iter().all(|name| evaluation.metric(name).is_err()));
}

#[everywhere]
fn training_positives_stay_out_of_the_ranking() {
    assert_eq!(measure(&[3.0, 2.0, 1.0], &[&[0]], &[&[1]]).mean.p1, 1.0);
}

#[everywhere]
fn a_score_that_is_not_a_number_never_helps() {
    assert_eq!(measure(&[f32::NAN, 1.0], &[], &[&[0]]).mean.mrr, 0.5);
    assert_eq!(measure(&[f32::NAN, 1.0], &[], &[&[1]]).mean.mrr, 0.5);
}

/// Student's sleep data, whose paired test is in every textbook.
#[everywhere]
fn the_t_test_and_the_interval_give_the_known_values() {
    let first = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];
    let second = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0];
    let test = PairedTest::of(&first, &second).unwrap();
    assert_near(test.t, 4.0621, 1e-4);
    assert_near(test.p, 0.002833, 1e-6);
    let differences: Vec<f64> = first.iter().zip(second).map(|(a, b)| a - b).collect();
    assert_near(Estimate::of(&differences).margin.unwrap(), 0.879886, 1e-5);
    assert_eq!((PairedTest::of(&first, &first), Estimate::of(&[1.0]).margin), (None, None));
}

/// Two models that IRGAN's authors published give known figures on the paper's split. Their files are not ours to
/// distribute, so this runs only beside a copy.
#[cfg(not(target_arch = "wasm32"))]
#[test]
#[ignore = "needs IRGAN's published models"]
fn needs_shared_published_models_give_their_known_figures() {
    use advir_formats::{Input, Options, load};

    #[derive(Clone, serde::Deserialize)]
    struct Model {
        users: Vec<Vec<f32>>,
        items: Vec<Vec<f32>>,
        item_bias: Vec<f32>,
    }

    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    let ratings = Input::open(folder.join("ml-100k/u.data")).unwrap();
    let data = load(vec![ratings], &Options { test_rows: Some(20_000), ..Options::default() }).unwrap();
    let rows = |ids: &advir_data::Names| ids.iter().map(|id| id.parse::<usize>().unwrap() - 1).collect::<Vec<_>>();
    let (users, items) = (rows(&data.collection().query_ids), rows(&data.collection().document_ids));
    for (name, expected) in [
        ("lambdafm", [0.3845, 0.3474, 0.2967, 0.3986, 0.3749, 0.3518]),
        ("irgan", [0.4057, 0.3785, 0.3184, 0.4228, 0.4053, 0.3775]),
    ] {
        let file = std::fs::read(folder.join(format!("irgan-models/{name}.json"))).unwrap();
        let model: Model = serde_json::from_slice(&file).unwrap();
        let (users, items) = (users.clone(), items.clone());
        let ranker = Scored(move |user: usize, item: usize| {
            let products = model.users[users[user]].iter().zip(&model.items[items[item]]).map(|(a, b)| a * b);
            products.sum::<f32>() + model.item_bias[items[item]]
        });
        let Evaluation { mean, queries, .. } = Evaluator::new(LabelSet::Test, None).finish(ranker, &data);
        assert_eq!(queries, 456);
        for (found, expected) in
            [mean.p3, mean.p5, mean.p10, mean.ndcg3, mean.ndcg5, mean.ndcg10].into_iter().zip(expected)
        {
            assert_near(found, expected, 5e-5);
        }
    }
}
