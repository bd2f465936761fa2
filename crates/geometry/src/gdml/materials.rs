//! GDML's isotopes, elements and materials.

use roxmltree::Node;

use super::expression::GRAM;
use super::text::stripped;
use super::{Reader, tag};
use crate::Result;
use crate::material::{Element, Material};

impl Reader<'_> {
    pub(super) fn material_part(&mut self, node: Node) -> Result<()> {
        match tag(node) {
            "define" => return self.each(node, &mut Self::define),
            "isotope" | "element" | "material" => {}
            _ => return Ok(()),
        }
        let name = self.name(node, "name")?;
        let (mut density, mut parts, mut is_known) = (None, Vec::new(), true);
        for part in node.children().filter(Node::is_element) {
            let value = |unit: f64| {
                Ok::<_, crate::Error>(self.number(part, "value", 0.0)? * self.number(part, "unit", unit)? / unit)
            };
            match tag(part) {
                "D" => density = Some(value(GRAM / 1e3)?),
                "Dref" => density = Some(self.referred(part, "quantity", &self.names.0)? / (GRAM / 1e3)),
                "atom" => parts.push((
                    Element { name: stripped(&name).into(), z: self.number(node, "Z", 0.0)?, a: value(GRAM)? },
                    1.0,
                )),
                "fraction" | "composite" => {
                    let (share, by_count) = (self.number(part, "n", 0.0)?, tag(part) == "composite");
                    let elements = self.constituent(part, tag(node) == "material" && !by_count)?;
                    is_known &= !elements.is_empty();
                    let weighted = |(element, own): (Element, f64)| {
                        (share * own * if by_count { element.a } else { 1.0 }, element)
                    };
                    parts.extend(elements.into_iter().map(weighted).map(|(share, element)| (element, share)));
                }
                _ => {}
            }
        }
        if tag(node) == "material" {
            let density = density.ok_or_else(|| self.fault(node, "a material has no density"))?;
            self.add_material(
                name.clone(),
                Material::new(stripped(&name), density, if is_known { parts } else { Vec::new() }),
            );
        } else {
            let total: f64 = parts.iter().map(|part| part.1).sum();
            let [z, a] = [|own: &Element| own.z, |own: &Element| own.a]
                .map(|of| parts.iter().map(|(own, share)| of(own) * share / total).sum());
            self.elements.insert(name.clone(), Element { name: stripped(&name).into(), z, a });
        }
        Ok(())
    }

    /// The elements of what a mixture refers to, with their shares.
    fn constituent(&mut self, node: Node, may_be_material: bool) -> Result<Vec<(Element, f64)>> {
        let name = self.name(node, "ref")?;
        let is_material = may_be_material && self.materials.contains_key(&name);
        match self.elements.get(&name).cloned().or_else(|| Element::by_symbol(&name).filter(|_| !is_material)) {
            Some(element) => Ok(vec![(element, 1.0)]),
            None => self.material(node).map(|material| self.shared.geometry.materials[material].elements.clone()),
        }
    }

    fn add_material(&mut self, name: String, material: Material) -> usize {
        let all = &mut self.shared.geometry.materials;
        all.push(material);
        self.materials.insert(name, all.len() - 1);
        all.len() - 1
    }

    /// Programs define materials of their own before they read a file, so one that is missing is no reason to refuse it.
    pub(super) fn material(&mut self, node: Node) -> Result<usize> {
        let name = self.name(node, "ref")?;
        if let Some(&known) = self.materials.get(&name) {
            return Ok(known);
        }
        let material = Material::built_in(stripped(&name)).unwrap_or_else(|| {
            let notice =
                format!("The material {name} is not defined, so its density and radiation length are not known.");
            self.shared.geometry.notice(notice);
            Material { name: stripped(&name).into(), ..Material::default() }
        });
        Ok(self.add_material(name, material))
    }
}
