//! The item vectors, flattened onto their two principal axes.

use advir_data::DocId;
use ndarray::{Array1, Array2, ArrayView1, Axis};
use serde::Serialize;

use super::ExampleChoice;
use crate::model::Embeddings;
use crate::{Error, Result, Session};

const MOST_DOTS: usize = 2000;
const MOST_LIKED: usize = 200;
const LANDMARKS: usize = 12;
const POWER_STEPS: usize = 200;

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Landmark {
    pub name: String,
    pub at: (f32, f32),
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct PerturbedItem {
    pub name: String,
    pub at: (f32, f32),
    pub perturbed: (f32, f32),
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ItemMap {
    /// All items, or an even selection of very many.
    pub items: Vec<(f32, f32)>,
    /// The example's user's training labels.
    pub liked: Vec<(f32, f32)>,
    /// The most liked items.
    pub landmarks: Vec<Landmark>,
    pub positive: PerturbedItem,
    pub negative: PerturbedItem,
    /// The share of the vectors' variance that the two axes keep.
    pub variance: f32,
}

/// Finds the covariance's largest direction by power iteration, and takes it out. Gives it with its variance.
fn take_axis(covariance: &mut Array2<f32>) -> (Array1<f32>, f32) {
    // A fixed start keeps the map from flipping between one look and the next.
    let (mut axis, mut variance) = (Array1::from_shape_fn(covariance.nrows(), |at| 1.0 / (at + 1) as f32), 0.0);
    for _ in 0..POWER_STEPS {
        let next = covariance.dot(&axis);
        variance = next.dot(&next).sqrt();
        axis = next / variance.max(f32::MIN_POSITIVE);
    }
    covariance.indexed_iter_mut().for_each(|((row, column), entry)| *entry -= variance * axis[row] * axis[column]);
    (axis, variance)
}

/// The two principal axes of a table's rows, and the share of the variance that they keep.
pub(super) fn principal_axes(table: &Array2<f32>) -> ([Array1<f32>; 2], f32) {
    let centred = table - table.sum_axis(Axis(0)) / table.nrows() as f32;
    let shape = (table.ncols(), table.ncols());
    let mut covariance = Array2::from_shape_fn(shape, |(a, b)| centred.column(a).dot(&centred.column(b)));
    let total = covariance.diag().sum().max(f32::MIN_POSITIVE);
    let [(first, most), (second, next)] = [take_axis(&mut covariance), take_axis(&mut covariance)];
    ([first, second], ((most + next) / total).min(1.0))
}

impl Session {
    /// A recommender's item table: a row for each item, with the bias in the last column.
    pub(super) fn item_vectors(&mut self) -> Result<Array2<f32>> {
        let Embeddings { documents, document_bias: Some(bias), .. } = self.model.embeddings()? else {
            return Err(Error::Usage("this model has no vectors for users and items".into()));
        };
        let entry = |(item, column)| documents.get((item, column)).copied().unwrap_or(bias[item]);
        Ok(Array2::from_shape_fn((documents.nrows(), documents.ncols() + 1), entry))
    }

    pub(super) fn item_map(&mut self, choice: &ExampleChoice) -> Result<ItemMap> {
        let (table, (example, _)) = (self.item_vectors()?, self.choose_example(choice)?);
        let method = self.shown_method();
        let [of_positive, of_negative] = self.trace(method, self.terms(method), example, choice.index)?.vectors;
        let ([across, up], variance) = principal_axes(&table);
        let flatten = |vector: ArrayView1<'_, f32>| (vector.dot(&across), vector.dot(&up));
        let place = |item: DocId| flatten(table.row(item.index()));
        let name = |item: DocId| self.data.collection().document_name(item).to_owned();
        let perturbed = |item: DocId, vector: Vec<f32>| {
            let vector = ArrayView1::from(&vector[..table.ncols()]);
            PerturbedItem { name: name(item), at: place(item), perturbed: flatten(vector) }
        };
        let landmarks = self.most_liked(LANDMARKS, |item| item != example.positive && item != example.negative);
        Ok(ItemMap {
            items: table.rows().into_iter().step_by(table.nrows().div_ceil(MOST_DOTS)).map(flatten).collect(),
            liked: self
                .training_set
                .labels
                .of(example.query)
                .iter()
                .take(MOST_LIKED)
                .map(|&item| place(item))
                .collect(),
            landmarks: landmarks.into_iter().map(|item| Landmark { name: name(item), at: place(item) }).collect(),
            positive: perturbed(example.positive, of_positive),
            negative: perturbed(example.negative, of_negative),
            variance,
        })
    }
}

#[cfg(test)]
mod tests {
    use ndarray::array;

    use super::*;

    #[test]
    fn the_axes_follow_the_two_widest_directions() {
        let table = array![[0., 5., 9.], [0., 5., 1.], [2., 5., 5.], [-2., 5., 5.], [0., 6., 5.], [0., 4., 5.]];
        let ([first, second], variance) = principal_axes(&table);
        assert!(first[2].abs() > 0.999 && second[0].abs() > 0.999, "{first} {second}");
        assert!((variance - 40.0 / 42.0).abs() < 1e-4);
    }
}
