//! Tables of users and items.

use advir::data::{self, Options};
use serde_json::json;

use crate::support::*;

#[test]
fn every_movielens_layout_gives_titles() {
    let layouts = [
        ("1\t7\t5\t881250949\n2\t3\t4\t881250950\n", "7|Café (1990)|01-Jan-1990||0|1\n3|Moon: Part 2|||1|0\n"),
        ("1::7::5::978300760\n2::3::4::978300761\n", "7::Café (1990)::Drama\n3::Moon: Part 2::Drama|War\n"),
        (
            "userId,movieId,rating,timestamp\n1,7,5.0,9\n2,3,4.0,9\n",
            "movieId,title,genres\n7,Café (1990),A|B\n3,Moon: Part 2,A\n",
        ),
        (
            "user_id:token\titem_id:token\trating:float\n1\t7\t5\n2\t3\t4\n",
            "item_id:token\tmovie_title:token_seq\trelease_year:token\n7\tCafé\t1990\n3\tMoon: Part 2\tV\n",
        ),
    ];
    for (ratings, titles) in layouts {
        for order in [[0, 1], [1, 0]] {
            let files = order
                .map(|index| [file("a", ratings), file("movies.dat", latin1(titles))].into_iter().nth(index).unwrap());
            assert_eq!(positives(&load_all(files.into())), ["1>Café (1990)", "2>Moon: Part 2"], "{ratings}");
        }
    }
}

#[test]
fn titles_are_known_by_their_content_and_need_ratings() {
    let titles = "7::Café (1990)::Drama\n3::\"Heat\" (1995)::Drama\n";
    let dataset = load_all(vec![file("a", "1::3::5\n1::8::5\n"), file("b", titles)]);
    assert_eq!(positives(&dataset), ["1>\"Heat\" (1995)", "1>8"]);
    assert_note(&dataset, "No title was found for 1 item");
    assert_error(titles, Kind::NoUsers);
}

#[test]
fn the_other_files_of_a_download_are_not_taken_for_ratings() {
    let links = file("links.csv", "movieId,imdbId,tmdbId\n7,114709,862\n");
    let dataset = load_all(vec![links, file("ratings.csv", "userId,movieId,rating\n1,7,5\n")]);
    assert_eq!(positives(&dataset), ["1>7"]);
    assert_note(&dataset, "links.csv: not read");
}

#[test]
fn ids_are_text_and_are_ordered_naturally() {
    let dataset = load("user,item\n10,x\n007,x\n7,x\nb,x\n#1,x\n９,x\n");
    assert_eq!(dataset.collection.query_ids.iter().collect::<Vec<_>>(), ["007", "7", "9", "10", "#1", "b"]);
}

#[test]
fn a_quoted_value_may_hold_separators_quotes_and_line_ends() {
    let dataset = load("user,item\nu,\"Fox, The \"\"Red\"\"\"\nu,\"two\r\nlines\"\nu,\"Heat\" (1995)\nu,12\" single\n");
    assert_eq!(positives(&dataset), ["u>\"Heat\" (1995)", "u>12\" single", "u>Fox, The \"Red\"", "u>two\nlines"]);
}

#[test]
fn a_bad_row_is_reported_with_its_line() {
    let start = "user,item,rating\n\n1,1,5\n2,1,4\n";
    assert_error(format!("{start}1,2,good\n"), Kind::Malformed).at(5);
    assert_error(format!("{start}1,2\n"), Kind::Malformed).at(5);
    assert_error(format!("{start}1,2,4,5\n"), Kind::Malformed).at(5);
    assert_error(format!("{start}1,\"2,4\n3,3,3\n"), Kind::Malformed).at(5);
    assert_error(format!("{start}1,2,\"1,234\"\n"), Kind::Malformed).at(5);
}

#[test]
fn missing_ratings_and_repeats_are_noted() {
    let dataset = load("user,item,rating,time\nu,a,5,2\nu,a,1,1\nu,b,5,1\nu,b,1,2\nu,c,NA,1\n");
    assert_eq!(positives(&dataset), ["u>a"]);
    assert_note(&dataset, "Left out 1 row without a rating");
    assert_note(&dataset, "Merged 2 repeats");
}

#[test]
fn the_threshold_follows_the_scale_unless_it_is_set() {
    let table = |heading: &str, low: f32, high: f32| format!("user,item,{heading}\nu,low,{low}\nu,high,{high}\n");
    for (heading, low, high) in [("rating", 3.5, 4.0), ("rating", 7.0, 9.0), ("rating", 0.0, 1.0), ("plays", 0.0, 3.0)]
    {
        assert_eq!(positives(&load(table(heading, low, high))), ["u>high"]);
    }
    assert_note(&load(table("rating", 7.0, 9.0)), "8 and up");
    assert_eq!(positives(&load_with(table("rating", 3.0, 4.0), &options(json!({"threshold": 3})))).len(), 2);
    assert_refused(vec![file("a", table("rating", 3.0, 4.0))], &options(json!({"threshold": 5})), Kind::Unusable);
}

#[test]
fn columns_can_be_corrected_by_heading_or_number() {
    let table = "what,who,grade\na,u,5\nb,u,1\n";
    assert_note(&load(table), "took \"what\" as the user");
    let chosen = |columns| options(json!({"columns": columns}));
    assert_eq!(positives(&load_with(table, &chosen(json!({"query": "Who", "document": "1", "rating": "3"})))), ["u>a"]);
    assert_eq!(positives(&load_with(table, &chosen(json!({"query": "2", "rating": "none"})))), ["u>a", "u>b"]);
    assert_refused(vec![file("a", table)], &chosen(json!({"rating": "stars"})), Kind::BadOption);
    assert_refused(vec![file("a", table)], &chosen(json!({"query": "1", "document": "1"})), Kind::BadOption);
}

#[test]
fn a_third_column_of_times_is_not_a_rating() {
    assert_eq!(positives(&load("1,1,964982703\n1,2,964982704\n")).len(), 2);
    assert_note(&load("user,item,note\nu,a,5\nu,b,1\n"), "If \"note\" holds ratings");
}

#[test]
fn json_lines_are_a_table_too() {
    let rows = "# reviews\n{\"reviewerID\": \"A\", \"asin\": 7, \"overall\": 5.0}\n{\"asin\": 8, \"overall\": 1, \"reviewerID\": \"A\"}\n";
    assert_eq!(positives(&load(rows)), ["A>7"]);
    assert_error(format!("{rows}{{\"asin\": \n"), Kind::Malformed).at(4);
}

#[test]
fn a_file_that_fails_can_still_be_previewed() {
    let table = "user,item,rating\nu,a,good\n";
    let preview = data::preview(vec![file("a", table)], &Options::default()).unwrap();
    assert_eq!(preview.rows, [["u", "a", "good"]]);
    assert_eq!(preview.columns.unwrap().rating.as_deref(), Some("3"));
}

#[test]
fn a_subset_keeps_the_first_users_whole() {
    let dataset = load_with("user,item\nu,a\nv,a\nw,c\nu,b\n", &options(json!({"subset": {"queries": 2}})));
    assert_eq!(positives(&dataset), ["u>a", "u>b", "v>a"]);
    assert_note(&dataset, "subset");
}

#[test]
fn files_of_different_tasks_are_not_mixed() {
    let files = vec![file("a", "user,item\nu,a\n"), file("b", "1 qid:1 1:1\n")];
    assert_refused(files, &Options::default(), Kind::Mismatch);
}
