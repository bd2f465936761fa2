//! Divides a pad into a grid of others.

use super::attributes::numbered;
use super::pad::{self, Pad};
use super::*;

const MOST_DIVISIONS: i64 = 10_000;

/// Places a pad so that its frame touches those of its neighbours. Only the first along an axis has a margin.
fn touch(pad: &mut rootscope_model::Pad, [near, far]: [f64; 2], axis: usize, index: i64, count: f64) {
    let near = near / ((1.0 - near + far) * count);
    let step = (1.0 - near - far / ((1.0 - near + far) * count)) / count;
    pad.place[0][axis] = if index == 0 { 0.0 } else { near + step * index as f64 };
    pad.place[1][axis] = near + step * (index + 1) as f64;
    (pad.margins[0][axis], pad.margins[1][axis]) = (if index == 0 { near * count } else { 0.0 }, 0.0);
}

pub(super) fn divide(c: &mut Machine, [columns, rows]: [i64; 2], first: usize) -> Result<()> {
    let ([columns, rows], mother) = ([columns.max(1), rows.max(1)], c.this());
    if columns.saturating_mul(rows) > MOST_DIVISIONS {
        fail!("A pad can be divided into at most {MOST_DIVISIONS} parts");
    }
    let (gaps, outer) = (c.numbers_from::<2>(first), c.get::<Pad>()?.model.clone());
    for (number, cell) in (1..).zip((0..rows).flat_map(|row| (0..columns).map(move |column| [column, rows - 1 - row])))
    {
        let name = format!("{}_{number}", outer.name);
        let mut pad = Pad { number, ..Pad::new(c, &name, &name, "Pad")? };
        for (axis, count) in [columns, rows].into_iter().enumerate() {
            let [low, high] = [0, 1].map(|end| (cell[axis] + end) as f64 / count as f64);
            (pad.model.place[0][axis], pad.model.place[1][axis]) = (low + gaps[axis], high - gaps[axis]);
            if gaps.iter().any(|&gap| gap < 0.0) {
                touch(&mut pad.model, outer.margins.map(|own| own[axis]), axis, cell[axis], count as f64);
            }
        }
        if (0..2).any(|axis| pad.model.place[0][axis] > pad.model.place[1][axis]) {
            continue;
        }
        pad.model.background.style.fill.color =
            if c.int(first + 2) == 0 { outer.background.style.fill.color } else { numbered(c, first + 2) };
        let pad = c.make("TPad", pad)?;
        c.set_bits(pad, CAN_DELETE)?;
        pad::add(c, mother, pad, "")?;
    }
    Ok(())
}

pub(super) fn by_shares(c: &mut Machine) -> Result<()> {
    let ([columns, rows], [top, left]) = ([c.count(0)?, c.count(1)?], c.numbers_from(4));
    if columns.saturating_mul(rows).max(columns).max(rows) > MOST_DIVISIONS as usize {
        fail!("A pad can be divided into at most {MOST_DIVISIONS} parts");
    }
    let edges = |given: Vec<f64>, count: usize, start: f64| {
        let shares = if given.is_empty() { vec![(1.0 - start) / count as f64; count] } else { given };
        let edges = Vec::from_iter((0..=shares.len().min(count)).map(|end| start + shares[..end].iter().sum::<f64>()));
        if shares.len() != count || !edges.is_sorted() || edges.iter().any(|edge| !(0.0..1.0 + 1e-6).contains(edge)) {
            fail!("DivideRatios needs a share for each column or row, and with the margin they make at most 1");
        }
        Ok(edges)
    };
    let (across, down) = (edges(c.vector(2)?, columns, left)?, edges(c.vector(3)?, rows, top)?);
    let stem = objects::name_of(c, c.this())?;
    for (number, (y, x)) in (1..).zip(down.windows(2).flat_map(|y| across.windows(2).map(move |x| (y, x)))) {
        let name = format!("{stem}_{number}");
        let mut pad = Pad { number, ..Pad::new(c, &name, &name, "Pad")? };
        pad.model.place = [[x[0], (1.0 - y[1]).max(0.0)], [x[1], 1.0 - y[0]]];
        let pad = c.make("TPad", pad)?;
        c.set_bits(pad, CAN_DELETE)?;
        pad::add(c, c.this(), pad, "")?;
    }
    Ok(())
}
