//! The camera, the light and the cut, as the ray tracer takes them. An end-to-end test holds this to `web/js/space/shot.ts`.

use glam::{DVec3, DVec4};

use super::settings::{Clip, Projection, Settings, Style};

/// Half the field of view across the shorter side, in degrees.
const HALF_VIEW: f64 = 15.0;
/// What is seen is so much wider than a geometry that is fitted into it.
const MARGIN: f64 = 1.06;

/// The directions to the right, up and away.
fn basis([yaw, pitch]: [f64; 2]) -> [DVec3; 3] {
    let ((sine, cosine), rise) = (yaw.to_radians().sin_cos(), pitch.to_radians());
    let (right, back) =
        (DVec3::new(cosine, 0.0, -sine), DVec3::new(sine * rise.cos(), rise.sin(), cosine * rise.cos()));
    [right, back.cross(right), -back]
}

/// The planes round what is cut away, or, if it says true, round what is kept.
fn planes(clip: Option<Clip>) -> (Vec<DVec4>, bool) {
    let plane = |point: DVec3, normal: DVec3, offset: f64| normal.extend(normal.dot(point) + offset);
    match clip {
        None => (Vec::new(), false),
        Some(Clip::Plane { point, normal }) => (vec![plane(point, -normal.normalize(), 0.0)], false),
        Some(Clip::Box { point, size, keeps_inside }) => {
            let faces = |axis: DVec3| [axis, -axis].map(|normal| plane(point, normal, size.dot(axis) / 2.0));
            (DVec3::AXES.into_iter().flat_map(faces).collect(), keeps_inside)
        }
        Some(Clip::Wedge { point, axis, from, angle }) => {
            let [first, second] = [1, 2].map(|step| DVec3::AXES[(axis as usize + step) % 3]);
            let turn = if angle > 180.0 { -90.0 } else { 90.0 };
            let sides = [from - turn, from + angle + turn].map(f64::to_radians);
            (sides.map(|side| plane(point, first * side.cos() + second * side.sin(), 0.0)).into(), angle > 180.0)
        }
    }
}

/// For one sample of a picture of so many pixels. Only the style `raytrace` has shadows.
pub fn frame(settings: &Settings, [min, max]: [DVec3; 2], [width, height]: [f64; 2], sample: usize) -> Vec<DVec4> {
    let is_flat = settings.projection != Projection::Perspective;
    let [right, up, forward] = basis(match settings.projection {
        Projection::Perspective => settings.camera.map_or([55.0, 24.0], |camera| [camera.yaw, camera.pitch]),
        Projection::Xy => [0.0, 0.0],
        Projection::Xz => [0.0, -90.0],
        Projection::Zy => [-90.0, 0.0],
    });
    let [across, above] = [width, height].map(|side| HALF_VIEW.to_radians().tan() * side / width.min(height));
    let positive = |length: f64| if length > 0.0 { length } else { 1.0 };
    let (centre, radius) = (min.midpoint(max), positive(min.distance(max) / 2.0));
    let needed = |corner: usize| {
        let offset = DVec3::from_array([0, 1, 2].map(|axis| [min, max][corner >> axis & 1][axis])) - centre;
        let reach = (offset.dot(right).abs() / across).max(offset.dot(up).abs() / above);
        MARGIN * reach - if is_flat { 0.0 } else { offset.dot(forward) }
    };
    let fitted = (centre, positive((0..8).map(needed).fold(0.0, f64::max)));
    let (target, distance) = settings.camera.map_or(fitted, |camera| (camera.target, camera.distance));

    // An orthographic camera stands outside everything, however close it looks.
    let beyond = (centre - target).dot(forward);
    let (back, scale) = if is_flat { (2.0 * radius - beyond, distance) } else { (distance, 1.0) };
    let (eye, far) = (target - forward * back, (back + beyond + 1.01 * radius).max(back));
    let (lamp, (mut planes, keeps)) = (-basis(settings.light)[2], planes(settings.clip));
    let [shadows, occlusion] =
        [settings.shadows, settings.occlusion].map(|is_on| f64::from(is_on && settings.style == Style::Raytrace));
    let head = vec![
        eye.extend(is_flat.into()),
        (right * across * scale).extend(0.0),
        (up * above * scale).extend(far),
        forward.extend(0.0),
        (right * lamp.x + up * lamp.y - forward * lamp.z).extend(settings.ambient.clamp(0.0, 1.0)),
        DVec4::new(planes.len() as f64, keeps.into(), 0.0, 0.0),
        DVec4::new(width, height, sample as f64, 0.0),
        if settings.dark { DVec4::new(0.07, 0.08, 0.1, 1.0) } else { DVec4::ONE },
        DVec4::new(shadows, occlusion * 0.15 * radius.min(distance), 4e-6 * (eye.length() + far), 0.0),
    ];
    planes.resize(6, DVec4::ZERO);
    [head, planes].concat()
}
