//! The text model's starting weights, which make it a rough matcher of rare and related words before any training.
//!
//! From plain random weights the model learns far more slowly. The constants were chosen on InsuranceQA's validation
//! questions.

use advir_data::{Labels, Names, Texts};

use super::convolution::{Shape, WIDTHS, rescale};
use crate::hyperparameters::Hyperparameters;
use crate::model::Weights;
use crate::model::lexicon::Lexicon;
use crate::order::top;
use crate::random::{Random, Stream, scramble};
use crate::simd::{add_scaled, dot};

/// Words that agree in this many letters, a final "s" aside, start in the same direction.
const STEM_LETTERS: usize = 5;
/// How much the answers that a word occurs in count towards its direction, against its own random one.
const COOCCURRENCE: f32 = 2.0;
/// A filter starts out looking mostly at its first word: the other taps are this much smaller.
const LATER_TAPS: f32 = 0.3;
/// The starting bias, which keeps common words from firing a filter.
const BIAS: f32 = -0.5;

/// The `size` words that occur in most answers and training questions, and the [`salience`] of each.
pub(super) fn vocabulary(texts: &Texts, train: &Labels, size: usize) -> (Names, Vec<f32>) {
    let in_answers = document_frequencies(texts, texts.answers.rows());
    let in_questions =
        document_frequencies(texts, train.queries.iter().map(|query| texts.questions.row(query.index())));
    let count = |(answers, questions): (&u32, &u32)| (answers + questions) as f32;
    let counts: Vec<f32> = in_answers.iter().zip(&in_questions).map(count).collect();
    let mut is_kept = vec![false; counts.len()];
    top(&counts, size).into_iter().for_each(|word| is_kept[word] = counts[word] > 0.0);
    let kept = || (0..counts.len()).filter(|&word| is_kept[word]);
    let salience = |word: usize| salience(texts.answers.len(), in_answers[word], in_questions[word] > 0);
    (kept().map(|word| texts.vocabulary.at(word)).collect(), kept().map(salience).collect())
}

/// For each word of the vocabulary, the number of `some` texts that contain it.
fn document_frequencies<'a>(texts: &Texts, some: impl Iterator<Item = &'a [u32]>) -> Vec<u32> {
    let (mut counts, mut last_seen) = (vec![0; texts.vocabulary.len()], vec![usize::MAX; texts.vocabulary.len()]);
    for (index, text) in some.enumerate() {
        for &word in text {
            counts[word as usize] += u32::from(std::mem::replace(&mut last_seen[word as usize], index) != index);
        }
    }
    counts
}

pub(super) fn draw(
    weights: &mut Weights,
    shape: Shape,
    lexicon: &Lexicon,
    salience: &[f32],
    settings: &Hyperparameters,
) {
    let mut random = Random::new(settings.seed.into(), Stream::Weights);
    let (dimensions, init, seed) = (settings.dimensions as usize, settings.init as f32, random.bits());
    let rows = weights.values[shape.embeddings()..].chunks_exact_mut(shape.dimensions);
    for (row, (stem, salience)) in rows.zip(lexicon.words.iter().map(stem).zip(salience)) {
        Random::new(seed ^ stem, Stream::Weights).fill_normal(&mut row[..dimensions]);
        // At full salience, as long as a vector drawn from ±`init`.
        rescale(row, salience * init * (dimensions as f32 / 3.0).sqrt());
    }
    add_cooccurrence(&mut weights.values[shape.embeddings()..], shape.dimensions, lexicon, salience);
    weights.fill(1, || BIAS * init);
    for (group, &width) in WIDTHS.iter().enumerate() {
        let first = 3.0 / (dimensions as f32 * (1.0 + LATER_TAPS * LATER_TAPS * (width - 1) as f32)).sqrt();
        let mut limits =
            (0..width * dimensions).cycle().map(|at| if at < dimensions { first } else { first * LATER_TAPS });
        weights.fill(2 + group, || random.within(limits.next().unwrap_or(first)));
    }
}

/// Random indexing: each word's vector gains the vectors of the answers that contain it, so that words which occur
/// together start close. An answer's vector is the sum of its words', less the mean of all answers. This reads no label.
fn add_cooccurrence(table: &mut [f32], width: usize, lexicon: &Lexicon, salience: &[f32]) {
    let span = |word: u32| word as usize * width..(word as usize + 1) * width;
    let direction = |text: &[u32]| {
        let mut sum = vec![0.0; width];
        text.iter().for_each(|&word| add_scaled(&mut sum, salience[word as usize], &table[span(word)]));
        rescale(&mut sum, 1.0);
        sum
    };
    let (mut shared, mut contexts) = (vec![0.0; width], vec![0.0; table.len()]);
    lexicon
        .answers
        .rows()
        .for_each(|text| add_scaled(&mut shared, 1.0 / lexicon.answers.len() as f32, &direction(text)));
    for text in lexicon.answers.rows() {
        let mut own = direction(text);
        add_scaled(&mut own, -1.0, &shared);
        text.iter().for_each(|&word| add_scaled(&mut contexts[span(word)], 1.0, &own));
    }
    for (row, contexts) in table.chunks_exact_mut(width).zip(contexts.chunks_exact_mut(width)) {
        let length = dot(row, row).sqrt();
        rescale(contexts, COOCCURRENCE * length);
        add_scaled(row, 1.0, contexts);
        rescale(row, length);
    }
}

/// A hash of a word's beginning.
fn stem(word: &str) -> u64 {
    let letters = word.trim_end_matches('s').chars();
    letters.take(STEM_LETTERS).fold(0, |hash, letter| scramble(hash ^ u64::from(letter)))
}

/// How long a word's vector starts, from 0 to 1: its inverse document frequency among the answers, halved for a word
/// that no training question has.
fn salience(answers: usize, answers_with_word: u32, is_asked: bool) -> f32 {
    let answers = answers as f32 + 2.0;
    (answers / (answers_with_word + 1) as f32).log(answers) * if is_asked { 1.0 } else { 0.5 }
}
