//! `advir rank`: the top documents from a saved run.

use std::path::PathBuf;

use advir::data::{CsvWriter, QueryId};
use advir::{Error, Ranked, Result, Session};
use clap::Args;
use serde::Serialize;

use crate::common;
use crate::source::SourceArgs;

#[derive(Debug, Args)]
pub struct RankArgs {
    /// A run saved by `advir train --save` or by the page. A recommender needs no data beside it
    #[arg(value_name = "FILE")]
    model: PathBuf,
    /// The id of a user, query or question; may be repeated [default: all of them]
    #[arg(long, value_name = "ID", visible_alias = "user")]
    query: Vec<String>,
    /// A new question, for a text model
    #[arg(long, value_name = "TEXT", conflicts_with = "query")]
    question: Option<String>,
    /// How many documents to give for each
    #[arg(long, value_name = "N", default_value_t = 10)]
    top: usize,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: SourceArgs,
}

#[derive(Serialize)]
struct Ranking {
    query: String,
    documents: Vec<Ranked>,
}

pub fn run(args: &RankArgs) -> Result<()> {
    let saved = common::open_run(&args.model)?;
    let source = args.source.or_named(saved.data_name().filter(|_| saved.needs_data()));
    let data = source.is_given().then(|| source.load(saved.is_class())).transpose()?;
    let rankings = rank(args, &mut common::naming(&args.model, saved.for_ranking(data))?)?;
    if args.json {
        return common::print(&common::to_json(&rankings));
    }
    let mut csv = CsvWriter::new(["query", "rank", "document", "title", "score"]);
    for Ranking { query, documents } in &rankings {
        for (Ranked { id, title, score, .. }, place) in documents.iter().zip(1_usize..) {
            csv.row([query.as_str().into(), place.into(), id.as_str().into(), title.as_str().into(), (*score).into()]);
        }
    }
    common::print(&csv.finish())
}

fn rank(args: &RankArgs, session: &mut Session) -> Result<Vec<Ranking>> {
    if let Some(question) = &args.question {
        return Ok(vec![Ranking { query: question.clone(), documents: session.answer(question, args.top)? }]);
    }
    let collection = session.data().collection.clone();
    let ids = &collection.query_ids;
    let find = |id: &String| {
        let examples = || ids.iter().take(3).collect::<Vec<_>>().join(", ");
        ids.position(id).ok_or_else(|| Error::Data(format!("there is no query {id:?}; the ids begin {}", examples())))
    };
    let queries = if args.query.is_empty() {
        (0..ids.len()).collect()
    } else {
        args.query.iter().map(find).collect::<Result<Vec<_>>>()?
    };
    let rank_one = |query: usize| Ranking {
        query: ids.get(query).unwrap_or_default().to_owned(),
        documents: session.rank(QueryId(query as u32), args.top),
    };
    Ok(queries.into_iter().map(rank_one).collect())
}
