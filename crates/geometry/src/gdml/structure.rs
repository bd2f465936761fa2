//! GDML's volumes, assemblies and placements.

use roxmltree::Node;

use super::text::{base_name, stripped};
use super::{MAX_INCLUDE_DEPTH, Reader, not_opened, read_file, tag};
use crate::Result;
use crate::graph::{MAX_PLACEMENTS, Placement, Volume, too_many};

impl Reader<'_> {
    pub(super) fn volume(&mut self, node: Node) -> Result<()> {
        if !matches!(tag(node), "volume" | "assembly") {
            return Ok(());
        }
        let name = self.name(node, "name")?;
        let mut volume = Volume { name: stripped(&name).into(), ..Volume::default() };
        if tag(node) == "volume" {
            let solid = node
                .children()
                .find(|&part| tag(part) == "solidref")
                .ok_or_else(|| self.fault(node, "a volume has no <solidref>"))?;
            volume.shape = Some(self.referred(solid, "solid", &self.shapes)?.clone());
        }
        self.each(node, &mut |reader, part| {
            match tag(part) {
                "materialref" => volume.material = Some(reader.material(part)?),
                "physvol" => volume.daughters.push(reader.placement(part, &name, volume.daughters.len())?),
                "replicavol" | "divisionvol" | "paramvol" => {
                    let cell = reader.daughter(part, &name)?;
                    volume.daughters.extend(reader.copies(part, volume.shape.as_ref(), cell)?);
                }
                "auxiliary" => color(part, &mut volume),
                _ => {}
            }
            if volume.daughters.len() > MAX_PLACEMENTS { Err(too_many(&name)) } else { Ok(()) }
        })?;
        self.volumes.insert(name, self.shared.geometry.add(volume)?);
        Ok(())
    }

    fn placement(&mut self, node: Node, mother: &str, position: usize) -> Result<Placement> {
        let volume = self.daughter(node, mother)?;
        let name = match node.attribute("name") {
            Some(_) => stripped(&self.name(node, "name")?).into(),
            None => format!("{}_{position}", self.shared.geometry.volumes[volume].name),
        };
        Ok(Placement::new(name, volume, self.transform(node, "")?))
    }

    fn daughter(&mut self, node: Node, mother: &str) -> Result<usize> {
        match node.children().find(|&part| matches!(tag(part), "volumeref" | "file")) {
            None => Err(self.fault(node, format!("<{}> names no volume", tag(node)))),
            Some(file) if tag(file) == "file" => self.module(file),
            Some(part) if self.name(part, "ref")? == mother => {
                Err(self.fault(part, format!("the volume {mother} contains itself")))
            }
            Some(part) => self.referred(part, "volume", &self.volumes).copied(),
        }
    }

    fn module(&mut self, node: Node) -> Result<usize> {
        let path = self.name(node, "name")?;
        let key = (base_name(&path).to_owned(), node.attribute("volname").unwrap_or_default().to_owned());
        if let Some(&known) = self.shared.modules.get(&key) {
            return Ok(known);
        }
        if self.shared.open.contains(&key.0) || self.shared.open.len() > MAX_INCLUDE_DEPTH {
            return Err(
                self.fault(node, format!("{path} includes itself, or is more than {MAX_INCLUDE_DEPTH} files deep"))
            );
        }
        let files = self.shared.files.clone();
        let (name, text) =
            files.iter().find(|file| file.0 == key.0).ok_or_else(|| self.fault(node, not_opened(&path)))?;
        let volume = read_file(self.shared, name, text, &key.1)?;
        self.shared.modules.insert(key, volume);
        Ok(volume)
    }
}

/// GDML has no colours, but programs agree on `<auxiliary auxtype="Color" auxvalue="#rrggbbtt"/>`, with a transparency.
fn color(node: Node, volume: &mut Volume) {
    let is_color = node.attribute("auxtype").is_some_and(|kind| ["color", "colour"].contains(&&*kind.to_lowercase()));
    let digits = node
        .attribute("auxvalue")
        .and_then(|value| value.strip_prefix('#'))
        .filter(|digits| is_color && matches!(digits.len(), 6 | 8));
    if let Some(value) = digits.and_then(|digits| u32::from_str_radix(&format!("{digits:0<8}"), 16).ok()) {
        let [color @ .., transparency] = value.to_be_bytes();
        (volume.color, volume.transparency) = (Some(color), (f64::from(transparency) / 2.55).round() as u8);
    }
}
