use advir::{AttackKind, LabelSet, Method, Session};

use crate::support::*;

/// Every metric of every test query.
fn figures(session: &mut Session, kind: AttackKind, epsilon: f32) -> Vec<f64> {
    let evaluation = session.evaluate_under(LabelSet::Test, kind, epsilon).unwrap();
    evaluation.per_query.iter().flat_map(|metrics| metrics.values()).collect()
}

#[track_caller]
fn assert_at_most(lower: &[f64], higher: &[f64]) {
    assert!(lower.len() == higher.len() && lower.iter().zip(higher).all(|(lower, higher)| lower <= higher));
}

#[test]
fn for_every_query_the_certificate_is_at_most_pgd_and_pgd_at_most_one_step() {
    let networks = [(searches(4), ("activation", "relu")), (searches(4), ("activation", "tanh"))];
    for (data, change) in networks.into_iter().chain([(questions(), ("model", "features"))]) {
        let mut session = trained(&data, Method::Sampling, &[change]);
        for epsilon in [0.01, 0.05, 0.2, 1.0] {
            let [certified, pgd, one_step] = [AttackKind::Certified, AttackKind::Pgd, AttackKind::Gradient]
                .map(|kind| figures(&mut session, kind, epsilon));
            assert_at_most(&certified, &pgd);
            assert_at_most(&pgd, &one_step);
        }
    }
}

#[test]
fn the_certificate_of_a_network_is_not_empty() {
    let mut session = trained(&searches(4), Method::Advir, &[]);
    let certified = session.evaluate_under(LabelSet::Test, AttackKind::Certified, 0.02).unwrap().mean.ndcg5;
    assert!(certified > 0.9 * ndcg(&mut session, Some(0.02)) && certified > 0.5, "{certified}");
}

#[test]
fn more_steps_do_more_harm_to_a_curved_model() {
    for (data, change) in [(searches(4), ("init", "10")), (questions(), ("model", "cnn"))] {
        let (mut session, mut gained) = (trained(&data, Method::Sampling, &[change]), 0.0);
        for epsilon in [0.03, 0.1, 0.3] {
            let [pgd, one_step] =
                [AttackKind::Pgd, AttackKind::Gradient].map(|kind| figures(&mut session, kind, epsilon));
            assert_at_most(&pgd, &one_step);
            gained += one_step.iter().sum::<f64>() - pgd.iter().sum::<f64>();
        }
        assert!(gained > 0.0, "{change:?}");
    }
}

/// The worst case by its definition: a one-hot item's gradient is the list of all items' scores.
#[test]
fn on_a_recommender_all_three_are_the_exact_worst_case() {
    let data = ratings();
    for changes in [[("factors", "5"), ("item_bias", "yes")], [("factors", "64"), ("item_bias", "no")]] {
        let (mut session, epsilon) = (trained(&data, Method::Sampling, &changes), 0.06);
        let vectors = session.model().vectors().unwrap();
        let scores = vectors.users.unwrap().dot(&vectors.items.t()) + vectors.item_bias.unwrap();
        let users = data.test.queries.iter().filter(|&&user| !data.test.of(user).is_empty());
        let reciprocal_rank = |&user: &advir::data::QueryId| {
            let (scores, liked) = (scores.row(user.index()), data.test.of(user));
            let shift = epsilon * scores.dot(&scores).sqrt();
            let best = liked.iter().map(|item| scores[item.index()] - shift).fold(f32::MIN, f32::max);
            let items = (0..scores.len() as u32).map(advir::data::DocId);
            let wrong = items.filter(|&item| !liked.contains(&item) && !data.train.contains(user, item));
            1.0 / (1 + wrong.filter(|item| scores[item.index()] + shift >= best).count()) as f64
        };
        let expected: Vec<f64> = users.map(reciprocal_rank).collect();
        assert!(expected.iter().any(|&figure| figure < 1.0) && expected.iter().any(|&figure| figure > 0.1));
        for kind in [AttackKind::Gradient, AttackKind::Pgd, AttackKind::Certified] {
            let found = session.evaluate_under(LabelSet::Test, kind, epsilon).unwrap().per_query;
            assert_eq!(found.iter().map(|metrics| metrics.mrr).collect::<Vec<_>>(), expected, "{kind}");
        }
    }
}

#[test]
fn other_models_refuse_a_certificate_by_name() {
    let certify = |mut session: Session| session.evaluate_under(LabelSet::Test, AttackKind::Certified, 0.1);
    assert_says(certify(session(&questions(), Method::Advir, &[("model", "cnn")])), "bound for the model cnn");
    assert_says(certify(session(&searches(4), Method::LambdaMart, &[])), "bound for lambdamart");
    assert_says(certify(session(&ratings(), Method::Knn, &[])), "bound for knn");
}
