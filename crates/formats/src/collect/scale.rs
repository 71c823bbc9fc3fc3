//! Finding ratings that lie far outside the scale of the others. The highest rating sets the threshold, so one such
//! value would change the meaning of all.

use advir_data::Judgement;
use advir_data::wording::counted;

/// More different values than this above a scale are no exceptions: the column has a wider range.
const MOST_OUTLIERS: usize = 2;
/// A 9 among ratings of 1 to 5 may be the best of a few ratings of 1 to 10. Among this many, it is not.
const ROWS_THAT_SHOW_A_SCALE: usize = 20;

/// The first different values above 5, each with the place where it first occurs.
#[derive(Debug, Default)]
pub struct HighRatings(Vec<(f32, String)>);

impl HighRatings {
    pub fn watch(&mut self, value: f32, place: impl FnOnce() -> String) {
        let top = if value > 10.0 { 10.0 } else { 5.0 };
        let is_alike = |seen: &&(f32, String)| (seen.0 > 10.0) == (value > 10.0);
        if value > top
            && self.0.iter().filter(is_alike).count() <= MOST_OUTLIERS
            && self.0.iter().all(|seen| seen.0 != value)
        {
            self.0.push((value, place()));
        }
    }

    /// Leaves out codes for "not rated", such as 99. Returns a question if another outlier remains.
    pub fn settle(self, judgements: &mut Vec<Judgement>, notes: &mut Vec<String>) -> Option<String> {
        let (highest, outliers) = [5.0, 10.0].into_iter().find_map(|top| self.outliers_above(top, judgements))?;
        let mut question = None;
        for (value, place) in outliers {
            if [9.0, 99.0, 999.0, 9999.0].contains(value) {
                let before = judgements.len();
                judgements.retain(|row| row.value != *value);
                notes.push(format!(
                    "The ratings go up to {highest}, so {value} is taken to mean \"not rated\". Left out {}, from {place}.",
                    counted(before - judgements.len(), "row")
                ));
            } else {
                question.get_or_insert(format!(
                    "{place}: the rating {value} is far above the others, which go up to {highest}. \
                     Correct or remove that row, or set the threshold"
                ));
            }
        }
        question
    }

    /// The highest rating up to `top`, and the values above `top`, if they are few and far away.
    fn outliers_above(&self, top: f32, judgements: &[Judgement]) -> Option<(f32, Vec<&(f32, String)>)> {
        let outliers: Vec<_> = self.0.iter().filter(|seen| seen.0 > top).collect();
        let lowest = outliers.iter().map(|seen| seen.0).reduce(f32::min).filter(|_| outliers.len() <= MOST_OUTLIERS)?;
        let within = || judgements.iter().map(|row| row.value).filter(|&value| value <= top);
        let highest = within().reduce(f32::max).filter(|&highest| highest >= 3.0)?;
        let is_far = match lowest > 10.0 {
            true => lowest >= 2.0 * highest,
            false => {
                let is_rare = within().count() * 100 >= judgements.len() * 99;
                let is_code = lowest == 9.0 && within().count() >= ROWS_THAT_SHOW_A_SCALE;
                is_rare || is_code && outliers.len() == 1
            }
        };
        is_far.then_some((highest, outliers))
    }
}
