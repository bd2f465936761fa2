//! The tree of volumes as a person browses it: rows, a search, and the details of one volume.

use serde::Serialize;

use crate::graph::Route;
use crate::space::Bounds;
use crate::{Geometry, Result};

const PAGE: usize = 200;
/// Of the lines that outline a volume.
const MAX_LINES: usize = 6000;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Row {
    pub path: String,
    pub name: String,
    pub volume: String,
    pub material: String,
    pub daughters: usize,
    /// Placements within it, its own included.
    pub nodes: f64,
    /// In a search, how often its volume is placed.
    pub copies: Option<f64>,
}

/// A page of rows.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Rows {
    pub rows: Vec<Row>,
    pub total: usize,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Details {
    pub path: String,
    pub volume: String,
    pub shape: String,
    pub dimensions: String,
    pub material: String,
    pub medium: String,
    pub density: Option<f64>,
    pub radiation_length: Option<f64>,
    /// The name and the share of the mass of each element.
    pub elements: Vec<(String, f64)>,
    pub capacity: Option<f64>,
    pub is_capacity_exact: bool,
    pub nodes: f64,
    /// In the top volume's frame.
    pub bounds: Option<Bounds>,
    /// From the volume's frame to the top's, column by column.
    pub matrix: [f64; 12],
}

impl Geometry {
    fn row(&self, route: &[usize], copies: Option<f64>) -> Row {
        let (location, volume) = (self.location(route), self.follow(route).0);
        Row {
            path: location.path,
            name: self.placements_on(route).last().map_or(&self.top_name, |at| &at.name).clone(),
            volume: location.volume,
            material: location.material,
            daughters: self.volumes[volume].daughters.len(),
            nodes: self.totals[volume].nodes,
            copies,
        }
    }

    pub fn top(&self) -> Row {
        self.row(&[], None)
    }

    pub fn daughters(&self, path: &str, first: usize) -> Result<Rows> {
        let route = self.route(path)?;
        let total = self.volumes[self.follow(&route).0].daughters.len();
        Ok(Rows {
            rows: (first..total).take(PAGE).map(|step| self.row(&[&route[..], &[step]].concat(), None)).collect(),
            total,
        })
    }

    /// One placement of each volume that has the text in its name, its material's or that placement's.
    pub fn search(&self, text: &str) -> Rows {
        let (text, uses) = (text.trim().to_lowercase(), self.uses(self.top));
        let has = |name: &str| name.to_lowercase().contains(&text);
        let (routes, mut found) = (self.first_routes(&[]), Vec::new());
        let mut named: Vec<Option<Route>> = vec![None; routes.len()];
        for (volume, route) in
            routes.iter().enumerate().rev().filter_map(|(volume, route)| Some((volume, route.as_ref()?)))
        {
            let own = &self.volumes[volume];
            if has(&own.name) || self.material_of(volume).is_some_and(|material| has(&material.name)) {
                found.push((route.clone(), volume));
            } else if let Some(route) = named[volume].take() {
                found.push((route, volume));
            }
            for (step, at) in own.daughters.iter().enumerate() {
                if named[at.volume].is_none() && has(&at.name) {
                    named[at.volume] = Some([&route[..], &[step]].concat());
                }
            }
        }
        found.sort_by_key(|(route, volume)| (self.volumes[*volume].name.to_lowercase() != text, route.len()));
        Rows {
            rows: found.iter().take(PAGE).map(|(route, volume)| self.row(route, Some(uses[*volume]))).collect(),
            total: found.len(),
        }
    }

    /// For each volume, a way to it through the end of `start`, if there is one.
    pub(crate) fn first_routes(&self, start: &[usize]) -> Vec<Option<Route>> {
        let top = self.follow(start).0;
        let mut routes = vec![None; top + 1];
        routes[top] = Some(start.to_vec());
        for volume in (0..=top).rev() {
            let Some(route) = routes[volume].clone() else { continue };
            for (step, at) in self.volumes[volume].daughters.iter().enumerate() {
                routes[at.volume].get_or_insert_with(|| [&route[..], &[step]].concat());
            }
        }
        routes
    }

    pub fn details(&self, path: &str) -> Result<Details> {
        let route = self.route(path)?;
        let ((volume, outward), location) = (self.follow(&route), self.location(&route));
        let (own, material) = (&self.volumes[volume], self.material_of(volume));
        let elements = material.iter().flat_map(|material| &material.elements);
        Ok(Details {
            path: location.path,
            volume: location.volume,
            shape: own.shape.as_ref().map_or("assembly".into(), |shape| shape.class.clone()),
            dimensions: own.shape.as_ref().map(|shape| shape.dimensions()).unwrap_or_default(),
            material: location.material,
            medium: own.medium.clone(),
            density: material.and_then(|material| material.density),
            radiation_length: material.and_then(|material| material.radiation_length),
            elements: elements.map(|(element, share)| (element.name.clone(), *share)).collect(),
            capacity: own.solid().map(|solid| solid.capacity() * outward.matrix3.determinant().abs()),
            is_capacity_exact: own.solid().is_some_and(|solid| solid.has_exact_capacity()),
            nodes: self.totals[volume].nodes,
            bounds: Some(self.totals[volume].bounds.through(&outward)).filter(Bounds::is_finite),
            matrix: outward.to_cols_array(),
        })
    }

    /// The ends of lines that outline a volume, or else its box, where a display that is exploded so far has it.
    pub fn highlight(&self, path: &str, explode: f64) -> Result<Vec<[f32; 3]>> {
        let (volume, mut outward) = self.follow(&self.route(path)?);
        let bounds = self.totals[volume].bounds;
        if !bounds.is_finite() {
            return Ok(Vec::new());
        }
        outward.translation += outward.transform_point3(bounds.centre()) * explode;
        let lines = |mesh: crate::mesh::Mesh| {
            let shaded = mesh.through(&outward).shaded(0.6);
            let count = if shaded.creases == 0 { shaded.lines.len() } else { shaded.creases };
            shaded.lines[..count].iter().map(|&at| shaded.vertices[at as usize][0]).collect::<Vec<_>>()
        };
        let own = self.volumes[volume].solid().and_then(|solid| solid.mesh(24)).map(lines);
        let corner = |at: usize| {
            glam::DVec3::select([(at + 1) & 2 != 0, at & 2 != 0, at & 4 != 0].into(), bounds.max, bounds.min)
        };
        let boxed = || lines(crate::mesh::Mesh::of_corners(std::array::from_fn(corner)));
        Ok(own.filter(|ends| ends.len() <= 2 * MAX_LINES).unwrap_or_else(boxed))
    }
}
