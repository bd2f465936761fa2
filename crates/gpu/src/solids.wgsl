// Rays against solids. `crates/geometry/src/display/pack.rs` lays the words out, and `solid/` there explains the method.

@group(0) @binding(1) var<storage, read> words: array<vec4u>;

const PI = 3.14159265;

// A part of a ray that is all inside or all outside, with the normal at its end.
struct Stretch {
    normal: vec3f,
    until: f32,
    inside: bool,
}

const OUTSIDE = Stretch(vec3f(0), FAR, false);

// The stretch that is being worked out, and where it begins.
var<private> next: Stretch;
var<private> after: f32;

fn floats(address: u32) -> vec4f {
    return bitcast<vec4f>(words[address]);
}

fn rows(address: u32) -> mat3x4f {
    return mat3x4f(floats(address), floats(address + 1), floats(address + 2));
}

fn through(ray: Ray, inward: mat3x4f) -> Ray {
    return Ray(vec4f(ray.origin, 1) * inward, vec4f(ray.direction, 0) * inward);
}

fn at(ray: Ray, distance: f32) -> vec3f {
    return ray.origin + ray.direction * distance;
}

// Shaders may not rely on infinities.
fn quotient(above: f32, below: f32) -> f32 {
    if abs(below) <= 1e-20 * abs(above) {
        return -FAR;
    }
    return above / below;
}

fn perp_dot(a: vec2f, b: vec2f) -> f32 {
    return a.x * b.y - a.y * b.x;
}

fn reciprocal(direction: vec3f) -> vec3f {
    return 1.0 / select(direction, vec3f(1e-18), abs(direction) < vec3f(1e-18));
}

// Where a ray enters and leaves the box whose corners are at an address.
fn box(address: u32, origin: vec3f, rates: vec3f) -> vec2f {
    let low = (bitcast<vec3f>(words[address].xyz) - origin) * rates;
    let high = (bitcast<vec3f>(words[address + 1].xyz) - origin) * rates;
    let near = min(low, high);
    let far = max(low, high);
    return vec2f(max(near.x, max(near.y, near.z)), min(far.x, min(far.y, far.z)));
}

fn is_sooner(distance: f32) -> bool {
    return distance > after && distance < next.until;
}

fn consider(distance: f32, normal: vec3f) {
    if is_sooner(distance) {
        next = Stretch(normal, distance, false);
    }
}

// Of a·t² + 2·half·t + c.
fn quadratic(a: f32, half: f32, c: f32) -> vec2f {
    let discriminant = half * half - a * c;
    // Through a cone's tip the two roots meet, and rounding can lose them.
    if discriminant < -1e-6 * half * half {
        return vec2f(-FAR);
    }
    let q = -half - select(-1.0, 1.0, half >= 0.0) * sqrt(max(discriminant, 0.0));
    return vec2f(quotient(q, a), quotient(c, q));
}

fn planes(address: u32, ray: Ray) {
    var passage = OPEN;
    for (var plane = 1u; plane <= words[address].x; plane++) {
        passage = narrowed(passage, floats(address + plane), ray);
    }
    if passage.entry.w < passage.exit.w && passage.exit.w > after {
        let inside = passage.entry.w <= after;
        let end = select(passage.entry, passage.exit, inside);
        next = Stretch(end.xyz, end.w, inside);
    }
}

fn wedge_crossings(address: u32, ray: Ray) {
    if floats(address + 1).y < 6.9 {
        let normals = floats(address);
        consider(quotient(-dot(normals.xy, ray.origin.xy), dot(normals.xy, ray.direction.xy)), vec3f(normals.xy, 0));
        consider(quotient(-dot(normals.zw, ray.origin.xy), dot(normals.zw, ray.direction.xy)), vec3f(normals.zw, 0));
    }
}

fn in_wedge(address: u32, point: vec3f) -> bool {
    let width = floats(address + 1).y;
    let behind = vec2f(dot(floats(address).xy, point.xy), dot(floats(address).zw, point.xy)) <= vec2f(0);
    return width > 6.9 || select(any(behind), all(behind), width <= PI);
}

