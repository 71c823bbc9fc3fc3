//! The text model's starting weights, which make it a rough matcher of rare and related words before any training.
//!
//! From plain random weights the model learns far more slowly. The constants were chosen on InsuranceQA's validation
//! questions.

use super::convolution::Shape;
use super::{Lexicon, WIDTHS, rescale};
use crate::data::Names;
use crate::model::Weights;
use crate::random::{Random, Stream, scramble};
use crate::settings::Settings;
use crate::simd::{add_scaled, dot};

/// Words that agree in this many letters, a final "s" aside, start in the same direction.
const STEM_LETTERS: usize = 5;
/// How much the answers that a word occurs in count towards its direction, against its own random one.
const COMPANY: f32 = 2.0;
/// A filter starts out looking mostly at its first word: the other taps are this much smaller.
const LATER_TAPS: f32 = 0.3;
/// The starting bias, which keeps common words from firing a filter.
const BIAS: f32 = -0.5;

pub(super) fn draw(weights: &mut Weights, shape: Shape, lexicon: &Lexicon, settings: &Settings, random: &mut Random) {
    let (dimensions, init, seed) = (settings.dimensions as usize, settings.init as f32, random.bits());
    let rows = weights.values[shape.embeddings()..].chunks_exact_mut(shape.dimensions);
    for (row, (stem, salience)) in rows.zip(lexicon.stems.iter().zip(&lexicon.salience)) {
        Random::new(seed ^ stem, Stream::Weights).fill_normal(&mut row[..dimensions]);
        // At full salience, as long as a vector drawn from ±`init`.
        rescale(row, salience * init * (dimensions as f32 / 3.0).sqrt());
    }
    lean_towards_company(&mut weights.values[shape.embeddings()..], shape.dimensions, lexicon);
    weights.fill(1, || BIAS * init);
    for (group, &width) in WIDTHS.iter().enumerate() {
        let first = 3.0 / (dimensions as f32 * (1.0 + LATER_TAPS * LATER_TAPS * (width - 1) as f32)).sqrt();
        let mut limits =
            (0..width * dimensions).cycle().map(|at| if at < dimensions { first } else { first * LATER_TAPS });
        weights.fill(2 + group, || random.within(limits.next().unwrap_or(first)));
    }
}

/// Turns each word's vector towards the answers that it occurs in, so that related words start close together. An
/// answer stands for the sum of its words' random vectors, less what all answers share. This reads no label.
fn lean_towards_company(table: &mut [f32], width: usize, lexicon: &Lexicon) {
    let span = |word: u32| word as usize * width..(word as usize + 1) * width;
    let direction = |text: &[u32]| {
        let mut sum = vec![0.0; width];
        text.iter().for_each(|&word| add_scaled(&mut sum, lexicon.salience[word as usize], &table[span(word)]));
        rescale(&mut sum, 1.0);
        sum
    };
    let (mut shared, mut company) = (vec![0.0; width], vec![0.0; table.len()]);
    lexicon
        .answers
        .rows()
        .for_each(|text| add_scaled(&mut shared, 1.0 / lexicon.answers.len() as f32, &direction(text)));
    for text in lexicon.answers.rows() {
        let mut own = direction(text);
        add_scaled(&mut own, -1.0, &shared);
        text.iter().for_each(|&word| add_scaled(&mut company[span(word)], 1.0, &own));
    }
    for (row, company) in table.chunks_exact_mut(width).zip(company.chunks_exact_mut(width)) {
        let length = dot(row, row).sqrt();
        rescale(company, COMPANY * length);
        add_scaled(row, 1.0, company);
        rescale(row, length);
    }
}

/// A hash of a word's beginning.
pub(super) fn stem(vocabulary: &Names, word: u32) -> u64 {
    let letters = vocabulary.get(word as usize).unwrap_or_default().trim_end_matches('s').chars();
    letters.take(STEM_LETTERS).fold(0, |hash, letter| scramble(hash ^ u64::from(letter)))
}

/// How long a word's vector starts, from 0 to 1: its inverse document frequency among the answers, halved for a word
/// that no training question has.
pub(super) fn salience(answers: usize, answers_with_word: u32, is_asked: bool) -> f32 {
    let answers = answers as f32 + 2.0;
    (answers / (answers_with_word + 1) as f32).log(answers) * if is_asked { 1.0 } else { 0.5 }
}
