use advir::data::{Input, Options, load};
use advir::{LabelSet, Method, Preset, Rated, Session, Settings};

fn main() -> advir::Result<()> {
    // Even users like the even items, and odd users the odd ones.
    let likes = (0..40).flat_map(|user| (0..20).map(move |n| (user, 2 * n + user % 2, None)));
    let data = load(vec![Input::interactions("likes", likes)], &Options::default())?;
    let mut session = Session::new(data.clone(), Settings::new(&data, Method::Advir, Preset::Class)?)?;
    session.train()?;
    println!("NDCG@5 {:.3}", session.evaluate(LabelSet::Test, None)?.mean.ndcg5);

    let model = session.model();
    println!("For a new user: {:?}", model.recommend_new(&["2", "4"], 3, Rated::Exclude)?);
    Ok(())
}