// `edge` has the radius and the height of its two ends; `bend` its slope and its bulge.
fn radius_squared(edge: vec4f, bend: vec2f, z: f32) -> f32 {
    let straight = edge.x + bend.x * (z - edge.y);
    return straight * straight + bend.y * (z - edge.y) * (edge.w - z);
}

fn revolved(address: u32, ray: Ray) {
    let head = words[address];
    let slack = 2e-5 * bitcast<f32>(head.z);
    let sides = address + 3 + 2 * head.x;
    wedge_crossings(address + 1, ray);
    for (var word = address + 3; word < sides; word += 2) {
        let edge = floats(word);
        let bend = floats(word + 1).xy;
        let heights = vec2f(edge.y - slack, edge.w + slack);
        if edge.w - edge.y < 0.1 * slack {
            let distance = quotient(edge.y - ray.origin.z, ray.direction.z);
            if is_sooner(distance) {
                let radius = length(at(ray, distance).xy);
                if radius >= min(edge.x, edge.z) - slack && (head.y > 0 || radius <= max(edge.x, edge.z) + slack) {
                    consider(distance, vec3f(0, 0, 1));
                }
            }
        } else if head.y == 0 {
            let curve = bend.x * bend.x - bend.y;
            let growth = edge.x * bend.x + bend.y * (edge.w - edge.y) / 2 + curve * (ray.origin.z - edge.y);
            let a = dot(ray.direction.xy, ray.direction.xy) - curve * ray.direction.z * ray.direction.z;
            let half = dot(ray.origin.xy, ray.direction.xy) - growth * ray.direction.z;
            let roots = quadratic(a, half, dot(ray.origin.xy, ray.origin.xy) - radius_squared(edge, bend, ray.origin.z));
            for (var root = 0; root < 2; root++) {
                let point = at(ray, roots[root]);
                if point.z >= heights.x && point.z <= heights.y {
                    consider(roots[root], vec3f(point.xy, -growth - curve * roots[root] * ray.direction.z));
                }
            }
        } else {
            for (var number = 0u; number < head.y; number++) {
                let side = floats(sides + number);
                let normal = vec3f(side.xy, -bend.x);
                let distance = quotient(edge.x - bend.x * edge.y - dot(normal, ray.origin), dot(normal, ray.direction));
                let point = at(ray, distance);
                if point.z >= heights.x && point.z <= heights.y && abs(perp_dot(side.xy, point.xy)) <= dot(side.xy, point.xy) * side.z + slack {
                    consider(distance, normal);
                }
            }
        }
    }
    let point = at(ray, (after + next.until) / 2);
    if next.until < FAR && in_wedge(address + 1, point) {
        var radius = select(0.0, length(point.xy), head.y == 0);
        for (var number = 0u; number < head.y; number++) {
            radius = max(radius, dot(floats(sides + number).xy, point.xy));
        }
        for (var word = address + 3; word < sides; word += 2) {
            let edge = floats(word);
            next.inside = next.inside != (edge.y <= point.z && point.z < edge.w && radius_squared(edge, floats(word + 1).xy, point.z) > radius * radius);
        }
    }
}

fn off_middle(point: vec3f, radius: f32) -> f32 {
    return length(vec2f(length(point.xy) - radius, point.z));
}

