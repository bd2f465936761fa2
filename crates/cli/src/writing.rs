//! The file that a verb writes, in the format that its name asks for.

use std::path::Path;

use rootscope_model::Drawable;
use rootscope_native::{Error, Input, Output, PICTURE_FORMATS, Result, save, write_scenes};
use rootscope_paint::{Viewport, paint};
use rootscope_save::{Format, Item};
use rootscope_scene::Scene;
use serde_json::json;

use crate::arguments::{Common, Sheet};
use crate::terminal::{DRAFTS, notice, print_json, watched};

pub const USUAL_SIZE: [f64; 2] = [700.0, 500.0];
/// In a vector file, dense data is reduced to this many dots for each pixel.
const VECTOR_SCALE: f64 = 3.0;
const LONGEST_SIDE: f64 = 16384.0;

pub const PICTURES_AND_OBJECTS: [&str; 6] = ["png", "svg", "pdf", "eps", "root", "json"];

/// It is claimed before the work starts, so that an hour's run does not end in a refusal.
pub struct Target {
    pub output: Output,
    /// The ending, in lower case.
    pub format: String,
    pub notices: Vec<String>,
}

pub fn own_size(object: &Drawable) -> [f64; 2] {
    let saved = if let Drawable::Pad(canvas) = object { canvas.size } else { None };
    saved.filter(|size| size.iter().all(|side| (20.0..=LONGEST_SIDE).contains(side))).unwrap_or(USUAL_SIZE)
}

impl Target {
    /// With no `formats`, any ending will do.
    pub fn claim(path: &Path, formats: &[&str], force: bool) -> Result<Self> {
        let format = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if !formats.is_empty() && !formats.iter().any(|known| known.eq_ignore_ascii_case(&format)) {
            return Err(Error::request(format!(
                "The name {} must end in one of .{}.",
                path.display(),
                formats.join(", .")
            )));
        }
        let output = Output::create(path, force)?;
        DRAFTS.lock().iter_mut().for_each(|drafts| drafts.push(output.draft().into()));
        Ok(Self { output, format, notices: Vec::new() })
    }

    pub fn is_picture(&self) -> bool {
        PICTURE_FORMATS.contains(&&*self.format)
    }

    pub fn viewport(&self, sheet: &Sheet, usual: [f64; 2]) -> Result<Viewport> {
        let [width, height] = sheet.size.unwrap_or(usual);
        let density = sheet.scale.unwrap_or(if self.format == "png" {
            1.0
        } else {
            VECTOR_SCALE.min(LONGEST_SIDE / width.max(height))
        });
        match [width, height].iter().all(|side| *side >= 16.0 && (16.0..=LONGEST_SIDE).contains(&(side * density))) {
            true => Ok(Viewport { width, height, density }),
            false => Err(Error::request(format!(
                "Each side of a picture has from 16 to {LONGEST_SIDE} dots. Choose another --size or --scale."
            ))),
        }
    }

    pub fn write_pages(&mut self, pages: &[Scene], density: f64) -> Result<()> {
        let title = self.output.path().file_stem().unwrap_or_default().to_string_lossy();
        let (bytes, notices) = write_scenes(pages, &self.format, &title, density)?;
        self.notices.extend(notices);
        self.output.append(&bytes)
    }

    /// A page for each.
    pub fn draw(&mut self, objects: &[Drawable], sheet: &Sheet) -> Result<()> {
        let (mut pages, mut density) = (Vec::new(), 1.0);
        for object in objects {
            let viewport = self.viewport(sheet, own_size(object))?;
            let picture = paint(object, "", &[], &[], viewport);
            self.notices.extend(picture.notices);
            pages.push(picture.scene);
            density = viewport.density;
        }
        self.write_pages(&pages, density)
    }

    pub fn save(&mut self, items: Vec<(String, Item)>, inputs: &[Input], compression: Option<&str>) -> Result<()> {
        let format = match &*self.format {
            "json" => Format::Json,
            "arrow" | "feather" => Format::Arrow,
            "c" => Format::Macro,
            _ => Format::Root,
        };
        self.notices.extend(watched(|watcher| save(&self.output, format, items, inputs, compression, watcher))?);
        Ok(())
    }

    /// Puts the file in its place, and tells and gives its notices.
    pub fn commit(mut self) -> Result<Vec<String>> {
        self.output.commit()?;
        self.notices.dedup();
        self.notices.iter().for_each(|own| notice(own));
        Ok(self.notices)
    }

    /// As [`Self::commit`], for a verb whose only result is the file.
    pub fn finish(self, common: &Common) -> Result<()> {
        let (path, notices) = (self.output.path().display().to_string(), self.commit()?);
        if common.json { print_json(&json!({ "output": path, "notices": notices })) } else { Ok(()) }
    }
}
