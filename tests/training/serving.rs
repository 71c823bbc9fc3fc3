//! A recommender in a shop: filters, unknown users and items, `niche` and similar items.

use advir::data::{Dataset, Input, Options, load};
use advir::{Filter, Fitted, Method, QueryRanking, Rated};

use crate::support::*;

fn without_a_test_part(input: Input<'_>) -> Dataset {
    load(vec![input], &Options { test_share: Some(0.0), ..Options::default() }).unwrap()
}

/// Most users like most of the six hits. Each also likes some of the twelve items of their own taste, of five.
fn hits_and_tastes() -> Dataset {
    let hits =
        (0..150).flat_map(|user| (0..6).map(move |hit| (user, hit))).filter(|&(user, hit)| noise(user, hit) < 0.85);
    let own = (0..150).flat_map(|user| (10..22).map(move |at| (user, at))).filter(|&(user, at)| noise(user, at) < 0.35);
    let hits = hits.map(|(user, hit)| (user, format!("hit {hit}"), None));
    let own = own.map(|(user, at)| (user, format!("taste{} {at}", user % 5), None));
    without_a_test_part(Input::interactions("likes", hits.chain(own)))
}

fn every_recommender(data: &Dataset) -> impl Iterator<Item = (Method, Fitted)> {
    // On so few likes, ALS's usual penalty leaves it popularity and no taste.
    methods(data)
        .map(|method| (method, Fitted::load(&trained(data, method, &[("als_l2", "3")]).save().unwrap()).unwrap()))
}

fn ids(ranking: advir::Result<QueryRanking>) -> Vec<String> {
    ranking.unwrap().documents.into_iter().map(|item| item.id).collect()
}

#[test]
fn a_filter_takes_items_out_of_the_list_and_keeps_its_order() {
    for (method, model) in every_recommender(&ratings()) {
        let for_known = |filter: &Filter| model.recommend_with("u3", 4, filter);
        let for_new = |filter: &Filter| model.recommend_new_with(&["film 3", "film 7"], 4, filter);
        for list in [&for_known as &dyn Fn(&Filter) -> _, &for_new] {
            let filter = || Filter::default().niche(0.3);
            let all = ids(list(&filter()));
            let without = ids(list(&filter().exclude([&all[0], &all[2]])));
            assert!(without.len() == 4 && without[..2] == [&*all[1], &*all[3]], "{method}");
            let among = list(&filter().only([&*all[3], "new", &*all[0], &*all[1]]).exclude([&all[1]])).unwrap();
            assert!(among.notes.len() == 1 && among.notes[0].contains("\"new\""), "{method}");
            assert_eq!(ids(Ok(among)), [&*all[0], &*all[3]], "{method}");
            assert!(ids(list(&filter().only([""; 0]))).is_empty());
        }
    }
}

#[test]
fn an_unknown_like_is_skipped_and_an_unknown_user_may_get_popular_items() {
    let model = trained(&hits_and_tastes(), Method::Als, &[]).model();
    let (strict, lenient) = (Filter::default(), Filter::default().popular_if_unknown(true));
    let basket = model.recommend_new_with(&["taste1 10", "new", "taste1 11"], 5, &strict).unwrap();
    assert_eq!(basket.documents, model.recommend_new(&["taste1 10", "taste1 11"], 5, Rated::Exclude).unwrap());
    assert!(basket.skipped == ["new"] && basket.notes.len() == 1);

    assert!(model.recommend_with("nobody", 5, &strict).is_err());
    assert!(model.recommend_new_with(&["new"], 5, &strict).is_err());
    assert!(model.recommend_new(&["taste1 10", "new"], 5, Rated::Exclude).is_err());
    let filter = lenient.exclude(["hit 0"]);
    for ranking in [model.recommend_with("nobody", 5, &filter), model.recommend_new_with(&["new"], 5, &filter)] {
        assert!(!ranking.as_ref().unwrap().notes.is_empty());
        assert!(ids(ranking).iter().all(|id| id.starts_with("hit") && id != "hit 0"));
    }
}

#[test]
fn niche_trades_the_hits_for_the_users_own_taste() {
    for (method, model) in every_recommender(&hits_and_tastes()) {
        // Of the 25 items that five new users get, one of each taste: the hits, and those of the user's taste.
        let count = |niche| {
            (0..5).fold((0, 0), |(hits, own), taste| {
                let likes = [format!("taste{taste} 10"), format!("taste{taste} 11"), format!("hit {taste}")];
                let list = ids(model.recommend_new_with(&likes, 5, &Filter::default().niche(niche)));
                let count = |start: &str| list.iter().filter(|id| id.starts_with(start)).count();
                (hits + count("hit"), own + count(&format!("taste{taste}")))
            })
        };
        let counts = [0.0, 0.25, 0.5, 0.75, 1.0].map(count);
        assert!(counts.is_sorted_by(|a, b| a.0 >= b.0) && counts[4].0 < counts[0].0, "{method}: {counts:?}");
        assert!(method == Method::Popularity || counts[4].1 > 25 / 2, "{method}: {counts:?}");
        for wrong in [-0.1, 1.1, f32::NAN] {
            assert!(model.recommend_with("3", 5, &Filter::default().niche(wrong)).is_err());
        }
    }
}

#[test]
fn a_session_and_threads_that_share_its_model_give_the_same_lists() {
    let (mut session, filter) =
        (trained(&ratings(), Method::Advir, &[]), Filter::default().niche(0.5).exclude(["film 1"]));
    let (rankings, model) = (session.rank_queries(&[""; 0], 9, &filter).unwrap(), session.model());
    assert!(rankings.len() == 40 && rankings.iter().any(|ranking| ranking.documents[0].held_out));
    let scored = |ranking: &QueryRanking| ranking.documents.iter().map(|item| (item.id.clone(), item.score)).collect();
    std::thread::scope(|scope| {
        for own in &rankings[..4] {
            scope.spawn(|| {
                let served: Vec<_> = scored(&model.recommend_with(&own.query, 9, &filter).unwrap());
                assert_eq!(served, scored(own));
            });
        }
    });
    let mut search = trained(&searches(4), Method::Plain, &[("epochs", "1")]);
    assert!(search.rank_queries(&["1"], 9, &filter).is_err());
}

#[test]
fn similar_items_have_cosines_and_somebody_likes_them() {
    for name in ["als-similar-not-a-cosine", "similar-never-liked"] {
        let path = format!("{}/tests/training/inputs/{name}.csv", env!("CARGO_MANIFEST_DIR"));
        let data = without_a_test_part(Input::open(path).unwrap());
        for (method, mut model) in every_recommender(&data).filter(|(method, _)| *method != Method::Popularity) {
            assert_says(model.similar("flop3", 3), "nobody likes");
            let similar = model.similar("A2", 99).unwrap();
            assert!(similar[0].id.starts_with('A'), "{method}: {similar:?}");
            let is_sound = |item: &advir::Ranked| item.score.abs() <= 1.0 && !item.id.starts_with("flop");
            assert!(similar.iter().all(|item| is_sound(item) && item.id != "A2"), "{method}: {similar:?}");
            let rest = model.similar_with("A2", 99, &Filter::default().exclude([&similar[0].id])).unwrap();
            assert_eq!(rest.documents, similar[1..]);
        }
    }
}
