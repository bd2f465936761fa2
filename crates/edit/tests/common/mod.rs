//! What the tests of editing share.
#![allow(dead_code, reason = "each test program uses only some of this")]

use std::collections::BTreeMap;

use rootscope_edit::{Edited, Edits, Original};
use rootscope_fixtures::{block_on, open, read};
use rootscope_model::Drawable;
use rootscope_paint::{Picture, Viewport, paint_in_parts};
use rootscope_scene::{Item, Point, Rgba};

pub const VIEWPORT: Viewport = Viewport { width: 700.0, height: 500.0, density: 1.0 };

pub fn from_file(file: &str, name: &str) -> Drawable {
    let file = open(file);
    Drawable::from_root(read(&file, name).root(), file.schema()).unwrap()
}

/// All that can be drawn at the top of a file, with the names.
pub fn all_of(file: &str) -> Vec<(String, Drawable)> {
    let file = open(file);
    let top = block_on(file.directory("")).unwrap();
    let keys = top.keys().iter().filter(|key| !key.class_name.starts_with("TDirectory"));
    keys.filter_map(|key| {
        Some((key.name.clone(), Drawable::from_root(read(&file, &key.name).root(), file.schema()).ok()?))
    })
    .collect()
}

pub fn edits(json: serde_json::Value) -> Edits {
    serde_json::from_value(json).unwrap()
}

pub fn edit(object: &Drawable, option: &str, edits: &Edits, selected: &str) -> (Edited, Picture) {
    let others = BTreeMap::from([("again".to_string(), object.clone())]);
    let edited = Original { object, option, others: &others }.edited(edits, selected);
    let picture = paint_in_parts(None, &edited.canvas, "", &[], &[], VIEWPORT);
    (edited, picture)
}

pub fn texts(picture: &Picture) -> Vec<&str> {
    picture.scene.texts().map(|text| &*text.text).collect()
}

/// A point within the first text that starts so.
pub fn on_text(picture: &Picture, start: &str) -> Point {
    let text = picture.scene.texts().find(|text| text.text.starts_with(start)).unwrap_or_else(|| panic!("no {start}"));
    text.origin + Point::new(3.0, -3.0)
}

pub fn strokes(picture: &Picture, color: Rgba) -> usize {
    let has_color = |item: &&Item| matches!(item, Item::Shape(shape) if shape.stroke.as_ref().is_some_and(|own| own.color == color));
    picture.scene.items.iter().filter(has_color).count()
}
