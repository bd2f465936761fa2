//! Histograms, profiles, stacks and axes.

mod arithmetic;
mod axes;
mod axis_looks;
mod booked;
mod classes;
mod contents;
mod efficiency;
mod filling;
mod intervals;
mod looks;
mod polygon_bins;
mod polygon_profile;
mod polygons;
mod printing;
mod projections;
mod ratio;
mod sparse;
mod statistics;

use std::cell::RefMut;
use std::sync::Arc;

pub(crate) use axes::axis_of;
pub(super) use booked::{Booked, Storage};
pub(crate) use looks::layers;
pub(super) use looks::{attach, copy_functions, draw, limit, set_titles, unset};
use polygons::Polygons;
use rootscope_model::Histogram;

use super::*;

pub(super) const TABLES: &[&Table] = &[
    &classes::BASE,
    &filling::FILLING,
    &contents::CONTENTS,
    &statistics::STATISTICS,
    &arithmetic::ARITHMETIC,
    &looks::LOOKS,
    &printing::PRINTING,
    &classes::LINES,
    &filling::PLANE,
    &projections::OF_PLANE,
    &classes::PLANES,
    &filling::SPACE,
    &projections::OF_SPACE,
    &classes::SPACES,
    &classes::OPERATORS,
    &classes::SCALED,
    &classes::PROFILE,
    &classes::PROFILE_2D,
    &classes::PROFILE_3D,
    &filling::PROFILES,
    &contents::PROFILES,
    &projections::OF_PROFILE,
    &projections::OF_PROFILE_2D,
    &projections::OF_PROFILE_3D,
    &polygons::POLYGONS,
    &polygon_bins::BIN,
    &polygon_profile::PROFILE,
    &efficiency::EFFICIENCY,
    &intervals::INTERVALS,
    &ratio::RATIO,
    &sparse::BASE,
    &sparse::SPARSE,
    &sparse::SPARSE_CLASSES,
    &sparse::DENSE,
    &sparse::DENSE_CLASSES,
    &axis_looks::LOOK,
    &axes::AXIS,
];

/// The histogram of an object, with any rows that were waiting for a range filled in.
#[inline]
pub(super) fn booked(c: &Machine, object: Ref) -> Result<RefMut<'_, Booked>> {
    let mut own = c.edit_at::<Booked>(object)?;
    own.settle();
    Ok(own)
}

#[inline]
fn this(c: &Machine) -> Result<RefMut<'_, Booked>> {
    booked(c, c.this())
}

/// What has the axes and the looks of any histogram, also of one whose bins are polygons.
fn outer(c: &Machine, object: Ref) -> Result<RefMut<'_, Booked>> {
    c.edit_at(object).or_else(|_| Ok(RefMut::map(c.edit_at::<Polygons>(object)?, |own| &mut own.base)))
}

/// A copy of the histogram that an argument points to, which may be `this`.
pub(super) fn argument(c: &Machine, index: usize) -> Result<Histogram> {
    Ok(booked(c, c.pointer(index))?.model.clone())
}

/// Which of the `known` words an option has, whatever their case. A word must come before any that is a part of it.
pub(super) fn words<const N: usize>(c: &Machine, option: &str, known: [&str; N]) -> Result<[bool; N]> {
    let mut rest = option.to_lowercase();
    let found = known.map(|word| {
        let is_there = rest.contains(word);
        rest = rest.replace(word, " ");
        is_there
    });
    match rest.trim_matches([' ', ',']) {
        "" => Ok(found),
        unknown => fail!("The option \"{unknown}\" of {} is not supported", c.called()),
    }
}

/// Gives the object that is being constructed its Rust side, for what has to follow.
pub(super) fn install(c: &Machine, native: impl Native) -> Result<Ref> {
    *c.native(c.this())? = Box::new(native);
    Ok(c.this())
}

/// A new object of a class such as "TH1F", in no directory.
pub(crate) fn make(c: &mut Machine, class: &str, mut histogram: Histogram) -> Result<Ref> {
    let attached = std::mem::take(&mut histogram.attached);
    let mut own = Booked::from(histogram);
    own.storage = Storage::of(class);
    own.round();
    let object = c.make(class, own)?;
    attach(c, object, attached)
}

/// Changes or reads the histogram of an object. Its functions are in `functions_of`, not in `attached`.
pub(crate) fn with<T>(c: &Machine, object: Ref, work: impl FnOnce(&mut Histogram) -> T) -> Result<T> {
    Ok(work(&mut booked(c, object)?.model))
}

/// As Fill: a coordinate for each axis, then the value if it is a profile.
pub(crate) fn fill(c: &Machine, object: Ref, row: &[f64], weight: f64) -> Result<()> {
    c.edit_at::<Booked>(object)?.fill_row(std::array::from_fn(|axis| row.get(axis).copied().unwrap_or(0.0)), weight);
    Ok(())
}

/// GetListOfFunctions, of a histogram or of any kind of graph.
pub(crate) fn functions_of(c: &mut Machine, object: Ref) -> Result<Ref> {
    collections::list_of(c, object, 0)
}

pub(super) fn revive(c: &mut Machine, class: &str, object: Drawable) -> Result<Ref> {
    match object {
        Drawable::Histogram(own) => {
            let class = if c.has_class(class) && class != "TEfficiency" { class.into() } else { own.class_name() };
            make(c, &class, Arc::unwrap_or_clone(own))
        }
        Drawable::PolyHistogram(own) => polygons::revive(c, Arc::unwrap_or_clone(own)),
        Drawable::Hyper(own) => sparse::revive(c, class, Arc::unwrap_or_clone(own)),
        Drawable::Stack(_) => graphs::revive(c, class, object),
        _ => fail!("A macro cannot use a stored {class}"),
    }
}
