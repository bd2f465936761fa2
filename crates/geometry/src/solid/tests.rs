//! Holds each solid's inside test, distances, safety, normal, bounds, mesh and capacity against each other.

use std::collections::HashMap;
use std::rc::Rc;

use glam::DVec3;
use rootscope_fixtures as fixtures;

use super::{Facets, Form, Solid};
use crate::Geometry;
use crate::shape::{Kind, Shape};
use crate::space::{Ray, random_direction};

fn solids() -> Vec<(String, Rc<Solid>)> {
    let file = fixtures::open("geometry.root");
    let from_root = Geometry::from_root(fixtures::read(&file, "solids").root(), file.schema(), |_| None).unwrap();
    let from_gdml = Geometry::from_gdml(&fixtures::bytes("solids.gdml"), &[]).unwrap();
    let volumes =
        from_root.volumes.into_iter().chain(from_gdml.volumes).filter(|volume| !volume.name.starts_with("room"));
    let solids: Vec<_> = volumes.filter_map(|volume| Some((volume.name.clone(), volume.solid()?.clone()))).collect();
    assert!(solids.len() > 150);
    solids
}

fn points(solid: &Solid, count: usize) -> impl Iterator<Item = (DVec3, DVec3)> {
    let (bounds, mut random) = (solid.bounds.padded(0.1 * solid.bounds.size()), fastrand::Rng::with_seed(7));
    (0..count).map(move |_| (bounds.random_point(&mut random), random_direction(&mut random)))
}

#[test]
fn distances_agree_with_the_inside_test() {
    for (name, solid) in solids() {
        // Rays along and through the axes meet tips, rims and seams.
        let special = DVec3::AXES.into_iter().map(|axis| (DVec3::splat(1e-7) - axis * solid.bounds.size(), axis));
        for (origin, direction) in points(&solid, 150).chain(special) {
            let ray = Ray { origin, direction };
            let spans: Vec<_> = solid.spans(&ray, 0.0).collect();
            for distance in (0..40).map(|step| (f64::from(step) + 0.317) / 20.0 * solid.bounds.size()) {
                let is_spanned = spans.iter().any(|span| (span.from..span.to).contains(&distance));
                assert_eq!(solid.contains(ray.at(distance)), is_spanned, "{name}: {ray:?} at {distance}, {spans:?}");
            }
        }
    }
}

#[test]
fn no_surface_is_within_the_safety_and_normals_point_out() {
    for (name, solid) in solids() {
        for (origin, direction) in points(&solid, 200) {
            let (ray, margin) = (Ray { origin, direction }, solid.margin(origin));
            assert_eq!(margin < 0.0, solid.contains(origin), "{name}: {origin}");
            let Some(span) = solid.spans(&ray, 0.0).next() else { continue };
            let distance = if margin < 0.0 { span.to } else { span.from };
            assert!(margin.abs() <= distance + 1e-9, "{name}: {ray:?} meets it at {distance}, within {margin}");
            assert!(solid.margin(ray.at(distance)).abs() < 1e-6, "{name}: {ray:?} does not end on the surface");
            let normal = solid.normal(ray.at(distance));
            assert_eq!(normal.dot(direction) > 0.0, margin < 0.0, "{name}: {ray:?}");
            assert!(span.normal.is_none_or(|own| own.normalize().dot(normal).abs() > 0.999), "{name}: {ray:?}");
        }
    }
}

#[test]
fn meshes_are_closed_and_have_the_solid_within_them() {
    for (name, solid) in solids() {
        let mesh = solid.mesh(96).unwrap_or_else(|| panic!("{name} has no mesh"));
        let mut balance = HashMap::new();
        for (from, to) in mesh.triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]) {
            *balance.entry((from.min(to), from.max(to))).or_insert(0) += if from < to { 1 } else { -1 };
        }
        assert!(balance.values().all(|&net| net == 0), "{name} is open");
        assert!(
            (mesh.capacity() / solid.capacity() - 1.0).abs() < 0.005,
            "{name}: {} in {}",
            mesh.capacity(),
            solid.capacity()
        );
        assert!(mesh.points.iter().all(|&point| solid.bounds.distance(point) < 1e-6), "{name} is out of bounds");
        let faceted = Solid::new(Form::Facets(Facets::new(mesh)));
        for (point, _) in
            points(&solid, 200).filter(|(point, _)| solid.margin(*point).abs() > 2e-3 * solid.bounds.size())
        {
            assert_eq!(faceted.contains(point), solid.contains(point), "{name}: {point}");
        }
    }
}

#[test]
fn capacity_is_the_share_of_points_inside() {
    for (name, solid) in solids() {
        let mut random = fastrand::Rng::with_seed(3);
        let inside = (0..10_000).filter(|_| solid.contains(solid.bounds.random_point(&mut random))).count();
        let expected = 1e4 * solid.capacity() / solid.bounds.extent().element_product();
        assert!((inside as f64 - expected).abs() < 4.0 * expected.sqrt(), "{name}: {inside}, not {expected}");
    }
}

#[test]
fn any_dimensions_give_a_solid_that_works_or_a_reason() {
    let (mut random, mut usable) = (fastrand::Rng::with_seed(5), 0);
    let tags = "box trd para trap arb8 twistedbox twistedtrd twistedtrap twistedtubs tube cutTube cone eltube elcone sphere orb \
                ellipsoid paraboloid hype torus";
    for tag in tags.split(' ').flat_map(|tag| [tag; 300]) {
        let mut value =
            || [0.0, 0.0, 0.5, 1.0, 1.0, 2.0, 3.0, random.f64(), -1.0, 1e-9, 1e9, f64::NAN][random.usize(..12)];
        let values: Vec<_> = crate::shape::Plain::named(tag).unwrap().dimensions().map(|_| value()).collect();
        match &Shape::new("any", tag, Kind::plain(tag, &values)).solid {
            Err(cause) => assert!(!cause.is_empty()),
            Ok(solid) => {
                usable += 1;
                assert!(solid.mesh(12).is_none_or(|mesh| {
                    mesh.shaded(0.6).vertices.as_flattened().as_flattened().iter().all(|at| at.is_finite())
                }));
                for (origin, direction) in points(solid, 3) {
                    assert!(solid.spans(&Ray { origin, direction }, 0.0).count() < 20, "{tag} {values:?}");
                }
            }
        }
    }
    assert!(usable > 500);
}
