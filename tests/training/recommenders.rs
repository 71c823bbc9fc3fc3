use advir::data::{Dataset, Input, Options, Part, QueryId, load};
use advir::{LabelSet, Method, Preset, Rated, Session, Settings};

use crate::support::*;

/// Users `a` to `c` train; `x` and `y` occur only in the test file.
fn with_new_users() -> Dataset {
    let train = Input::bytes("train", "user,item\na,hit\na,up\nb,hit\nb,heat\nc,hit\nc,up\nc,jaws\n");
    let test = Input::bytes("test", "user,item\na,jaws\nx,hit\ny,heat\n").part(Part::Test);
    load(vec![train, test], &Options::default()).unwrap()
}

#[test]
fn users_without_a_training_positive_get_popular_items_and_a_note() {
    let data = with_new_users();
    for method in methods(&data) {
        let mut session = trained(&data, method, &[]);
        let ranking = session.rank(session.find_query("x").unwrap(), 2);
        assert_eq!([&ranking[0].id, &ranking[1].id], ["hit", "up"], "{method}");
        let test = session.evaluate(LabelSet::Test, None).unwrap();
        let notes = session.notes_on(&test, &session.floor().unwrap()).concat();
        let without = format!("Without them, NDCG@5 is {:.4}", test.per_query[0].ndcg5);
        assert!(notes.contains("no training positive: 2 of 3") && notes.contains(&without), "{method}: {notes}");
    }
    let attacked = trained(&data, Method::Advir, &[]).evaluate(LabelSet::Test, Some(100.0)).unwrap();
    assert_eq!(attacked.per_query[1].p1, 1.0, "popularity has no gradient to attack");
}

#[test]
fn the_floor_is_the_untrained_baseline_and_a_run_below_it_is_told() {
    for data in all_tasks() {
        let mut untrained = session(&data, Method::Plain, &[("epochs", "0"), ("labels", "0.5")]);
        let mut own = session(&data, untrained.floor_method(), &[("labels", "0.5")]);
        let (test, floor) = (untrained.evaluate(LabelSet::Test, None).unwrap(), untrained.floor().unwrap());
        assert_eq!(floor, own.evaluate(LabelSet::Test, None).unwrap());
        let [worse, better] = if test.mean.mrr < floor.mean.mrr { [&test, &floor] } else { [&floor, &test] };
        assert!(!untrained.notes_on(better, worse).concat().contains("below its baseline"));
    }
    let mut untrained = session(&searches(4), Method::Plain, &[("epochs", "0")]);
    let test = untrained.evaluate(LabelSet::Test, None).unwrap();
    assert!(untrained.notes_on(&test, &untrained.floor().unwrap()).concat().contains("below its baseline"));
}

#[test]
fn defaults_follow_the_shape_of_the_data_and_not_their_name() {
    let shaped = |users: usize, items: usize| {
        let rows = (0..4 * users.max(items)).map(move |at| (at % users, at * 7 / 3 % items, None));
        load(vec![Input::interactions("likes", rows)], &Options::default()).unwrap()
    };
    let get = |data: &Dataset, preset, key| Settings::new(data, Method::Advir, preset).unwrap().get(key).unwrap();
    let [small, middle, large] = [shaped(50, 60), shaped(900, 1600), shaped(6000, 62_500)];
    assert_eq!([&small, &middle, &large].map(|data| get(data, Preset::Class, "factors")), ["16", "64", "128"]);
    assert_eq!([&middle, &large].map(|data| get(data, Preset::Class, "epsilon")), ["0.01", "0.0016"]);
    assert_eq!(get(&large, Preset::Paper, "factors"), "5");
    let named = |name: &str| Dataset { name: Some(name.into()), ..middle.clone() };
    assert_eq!(get(&named("ml-small-2016"), Preset::Class, "factors"), "64");
    assert_eq!(get(&named("ml-100k"), Preset::Class, "factors"), "5", "links to it keep their meaning");
}

