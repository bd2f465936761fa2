// Instanced meshes: their faces, the caps of their cuts, and their lines.

struct Vertex {
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) x: vec4f,
    @location(3) y: vec4f,
    @location(4) z: vec4f,
    @location(5) color: vec4f,
}

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) color: vec4f,
    // From the eye.
    @location(1) offset: vec3f,
    @location(2) light: f32,
}

fn projected(offset: vec3f) -> vec4f {
    let depth = dot(offset, frame.forward.xyz);
    let across = vec2f(dot(offset, frame.right.xyz) / dot(frame.right.xyz, frame.right.xyz), dot(offset, frame.up.xyz) / dot(frame.up.xyz, frame.up.xyz));
    let share = (depth - frame.right.w) / (frame.up.w - frame.right.w);
    return select(vec4f(across, share * frame.up.w, depth), vec4f(across, share, 1.0), frame.eye.w > 0.0);
}

fn sight(offset: vec3f) -> vec3f {
    return select(normalize(offset), frame.forward.xyz, frame.eye.w > 0.0);
}

// Nearer to the eye by a share of its distance, and at the same place in the picture.
fn lifted(offset: vec3f, share: f32) -> vec3f {
    return offset - sight(offset) * dot(offset, sight(offset)) * share;
}

fn placed(vertex: Vertex) -> vec3f {
    return vec4f(vertex.position, 1.0) * mat3x4f(vertex.x, vertex.y, vertex.z) - frame.eye.xyz;
}

fn is_cut_away(offset: vec3f) -> bool {
    var is_behind = true;
    for (var plane = 0; plane < i32(frame.cut.x); plane++) {
        is_behind = is_behind && dot(frame.planes[plane].xyz, frame.eye.xyz + offset) < frame.planes[plane].w;
    }
    return frame.cut.x > 0.0 && is_behind != (frame.cut.y > 0.0);
}

@vertex
fn corner(vertex: Vertex) -> Corner {
    let offset = placed(vertex);
    // The cofactors keep normals square to their faces under any scaling.
    let cofactors = mat3x3f(cross(vertex.y.xyz, vertex.z.xyz), cross(vertex.z.xyz, vertex.x.xyz), cross(vertex.x.xyz, vertex.y.xyz));
    // Lit here rather than in each pixel, which a software GPU would feel.
    return Corner(projected(offset), vertex.color, offset, brightness(normalize(vertex.normal * cofactors), sight(offset), 1.0, 1.0));
}

@fragment
fn face(corner: Corner) -> @location(0) vec4f {
    return vec4f(corner.color.rgb * corner.light, corner.color.a);
}

struct Fragment {
    @location(0) color: vec4f,
    @builtin(frag_depth) depth: f32,
}

// Where a cut opens a solid, the inside of its far wall shows. Lit as the cut's own face, that looks like a cap.
@fragment
fn cut_face(corner: Corner, @builtin(front_facing) is_front: bool) -> Fragment {
    if is_cut_away(corner.offset) {
        discard;
    }
    var light = corner.light;
    if !is_front {
        let toward = sight(corner.offset);
        let passage = through_cut(Ray(frame.eye.xyz + corner.offset, toward));
        let cap = select(passage.exit, passage.entry, frame.cut.y > 0.0);
        if passage.entry.w >= passage.exit.w || cap.w > 0.0 || -cap.w > dot(corner.offset, toward) {
            discard;
        }
        light = brightness(faceForward(cap.xyz, toward, cap.xyz), toward, 1.0, 1.0);
    }
    // The far wall must win over the near wall of a neighbour that touches it.
    let position = projected(lifted(corner.offset, select(2e-5, 0.0, is_front)));
    return Fragment(vec4f(corner.color.rgb * light, corner.color.a), position.z / position.w);
}

@vertex
fn line_end(vertex: Vertex) -> Corner {
    return Corner(projected(lifted(placed(vertex), 8e-4)), vertex.color, placed(vertex), frame.background.w);
}

@fragment
fn line(corner: Corner) -> @location(0) vec4f {
    if is_cut_away(corner.offset) {
        discard;
    }
    return vec4f(corner.color.rgb * corner.light, 1.0);
}
