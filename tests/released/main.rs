//! Programs that were written against the released crate. They must compile as they are, and behave as they did.
//!
//! So they name every field of each struct that a program can build, and every variant of each enum that it can match
//! without a `_`. Do not edit them to suit a change of the library: add to `src/compat/` instead.
#![cfg(not(target_arch = "wasm32"))]
#![allow(unused_mut, clippy::needless_borrow, clippy::needless_borrows_for_generic_args)]

use std::ops::ControlFlow;
use std::sync::Arc;

use advir::data::*;
use advir::*;

const ROWS: &str = "1 qid:1 1:90 2:3\n0 qid:1 1:10 2:2\n0 qid:1 1:20 2:8\n1 qid:2 1:70 2:4\n0 qid:2 1:30 2:1\n";
const RATINGS: &str = "user,item,rating\nann,up,5\nann,heat,4\nann,jaws,1\nbo,up,2\nbo,heat,5\nbo,big,5\ncy,jaws,5\n";

fn trained(data: Dataset, method: Method) -> Session {
    let settings = Settings::with(&&data, method, Preset::Class, &[("epochs", "2")]).unwrap();
    let mut session = Session::new(data, settings).unwrap();
    session.train().unwrap();
    session
}

fn labels(rows: &[&[u32]]) -> Labels {
    let positives: Ragged<DocId> = rows.iter().map(|row| row.iter().copied().map(DocId)).collect();
    Labels { queries: (0..rows.len() as u32).map(QueryId).collect(), positives }
}

fn rebuilt(part: &Labels) -> Labels {
    Labels { queries: part.queries.clone(), positives: part.positives.rows().map(<[DocId]>::to_vec).collect() }
}

fn by_hand(inputs: Inputs) -> Dataset {
    let collection = Collection {
        inputs,
        query_ids: ["a", "b"].into_iter().collect(),
        document_ids: ["p", "q", "r", "s"].into_iter().collect(),
        query_titles: Names::default(),
        document_titles: Names::default(),
    };
    Dataset {
        name: None,
        collection: Arc::new(collection),
        train: labels(&[&[0], &[]]),
        valid: Labels::default(),
        test: labels(&[&[], &[3]]),
        hold_out: HoldOut::Positives(0.2),
        notes: vec!["Made by hand.".to_owned()],
    }
}

#[test]
fn a_data_set_of_each_task_is_built_from_its_fields() {
    let values = ndarray::arr2(&[[1.0, 0.0], [0.0, 0.5], [0.1, 0.0], [0.9, 0.2]]);
    let features = Features { values, starts: vec![0, 2, 4], names: ["x", "y"].into_iter().collect() };
    let texts = Texts {
        vocabulary: ["ice", "sun", "sea", "air"].into_iter().collect(),
        questions: [[0, 1], [3, 1]].into_iter().collect(),
        answers: [[0], [1], [2], [3]].into_iter().collect(),
        hard_negatives: [[], []].into_iter().collect(),
    };
    for inputs in [Inputs::Ids, Inputs::Features(features), Inputs::Texts(texts)] {
        let data = by_hand(inputs);
        let mut session = trained(data.clone(), Method::Advir);
        assert_eq!((session.evaluate(LabelSet::Test, None).unwrap().queries, session.data()), (1, &data));
        let bytes = session.save().unwrap();
        assert!(SavedRun::parse(&bytes).unwrap().reading().is_none());
        assert_eq!(Session::load(&bytes, data).unwrap().losses(), session.losses());
    }
}

