//! A surface through the centres of the bins.

use rootscope_model::{LineStyle, Xyz};
use rootscope_scene::{Mesh, Solid};

use super::builder::{Builder, blank_bands, level_bands, level_lines, lit_bands};
use super::cage::Cage;
use super::relief::{MOST_OUTLINED, Terrain};
use super::view::{Space, System};
use crate::histogram::Levels;
use crate::pad::Pad;

/// `kind` is the number of the option. The solid starts with a mesh for each terrain.
pub(super) fn paint(pad: &mut Pad, cage: &Cage, pile: &[Terrain], kind: u32, levels: &Levels, is_over: bool) -> Solid {
    let space = &cage.space;
    let [theta, phi] = if kind == 4 { space.angles } else { [0.0; 2] };
    let (Some(top), bands) = (pile.last(), level_bands(space, levels)) else { return pad.solid(space, &[]) };
    let contours: Vec<_> = bands.iter().map(|band| band.0).filter(|&start| start > 0.0).collect();
    let map = |pad: &Pad, bands| {
        let height = if space.system.has_values_as_radii() { 0.0 } else { 1.0 };
        sheet(Builder::new(pad, space, bands, None), space, top, Some(height), false)
    };
    let sheets = |pad: &Pad, kind: u32, is_over: bool| -> Vec<Mesh> {
        let one = |terrain: &Terrain| {
            let (bands, is_outlined) = match kind {
                1 => (bands.clone(), terrain.values.len() <= MOST_OUTLINED),
                2 | 7 => (bands.clone(), false),
                4 => (lit_bands(pad, terrain.style.fill.color), false),
                _ => (blank_bands(pad, is_over), kind != 6),
            };
            sheet(
                Builder::new(pad, space, bands, is_outlined.then_some(terrain.style.line)),
                space,
                terrain,
                None,
                kind == 4,
            )
        };
        pile.iter().map(one).collect()
    };
    let lines =
        |pad: &Pad, mesh: &Mesh, levels: &[f32], line| Mesh { pen: pad.stroke(line), ..level_lines(mesh, levels) };

    // As in ROOT, the map on the lid and the surface do not hide each other.
    if kind == 3 || kind == 5 {
        let has_surface = kind == 3 || space.system == System::Cartesian;
        let blank =
            pad.meshes([0.0; 3], &mut |pad| if has_surface && !is_over { sheets(pad, 6, false) } else { Vec::new() });
        pad.solid(space, &blank);
        let lid = pad.meshes([0.0; 3], &mut |pad| vec![map(pad, bands.clone())]);
        let lid = pad.solid(space, &lid);
        if !has_surface {
            return lid;
        }
    }
    let meshes = pad.meshes([theta, phi, 0.0], &mut |pad| {
        let (mut meshes, line) = (sheets(pad, kind, is_over || kind == 3 || kind == 5), top.style.line);
        let rules: Vec<_> = cage.levels(pad).into_iter().map(|z| z as f32).filter(|&z| z > 0.0).collect();
        let more = match (kind, meshes.last()) {
            (6, Some(last)) => lines(pad, last, &contours, line),
            (7, _) => lines(pad, &map(pad, Vec::new()), if rules.is_empty() { &contours } else { &rules }, line),
            (0 | 3 | 5, Some(last)) if top.values.len() <= MOST_OUTLINED / 4 => {
                lines(pad, last, &rules, LineStyle { dash: 3, width: 1, ..line })
            }
            _ => return meshes,
        };
        meshes.push(more);
        meshes
    });
    pad.solid(space, &meshes)
}

/// The shade is the share of z, unless the sheet `is_lit`. It lies flat if it is given a `level`.
fn sheet(mut builder: Builder, space: &Space, terrain: &Terrain, level: Option<f64>, is_lit: bool) -> Mesh {
    // A single row of bins is as wide as its edges.
    let [across, deep] = [0, 1].map(|axis| match &terrain.centers[axis][..] {
        [_] => terrain.edges[axis].iter().map(|&edge| (edge, 0)).collect::<Vec<_>>(),
        // As in ROOT, a round surface reaches both ends of y.
        all @ [first, .., last] if axis == 1 && space.system != System::Cartesian && first < last => {
            all.iter().map(|center| (center - first) / (last - first)).zip(0..).collect()
        }
        centers => centers.iter().copied().zip(0..).collect(),
    });
    let (columns, rows) = (across.len(), deep.len());
    let index = |column: usize, row: usize| deep[row].1 * terrain.centers[0].len() + across[column].1;
    // ROOT takes a surface, unlike blocks, from pole to pole and back.
    let turns = if space.system == System::Spherical { 2.0 } else { 1.0 };
    let shares = |column: usize, row: usize| {
        let height = terrain.heights[index(column, row)];
        [across[column].0, turns * deep[row].0, level.unwrap_or(if height.is_nan() { 0.0 } else { height })]
    };
    let brightness = |column: usize, row: usize| {
        let step = |[from, to]: [(usize, usize); 2]| -> Xyz {
            let [from, to] = [from, to].map(|(column, row)| space.system.place(shares(column, row)));
            [0, 1, 2].map(|axis| to[axis] - from[axis])
        };
        let a = step([(column.saturating_sub(1), row), ((column + 1).min(columns - 1), row)]);
        let b = step([(column, row.saturating_sub(1)), (column, (row + 1).min(rows - 1))]);
        space.brightness([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])
    };
    for (column, row) in (0..rows).flat_map(|row| (0..columns).map(move |column| (column, row))) {
        let shade = if is_lit { brightness(column, row) } else { terrain.heights[index(column, row)] };
        builder.corner(shares(column, row), shade as f32, terrain.cells[index(column, row)]);
    }
    let is_closed = space.system != System::Cartesian;
    let is_known = |(column, row): (usize, usize)| !terrain.values[index(column, row)].is_nan();
    let corner = |(column, row): (usize, usize)| (row * columns + column) as u32;
    for (column, row) in (0..rows).flat_map(|row| (0..columns).map(move |column| (column, row))) {
        let next = Some((column + 1) % columns).filter(|&next| next > 0 || is_closed);
        let (own, beside) = ((column, row), next.map(|next| (next, row)));
        let behind = (row + 1 < rows).then_some((column, row + 1));
        for other in [beside, behind].into_iter().flatten().filter(|&other| is_known(own) && is_known(other)) {
            builder.line(corner(own), corner(other));
        }
        if let (Some(beside), Some(behind)) = (beside, behind) {
            let around = [own, beside, (beside.0, behind.1), behind];
            if around.into_iter().all(is_known) {
                builder.mesh.faces.push(around.map(corner));
            }
        }
    }
    builder.mesh
}
