//! The settings of a 3D view, from a draw option and a link. `web/js/space/settings.ts` has the same words and defaults.

use glam::DVec3;
use rootscope_native::{Error, Result};
use serde::Deserialize;
use serde_json::{Map, Value, json};

const DEEPEST: u64 = 100;

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Style {
    Filled,
    Outline,
    Wireframe,
    Raytrace,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Projection {
    Perspective,
    Xy,
    Xz,
    Zy,
}

#[derive(Clone, Copy, Deserialize)]
pub struct Camera {
    pub target: DVec3,
    pub distance: f64,
    pub yaw: f64,
    pub pitch: f64,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Axis {
    X,
    Y,
    Z,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(tag = "shape", rename_all = "lowercase", rename_all_fields = "camelCase")]
pub enum Clip {
    Plane { point: DVec3, normal: DVec3 },
    Wedge { point: DVec3, axis: Axis, from: f64, angle: f64 },
    Box { point: DVec3, size: DVec3, keeps_inside: bool },
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    pub style: Style,
    pub projection: Projection,
    pub camera: Option<Camera>,
    pub clip: Option<Clip>,
    pub dark: bool,
    pub ambient: f64,
    /// Degrees to the right of and above the camera.
    pub light: [f64; 2],
    pub shadows: bool,
    pub occlusion: bool,
    pub axes: bool,
    pub selected: String,
    pub tracks: bool,
    pub events: Vec<String>,
    pub event_files: Vec<String>,
    /// The rest, among which are the engine's choices of what is drawn.
    #[serde(flatten)]
    pub looks: Map<String, Value>,
}

fn meaning(word: &str) -> Option<Value> {
    let number = |start: &str| word.strip_prefix(start).filter(|rest| rest.len() <= 2)?.parse::<u8>().ok();
    Some(match word {
        "ogl" | "gl" | "geom" | "dflt" | "solid" => json!({}),
        "ray" | "raytrace" => json!({ "style": "raytrace" }),
        "wire" | "wireframe" => json!({ "style": "wireframe" }),
        "outline" => json!({ "style": "outline" }),
        "xy" | "xz" | "zy" => json!({ "projection": word }),
        "axis" | "axes" => json!({ "axes": true }),
        "dark" | "black" => json!({ "dark": true }),
        "all" => json!({ "depth": DEEPEST }),
        "wedge" | "clip" | "clipxy" | "clipxyz" => {
            json!({ "clip": { "shape": "wedge", "point": [0, 0, 0], "axis": "z", "from": 0, "angle": 100 } })
        }
        "clipx" | "clipy" | "clipz" => {
            let normal = ['x', 'y', 'z'].map(|axis| u8::from(word.ends_with(axis)));
            json!({ "clip": { "shape": "plane", "point": [0, 0, 0], "normal": normal } })
        }
        _ if word.starts_with("transp") => json!({ "transparency": f64::from(number("transp")?) / 100.0 }),
        _ => json!({ "depth": number("depth").or(number("vislvl"))? }),
    })
}

impl Settings {
    /// `stored` is what a link holds for the pane.
    pub fn new(option: &str, stored: &str, notices: &mut Vec<String>) -> Result<Self> {
        let mut all = json!({
            "style": "filled", "projection": "perspective", "dark": false, "ambient": 0.55, "light": [-30, 35],
            "shadows": true, "occlusion": true, "axes": false, "selected": "", "tracks": true, "events": [], "eventFiles": [],
        });
        let mut change = |changes: &Value| {
            changes.as_object().into_iter().flatten().for_each(|(name, value)| all[name] = value.clone());
        };
        for word in option.to_lowercase().split([' ', ',', ';']).filter(|word| !word.is_empty()) {
            match meaning(word) {
                Some(changes) => change(&changes),
                None => notices.push(format!("The option \"{word}\" means nothing for a geometry.")),
            }
        }
        let refusal = |cause: String| Error::request(format!("The 3D view in the link cannot be used: {cause}."));
        if !stored.is_empty() {
            change(&serde_json::from_str::<Value>(stored).map_err(|error| refusal(error.to_string()))?["geometry"]);
        }
        let settings: Self = serde_json::from_value(all).map_err(|error| refusal(error.to_string()))?;
        let is_far = |point: DVec3| point.abs().max_element() > 1e16;
        if settings.camera.is_some_and(|own| !(1e-12..=1e18).contains(&own.distance) || is_far(own.target)) {
            return Err(refusal("its camera is out of range".into()));
        }
        if matches!(settings.clip, Some(Clip::Plane { normal, .. }) if normal.try_normalize().is_none()) {
            return Err(refusal("its plane has no normal".into()));
        }
        Ok(settings)
    }
}
