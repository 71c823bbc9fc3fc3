//! `advir reproduce`: the experiments, on all cores.

use std::path::PathBuf;

use advir::experiments::{Experiment, Job, Outcome, Report, Study, Topic};
use advir::{AttackKind, Error, Method, Preset, Result};
use advir_data::Dataset;
use clap::Args;
use rayon::prelude::*;
use serde_json::json;

use crate::common::{self, one_of};
use crate::plot;
use crate::source::SourceArgs;

/// What runs when no data are named: the paper's recommendation and search experiments.
const USUAL_DATA: [&str; 2] = ["ml-100k", "mq2008"];

#[derive(Debug, Args)]
pub struct ReproduceArgs {
    /// The experiments to run
    #[arg(
        long, value_delimiter = ',', value_parser = one_of(Topic::ALL, Topic::name),
        default_value = "table,curves,labels,sampling,attack"
    )]
    experiments: Vec<Topic>,
    /// The methods to compare [default: each experiment's own]
    #[arg(long, value_delimiter = ',', value_parser = one_of(Method::ALL, Method::name))]
    methods: Vec<Method>,
    /// The kind of attack whose size the attack experiment varies
    #[arg(long, value_parser = one_of(AttackKind::ALL, AttackKind::name), default_value = "gradient")]
    attack_kind: AttackKind,
    /// Where the settings start from
    #[arg(long, value_parser = one_of(Preset::ALL, Preset::name), default_value = "paper")]
    preset: Preset,
    /// Run the seeds 1 to N
    #[arg(long, value_name = "N", default_value_t = 5)]
    seeds: u32,
    /// Change a setting of every run
    #[arg(long, value_name = "KEY=VALUE", value_parser = common::assignment)]
    set: Vec<(String, String)>,
    /// Also write results.md, results.json and the plots into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write a TREC run file for each method and seed, and the qrels, into this folder
    #[arg(long, value_name = "DIR")]
    trec: Option<PathBuf>,
    /// Print JSON instead of Markdown
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: SourceArgs,
}

pub fn run(args: &ReproduceArgs) -> Result<()> {
    args.out.as_deref().map(common::create_folder).transpose()?;
    let mut reports = Vec::new();
    for data in load(args)? {
        reports.extend(study(args, &data)?);
    }
    let markdown = reports.iter().map(Report::markdown).collect::<Vec<_>>().join("\n");
    let json = common::to_json(&json!({ "version": 1, "reports": reports }));
    if let Some(folder) = &args.out {
        common::write_file(&folder.join("results.md"), &markdown)?;
        common::write_file(&folder.join("results.json"), &json)?;
        for (report, svg) in reports.iter().filter_map(|report| Some((report, plot::svg(report)?))) {
            let name = format!("{}-{}-{}.svg", report.data.as_deref().unwrap_or("own"), report.preset, report.topic);
            common::write_file(&folder.join(name), svg)?;
        }
    }
    common::print(if args.json { &json } else { &markdown })
}

fn load(args: &ReproduceArgs) -> Result<Vec<Dataset>> {
    let is_class = args.preset == Preset::Class;
    if args.source.is_given() {
        return Ok(vec![args.source.load(is_class)?]);
    }
    let found = USUAL_DATA.iter().filter_map(|&name| {
        args.source.or_named(Some(name)).load(is_class).inspect_err(|error| eprintln!("skipping {name}: {error}")).ok()
    });
    Some(found.collect::<Vec<_>>())
        .filter(|found| !found.is_empty())
        .ok_or(Error::Data("there are no data to run on".into()))
}

fn study(args: &ReproduceArgs, data: &Dataset) -> Result<Vec<Report>> {
    let plan = |&topic| Experiment { topic, methods: args.methods.clone(), values: Vec::new() };
    let experiments: Vec<_> = args.experiments.iter().map(plan).collect();
    let study = Study::under(args.attack_kind, data, &experiments, args.preset, args.seeds, &args.set)?;
    let name = data.name().unwrap_or("own");
    let trec = args.trec.as_ref().map(|folder| folder.join(name));
    trec.as_deref().map(common::create_folder).transpose()?;
    let bar = common::progress_bar(&format!("{name} run"), study.jobs().len());
    let run = |job: &Job| -> Result<Option<Outcome>> {
        let mut runner = study.start(job)?;
        let (method, seed) = (job.settings.method(), job.settings.get("seed").unwrap_or_default());
        let outcome = match runner.finish() {
            Err(error @ Error::Diverged { .. }) => {
                bar.suspend(|| eprintln!("leaving out {method}, seed {seed}: {error}"));
                return Ok(None);
            }
            other => other?,
        };
        if let Some(folder) = trec.as_ref().filter(|_| !job.is_variation) {
            common::write_trec(folder, &format!("{method}-{seed}"), &mut runner.session)?;
        }
        bar.inc(1);
        Ok(Some(outcome))
    };
    let outcomes: Vec<_> = study.jobs().par_iter().with_max_len(1).map(run).collect::<Result<_>>()?;
    if !outcomes.is_empty() && outcomes.iter().all(Option::is_none) {
        return Err(Error::Data("every run diverged, so there are no results. Lower the learning rate".into()));
    }
    Ok(study.reports(&outcomes))
}
