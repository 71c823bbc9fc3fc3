//! The files of a saved run are read as the run read them.

use std::ops::ControlFlow;

use advir::data::{self, Input, Options, Part, Reading, Role};
use advir::{Error, Method, Preset, SavedRun, Session, Settings};
use serde_json::json;

use crate::support::*;

/// The first reading that gives the `wanted` numbers of positives and of features.
fn reopened(input: Input, saved: Option<&Reading>, wanted: (usize, usize)) -> advir::Result<Reading> {
    advir_formats::reopen(
        vec![input],
        saved,
        &Options::default(),
        |_| ControlFlow::Continue(()),
        |data| {
            let width = data.collection().features().map_or(0, |features| features.names.len());
            let fits = (data.train().count() + data.test().count(), width) == wanted;
            if fits { Ok(Reading::of(&data).unwrap()) } else { Err(Error::Saved("other data".into())) }
        },
    )
}

#[test]
fn a_run_keeps_its_parts_and_its_choices_for_files_that_were_moved() {
    let (one, other) = ("a,b,c\n1,ann,Up\n2,ann,Heat\n1,bo,Heat\n", "a,b,c\n2,bo,Up\n");
    let choose =
        |input: Input<'static>| input.column("b", Role::Query).column("c", Role::Document).column("a", Role::Unused);
    let files = vec![choose(Input::bytes("one.csv", one)), choose(Input::bytes("other.csv", other).part(Part::Test))];
    let dataset = data::load(files, &Options::default()).unwrap();
    let settings = Settings::new(&dataset, Method::Advir, Preset::Class).unwrap();
    let saved = SavedRun::parse(&Session::new(dataset, settings).unwrap().save().unwrap()).unwrap();

    let moved = vec![Input::bytes("new/other.csv", other), Input::bytes("renamed.csv", one)];
    let session = saved.reopen(moved, &Options::default(), |_| ControlFlow::Continue(())).unwrap();
    assert_eq!(names(session.data(), &session.data().test), ["bo>Up"]);
}

#[test]
fn a_saved_schema_wins_over_the_guess_of_today() {
    let text = "user,item,rating\nann,a,5\nann,b,1\nbo,b,4\n";
    let mut stored = json!(reopened(file("a", text), None, (2, 0)).unwrap());
    let schema = &mut stored["schema"]["files"][0];
    (schema["columns"][2]["role"], schema["content"]["interactions"]["values"]) = (json!("unused"), json!("absent"));
    assert!(reopened(file("a", text), Some(&serde_json::from_value(stored).unwrap()), (3, 0)).is_ok());
}

#[test]
fn a_run_without_a_schema_gets_the_columns_of_its_time() {
    let answers = || file("a", "question,answer,is_correct\nWhy?,So,1\nWhy?,No,0\nHow?,Thus,1\n");
    let of_version_1 = reopened(answers(), None, (3, 0)).unwrap();
    assert!(reopened(answers(), Some(&of_version_1), (3, 0)).is_ok());
    assert_eq!(reopened(answers(), None, (7, 0)), Err(Error::Saved("other data".into())));

    let roles = |reading: Reading| json!(reading)["schema"]["files"][0]["columns"][1]["role"].clone();
    let older = file("a", "qid,product_id,label,price,size\n1,70,1,0.5,3\n1,71,0,0.2,4\n");
    assert_eq!(roles(reopened(older, Some(&Reading::default()), (1, 3)).unwrap()), "feature");
}
