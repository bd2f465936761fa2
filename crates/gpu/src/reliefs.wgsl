// Faces that take their colour from a table by their shade, and lines over them.

// From a corner's x, y, z and 1 to the picture's x and y and the depth.
@group(0) @binding(0) var<uniform> rows: array<vec4<f32>, 3>;
// The colours of the shades, and below them that of the lines.
@group(1) @binding(0) var colors: texture_2d<f32>;

struct Seen {
    @builtin(position) position: vec4<f32>,
    @location(0) shade: f32,
}

fn project(corner: vec4<f32>, lift: f32) -> Seen {
    let place = vec4(corner.xyz, 1.0);
    return Seen(vec4(dot(rows[0], place), dot(rows[1], place), dot(rows[2], place) - lift, 1.0), corner.w);
}

fn premultiplied(texel: vec2<i32>) -> vec4<f32> {
    let color = textureLoad(colors, texel, 0);
    return vec4(color.rgb * color.a, color.a);
}

@vertex
fn corner(@location(0) own: vec4<f32>) -> Seen {
    return project(own, 0.0);
}

@vertex
fn line_end(@location(0) own: vec4<f32>) -> Seen {
    return project(own, 1e-4);
}

@fragment
fn face(seen: Seen) -> @location(0) vec4<f32> {
    let shades = f32(textureDimensions(colors).x);
    return premultiplied(vec2(i32(clamp(seen.shade * shades, 0.0, shades - 1.0)), 0));
}

@fragment
fn line(seen: Seen) -> @location(0) vec4<f32> {
    return premultiplied(vec2(0, 1));
}
