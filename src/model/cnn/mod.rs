//! The text model: word vectors, convolutions of four widths, max over time, cosine (equation 18).
//!
//! The score is the cosine times the `scale` setting, since a sigmoid of a bare cosine barely leaves one half.

mod convolution;
mod encoder;
mod initialisation;

use std::sync::Arc;

use advir_data::{Collection, Inputs};
pub(crate) use convolution::WIDTHS;
use convolution::{Pooled, Shape, TextBatch, rescale};
use encoder::{CnnActivations, CnnEncoder, Encoded, Gradient, View};
use ndarray::ArrayView2;

use super::lexicon::{Lexicon, unstuffed};
use super::weights::{MOST_WEIGHTS, check_size};
use super::{Batch, Candidates, Embeddings, Encoder, LossSums, Model, Pass, Query, Start, Tensor, Weights};
use crate::hyperparameters::Hyperparameters;
use crate::order::top;
use crate::simd::{self, STRIPES};
use crate::{Error, Result, parallel};

/// How many items of a batch one thread takes. Fixed, so that sums are formed in the same order on any machine.
const SHARD: usize = 8;
/// The most numbers that the model may keep for the vectors of all answers.
const MOST_INDEX_ENTRIES: u64 = 250_000_000;

#[derive(Clone)]
pub(crate) struct Cnn {
    weights: Weights,
    lexicon: Arc<Lexicon>,
    shape: Shape,
    /// The length of a word vector, without padding.
    dimensions: usize,
    scale: f32,
    /// The kernels laid out for convolution, and the word vectors' Gram matrix. Each is empty when out of date.
    packed: Vec<f32>,
    gram: Vec<f32>,
    index: Index,
}

/// The vectors of all answers, filled a few blocks of filters at a time.
#[derive(Default)]
struct Index {
    vectors: Vec<f32>,
    batch: Option<TextBatch>,
    blocks_done: usize,
}

/// A copy of the model builds its own index if it needs one.
impl Clone for Index {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Cnn {
    pub(super) fn new(collection: &Collection, settings: &Hyperparameters, start: Start<'_>) -> Result<Self> {
        let Inputs::Texts(texts) = &collection.inputs else { unreachable!("the CNN is only offered for texts") };
        check_size(collection.documents(), 4 * settings.filters, MOST_INDEX_ENTRIES, "filters")?;
        let (words, salience) = match start {
            Start::Random(train) => initialisation::vocabulary(texts, train, settings.vocabulary as usize),
            Start::Saved(checkpoint) => (checkpoint.strings("words")?, Vec::new()),
        };
        if words.is_empty() {
            return Err(Error::Data("the questions and answers contain no words".into()));
        }
        check_size(words.len(), settings.dimensions, MOST_WEIGHTS, "vocabulary or dimensions")?;
        let mut model = Self::zeros(Arc::new(Lexicon::new(words, texts, settings.tokens as usize)), settings);
        if let Start::Random(_) = start {
            initialisation::draw(&mut model.weights, model.shape, &model.lexicon, &salience, settings);
        }
        Ok(model)
    }

    fn zeros(lexicon: Arc<Lexicon>, settings: &Hyperparameters) -> Self {
        let (dimensions, filters) = (settings.dimensions as usize, settings.filters as usize);
        let shape = Shape { dimensions: simd::padded(dimensions), filters: filters.next_multiple_of(STRIPES) };
        let (words, stride) = (lexicon.words.len(), shape.dimensions);
        let mut tensors = vec![
            Tensor::new("embeddings", &[words, dimensions], shape.embeddings(), stride),
            Tensor::new("kernel_bias", &[WIDTHS.len(), filters], shape.biases(), shape.filters),
        ];
        tensors.extend(WIDTHS.iter().enumerate().map(|(group, &width)| {
            let (_, start) = shape.kernel(group * shape.filters);
            Tensor::new(&format!("kernels.{width}"), &[filters, width, dimensions], start, stride)
        }));
        let weights = Weights::zeros(shape.embeddings() + words * stride, tensors);
        let scale = settings.scale as f32;
        Self { weights, lexicon, shape, dimensions, scale, packed: vec![], gram: vec![], index: Index::default() }
    }

    /// For each of the first `count` words of a text, the word whose one-hot entry has the largest gradient of the
    /// score: the best replacement by a first-order estimate, as in HotFlip (Ebrahimi et al., ACL 2018).
    pub(crate) fn best_replacements(&mut self, question: &str, text: &str, count: usize) -> Vec<String> {
        let (lexicon, mut query, mut answer) = (self.lexicon.clone(), Default::default(), CnnActivations::default());
        let mut encoder = self.encoder(Pass::default(), false);
        encoder.query(Query::Text(question), &mut query);
        encoder.encode(&lexicon.read(text), 1.0, &mut answer);
        let deltas = encoder.word_gradients(&answer, CnnEncoder::vector(&query), None);
        let table = self.view().table();
        let best =
            |delta: &[f32]| top(&table.input_gradient(delta), 1).first().map(|&word| lexicon.words.at(word).into());
        deltas.chunks_exact(table.stride).take(count).filter_map(best).collect()
    }

    /// Brings what is derived from the weights up to date.
    fn refresh(&mut self, perturbs: bool) {
        if self.packed.is_empty() {
            self.shape.pack(&self.weights.values, &mut self.packed);
        }
        if perturbs && self.gram.is_empty() {
            let mut gram = vec![0.0; self.shape.dimensions.pow(2)];
            self.view().table().gram(&mut gram);
            self.gram = gram;
        }
    }

