//! Dividing a volume into cells that all have the same shape.

use super::placings::{Placing, turn};
use super::shapes::{self, Figure};
use super::volumes::{self, Volume};
use super::*;

const MOST_CELLS: f64 = 100_000.0;

/// The member that holds half the length along an axis, or for φ, none.
fn half_length(class: &str, axis: i64) -> Result<Option<&'static str>> {
    Ok(match (class, axis) {
        ("TGeoBBox", 1..=3) => Some(["fDX", "fDY", "fDZ"][axis as usize - 1]),
        ("TGeoTube" | "TGeoTubeSeg", 3) => Some("fDz"),
        ("TGeoTrd1", 2) => Some("fDy"),
        ("TGeoTube" | "TGeoTubeSeg" | "TGeoCone" | "TGeoConeSeg" | "TGeoPcon" | "TGeoPgon", 2) => None,
        _ => fail!("Dividing a {class} along axis {axis} is not supported"),
    })
}

fn phi_range(own: &Figure) -> [f64; 2] {
    let start = own.size("fPhi1");
    [start, own.sizes.get("fPhi2").copied().unwrap_or(start + own.sizes.get("fDphi").unwrap_or(&360.0))]
}

fn wedge(own: &mut Figure, step: f64) -> Result<()> {
    if own.class == "TGeoPgon" {
        let edges = own.size("fNedges") * step / own.size("fDphi");
        if (edges - edges.round()).abs() > 1e-6 {
            fail!("A TGeoPgon can be divided only along its edges")
        }
        own.sizes.insert("fNedges", edges.round());
    }
    let end = if own.sizes.contains_key("fDphi") { ("fDphi", step) } else { ("fPhi2", 360.0 + step / 2.0) };
    own.sizes.extend([("fPhi1", 360.0 - step / 2.0), end]);
    own.class = match own.class {
        "TGeoTube" => "TGeoTubeSeg",
        "TGeoCone" => "TGeoConeSeg",
        class => class,
    };
    Ok(())
}

/// Without a step the cells fill the whole range, and without a count, as much of it as they can.
pub(super) fn divide(c: &mut Machine) -> Result<Ref> {
    let (mother, axis, [mut count, mut start, mut step]) = (c.get::<Volume>()?.clone(), c.int(1), c.numbers_from(2));
    if mother.shape.is_null() || !mother.nodes.is_empty() {
        fail!("Only a volume with a shape and no daughters can be divided")
    }
    let mut cell = Figure { name: c.text(0)?, alone: None, ..c.get_at::<Figure>(mother.shape)?.clone() };
    let member = half_length(cell.class, axis)?;
    let [mut low, mut high] = member.map_or_else(|| phi_range(&cell), |member| [-cell.size(member), cell.size(member)]);
    if member.is_none() && high - low == 360.0 && step > 0.0 {
        (low, high) = (start, start + 360.0);
    }
    if step <= 0.0 {
        (start, step) = (low, (high - low) / count);
    } else if count <= 0.0 {
        count = ((high - start) / step + 0.1).floor();
    }
    if !((1.0..=MOST_CELLS).contains(&count) && start >= low - 1e-3 && start + count * step <= high + 1e-3) {
        fail!("Divide needs from 1 to {MOST_CELLS} cells, which lie between {low} and {high}")
    }
    match member {
        Some(member) => _ = cell.sizes.insert(member, step / 2.0),
        None => wedge(&mut cell, step)?,
    }
    let shape = shapes::make(c, cell)?;
    let volume = volumes::make(c, c.text(0)?, shape, mother.medium)?;
    for index in 0..count as i64 {
        let middle = start + (index as f64 + 0.5) * step;
        let shift = Matrix4::new_translation(&Vector3::ith(axis as usize - 1, middle));
        let matrix = c.make("TGeoHMatrix", Placing::new(String::new(), member.map_or(turn(2, middle), |_| shift)))?;
        volumes::place(c, volume, index + 1, matrix, false)?;
    }
    Ok(volume)
}