#[test]
fn users_who_are_scored_together_get_the_scores_that_they_get_alone() {
    let rows = (0..9000).map(|at| (at % 45, at / 3, None));
    let data = load(vec![Input::interactions("likes", rows)], &Options::default()).unwrap();
    for bias in ["yes", "no"] {
        let mut session = trained(&data, Method::Plain, &[("factors", "70"), ("epochs", "1"), ("item_bias", bias)]);
        let mut rank = |user| session.rank_with(QueryId(user), 3000, Rated::Include);
        let (in_order, mut backwards): (Vec<_>, Vec<_>) = ((0..45).map(&mut rank).collect(), {
            let fresh = session.model();
            let ids = &data.collection.query_ids;
            (0..45).rev().map(|user| fresh.recommend(ids.get(user).unwrap(), 3000, Rated::Include).unwrap()).collect()
        });
        backwards.reverse();
        let scores =
            |all: &[Vec<advir::Ranked>]| all.concat().into_iter().map(|item| (item.id, item.score)).collect::<Vec<_>>();
        assert!(scores(&in_order) == scores(&backwards));
    }
}

#[test]
fn every_example_is_perturbed_by_default_and_a_run_says_where_it_departs() {
    let data = ratings();
    let departures = |method, changes: &[(&str, &str)]| session(&data, method, changes).notes().concat();
    for method in [Method::Advir, Method::Apr, Method::Svat, Method::Vat, Method::Noise, Method::AdvirUniform] {
        assert_eq!(Settings::new(&data, method, Preset::Class).unwrap().get("perturbed_share").unwrap(), "1.0");
        assert_eq!(departures(method, &[("smoothed", "0")]), "");
        assert!(departures(method, &[("perturbed_share", "0.5")]).contains("perturbed_share=0.5"));
    }
    assert!(departures(Method::Vat, &[]).contains("smoothed=2"));
    assert_eq!(departures(Method::Sampling, &[("perturbed_share", "0.5")]), "");
}

#[test]
fn at_epsilon_zero_noise_is_advir_in_every_preset() {
    for name in [None, Some("ml-100k"), Some("ml-small-2016")] {
        let data = Dataset { name: name.map(String::from), ..ratings() };
        for (&preset, factors) in Preset::ALL.iter().flat_map(|preset| [(preset, "5"), (preset, "64")]) {
            let [advir, noise] = [Method::Advir, Method::Noise].map(|method| {
                let changes = [("epsilon", "0"), ("factors", factors), ("epochs", "3")];
                let mut session =
                    Session::new(data.clone(), Settings::with(&data, method, preset, &changes).unwrap()).unwrap();
                session.train().unwrap();
                session.model().vectors().unwrap()
            });
            assert!(advir == noise, "{name:?} {preset} {factors}");
        }
    }
}

#[test]
fn vat_on_all_pairs_of_a_large_table_is_refused_at_once() {
    let rows = (0..20_000).map(|at| (at % 8000, at * 7 % 9001, None));
    let data = load(vec![Input::interactions("likes", rows)], &Options::default()).unwrap();
    let start = |smoothed| {
        let settings = Settings::with(&data, Method::Vat, Preset::Paper, &[("smoothed", smoothed)]).unwrap();
        Session::new(data.clone(), settings)
    };
    assert_says(start("0"), "smoothed=2");
    assert!(start("2").is_ok());
}

#[test]
fn a_share_of_the_batches_is_perturbed_in_every_epoch() {
    let perturbed = |share| {
        let session = trained(&ratings(), Method::Advir, &[("epochs", "5"), ("perturbed_share", share)]);
        session.losses().iter().filter(|loss| loss.perturbed.is_some()).count()
    };
    assert_eq!([perturbed("0"), perturbed("0.125")], [0, 5]);
}

#[test]
fn adagrad_works_at_the_smallest_size_too() {
    let items = |optimizer| {
        let changes = [("factors", "5"), ("epochs", "2"), ("optimizer", optimizer)];
        tensors(&trained(&ratings(), Method::Plain, &changes))["items"].clone()
    };
    assert!(items("adagrad") != items("sgd"));
}
