use std::fmt::Write;

use advir::data::{Dataset, Input, Options, Part, load};
use advir::{LabelSet, Method, Preset, Session, Settings};

/// A number in 0..1 that depends on both arguments. Saved runs of old formats rely on it staying as it is.
pub fn noise(a: usize, b: usize) -> f64 {
    let mixed = ((a * 7919 + b * 104_729 + 1) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 40) as f64 / f64::from(1 << 24)
}

fn split(extension: &str, [train, test]: [String; 2]) -> Dataset {
    let file = |name, text: String| Input::bytes(format!("{name}.{extension}"), text);
    load(vec![file("train", train), file("test", test).part(Part::Test)], &Options::default()).unwrap()
}

/// Four groups of users, each liking its own quarter of the items.
pub fn ratings() -> Dataset {
    let mut parts = ["user,item\n".to_owned(), "user,item\n".to_owned()];
    for (user, item) in (0..40).flat_map(|user| (0..48).map(move |item| (user, item))) {
        if user % 4 == item % 4 && noise(user, item) < 0.9 {
            writeln!(parts[usize::from(noise(user, item) < 0.25)], "u{user},film {item}").unwrap();
        }
    }
    split("csv", parts)
}

/// A document is relevant when its first two features add up to much.
pub fn searches(features: usize) -> Dataset {
    let mut parts = [String::new(), String::new()];
    for row in 0..60 * 30 {
        let values: String = (0..features).map(|at| format!(" {}:{:.3}", at + 1, noise(row, at))).collect();
        let label = u8::from(noise(row, 0) + noise(row, 1) > 1.5);
        writeln!(parts[usize::from(row >= 45 * 30)], "{label} qid:{}{values}", row / 30).unwrap();
    }
    split("txt", parts)
}

/// A question and its answer share a topic but no word for it, so matching words cannot find the answer.
pub fn questions() -> Dataset {
    let mut parts = ["question,answer\n".to_owned(), "question,answer\n".to_owned()];
    for pair in 0..120 {
        let (topic, filler) = (pair % 12, (noise(pair, 0) * 9.0) as u32);
        let line = format!("what of q{topic}z f{filler}z n{pair}z,the a{topic}z is b{topic}z here");
        writeln!(parts[usize::from(pair >= 96)], "{line}").unwrap();
    }
    split("csv", parts)
}

/// A kept run, which its format version wrote part-way through the training.
pub fn kept_run(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/reference/runs/{name}.safetensors", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub fn all_tasks() -> [Dataset; 3] {
    [ratings(), searches(4), questions()]
}

pub fn methods(data: &Dataset) -> impl Iterator<Item = Method> {
    Method::ALL.iter().copied().filter(|method| method.supports(data.collection.task()))
}

/// A session with a small model.
pub fn session(data: &Dataset, method: Method, changes: &[(&str, &str)]) -> Session {
    let changes = [&[("dimensions", "8"), ("filters", "8"), ("batch", "16")], changes].concat();
    Session::new(data.clone(), Settings::with(data, method, Preset::Class, &changes).unwrap()).unwrap()
}

pub fn trained(data: &Dataset, method: Method, changes: &[(&str, &str)]) -> Session {
    let mut session = session(data, method, changes);
    session.train().unwrap();
    session
}

pub fn ndcg(session: &mut Session, attack: Option<f32>) -> f64 {
    session.evaluate(LabelSet::Test, attack).unwrap().mean.ndcg5
}

/// Every tensor of a session's file, by name.
pub fn tensors(session: &Session) -> std::collections::BTreeMap<String, Vec<u8>> {
    let bytes = session.save().unwrap();
    let file = safetensors::SafeTensors::deserialize(&bytes).unwrap();
    file.iter().map(|(name, view)| (name.to_owned(), view.data().to_vec())).collect()
}

#[track_caller]
pub fn assert_says<T>(result: advir::Result<T>, words: &str) {
    let message = result.map(drop).expect_err(words).to_string();
    assert!(message.contains(words), "{message:?} lacks {words:?}");
}
