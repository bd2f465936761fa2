// The ray tracer: descends the graph of groups, and shades what it meets. `crates/geometry/src/display/rays.rs` makes
// the same picture on the CPU.

@group(0) @binding(2) var<storage, read_write> pixels: array<u32>;

const LAYERS = 8;

struct Hit {
    normal: vec3f,
    distance: f32,
    color: u32,
}

// A group that is left for one within it: the ray there, the cell to go on with, and the member that was entered.
struct Level {
    ray: Ray,
    cell: u32,
    member: u32,
}

var<private> seed: u32;

fn random() -> f32 {
    seed = (seed ^ (seed >> 16)) * 0x45d9f3bu + 0x9e3779b9u;
    seed = (seed ^ (seed >> 15)) * 0x2c1b3c6du;
    return f32(seed >> 8) / 16777216.0;
}

fn random_direction() -> vec3f {
    let z = 2 * random() - 1;
    let angle = 2 * PI * random();
    return vec3f(vec2f(cos(angle), sin(angle)) * sqrt(1 - z * z), z);
}

// A ray that only asks whether anything `blocks` it passes the more transparent bodies, and stops at the first other.
fn meet(outer: Ray, range: vec2f, is_capped: bool, blocks: bool) -> Hit {
    var hit = Hit(vec3f(0), range.y, 0);
    var levels: array<Level, 24>;
    var depth = 0;
    var ray = outer;
    var rates = reciprocal(ray.direction);
    var cell = words[0].x;
    while cell != 0 || depth > 0 {
        // The tight loop over boxes comes apart from the rest, so that neighbouring rays run it together.
        var member = 0u;
        while cell != 0 && member == 0 {
            let span = box(cell, ray.origin, rates);
            let is_met = max(span.x, range.x) <= min(span.y * 1.000001, hit.distance);
            member = select(0u, words[cell + 1].w, is_met);
            cell = select(words[cell].w, cell + 2, is_met && member == 0);
        }
        if member == 0 {
            if depth > 0 {
                depth--;
                ray = levels[depth].ray;
                cell = levels[depth].cell;
                rates = reciprocal(ray.direction);
            }
            continue;
        }
        let content = words[member + 3];
        let inner = through(ray, rows(member));
        if content.y == 0 {
            levels[depth] = Level(ray, cell, member);
            depth++;
            ray = inner;
            cell = content.x;
            rates = reciprocal(ray.direction);
        } else if !blocks || content.z >= 0x80000000u {
            let entry = enter(content.x, inner, vec2f(range.x, hit.distance), is_capped);
            if entry.w < hit.distance {
                hit = Hit((rows(member) * entry.xyz).xyz, entry.w, content.z);
                if blocks {
                    break;
                }
                for (var level = depth - 1; level >= 0; level--) {
                    hit.normal = (rows(levels[level].member) * hit.normal).xyz;
                }
            }
        }
    }
    return hit;
}

// The first surface that the cut leaves. Its colour is 0 if there is none.
fn see(ray: Ray, range: vec2f, blocks: bool) -> Hit {
    let passage = through_cut(ray);
    let is_crossed = frame.cut.x > 0.0 && passage.entry.w < passage.exit.w;
    let keeps = frame.cut.y > 0.0;
    // The part before the cut, and the part that begins at its cap.
    var cap = vec4f(0, 0, 0, -FAR);
    var end = select(select(FAR, passage.entry.w, is_crossed), -FAR, keeps);
    for (var part = 0; part < 1 + i32(is_crossed); part++) {
        let kept = vec2f(max(cap.w, range.x), min(end, range.y));
        if kept.x < kept.y {
            var hit = meet(ray, kept, cap.w > range.x, blocks);
            if hit.color != 0 {
                let longest = max(abs(hit.normal.x), max(abs(hit.normal.y), abs(hit.normal.z)));
                let normal = select(cap.xyz, normalize(hit.normal / max(longest, 1e-30)), longest > 0.0);
                hit.normal = faceForward(normal, ray.direction, normal);
                return hit;
            }
        }
        cap = select(passage.exit, passage.entry, keeps);
        end = select(FAR, passage.exit.w, keeps);
    }
    return Hit(vec3f(0), -1, 0);
}

fn shade(sight: Ray) -> u32 {
    var color = vec3f(0);
    var passing = 1.0;
    var surface = Hit(vec3f(0), -frame.shade.z, 0);
    var lit = 1.0;
    // Each surface takes three turns: to find it, for its shadow, and for what is round it. Compilers inline every
    // call, so all three go through one.
    for (var turn = 0; turn < 3 * LAYERS && passing >= 0.02; turn++) {
        let task = turn % 3;
        var ray = Ray(at(sight, surface.distance) + surface.normal * frame.shade.z, frame.light.xyz);
        var range = vec2f(0, FAR);
        var is_needed = surface.color >= 0x80000000u;
        if task == 0 {
            ray = sight;
            range.x = surface.distance + frame.shade.z;
            is_needed = true;
        } else if task == 1 {
            ray.direction = normalize(ray.direction + random_direction() * select(0.0, 0.04, frame.size.z > 0.0));
            is_needed = is_needed && frame.shade.x > 0.0 && dot(surface.normal, frame.light.xyz) > 0.0;
        } else {
            ray.direction = normalize(surface.normal + 0.999 * random_direction());
            range.y = frame.shade.y;
            is_needed = is_needed && frame.shade.y > 0.0 && frame.size.z > 0.0;
        }
        var hit = Hit(vec3f(0), -1, 0);
        if is_needed {
            hit = see(ray, range, task != 0);
        }
        if frame.shade.w > 0.0 {
            return bitcast<u32>(hit.distance);
        } else if task == 0 && hit.color == 0 {
            break;
        } else if task == 0 {
            surface = hit;
        } else if task == 1 {
            lit = f32(hit.color == 0);
        } else {
            let own = unpack4x8unorm(surface.color);
            color += own.rgb * brightness(surface.normal, sight.direction, select(0.3, 1.0, hit.color == 0), lit) * own.a * passing;
            passing *= 1 - own.a;
        }
    }
    return pack4x8unorm(vec4f(color + frame.background.rgb * passing, 1));
}

@compute @workgroup_size(8, 8)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) within: vec3u, @builtin(local_invocation_index) index: u32) {
    let tile = u32(frame.size.w) + group.x;
    let across = (u32(frame.size.x) + 7) / 8;
    seed = (tile * 64 + index) * 0x9e3779b1u + u32(frame.size.z) * 0x85ebca6bu;
    let place = vec2f(vec2u(tile % across, tile / across) * 8 + within.xy) + select(vec2f(0.5), vec2f(random(), random()), frame.size.z > 0.0);
    let shares = 2 * place / frame.size.xy - 1;
    let offset = frame.right.xyz * shares.x - frame.up.xyz * shares.y;
    var sight = Ray(frame.eye.xyz, normalize(frame.forward.xyz + offset));
    if frame.eye.w > 0.0 {
        sight = Ray(frame.eye.xyz + offset, frame.forward.xyz);
    }
    pixels[group.x * 64 + index] = shade(sight);
}
