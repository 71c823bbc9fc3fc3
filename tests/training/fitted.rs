use advir::data::{Dataset, Input, Options, Part, QueryId, Scaling, Task, load, read_unlabelled};
use advir::{Fitted, Method, NewRankings, Ranked, Rated, SavedRun, Session};

use crate::support::*;

const SHORT: &[(&str, &str)] = &[("epochs", "6")];

fn ids(ranking: &[Ranked]) -> Vec<&str> {
    ranking.iter().map(|ranked| ranked.id.as_str()).collect()
}

fn scored(ranking: Vec<Ranked>) -> Vec<(String, f32)> {
    ranking.into_iter().map(|ranked| (ranked.id, ranked.score)).collect()
}

fn saved(session: &Session) -> Fitted {
    Fitted::load(&session.save().unwrap()).unwrap()
}

fn rank(model: &mut Fitted, text: &str) -> advir::Result<NewRankings> {
    let options = Options { task: Some(model.task()), ..Options::default() };
    model.rank(&read_unlabelled(vec![Input::bytes("new", text)], &options)?, 99)
}

/// A table in which the label follows `links`, whose values are far above 1, and not `age`.
fn table(scaling: Option<Scaling>) -> Dataset {
    let row = |at: usize| format!("{},{},{},{}\n", at / 10, u8::from(at % 10 > 6), at % 10 * 30, at * 7 % 11);
    let text = format!("qid,label,links,age\n{}", (0..200).map(row).collect::<String>());
    load(vec![Input::bytes("table.csv", text)], &Options { scaling, ..Options::default() }).unwrap()
}

#[test]
fn the_model_of_every_method_scores_as_its_session_does_before_and_after_saving() {
    for data in all_tasks() {
        for method in methods(&data) {
            let mut session = trained(&data, method, SHORT);
            for mut model in [session.model(), saved(&session)] {
                match model.task() {
                    Task::Recommendation => {
                        let user = data.collection.query_ids.get(3).unwrap();
                        let own = model.recommend(user, 99, Rated::Exclude).unwrap();
                        assert_eq!(scored(own), scored(session.rank(QueryId(3), 99)), "{method}");
                    }
                    Task::Search => {
                        let advir::data::Inputs::Features(features) = &data.collection.inputs else { panic!() };
                        let rows: Vec<_> =
                            features.values.rows().into_iter().take(30).map(|row| row.to_vec()).collect();
                        let best = model.score_rows(&rows).unwrap().into_iter().fold(f32::MIN, f32::max);
                        assert_eq!(best, session.rank(QueryId(0), 1)[0].score, "{method}");
                    }
                    Task::Answering => {
                        let question = "what of q3z and a3z";
                        let expected = session.answer(question, 5).unwrap();
                        assert_eq!(scored(model.answer(question, 5).unwrap()), scored(expected.clone()), "{method}");
                        let scores = model.score_texts(question, &["quite new words", &expected[0].title]).unwrap();
                        assert!((scores[1] - expected[0].score).abs() < 1e-4, "{method}: {scores:?} {expected:?}");
                    }
                }
            }
        }
    }
}

#[test]
fn a_large_value_in_another_query_changes_no_score() {
    for scaling in [None, Some(Scaling::None), Some(Scaling::Query), Some(Scaling::Global)] {
        let mut model = saved(&trained(&table(scaling), Method::Plain, SHORT));
        let rows = "qid,links,age\n1,2,9\n1,8,1\n1,5,3\n";
        let (alone, beside) =
            (rank(&mut model, rows).unwrap(), rank(&mut model, &format!("{rows}2,9000,1\n")).unwrap());
        assert_eq!(alone.rankings[0], beside.rankings[0], "{scaling:?}");
        let from_memory = model.score_rows(&[[2.0, 9.0], [8.0, 1.0], [5.0, 3.0]]).unwrap();
        assert_eq!(from_memory.into_iter().fold(f32::MIN, f32::max), alone.rankings[0].documents[0].score);
    }
}

#[test]
fn new_rows_are_scaled_as_the_training_rows_were() {
    for scaling in [Scaling::Query, Scaling::Global] {
        let mut session = trained(&table(Some(scaling)), Method::Plain, SHORT);
        let rows: Vec<_> = (0..10).map(|at| [at as f32 * 30.0, (at * 7 % 11) as f32]).collect();
        let mut scores = saved(&session).score_rows(&rows).unwrap();
        scores.sort_by(|a, b| b.total_cmp(a));
        assert_eq!(scores, session.rank(QueryId(0), 10).iter().map(|ranked| ranked.score).collect::<Vec<_>>());
    }
}

#[test]
fn columns_are_matched_by_name_and_a_missing_one_is_refused() {
    let mut model = saved(&trained(&table(None), Method::Plain, SHORT));
    let usual = rank(&mut model, "qid,label,links,age\n1,0,20,9\n1,0,80,1\n1,1,50,3\n").unwrap();
    let swapped = rank(&mut model, "Age,extra,links,qid\n9,0.5,20,1\n1,0.7,80,1\n3,0.1,50,1\n").unwrap();
    assert_eq!(usual.rankings, swapped.rankings);
    assert!(swapped.notes.concat().contains("does not use the column \"extra\""));
    assert_says(rank(&mut model, "qid,links,size\n1,20,9\n1,3,4\n"), "no column \"age\"");
    assert_says(model.score_rows(&[[1.0]]), "row 1 must have 2 finite features");
}