// The quartic's turning points, found from those of its derivative, part the ray so that each part has one root at most.
fn torus(address: u32, ray: Ray) {
    let sizes = floats(address);
    wedge_crossings(address + 1, ray);
    let speed = length(ray.direction);
    let passing = -dot(ray.origin, ray.direction) / speed;
    let line = Ray(at(ray, passing / speed), ray.direction / speed);
    let reach = 1.001 * (sizes.x + sizes.z);
    let square = sizes.x * sizes.x;
    for (var wall = select(2, 1, sizes.y > 0.0); wall < 3; wall++) {
        let p = 2 * (dot(line.origin, line.origin) + square - sizes[wall] * sizes[wall]) - 4 * square * dot(line.direction.xy, line.direction.xy);
        let q = -8 * square * dot(line.origin.xy, line.direction.xy);
        let bend = min(sqrt(max(-p / 6, 0.0)), reach);
        var ends = vec4f(-reach, -bend, bend, reach);
        var start = -reach;
        for (var part = 0; part < 4; part++) {
            var turn = vec2f(ends[part], ends[min(part + 1, 3)]);
            let starts_falling = (4 * turn.x * turn.x + 2 * p) * turn.x + q < 0.0;
            for (var halving = 0; halving < 18; halving++) {
                let s = (turn.x + turn.y) / 2;
                turn = select(vec2f(turn.x, s), vec2f(s, turn.y), ((4 * s * s + 2 * p) * s + q < 0.0) == starts_falling);
            }
            let starts_inside = off_middle(at(line, start), sizes.x) < sizes[wall];
            if starts_inside != (off_middle(at(line, turn.y), sizes.x) < sizes[wall]) {
                var root = vec2f(start, turn.y);
                for (var halving = 0; halving < 22; halving++) {
                    let s = (root.x + root.y) / 2;
                    root = select(vec2f(root.x, s), vec2f(s, root.y), (off_middle(at(line, s), sizes.x) < sizes[wall]) == starts_inside);
                }
                let point = at(line, root.y);
                consider((passing + root.y) / speed, point - vec3f(normalize(point.xy) * sizes.x, 0));
            }
            start = turn.y;
        }
    }
    if next.until < FAR {
        let point = at(ray, (after + next.until) / 2);
        next.inside = in_wedge(address + 1, point) && off_middle(point, sizes.x) <= sizes.z && off_middle(point, sizes.x) >= sizes.y;
    }
}

// The two ends of a side's edge in a layer.
fn edge_of(address: u32, layer: u32, corner: u32) -> vec4f {
    let count = words[address].y;
    return vec4f(floats(address + 1 + layer * count + corner).xy, floats(address + 1 + layer * count + (corner + 1) % count).xy);
}

fn swept(address: u32, ray: Ray) {
    let head = words[address];
    let slack = 2e-5 * bitcast<f32>(head.z);
    for (var layer = 0u; layer < head.x; layer++) {
        let bottom = floats(address + 1 + layer * head.y).z;
        let height = floats(address + 1 + min(layer + 1, head.x - 1) * head.y).z - bottom;
        consider(quotient(bottom - ray.origin.z, ray.direction.z), vec3f(0, 0, 1));
        for (var corner = 0u; corner < head.y && height > 0.0; corner++) {
            let rates = (edge_of(address, layer + 1, corner) - edge_of(address, layer, corner)) / height;
            let level = edge_of(address, layer, corner) + rates * (ray.origin.z - bottom);
            let along = level.zw - level.xy;
            let turning = (rates.zw - rates.xy) * ray.direction.z;
            let offset = ray.origin.xy - level.xy;
            let drift = ray.direction.xy - rates.xy * ray.direction.z;
            let roots = quadratic(perp_dot(turning, drift), (perp_dot(along, drift) + perp_dot(turning, offset)) / 2, perp_dot(along, offset));
            for (var root = 0; root < 2; root++) {
                if is_sooner(roots[root]) {
                    let edge = along + turning * roots[root];
                    let point = offset + drift * roots[root];
                    let z = at(ray, roots[root]).z - bottom;
                    let reach = slack * length(edge);
                    if z >= -slack && z <= height + slack && dot(point, edge) >= -reach && dot(point, edge) <= dot(edge, edge) + reach {
                        consider(roots[root], vec3f(-edge.y, edge.x, perp_dot(rates.zw - rates.xy, point) - perp_dot(edge, rates.xy)));
                    }
                }
            }
        }
    }
    let point = at(ray, (after + next.until) / 2);
    for (var layer = 0u; layer + 1 < head.x && next.until < FAR; layer++) {
        let bottom = floats(address + 1 + layer * head.y).z;
        let top = floats(address + 1 + (layer + 1) * head.y).z;
        for (var corner = 0u; corner < head.y && bottom <= point.z && point.z < top; corner++) {
            let edge = mix(edge_of(address, layer, corner), edge_of(address, layer + 1, corner), (point.z - bottom) / (top - bottom));
            let is_crossed = (edge.y > point.y) != (edge.w > point.y) && (perp_dot(edge.zw - edge.xy, point.xy - edge.xy) > 0.0) == (edge.w > edge.y);
            next.inside = next.inside != is_crossed;
        }
    }
}

