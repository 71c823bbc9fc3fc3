use advir::data::{Input, Options, Part, QueryId, Split, load};
use advir::{LabelSet, Method, Preset, Settings};

use crate::support::*;

#[test]
fn every_trained_method_learns_every_task() {
    let lessons: [&[(&str, &str)]; 3] = [&[], &[], &[("epochs", "40"), ("learning_rate", "0.02"), ("tau", "3")]];
    for (data, changes) in all_tasks().iter().zip(lessons) {
        for method in methods(data).filter(|method| !method.is_floor()) {
            let (before, after) =
                (ndcg(&mut session(data, method, changes), None), ndcg(&mut trained(data, method, changes), None));
            assert!(after > 0.7 && after > before, "{method} on {:?}: {before} to {after}", data.collection.task());
        }
    }
}

#[test]
fn every_variant_of_advir_learns_and_changes_the_result() {
    let (data, base) = (ratings(), [("epochs", "100"), ("candidates", "24")]);
    let usual = tensors(&trained(&data, Method::Advir, &base));
    let variants = [
        ("form", "pointwise"),
        ("norm", "max"),
        ("alpha", "0.5"),
        ("epsilon_query", "0"),
        ("epsilon_document", "0.03"),
        ("refresh", "3"),
        ("candidates", "10"),
        ("optimizer", "sgd"),
        ("optimizer", "adam"),
        ("item_bias", "yes"),
        ("candidates_for", "query"),
        ("perturbed_share", "0.5"),
        ("schedule", "constant"),
        ("decay", "0.3"),
        ("labels", "0.8"),
        ("factors", "9"),
        ("factors", "20"),
        ("factors", "64"),
        ("factors", "100"),
        ("factors", "512"),
    ];
    for variant in variants {
        let mut session = trained(&data, Method::Advir, &[&base[..], &[variant]].concat());
        assert!(ndcg(&mut session, None) > 0.5, "{variant:?}: {}", ndcg(&mut session, None));
        assert!(tensors(&session)["items"] != usual["items"], "{variant:?} changed nothing");
    }
}

#[test]
fn without_its_weight_the_perturbation_leaves_plain_sampling() {
    let data = searches(4);
    let weights = |method, alpha| tensors(&trained(&data, method, &[("alpha", alpha), ("epochs", "2")]))["w1"].clone();
    for method in [Method::Advir, Method::Svat, Method::Vat, Method::Noise] {
        assert!(weights(method, "0") == weights(Method::Sampling, "0"), "{method}");
        assert!(weights(method, "1") != weights(Method::Sampling, "1"), "{method}");
    }
}

#[test]
fn a_larger_attack_does_more_harm_and_none_does_none() {
    for (data, sizes) in all_tasks().iter().zip([[0.01, 0.5], [0.01, 0.5], [0.01, 0.5]]) {
        let mut session = trained(data, Method::Plain, &[]);
        let [clean, none, small, large] =
            [None, Some(0.0), Some(sizes[0]), Some(sizes[1])].map(|size| ndcg(&mut session, size));
        assert!(
            clean == none && clean >= small && small > large,
            "{:?}: {clean} {small} {large}",
            data.collection.task()
        );
    }
    assert_says(session(&ratings(), Method::Popularity, &[]).evaluate(LabelSet::Test, Some(0.1)), "no gradient");
}

