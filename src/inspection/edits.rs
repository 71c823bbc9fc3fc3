//! The playground's points, as an address spells them.

use advir_data::toy::{self, Point, Points, Shape};

use crate::{Error, Result};

const SHAPE_NAMES: [&str; Shape::ALL.len()] = ["moons", "ring", "blobs", "xor", "spiral"];
/// No point lies further than this from the origin, in x or y.
const REACH: f32 = 2.0;

/// A shape's points after some edits, which are separated by commas. `7:0.5:-0.25:c` puts point 7 at (0.5, -0.25)
/// and makes it clicked; `r` is relevant but not clicked, and `u` neither. The number after the last adds a point.
pub fn edited_points(shape: &str, edits: &str) -> Result<Points> {
    let mut points = match SHAPE_NAMES.iter().position(|&name| name == shape) {
        Some(at) => toy::points(Shape::ALL[at], 0),
        None if shape == "rows" => toy::rows(0),
        None => return Err(Error::Usage(format!("shape must be one of {}, rows", SHAPE_NAMES.join(", ")))),
    };
    for (edit, number) in edits.split(',').filter(|edit| !edit.is_empty()).zip(1..) {
        match parse(edit) {
            Some((index, point)) if index < points.train.len() => points.train[index] = point,
            Some((index, point)) if index == points.train.len() => points.train.push(point),
            _ => {
                let last = points.train.len();
                return Err(Error::Usage(format!(
                    "edit {number} must be INDEX:X:Y:LABEL, with an index up to {last}, x and y within ±{REACH}, and c, r or u"
                )));
            }
        }
    }
    Ok(points)
}

fn parse(edit: &str) -> Option<(usize, Point)> {
    let [index, x, y, label @ ("c" | "r" | "u")] = edit.split(':').collect::<Vec<_>>()[..] else { return None };
    let coordinate = |text: &str| text.parse().ok().filter(|value: &f32| value.abs() <= REACH);
    Some((
        index.parse().ok()?,
        Point { x: coordinate(x)?, y: coordinate(y)?, clicked: label == "c", relevant: label != "u" },
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_move_relabel_and_add_points() {
        let before = edited_points("ring", "").unwrap();
        let count = before.train.len();
        let after = edited_points("ring", &format!("1:0.5:-0.25:c,{count}:1:1:u")).unwrap();
        assert_eq!(after.train[1], Point { x: 0.5, y: -0.25, clicked: true, relevant: true });
        assert_eq!(after.train[count], Point { x: 1.0, y: 1.0, clicked: false, relevant: false });
        assert_eq!((&after.train[2..count], &after.test), (&before.train[2..], &before.test));
    }

    #[test]
    fn a_wrong_edit_is_named_by_its_number() {
        for wrong in ["9999:0:0:c", "1:NaN:0:c", "1:9:0:c", "1:0:0:x", "1:0:0"] {
            let message = edited_points("moons", &format!("0:0:0:c,{wrong}")).unwrap_err().to_string();
            assert!(message.starts_with("edit 2 "), "{wrong}: {message}");
        }
    }
}
