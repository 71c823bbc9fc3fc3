use advir::data::{Input, Options, QueryId, load};
use advir::{Method, SavedRun, Session};

use crate::support::*;

const SHORT: &[(&str, &str)] = &[("epochs", "6"), ("refresh", "2")];

#[test]
fn stopping_and_continuing_anywhere_gives_the_same_run() {
    for data in all_tasks() {
        for method in methods(&data) {
            let (whole, mut broken) = (trained(&data, method, SHORT), session(&data, method, SHORT));
            while !broken.progress().done {
                (0..7).for_each(|_| broken.step().unwrap());
                broken = Session::load(&broken.save().unwrap(), data.clone()).unwrap();
            }
            assert!(tensors(&broken) == tensors(&whole), "{method}");
            assert_eq!(broken.losses(), whole.losses());
        }
    }
}

/// Its users share a deck of candidates, which is not saved.
#[test]
fn so_does_a_wide_recommender_of_a_large_catalogue() {
    let likes = (0..6000).map(|at| (at % 300, at * 7 % 4000, None));
    let data = load(vec![Input::interactions("likes", likes)], &Options::default()).unwrap();
    let changes = [("epochs", "2")];
    let (whole, mut broken) = (trained(&data, Method::Advir, &changes), session(&data, Method::Advir, &changes));
    while !broken.progress().done {
        (0..5).for_each(|_| broken.step().unwrap());
        broken = Session::load(&broken.save().unwrap(), data.clone()).unwrap();
    }
    assert!(tensors(&broken) == tensors(&whole));
}

#[test]
fn a_saved_recommender_ranks_without_its_data() {
    for method in [Method::Advir, Method::Popularity] {
        let mut original = trained(&ratings(), method, SHORT);
        let mut alone = SavedRun::parse(&original.save().unwrap()).unwrap().for_ranking(None).unwrap();
        let best = |session: &mut Session| {
            session.rank(QueryId(3), 9).into_iter().map(|item| (item.id, item.score)).collect::<Vec<_>>()
        };
        assert_eq!(best(&mut alone), best(&mut original));
    }
}

#[test]
fn other_data_are_refused() {
    let saved = SavedRun::parse(&session(&searches(4), Method::Advir, &[]).save().unwrap()).unwrap();
    assert_says(saved.resume(searches(4).for_tuning(1)), "does not match these data");
    assert_says(saved.resume(ratings()), "does not match these data");
    assert_says(saved.for_ranking(Some(searches(5))), "5 features");
    assert!(saved.for_ranking(Some(searches(4).for_tuning(1))).is_ok());
}

fn replaced(bytes: &[u8], old: &str, new: &str) -> Vec<u8> {
    let at = bytes.windows(old.len()).position(|window| window == old.as_bytes()).expect(old);
    [&bytes[..at], new.as_bytes(), &bytes[at + old.len()..]].concat()
}

#[test]
fn a_cut_short_newer_or_foreign_file_is_refused_by_name() {
    let bytes = session(&ratings(), Method::Advir, &[("factors", "5")]).save().unwrap();
    for length in [0, 5, 100, bytes.len() - 1] {
        assert_says(SavedRun::parse(&bytes[..length]), "cut short");
    }
    assert_says(
        SavedRun::parse(&replaced(&bytes, r#""version":"2""#, r#""version":"7""#)),
        "newer AdvIR Lab, in format version 7",
    );
    assert_says(SavedRun::parse(&replaced(&bytes, "advir-run", "other-run")), "not a run saved by");
    assert_says(SavedRun::parse(b"user,item\nann,up\n"), "not a safetensors file");
    assert_says(Session::load(&replaced(&bytes, r#"\"factors\":5"#, r#"\"factors\":4"#), ratings()), "users cannot be");
    assert_says(Session::load(&replaced(&bytes, r#"\"refresh\":1"#, r#"\"refresh\":0"#), ratings()), "refresh must be");
}

#[test]
fn a_setting_that_a_file_lacks_has_its_default_and_an_unknown_one_is_refused() {
    let bytes = session(&ratings(), Method::Advir, &[("leaves", "99")]).save().unwrap();
    let without = SavedRun::parse(&replaced(&bytes, r#"\"leaves\":99,"#, &" ".repeat(14))).unwrap();
    assert_eq!(without.settings().get("leaves").unwrap(), "15");
    assert_says(SavedRun::parse(&replaced(&bytes, "leaves", "petals")), "which has the setting \"petals\"");
}

/// The files in `tests/reference/runs` must open for ever.
#[test]
fn runs_of_every_format_version_open_and_continue() {
    let runs = [
        ("v1-advir-ratings", ratings()),
        ("v1-irgan-searches", searches(4)),
        ("v1-lambdamart-searches", searches(4)),
        ("v1-svat-questions", questions()),
        ("v2-advir-ratings", ratings()),
        ("v2-als-ratings", ratings()),
        ("v2-irgan-searches", searches(4)),
        ("v2-lambdamart-searches", searches(4)),
        ("v2-svat-questions", questions()),
    ];
    for (name, data) in runs {
        let bytes = kept_run(name);
        let mut session = Session::load(&bytes, data).unwrap();
        let kept = tensors(&session);
        for (tensor, view) in safetensors::SafeTensors::deserialize(&bytes).unwrap().iter() {
            assert!(kept[tensor] == view.data(), "{name}: {tensor} was not read whole");
        }
        assert!(session.progress().epoch > 0 && !session.progress().done);
        session.train().unwrap();
        assert!(ndcg(&mut session, None) > 0.7, "{name}");
    }
}