#[test]
fn the_floors_rank_by_what_they_are_named_for() {
    let file = |text: &'static str| load(vec![Input::bytes("file", text)], &Options::default()).unwrap();
    let train = Input::bytes("train", "user,item\na,x\na,y\nb,y\nc,z\n");
    let clicks =
        load(vec![train, Input::bytes("test", "user,item\nc,y\n").part(Part::Test)], &Options::default()).unwrap();
    let best = session(&clicks, Method::Popularity, &[]).rank(QueryId(2), 9);
    assert_eq!(best.iter().map(|item| (item.id.as_str(), item.score)).collect::<Vec<_>>(), [("y", 2.0), ("x", 1.0)]);

    let feature = session(&searches(6), Method::BestFeature, &[]).notes().concat();
    assert!(feature.ends_with(" 1.") || feature.ends_with(" 2."), "{feature}");

    let texts = file("question,answer\none,red fox\ntwo,red red hen runs\nthree,blue jay\n");
    let best = session(&texts, Method::Bm25, &[]).answer("fox?", 1).unwrap();
    let weight = (2.5_f32 / 1.5).ln_1p() * 2.2 / (1.0 + 1.2 * (0.25 + 0.75 * 2.0 / (8.0 / 3.0)));
    assert!(best[0].title == "red fox" && (best[0].score - weight).abs() < 1e-6, "{best:?}");
}

#[test]
fn held_out_positives_of_known_queries_are_ranked_among_unlabelled_rows() {
    let row = |at: usize| format!("{} qid:{} 1:{} 2:0.5\n", if at % 20 < 4 { 1 } else { -1 }, at / 20, 20 - at % 20);
    let options = Options { split: Some(Split::Random), ..Options::default() };
    let data = load(vec![Input::bytes("semi.txt", (0..400).map(row).collect::<String>())], &options).unwrap();
    assert!(data.test.queries.iter().all(|query| data.train.queries.contains(query)));
    assert_eq!(ndcg(&mut trained(&data, Method::Advir, &[("epsilon", "0.02")]), None), 1.0);
}

#[test]
fn empty_one_word_and_very_long_texts_train_and_rank() {
    let text = format!(
        "question,answer\n?,!\nword,one\n{0},{0}\n保险是什么,保险是一种合同\nwhy so,because so\n",
        "long text ".repeat(5000)
    );
    let data = load(vec![Input::bytes("pairs.csv", text)], &Options::default()).unwrap();
    for method in methods(&data) {
        let mut session = trained(&data, method, &[("epochs", "4")]);
        assert!(session.answer("保险 unheardof", 9).unwrap().iter().all(|answer| answer.score.is_finite()), "{method}");
        assert_says(session.answer("unheardof", 1), "none of the words");
    }
}

#[test]
fn wrong_settings_are_refused_with_the_allowed_values() {
    let with = |method, key, value| Settings::with(&ratings(), method, Preset::Class, &[(key, value)]);
    assert_says(with(Method::Advir, "learning_rate", "1e30"), "from 0 to 100; got \"1e30\"");
    assert_says(with(Method::Advir, "tau", "NaN"), "tau must be");
    assert_says(with(Method::Advir, "epochs", "1.5"), "a whole number");
    assert_says(with(Method::Advir, "norm", "l1"), "one of l2, max");
    assert_says(with(Method::Advir, "epsilom", "1"), "no setting \"epsilom\"");
    assert_says(with(Method::Advir, "model", "cnn"), "the model cnn does not work on this kind of data; use paper, mf");
    assert_says(with(Method::Bm25, "seed", "1"), "use plain, dns");
}

#[test]
fn every_preset_of_every_built_in_data_set_is_valid() {
    for named in advir::data::CATALOGUE {
        let like = all_tasks().into_iter().find(|data| data.collection.task() == named.task).unwrap();
        let data = advir::data::Dataset { name: Some(named.name.into()), ..like };
        for (method, &preset) in
            methods(&data).flat_map(|method| Preset::ALL.iter().map(move |preset| (method, preset)))
        {
            for labels in ["1", "0.05"] {
                assert_eq!(Settings::with(&data, method, preset, &[("labels", labels)]).map(drop), Ok(()));
            }
        }
    }
}

#[test]
fn the_manual_lists_every_setting() {
    let manual = include_str!("../../docs/command-line.md");
    for spec in Settings::specs() {
        assert!(manual.contains(&format!("| `{}` | {} |", spec.key, spec.help)), "{}", spec.key);
    }
}
