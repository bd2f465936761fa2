// The camera, the light and the cut, which all shaders share.

struct Frame {
    // w is 1 for an orthographic camera.
    eye: vec4f,
    // From the middle of the picture to its right edge: at a distance of 1, unless orthographic. w is the near plane.
    right: vec4f,
    // Likewise to its top edge. w is the far plane.
    up: vec4f,
    forward: vec4f,
    // Toward the light. w is the share of the light that comes from all round.
    light: vec4f,
    // The number of planes, and 1 if what is behind them all is kept rather than cut away.
    cut: vec4f,
    // The width and the height in pixels, the number of the sample, and the first tile to trace.
    size: vec4f,
    // w is the brightness of lines.
    background: vec4f,
    // 1 for shadows; the reach of ambient occlusion; how far off its surface a ray starts; 1 for distances, not colours.
    shade: vec4f,
    // A unit normal, and the offset along it.
    planes: array<vec4f, 6>,
}

@group(0) @binding(0) var<uniform> frame: Frame;

const FAR = 1e30;

struct Ray {
    origin: vec3f,
    direction: vec3f,
}

// Where a ray enters and leaves what is behind some planes: the normal, and the distance in w.
struct Passage {
    entry: vec4f,
    exit: vec4f,
}

const OPEN = Passage(vec4f(0, 0, 0, -FAR), vec4f(0, 0, 0, FAR));

fn narrowed(passage: Passage, plane: vec4f, ray: Ray) -> Passage {
    var result = passage;
    let height = dot(plane.xyz, ray.origin) - plane.w;
    let rate = dot(plane.xyz, ray.direction);
    if abs(rate) < 1e-12 {
        result.entry.w = select(result.entry.w, FAR, height > 0.0);
    } else if rate < 0.0 && -height / rate > result.entry.w {
        result.entry = vec4f(plane.xyz, -height / rate);
    } else if rate > 0.0 && -height / rate < result.exit.w {
        result.exit = vec4f(plane.xyz, -height / rate);
    }
    return result;
}

fn through_cut(ray: Ray) -> Passage {
    var passage = OPEN;
    for (var plane = 0; plane < i32(frame.cut.x); plane++) {
        passage = narrowed(passage, frame.planes[plane], ray);
    }
    return passage;
}

// `normal` faces the viewer, who looks along `toward`.
fn brightness(normal: vec3f, toward: vec3f, open: f32, lit: f32) -> f32 {
    let ambient = frame.light.w * (0.6 - 0.4 * dot(normal, toward)) * open;
    return 0.94 * (ambient + (1.0 - frame.light.w) * max(dot(normal, frame.light.xyz), 0.0) * lit);
}
