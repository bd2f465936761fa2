//! Vectors of space and of space-time, rotations and boosts.

mod classic;
mod common;
mod coordinates;
mod decays;
mod generic;
mod motions;
mod rotations;
mod transforms;

use coordinates::{Vector, at, this};
use nalgebra::{Matrix4, Vector3, Vector4};

use super::*;

pub(super) const TABLES: &[&Table] = &[
    &common::BASE,
    &common::SPATIAL,
    &common::ENERGETIC,
    &common::ARITHMETIC,
    &classic::PLANE,
    &classic::SPACE,
    &classic::LORENTZ,
    &classic::TURNS,
    &classic::OPERATORS,
    &transforms::BASE,
    &rotations::ROTATION,
    &rotations::LORENTZ,
    &rotations::TURNS,
    &decays::PHASE_SPACE,
    &generic::PLANE,
    &generic::SPACE,
    &generic::POINTS,
    &generic::LORENTZ,
    &generic::COMMON,
    &generic::NAMES,
    &generic::UTILITIES,
    &motions::ROTATION_BASE,
    &motions::LORENTZ_BASE,
    &motions::AFFINE_BASE,
    &motions::COMMON,
    &motions::ROTATIONS,
    &motions::MATRIX,
    &motions::AXIAL,
    &motions::ANGLES,
    &motions::AXIS_ANGLE,
    &motions::QUATERNION,
    &motions::BOOST,
    &motions::AXIAL_BOOSTS,
    &motions::LORENTZ,
    &motions::TRANSLATION,
    &motions::TRANSFORM,
    &motions::PLANES,
];

/// A class's name without its namespace.
fn short(class: &str) -> &str {
    class.rsplit_once("::").map_or(class, |(_, name)| name)
}
