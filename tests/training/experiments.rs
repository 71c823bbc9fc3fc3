use advir::data::{Dataset, Labels};
use advir::experiments::{Experiment, Search, Study, Topic, merge_rules, published};
use advir::{Method, Preset, Session, Settings};

use crate::support::*;

#[test]
fn experiments_share_runs_and_report_what_single_runs_give() {
    let (data, methods) = (searches(4), vec![Method::Plain, Method::Advir]);
    let experiment = |topic, values: &[f64]| Experiment { topic, methods: methods.clone(), values: values.to_vec() };
    let plan = [
        experiment(Topic::Table, &[]),
        experiment(Topic::Attack, &[0.2]),
        experiment(Topic::Labels, &[0.5, 1.0]),
        experiment(Topic::Curves, &[0.0]),
    ];
    let study = Study::new(&data.clone().into(), &plan, Preset::Class, 3, &[("epochs".into(), "2".into())]).unwrap();
    assert_eq!(study.jobs().len(), 2 * 3 * 2);
    let outcomes: Vec<_> = study.jobs().iter().map(|job| study.start(job).unwrap().finish().ok()).collect();
    let [table, attack, labels, curves] = &study.reports(&outcomes)[..] else { panic!("four reports") };

    let mut alone = Session::new(
        data.clone(),
        Settings::with(&data, Method::Advir, Preset::Class, &[("epochs", "2"), ("seed", "3")]).unwrap(),
    )
    .unwrap();
    assert_eq!(curves.rows[1].seeds[2], ndcg(&mut alone, None));
    alone.train().unwrap();
    assert_eq!(
        (table.rows[1].seeds[2], attack.rows[1].seeds[2]),
        (ndcg(&mut alone, None), ndcg(&mut alone, Some(0.2)))
    );
    assert_eq!(labels.rows[3].seeds, table.rows[1].seeds);

    let [plain, advir] = [0, 1].map(|row| table.rows[row].metrics["ndcg@5"].mean);
    assert!((table.rows[1].comparisons[0].test.difference - (advir - plain)).abs() < 1e-12);
    assert!(table.markdown().contains(&format!("{advir:.4} ± ")) && !table.markdown().contains("published"));
    assert!(study.reports(&[])[0].rows.is_empty());
}

#[test]
fn a_sweep_of_epsilon_replaces_a_methods_own_values_and_is_tested_against_noise() {
    let report = |changes: &[(&str, &str)]| {
        let changes: Vec<_> = changes.iter().map(|&(key, value)| (key.into(), value.into())).collect();
        let sweep = Experiment { topic: Topic::Epsilon, methods: Vec::new(), values: vec![0.1, 3.0] };
        let study = Study::new(&searches(4).into(), &[sweep], Preset::Class, 2, &changes).unwrap();
        assert_eq!(study.jobs().len(), 2 * 2 * 2);
        let outcomes: Vec<_> = study.jobs().iter().map(|job| study.start(job).unwrap().finish().ok()).collect();
        study.reports(&outcomes).remove(0)
    };
    let usual = report(&[("epochs", "2")]);
    assert_eq!(report(&[("epochs", "2"), ("advir.epsilon", "0.5"), ("advir.seed", "9")]), usual);
    assert_eq!(usual.rows[1].comparisons[0].against, Method::Noise);
    assert!(usual.markdown().contains("advir against noise"));
}

#[test]
fn published_figures_are_not_offered_for_another_split() {
    assert!(published(&Dataset { name: Some("ml-100k".into()), ..ratings() }.into()).is_empty());
}

#[test]
fn the_search_gives_each_method_its_trials_and_never_sees_the_test_labels() {
    let search =
        Search { preset: Preset::Paper, labels: 1.0, trials: 4, seeds: 1, held: vec![("epochs".into(), "3".into())] };
    let trials = |data: &Dataset, method| {
        let seen = std::cell::RefCell::new(Vec::new());
        let rule = search
            .run(&data.clone().into(), method, |values, figure| seen.borrow_mut().push((values.to_owned(), figure)))
            .unwrap();
        (seen.into_inner(), merge_rules("[]", vec![rule]).unwrap())
    };
    for method in [Method::Plain, Method::Advir, Method::LambdaMart] {
        let (seen, rules) = trials(&searches(4), method);
        assert_eq!(seen.len(), 4);
        assert!(!rules.contains("epsilon"), "the paper's ε must stay");
        assert_eq!((seen, rules), trials(&Dataset { test: Labels::default(), ..searches(4) }, method));
    }
}

#[test]
fn the_search_is_of_the_model_that_its_held_settings_choose() {
    let found = |held: &[(&str, &str)]| {
        let held = [held, &[("epochs", "1")]].concat().into_iter().map(|(key, value)| (key.into(), value.into()));
        let search = Search { preset: Preset::Class, labels: 1.0, trials: 1, seeds: 1, held: held.collect() };
        merge_rules("[]", vec![search.run(&questions().into(), Method::Plain, |_, _| {}).unwrap()]).unwrap()
    };
    assert!(found(&[]).contains("hidden") && found(&[("filters", "4")]).contains("scale"));
}

#[test]
fn the_usual_attacks_on_a_recommender_follow_the_number_of_items() {
    let plan = [Topic::Attack, Topic::Defences].map(|topic| Experiment {
        topic,
        methods: vec![Method::Plain],
        values: vec![],
    });
    let study = Study::new(&ratings().into(), &plan, Preset::Class, 1, &[("epochs".into(), "1".into())]).unwrap();
    let outcomes: Vec<_> = study.jobs().iter().map(|job| study.start(job).unwrap().finish().ok()).collect();
    let sizes: Vec<Vec<_>> = study
        .reports(&outcomes)
        .iter()
        .map(|report| report.rows.iter().filter_map(|row| row.value).collect())
        .collect();
    // 48 items are 35 times fewer than the usual sizes are meant for, so the sizes are six times as large.
    assert_eq!(sizes, [vec![0.0, 0.006, 0.01, 0.03, 0.06, 0.1], vec![0.0, 0.03, 0.03, 0.03]]);
}