#[test]
fn numbered_features_are_matched_by_index() {
    let mut model = saved(&trained(&searches(4), Method::Plain, SHORT));
    let sparse = rank(&mut model, "qid:1 1:0.5 3:0.25\nqid:1 2:0.75\n").unwrap();
    let dense = rank(&mut model, "0 qid:1 1:0.5 2:0 3:0.25 4:0\n0 qid:1 1:0 2:0.75 3:0 4:0\n").unwrap();
    assert_eq!(sparse.rankings, dense.rankings);
    assert_says(rank(&mut model, "0 qid:1 1:0.5 5:1\n"), "it has no feature \"5\"");
}

#[test]
fn labelled_rows_that_were_scaled_in_another_way_are_refused() {
    let mut session = trained(&table(Some(Scaling::Global)), Method::Plain, SHORT);
    let run = SavedRun::parse(&session.save().unwrap()).unwrap();
    assert_says(run.for_ranking(Some(table(Some(Scaling::Query)))), "scaled in another way");
    let mut from_raw = run.for_ranking(Some(table(Some(Scaling::None)))).unwrap();
    assert_eq!(from_raw.rank(QueryId(2), 9), session.rank(QueryId(2), 9));
}

#[test]
fn what_a_user_has_rated_is_left_out_unless_it_is_asked_for() {
    let train = "user,item,rating\nann,hit,1\nann,up,5\nbo,hit,5\nbo,heat,5\ncy,hit,5\ncy,jaws,4\n";
    let files = vec![Input::bytes("a", train), Input::bytes("b", "user,item,rating\nann,heat,5\n").part(Part::Test)];
    let mut session = session(&load(files, &Options::default()).unwrap(), Method::Popularity, &[]);
    assert_eq!(ids(&session.rank(QueryId(0), 9)), ["heat", "jaws"]);
    let model = saved(&session);
    assert_eq!(ids(&model.recommend("ann", 9, Rated::Exclude).unwrap()), ["heat", "jaws"]);
    assert_eq!(ids(&model.recommend("ann", 9, Rated::Include).unwrap()), ["hit", "heat", "jaws", "up"]);
}

#[test]
fn a_new_user_and_a_similar_item_stay_within_one_taste() {
    let mut model = saved(&trained(&ratings(), Method::Advir, &[]));
    let taste =
        |ranking: Vec<Ranked>| ranking.iter().map(|item| item.id[5..].parse::<u32>().unwrap() % 4).collect::<Vec<_>>();
    let likes = ["film 1", "film 5", "film 9"];
    let recommended = model.recommend_new(&likes, 5, Rated::Exclude).unwrap();
    assert!(ids(&recommended).iter().all(|id| !likes.contains(id)));
    assert_eq!(taste(recommended), [1; 5]);
    assert_eq!(taste(model.similar("film 2", 5).unwrap()), [2; 5]);
    assert_says(model.recommend_new(&["film 99"], 5, Rated::Exclude), "no item with the id \"film 99\"");
    assert_says(model.score_rows(&[[1.0]]), "only a model of search features can score rows");
}

#[test]
fn the_vectors_give_the_scores() {
    let mut model = trained(&ratings(), Method::Advir, SHORT).model();
    let (user, vectors) = (model.user_ids()[7].to_owned(), model.vectors().unwrap());
    let scores = vectors.items.dot(&vectors.users.unwrap().row(7)) + vectors.item_bias.unwrap();
    for Ranked { id, score, .. } in model.recommend(&user, 99, Rated::Include).unwrap() {
        let item = model.item_ids().iter().position(|other| *other == id).unwrap();
        assert!((scores[item] - score).abs() < 1e-5);
    }
}

#[test]
fn new_questions_are_ranked_among_their_own_answers_or_all_or_the_models() {
    let mut model = saved(&session(&questions(), Method::Bm25, &[]));
    let mut titles = |text: &str| {
        let documents = rank(&mut model, text).unwrap().rankings.swap_remove(0).documents;
        documents.into_iter().map(|answer| answer.title).collect::<Vec<_>>()
    };
    assert_eq!(
        titles("question,answer\nwhere is a3z?,b1z b2z\nwhere is a3z?,a3z b3z\nwhy b2z?,x y\nwhy b2z?,y z\n"),
        ["a3z b3z", "b1z b2z"]
    );
    assert_eq!(titles("question,answer\nwhere is a3z?,b1z b2z\nwhy b2z?,a3z b3z\n"), ["a3z b3z", "b1z b2z"]);
    assert_eq!(titles("Where might a3z be?\nWhy b2z?\n")[0], "the a3z is b3z here");
}

#[test]
fn models_of_format_version_1_score_without_their_data() {
    let open = |name: &str| Fitted::load(&kept_run(&format!("v1-{name}"))).unwrap();
    assert_eq!(open("advir-ratings").recommend_new(&["film 1"], 3, Rated::Exclude).unwrap().len(), 3);
    let mut texts = open("svat-questions");
    let scores = texts.score_texts("what of q3z", &["the a3z is b3z here", "the a4z is b4z here"]).unwrap();
    assert!(scores[0] > scores[1], "{scores:?}");
    assert_says(texts.answer("what of q3z", 1), "holds no answers");
    for mut model in [open("irgan-searches"), open("lambdamart-searches")] {
        let rows = [[0.9, 0.9, 0.1, 0.1], [0.1, 0.1, 0.9, 0.9]];
        assert_says(model.score_rows(&rows), "does not say how its features were scaled");
        assert!(rank(&mut model, "0 qid:1 1:0.5 4:1\n").unwrap().notes.concat().contains("guessed"));
        model.assume_scaling(Scaling::None);
        assert!(model.score_rows(&rows).unwrap().is_sorted_by(|a, b| a > b));
    }
}
