use advir::data::toy::{self, Shape};
use advir::{LabelSet, Method, Preset, Session, Settings};

fn main() -> advir::Result<()> {
    let data = toy::dataset(&toy::points(Shape::Moons, 1))?;
    let mut session = Session::new(data.clone(), Settings::new(&data, Method::Advir, Preset::Class)?)?;
    session.train()?;
    println!("NDCG@5 {:.3}", session.evaluate(LabelSet::Test, None)?.mean.ndcg5);
    Ok(())
}