    fn view(&self) -> View<'_> {
        let Self { weights, lexicon, shape, dimensions, scale, packed, gram, .. } = self;
        View { weights, lexicon, shape: *shape, dimensions: *dimensions, scale: *scale, packed, gram, encoded: None }
    }

    fn batch<'a>(&self, texts: impl Iterator<Item = &'a [u32]>) -> TextBatch {
        TextBatch::new(texts, &self.weights.values[self.shape.embeddings()..], self.shape.dimensions)
    }

    /// Convolves these blocks, on all cores.
    fn convolve(&self, batch: &TextBatch, blocks: std::ops::Range<usize>) -> Vec<Vec<Pooled>> {
        let threads = parallel::threads().min(blocks.len());
        // Wider filters cost more, so the blocks are dealt out in turn.
        let mut shares = parallel::map(threads, |thread| {
            let (mut scratch, mine) = (Vec::new(), blocks.clone().skip(thread).step_by(threads));
            mine.map(|block| batch.convolve(self.shape, &self.packed, block, &mut scratch)).collect::<Vec<_>>()
        });
        (0..blocks.len()).map(|at| std::mem::take(&mut shares[at % threads][at / threads])).collect()
    }
}

impl Model for Cnn {
    type Encoder<'a> = CnnEncoder<'a>;
    type Activations = CnnActivations;

    fn weights(&self) -> &Weights {
        &self.weights
    }

    fn weights_mut(&mut self) -> &mut Weights {
        self.packed.clear();
        self.gram.clear();
        (self.index.batch, self.index.blocks_done) = (None, 0);
        &mut self.weights
    }

    fn encoder(&mut self, _: Pass, perturbs: bool) -> CnnEncoder<'_> {
        self.refresh(perturbs);
        CnnEncoder::new(self.view())
    }

    fn accumulate(&mut self, batch: &impl Batch, _: Pass) -> LossSums {
        self.refresh(batch.perturbs());
        let (queries, documents) = batch.inputs();
        let questions = queries.iter().map(|query| self.lexicon.questions.row(query.index()));
        let texts: Vec<_> =
            questions.chain(documents.iter().map(|doc| self.lexicon.answers.row(unstuffed(*doc).0.index()))).collect();
        let blocks = self.convolve(&self.batch(texts.iter().copied()), 0..self.shape.blocks());
        let encoded = Encoded { places: texts.into_iter().zip(0..).collect(), blocks };

        let view = View { encoded: Some(&encoded), ..self.view() };
        let shards: Vec<(LossSums, Gradient)> = parallel::map(batch.len().div_ceil(SHARD), |shard| {
            let mut encoder = CnnEncoder::new(view);
            let losses = batch.run(&mut encoder, shard * SHARD..batch.len().min((shard + 1) * SHARD));
            (losses, encoder.into_gradient())
        });
        let mut total = LossSums::default();
        shards.iter().for_each(|(losses, _)| total += *losses);
        Gradient::add_all(shards.into_iter().map(|(_, gradient)| gradient), self.shape, &mut self.weights);
        total
    }

    fn prepare(&mut self) -> bool {
        let (blocks, outputs) = (self.shape.blocks(), self.shape.outputs());
        let slice = self.index.blocks_done..blocks.min(self.index.blocks_done + parallel::threads());
        if slice.is_empty() {
            return true;
        }
        self.refresh(false);
        let batch = self.index.batch.take().unwrap_or_else(|| self.batch(self.lexicon.answers.rows()));
        self.index.vectors.resize(self.lexicon.answers.len() * outputs, 0.0);
        for (block, pooled) in slice.clone().zip(self.convolve(&batch, slice.clone())) {
            for (vector, pooled) in self.index.vectors.chunks_exact_mut(outputs).zip(pooled) {
                vector[block * STRIPES..][..STRIPES].copy_from_slice(&pooled.values);
            }
        }
        self.index.blocks_done = slice.end;
        if slice.end < blocks {
            self.index.batch = Some(batch);
            return false;
        }
        for vector in self.index.vectors.chunks_exact_mut(outputs) {
            rescale(vector, 1.0);
        }
        true
    }

    fn score(&mut self, query: Query<'_>, candidates: &Candidates, scores: &mut Vec<f32>) {
        while !self.prepare() {}
        let mut activations = CnnActivations::default();
        self.encoder(Pass::default(), false).query(query, &mut activations);
        let question = CnnEncoder::vector(&activations);
        let answer = |index: usize| &self.index.vectors[index * question.len()..][..question.len()];
        scores.clear();
        scores.extend(candidates.iter().map(|document| simd::dot(question, answer(document.index()))));
    }

    fn score_cost(&self) -> usize {
        // Reading an answer's vector from memory takes far longer than multiplying it.
        8 * self.shape.outputs()
    }

    fn attach(&mut self, collection: &Arc<Collection>) {
        if let Inputs::Texts(texts) = &collection.inputs {
            self.lexicon = Arc::new(self.lexicon.for_texts(texts));
            self.index = Index::default();
        }
    }

    /// Each attacked answer needs a convolution of its own, so a whole pool would take minutes.
    fn attack_depth(&self) -> usize {
        20
    }

    fn embeddings(&mut self) -> Option<Embeddings<'_>> {
        while !self.prepare() {}
        let documents = ArrayView2::from_shape((self.lexicon.answers.len(), self.shape.outputs()), &self.index.vectors);
        Some(Embeddings { queries: None, documents: documents.ok()?, document_bias: None })
    }

    fn lexicon(&self) -> Option<&Lexicon> {
        Some(&self.lexicon)
    }
}
