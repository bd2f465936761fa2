//! A volume's weight: each material's density times the room that its volumes' daughters leave.

use serde::Serialize;

use crate::{Geometry, Result};

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Weight {
    pub kilograms: f64,
    /// Each material's name and kilograms, heaviest first.
    pub materials: Vec<(String, f64)>,
    /// Whether no capacity had to be sampled.
    pub is_exact: bool,
    pub notices: Vec<String>,
}

impl Geometry {
    /// Samples one more capacity that weighing a volume needs, and tells how many are left after it.
    pub fn prepare_weight(&self, path: &str) -> Result<usize> {
        let uses = self.uses(self.follow(&self.route(path)?).0);
        let solids =
            self.volumes.iter().zip(uses).filter(|(_, uses)| *uses > 0.0).filter_map(|(volume, _)| volume.solid());
        let mut unknown = solids.filter(|solid| !solid.knows_capacity());
        unknown.next().map(|solid| solid.capacity());
        Ok(unknown.count())
    }

    pub fn weight(&self, path: &str) -> Result<Weight> {
        let (top, outward) = self.follow(&self.route(path)?);
        // Like the number of uses, but with each counted by how much it is scaled.
        let (mut uses, mut taken) = (vec![0.0; top + 1], vec![0.0; top + 1]);
        uses[top] = outward.matrix3.determinant().abs();
        for volume in (0..=top).rev() {
            let daughters = self.volumes[volume].daughters.iter();
            daughters.for_each(|at| uses[at.volume] += uses[volume] * at.outward.matrix3.determinant().abs());
        }
        let (mut masses, mut is_exact) = (vec![0.0; self.materials.len()], true);
        let [mut skipped, mut unknown, mut overfull, mut shared] = [const { Vec::new() }; 4];
        for (volume, own) in self.volumes.iter().enumerate().take(top + 1).filter(|(volume, _)| uses[*volume] > 0.0) {
            let filled: f64 =
                own.daughters.iter().map(|at| taken[at.volume] * at.outward.matrix3.determinant().abs()).sum();
            taken[volume] = own.solid().map_or(filled, |solid| solid.capacity());
            shared.extend(own.daughters.iter().any(|at| at.may_overlap).then_some(&own.name));
            let Some(solid) = own.solid() else {
                skipped.extend(own.shape.as_ref().map(|_| &own.name));
                continue;
            };
            is_exact &= solid.has_exact_capacity();
            overfull.extend((filled > 1.01 * taken[volume]).then_some(&own.name));
            match own.material.zip(self.material_of(volume).and_then(|material| material.density)) {
                Some((material, density)) => {
                    masses[material] += uses[volume] * (taken[volume] - filled).max(0.0) * density / 1e3
                }
                None => unknown.push(&own.name),
            }
        }
        let faults = [
            (skipped, "Left out, because their solids are unusable"),
            (unknown, "Left out, because their densities are not known"),
            (overfull, "Too heavy, because their daughters take more room than they have"),
            (shared, "Room that overlapping (MANY) daughters share is counted twice in"),
        ];
        let notices = faults.into_iter().filter(|fault| !fault.0.is_empty()).map(|(names, fault)| {
            let more = if names.len() > 5 { format!(" and {} more", names.len() - 5) } else { String::new() };
            format!("{fault}: {}{more}.", names.iter().take(5).map(|name| name.as_str()).collect::<Vec<_>>().join(", "))
        });
        let names = self.materials.iter().map(|material| material.name.clone());
        let mut materials: Vec<_> = names.zip(masses).filter(|material| material.1 > 0.0).collect();
        materials.sort_by(|a, b| b.1.total_cmp(&a.1));
        let kilograms = materials.iter().fold(0.0, |sum, material| sum + material.1);
        Ok(Weight { kilograms, materials, is_exact, notices: notices.collect() })
    }
}
