//! The cells of the table of every defence against every attack.

use advir_data::{Dataset, Task};

use super::{Condition, fitted_epsilon};
use crate::attack::AttackKind;
use crate::settings::Settings;

/// One method without an attack and under each that differs from the others, without a defence and with it.
pub(super) fn every_attack(settings: &Settings, data: &Dataset, model_task: Task) -> Vec<Condition> {
    let (method, task) = (settings.method, data.collection().task());
    // Features have no query to move.
    let is_distinct = |kind: AttackKind| kind != AttackKind::GradientBoth || model_task != Task::Search;
    let applies =
        |kind: &AttackKind| kind.supports(task) && (kind.edits_words() || method.has_gradient()) && is_distinct(*kind);
    let attacks = || [None].into_iter().chain(AttackKind::ALL.iter().copied().filter(applies).map(Some));
    let row = |is_defended: bool| {
        attacks().map(move |attack| {
            let value = Some(attack.map_or(0.0, |kind| usual_size(kind, model_task, data.collection().documents())));
            Condition { method, value, attack, is_defended, runs: Vec::new() }
        })
    };
    row(false).chain(row(true).filter(|_| settings.can_defend(task) && !method.is_floor())).collect()
}

fn usual_size(kind: AttackKind, model_task: Task, documents: usize) -> f64 {
    match (kind, model_task) {
        (AttackKind::Stuffing, _) => 3.0,
        (AttackKind::Typos, _) => 1.0,
        (_, Task::Recommendation) => fitted_epsilon(0.005, documents),
        (_, Task::Search) => 0.1,
        (_, Task::Answering) => 0.02,
    }
}
