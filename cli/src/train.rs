//! `advir train`: one run, with checkpoints.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use advir::data::Task;
use advir::{Evaluation, LabelSet, Method, Metrics, Preset, Result, Session, Settings};
use clap::Args;
use serde::Serialize;

use crate::common::{self, one_of};
use crate::source::SourceArgs;

/// How often `--save` is written during a run.
const CHECKPOINT_EVERY: Duration = Duration::from_secs(30);

#[derive(Debug, Args)]
pub struct TrainArgs {
    /// The way to train
    #[arg(long, value_parser = one_of(Method::ALL, Method::name), default_value = "advir")]
    method: Method,
    /// Where the settings start from
    #[arg(long, value_parser = one_of(Preset::ALL, Preset::name), default_value = "class")]
    preset: Preset,
    /// Fixes the starting weights and every draw [default: 1]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    seed: Option<String>,
    /// Passes over the labelled examples
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    epochs: Option<String>,
    /// The share of the training labels to keep [default: 1]
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true)]
    labels: Option<String>,
    /// Change a setting; --help lists the keys
    #[arg(long, value_name = "KEY=VALUE", value_parser = common::assignment)]
    set: Vec<(String, String)>,
    /// Also measure under an attack of this size
    #[arg(long, value_name = "EPS", allow_negative_numbers = true)]
    attack: Option<f32>,
    /// Save the run here, every 30 seconds and at the end
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Continue a saved run with its own settings, on the same data
    #[arg(long, value_name = "FILE", conflicts_with_all = ["method", "preset", "seed", "epochs", "labels", "set"])]
    resume: Option<PathBuf>,
    /// Stop after this epoch, to continue later with --resume
    #[arg(long, value_name = "N")]
    stop_after: Option<u32>,
    /// Write the test rankings and labels into this folder, as TREC run and qrels files
    #[arg(long, value_name = "DIR")]
    trec: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: SourceArgs,
}

#[derive(Serialize)]
struct Report {
    test: Evaluation,
    #[serde(skip_serializing_if = "Option::is_none")]
    attacked: Option<Evaluation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hard_negatives: Option<Evaluation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    valid: Option<Evaluation>,
    epochs: u32,
    train_seconds: f64,
    settings: Settings,
    notes: Vec<String>,
}

pub fn run(args: &TrainArgs) -> Result<()> {
    args.save.as_deref().map(common::check_writable).transpose()?;
    args.trec.as_deref().map(common::create_folder).transpose()?;
    let mut session = start(args)?;
    args.attack.map(|epsilon| session.check_attack(epsilon)).transpose()?;
    let notes = [session.data().notes.clone(), session.notes()].concat();
    notes.iter().for_each(|note| eprintln!("note: {note}"));

    let trained = train(args, &mut session);
    save(args, &session)?;
    let train_seconds = trained?.as_secs_f64();
    if let Some(folder) = &args.trec {
        common::write_trec(folder, session.settings().method().name(), &mut session)?;
    }
    let is_text = session.data().collection.task() == Task::Answering;
    let mut if_any = |labels| session.evaluate(labels, None).map(|found| Some(found).filter(|found| found.queries > 0));
    let report = Report {
        hard_negatives: if is_text { if_any(LabelSet::HardNegatives)? } else { None },
        valid: if_any(LabelSet::Valid)?,
        test: session.evaluate(LabelSet::Test, None)?,
        attacked: args.attack.map(|epsilon| session.evaluate(LabelSet::Test, Some(epsilon))).transpose()?,
        epochs: session.progress().epoch,
        settings: session.settings().clone(),
        train_seconds,
        notes,
    };
    common::print(&if args.json { common::to_json(&report) } else { in_words(&report) })
}

fn start(args: &TrainArgs) -> Result<Session> {
    if let Some(path) = &args.resume {
        let saved = common::open_run(path)?;
        return common::naming(path, saved.resume(args.source.or_named(saved.data_name()).load(saved.is_class())?));
    }
    let flags = [("seed", &args.seed), ("epochs", &args.epochs), ("labels", &args.labels)];
    let mut changes: Vec<_> =
        flags.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value.clone()?))).collect();
    changes.extend_from_slice(&args.set);
    let data = args.source.load(args.preset == Preset::Class)?;
    let settings = Settings::with(&data, args.method, args.preset, &changes)?;
    Session::new(data, settings)
}

/// Returns the time spent training, without that of the checkpoints.
fn train(args: &TrainArgs, session: &mut Session) -> Result<Duration> {
    let last = session.progress().epochs.min(args.stop_after.unwrap_or(u32::MAX));
    let bar = common::progress_bar("epoch", last as usize).with_position(session.progress().epoch.into());
    let (mut spent, mut since) = (Duration::ZERO, Instant::now());
    while session.progress().epoch < last {
        session.step()?;
        if let Some(loss) = session.losses().last().filter(|_| session.losses().len() as u64 > bar.position()) {
            bar.set_message(format!("loss {:.4}", loss.clean));
            bar.inc(1);
        }
        if since.elapsed() > CHECKPOINT_EVERY {
            spent += since.elapsed();
            save(args, session)?;
            since = Instant::now();
        }
    }
    Ok(spent + since.elapsed())
}

fn save(args: &TrainArgs, session: &Session) -> Result<()> {
    args.save.as_ref().map_or(Ok(()), |path| common::write_file(path, session.save()?))
}

fn in_words(report: &Report) -> String {
    let Report { epochs, train_seconds, settings, .. } = report;
    let mut text = format!("{}: {epochs} epochs in {train_seconds:.2} s\n\n{:<15}", settings.method(), "");
    text.extend(Metrics::NAMES.iter().map(|name| format!("{name:>8}")));
    text.push_str("  queries (left out for having no positive)\n");
    let rows = [
        ("validation", report.valid.as_ref()),
        ("test", Some(&report.test)),
        ("attacked", report.attacked.as_ref()),
        ("hard negatives", report.hard_negatives.as_ref()),
    ];
    for (name, evaluation) in rows.into_iter().filter_map(|(name, evaluation)| Some((name, evaluation?))) {
        let figures: String = evaluation.mean.values().map(|value| format!("{value:>8.4}")).collect();
        text.push_str(&format!("{name:<15}{figures}  {} ({})\n", evaluation.queries, evaluation.left_out));
    }
    text
}