#[test]
fn a_data_set_keeps_its_scaler_whatever_a_program_changes() {
    let options = Options { scaling: Some(Scaling::Global), ..Options::default() };
    let changes: [fn(Dataset) -> Dataset; 6] = [
        |data| Dataset { name: Some("mine".into()), notes: Vec::new(), ..data },
        |data| data.for_tuning(1),
        |data| trained(data, Method::Plain).data().clone(),
        |data| Dataset { collection: Arc::new((*data.collection).clone()), ..data },
        |mut data| {
            Arc::get_mut(&mut data.collection).unwrap().query_ids = ["one", "two"].into_iter().collect();
            data
        },
        |data| Dataset { train: data.test.clone(), test: rebuilt(&data.train), ..data },
    ];
    for (number, change) in changes.iter().enumerate() {
        let data = change(load(vec![Input::bytes("rows.txt", ROWS)], &options).unwrap());
        assert_eq!(trained(data, Method::Plain).model().scaling(), Some(Scaling::Global), "change {number}");
    }
}

#[test]
fn other_training_labels_do_not_change_the_test_protocol() {
    let files = vec![
        Input::bytes("x.train.rating", "0\t0\t5\t1\n0\t1\t4\t2\n1\t2\t5\t1\n1\t3\t3\t2\n1\t4\t3\t3\n"),
        Input::bytes("x.test.rating", "0\t2\t5\t9\n1\t0\t5\t9\n").part(Part::Test),
        Input::bytes("x.test.negative", "(0,2)\t3\n(1,0)\t5\n"),
    ];
    let mut data = load(files, &Options::default()).unwrap();
    data.train = labels(&[&[0], &[2]]);
    assert_eq!(trained(data, Method::Popularity).trec().0.lines().count(), 4);
}

#[test]
fn each_split_of_the_same_files_is_saved_with_its_own_options() {
    let parsed: Parsed =
        read(vec![Input::bytes("a.csv", RATINGS)], &Options::default(), |_| ControlFlow::Continue(())).unwrap();
    let options = [4.0, 1.0].map(|threshold| Options { threshold: Some(threshold), ..Options::default() });
    let splits = options.clone().map(|options| parsed.dataset(&options).unwrap());
    for (data, options) in splits.into_iter().zip(options) {
        let saved = SavedRun::parse(&trained(data, Method::Plain).save().unwrap()).unwrap();
        let reading: &Reading = saved.reading().unwrap();
        assert_eq!((&reading.options, &reading.files[..]), (&options, &[("a.csv".to_owned(), Part::Train)][..]));
        assert_eq!((reading.format, reading.paper_data), (None::<FileFormat>, None::<PaperData>));
        assert!(saved.for_ranking(None).is_ok() && saved.resume(parsed.dataset(&options).unwrap()).is_ok());
    }
}

#[test]
fn a_model_leaves_out_what_a_user_rated_badly() -> Result<()> {
    let data = load(vec![Input::bytes("a.csv", RATINGS)], &Options { test_share: Some(0.0), ..Options::default() })?;
    let mut model: Fitted = Fitted::load(&trained(Dataset { notes: Vec::new(), ..data }, Method::Plain).save()?)?;
    let best: Vec<Ranked> = model.recommend("ann", 10, Rated::Exclude)?;
    assert_eq!(best.iter().map(|item| item.id.as_str()).collect::<Vec<_>>(), ["big"]);
    assert_eq!(model.recommend_new(&["up"], 10, Rated::Include)?.len(), 4);
    assert_eq!((model.similar("up", 1)?.len(), model.vectors()?.items.nrows()), (1, 4));
    Ok(())
}