fn facets(address: u32, ray: Ray) {
    let rates = reciprocal(ray.direction);
    for (var cell = address; cell != 0;) {
        let span = box(cell, ray.origin, rates) * vec2f(0.99999, 1.00001);
        let is_met = max(span.x, after) <= min(span.y, next.until);
        let face = words[cell + 1].w;
        cell = select(words[cell].w, cell + 2, is_met && face == 0);
        if is_met && face != 0 {
            let corner = floats(face).xyz;
            let first = floats(face + 1).xyz - corner;
            let second = floats(face + 2).xyz - corner;
            let across = cross(first, second);
            let rate = dot(across, ray.direction);
            let area = cross(corner - ray.origin, ray.direction);
            let shares = vec2f(quotient(dot(area, second), rate), quotient(-dot(area, first), rate));
            let distance = quotient(dot(across, corner - ray.origin), rate);
            if is_sooner(distance) && min(min(shares.x, shares.y), 1 - shares.x - shares.y) >= -2e-4 {
                next = Stretch(across, distance, rate > 0.0);
            }
        }
    }
}

// The stretch of a whole solid that begins at `after`.
fn stretch(solid: u32, ray: Ray) -> Stretch {
    var operands: array<Stretch, 12>;
    var count = 0;
    for (var word = solid + 2; word < solid + 2 + words[solid].w; word++) {
        let step = words[word];
        if step.x == 0 {
            count -= 2;
            let a = operands[count];
            next = operands[count + 1];
            if select(!a.inside, (a.until <= next.until) == a.inside, a.inside == next.inside) {
                next = a;
            }
        } else {
            var inward = mat3x4f(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0);
            if step.w != 0 {
                inward = rows(step.w);
            }
            let inner = through(ray, inward);
            next = OUTSIDE;
            switch step.x {
                case 1: { planes(step.y, inner); }
                case 2: { revolved(step.y, inner); }
                case 3: { torus(step.y, inner); }
                case 4: { swept(step.y, inner); }
                default: { facets(step.y, inner); }
            }
            next.normal = (inward * next.normal).xyz;
        }
        next.inside = next.inside != (step.z != 0);
        operands[count] = next;
        count++;
    }
    return next;
}

// Where a ray first enters a solid between two distances: the normal, and the distance in w, which is FAR if it does
// not. If the range starts inside, that counts only if it `is_capped`, and then there is no normal.
fn enter(solid: u32, ray: Ray, range: vec2f, is_capped: bool) -> vec4f {
    let size = distance(bitcast<vec3f>(words[solid].xyz), bitcast<vec3f>(words[solid + 1].xyz)) / length(ray.direction);
    let span = box(solid, ray.origin, reciprocal(ray.direction)) + vec2f(-1e-3, 1e-3) * size;
    // Starting near the solid keeps digits that a far origin would take.
    let start = max(range.x, span.x);
    let near = Ray(at(ray, start), ray.direction);
    var end = vec4f(select(vec3f(0), ray.direction, start > range.x), 0);
    var counts = is_capped || start > range.x;
    for (var turn = 0; turn < 512 && start + end.w < min(range.y, span.y); turn++) {
        after = end.w + 2e-6 * size;
        let part = stretch(solid, near);
        if part.inside && counts {
            return vec4f(end.xyz, start + end.w);
        }
        counts = !part.inside;
        end = vec4f(part.normal, part.until);
    }
    return vec4f(FAR);
}
