//! ROOT's matrices, and the places of a division's cells.

use glam::{DAffine3, DMat3, DVec3};
use rootscope_io::{Node, Numbers};

use super::{has_bit, number};

/// The bit of a TGeoPatternFinder in a reflected volume.
const REFLECTED: i64 = 1 << 14;

pub(super) fn vector(node: Node) -> Option<DVec3> {
    array(node).map(DVec3::from_array)
}

fn array<const N: usize>(node: Node) -> Option<[f64; N]> {
    match node.numbers()? {
        Numbers::F64(numbers) => numbers[..].try_into().ok(),
        other => other.to_f64().try_into().ok(),
    }
}

/// Each kind of matrix has some of a translation, a rotation and a scale. No matrix is the identity.
pub(super) fn transform(matrix: Node) -> DAffine3 {
    let rotation = if matrix.has("fRotation") { matrix.get("fRotation") } else { matrix }.get("fRotationMatrix");
    let rotation = array(rotation).map_or(DMat3::IDENTITY, |rows| DMat3::from_cols_array(&rows).transpose());
    let scale =
        DMat3::from_diagonal(vector(matrix.get("fScale")).filter(|scale| *scale != DVec3::ZERO).unwrap_or(DVec3::ONE));
    DAffine3::from_mat3_translation(rotation * scale, vector(matrix.get("fTranslation")).unwrap_or_default())
}

/// Fails with the class of a pattern that is not known.
pub(super) fn of_node<'a>(node: Node<'a>, mothers_pattern: Node<'a>) -> Result<DAffine3, &'a str> {
    if node.has("fMatrix") {
        return Ok(transform(node.get("fMatrix")));
    }
    let pattern = if node.get("fFinder").is_null() { mothers_pattern } else { node.get("fFinder") };
    let middle = number(pattern, "fStart") + (number(node, "fIndex") + 0.5) * number(pattern, "fStep");
    let along = match pattern.class().strip_prefix("TGeoPattern").unwrap_or_default() {
        "X" | "ParaX" => DVec3::X,
        "Y" => DVec3::Y,
        "Z" if has_bit(pattern, "fBits", REFLECTED) => DVec3::NEG_Z,
        "Z" => DVec3::Z,
        "ParaY" => DVec3::Y.with_x(number(pattern, "fTxy")),
        "ParaZ" | "TrapZ" => DVec3::new(number(pattern, "fTxz"), number(pattern, "fTyz"), 1.0),
        "CylR" | "SphR" | "SphTheta" => DVec3::ZERO,
        "CylPhi" | "SphPhi" => return Ok(DAffine3::from_rotation_z(middle.to_radians())),
        _ => return Err(if pattern.is_null() { node.class() } else { pattern.class() }),
    };
    Ok(DAffine3::from_translation(along * middle))
}