#[test]
fn options_and_descriptions_have_exactly_these_fields() -> Result<()> {
    let options = Options {
        task: Some(Task::Recommendation),
        encoding: Some(Encoding::Utf8),
        separator: Some(",".into()),
        header: Some(true),
        columns: Columns { query: Some("user".into()), document: Some("2".into()), rating: None, time: None },
        fold: None,
        subset: Subset { queries: None, valid_queries: None, test_queries: None, unlabelled: None },
        scaling: None,
        threshold: Some(4.0),
        split: Some(Split::Random),
        test_share: None,
        test_rows: None,
        split_seed: Some(1),
    };
    let follow =
        |Progress { done, total }| if done <= total { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    let found = read(vec![Input::bytes("a.csv", RATINGS)], &options, follow)?.describe(&options);
    let first: Option<Preview> = preview(vec![Input::bytes("a.csv", RATINGS)], &options);
    let Preview { headings, rows, columns } = first.unwrap();
    let expected = Description {
        format: Format::Interactions,
        task: Task::Recommendation,
        queries: 3,
        documents: 4,
        positives: 5,
        features: 0,
        rows: 7,
        threshold: Some(4.0),
        values: [(1.0, 1), (2.0, 1), (4.0, 1), (5.0, 4)].map(|(value, rows)| ValueCount { value, rows }).into(),
        scaling: None,
        splits: vec![Split::Random, Split::LeaveOneOut, Split::FirstRows],
        files: vec![FileSummary {
            name: "a.csv".into(),
            part: Part::Train,
            layout: found.files[0].layout.clone(),
            rows: 7,
        }],
        preview: Preview { headings, rows, columns },
        notes: Vec::new(),
    };
    assert_eq!(found, expected);
    Ok(())
}

#[test]
fn built_in_data_load_by_name() -> Result<()> {
    let named @ &Named { name, title: _, task, files, credit: _, terms: _ } = Named::find("toy")?;
    assert!(CATALOGUE.contains(named) && files.is_empty() && task == Task::Search);
    let data: Dataset = named.load(&Options::default(), Input::open, |_| ControlFlow::Continue(()))?;
    assert_eq!(data, toy::dataset(&toy::points(toy::Shape::Moons, 0))?);
    assert_eq!(Settings::new(&data, Method::Advir, Preset::Class)?.method(), Method::Advir);
    assert_eq!(data.name.as_deref(), Some(name));
    Ok(())
}

#[test]
fn errors_keep_their_variants() {
    let refusal = |text: &'static str, options| load(vec![Input::bytes("a.txt", text)], &options).unwrap_err();
    let bad_row = refusal("1 qid:1 1:0.5\n0 qid:1 1:x\n", Options::default());
    assert!(matches!(bad_row, Error::Read { file, line: Some(2), message: _ } if file == "a.txt"));
    assert!(matches!(refusal(RATINGS, Options { threshold: Some(9.0), ..Options::default() }), Error::Data(_)));
    assert!(matches!(refusal(RATINGS, Options { split: Some(Split::Time), ..Options::default() }), Error::Usage(_)));
    assert!(matches!(Input::open("no such file"), Err(Error::Read { .. })));
    let bytes = trained(by_hand(Inputs::Ids), Method::Plain).save().unwrap();
    let other = Dataset { train: labels(&[&[1], &[]]), ..by_hand(Inputs::Ids) };
    assert!(matches!(Session::load(&bytes, other), Err(Error::Saved(_))));
}

/// Compiles only while these types have no other variant or field.
#[allow(dead_code)]
fn closed_types(
    (Task::Recommendation | Task::Search | Task::Answering): Task,
    (Part::Train | Part::Valid | Part::Test): Part,
    (Split::Files | Split::Random | Split::Time | Split::LeaveOneOut | Split::Query | Split::FirstRows): Split,
    (Scaling::None | Scaling::Query | Scaling::Global, Encoding::Utf8 | Encoding::Latin1): (Scaling, Encoding),
    (Format::Interactions | Format::Letor | Format::Pairs, Cell::Text(_) | Cell::Number(_)): (Format, Cell),
    (
        Inputs::Ids | Inputs::Features(_) | Inputs::Texts(_),
        HoldOut::Positives(_) | HoldOut::Queries(_) | HoldOut::OneEach | HoldOut::These(_),
    ): (Inputs, HoldOut),
    Limits { bytes: _, expansion: _, line_bytes: _, rows: _, ids: _, features: _, feature_values: _, text_bytes: _ }: Limits,
) {
}
