//! A file that can be read in two ways is asked about, and the answer settles it.

use advir::data::{self, FileFormat, Options, Task};
use serde_json::json;

use crate::support::*;

fn columns(query: &str, document: &str) -> Options {
    options(json!({"columns": {"query": query, "document": document}}))
}

#[test]
fn the_ratings_of_one_person_have_no_users() {
    for name in ["diary.csv", "library.csv"] {
        assert_refused(vec![export(name)], &Options::default(), Kind::NoUsers).asks(Control::QueryColumn);
    }
    for headings in ["Genre,Title,Rating", "Jahr,Titel,Note", "Director,Film,Stars"] {
        let rows: String = (0..9).map(|at| format!("g{},Film {at},{}\n", at % 3, 1 + at % 5)).collect();
        assert_error(format!("{headings}\n{rows}"), Kind::NoUsers);
    }
    assert_eq!(data::load(vec![export("diary.csv")], &columns("Year", "Name")).unwrap().collection.queries(), 8);
}

#[test]
fn a_category_before_questions_and_answers_is_asked_about() {
    let rows = "Konto;Wie ändere ich mein Passwort?;Öffnen Sie dazu die Einstellungen.\n\
        Konto;Wie lösche ich mein Konto?;Schreiben Sie uns eine Nachricht.\n\
        Versand;Wann kommt mein Paket?;Meist nach zwei bis drei Tagen.\n";
    for headings in ["Kategorie;Frage;Antwort\n", "Topic;Question;Antwort\n", ""] {
        for rows in [rows.to_owned(), rows.replace('?', "")] {
            assert_error(format!("{headings}{rows}"), Kind::Ambiguous).asks(Control::DocumentColumn);
        }
    }
    let dataset = load_with(format!("Kategorie;Frage;Antwort\n{rows}"), &columns("Frage", "Antwort"));
    assert_eq!((dataset.collection.task(), counts(&dataset)), (Task::Answering, [3, 3, 3]));
}

#[test]
fn one_of_two_rows_of_headings_must_be_chosen() {
    assert_refused(vec![export("survey.csv")], &Options::default(), Kind::Ambiguous).asks(Control::HeaderRow);
    assert_eq!(counts(&load_all(vec![export("survey.csv").header_row(2)])), [20, 4, 39]);

    let coded = "Name,Q1_1,Q1_2,Q1_3\nYour name,Alien,Heat,Up\n{id},{1},{2},{3}\nann,5,,2\nbo,1,4,5\ncy,2,3,1\n";
    assert_error(coded, Kind::Ambiguous).asks(Control::HeaderRow);
    assert_eq!(positives(&load_all(vec![file("a", coded).header_row(2)])), ["ann>Alien", "bo>Heat", "bo>Up"]);
    assert_eq!(positives(&load_all(vec![file("a", coded).header_row(1)])), ["ann>Q1_1", "bo>Q1_2", "bo>Q1_3"]);
}

#[test]
fn a_very_wide_survey_is_not_taken_for_lists() {
    let films: String = (0..10_000).map(|film| format!(",Film {film}")).collect();
    let rating = |user: usize, film: usize| {
        if film.is_multiple_of(50 + user) { (1 + film % 5).to_string() } else { String::new() }
    };
    let row =
        |user| format!("u{user}{}\n", (0..10_000).map(|film| format!(",{}", rating(user, film))).collect::<String>());
    let text = format!(
        "Name{}\n{}",
        films.replace(|sign: char| sign.is_ascii_digit(), "x"),
        (0..4).map(row).collect::<String>()
    );
    assert_error(text, Kind::Ambiguous).asks(Control::Format(FileFormat::Matrix));

    let text = format!("Name{films}\n{}", (0..4).map(row).collect::<String>());
    assert_error(&text, Kind::Ambiguous).asks(Control::Format(FileFormat::Matrix));
    assert_eq!(counts(&load_all(vec![file("a", text).format(FileFormat::Matrix)]))[..2], [4, 10_000]);
}

#[test]
fn gaps_among_guessed_items_may_be_those_of_a_matrix() {
    assert_error("Up,Heat,Jaws\n85,17,78\n20,,31\n20,,90\n", Kind::Ambiguous).asks(Control::Format(FileFormat::Matrix));
    assert_error("Up,Heat,Jaws\n85,17,78\n20,,31\n64,,90\n", Kind::Ambiguous).asks(Control::Format(FileFormat::Matrix));
}

#[test]
fn a_first_column_that_may_hold_ids_or_ratings_is_asked_about() {
    let matrix = || vec![file("a", "40,75,20\n15,90,60\n80,30,55\n").format(FileFormat::Matrix)];
    assert_refused(matrix(), &Options::default(), Kind::Ambiguous).asks(Control::QueryColumn);
    for (query, items) in [("1", 2), ("none", 3)] {
        let dataset = data::load(matrix(), &options(json!({"columns": {"query": query}}))).unwrap();
        assert_eq!(dataset.collection.documents(), items);
    }
}
