// Faces, veils, lines and points. Colours arrive as egui has them: sRGB, premultiplied.

#import bevy_pbr::mesh_view_bindings::view

struct Ink {
    scene_from_local: mat4x4<f32>,
    for_normals: mat4x4<f32>,
    clip: vec4<f32>,
    colour: vec4<f32>,
    opacity: f32,
    lighting: f32,
    pixel_ratio: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> ink: Ink;

const FROM_LOOK: vec4<f32> = vec4(64.0, 254.0, 0.0, 128.0) / 255.0;

fn unmultiplied(colour: vec4<f32>) -> vec4<f32> {
    return vec4(colour.rgb / max(colour.a, 0.001), colour.a);
}

fn own_colour(colour: vec4<f32>) -> vec4<f32> {
    return unmultiplied(select(colour, ink.colour, distance(colour, FROM_LOOK) < 0.002));
}

fn to_linear(colour: vec3<f32>) -> vec3<f32> {
    return select(pow((colour + 0.055) / 1.055, vec3(2.4)), colour / 12.92, colour <= vec3(0.04045));
}

fn in_scene(point: vec3<f32>) -> vec3<f32> {
    return (ink.scene_from_local * vec4(point, 1.0)).xyz;
}

fn toward_eye(point: vec3<f32>) -> vec3<f32> {
    let is_parallel = view.clip_from_view[3].w == 1.0;
    return select(normalize(view.world_position - point), view.world_from_view[2].xyz, is_parallel);
}

// Where a point falls once it has come some pixels' worth nearer, to win against the face that it lies on.
fn lifted(point: vec3<f32>, pixels: f32) -> vec4<f32> {
    let depth = (view.clip_from_world * vec4(point, 1.0)).w;
    let pixel = 2.0 * abs(depth) / (view.clip_from_view[1].y * view.viewport.w);
    return view.clip_from_world * vec4(point + toward_eye(point) * pixel * pixels, 1.0);
}

#ifdef TRIANGLES

struct Spot {
    @builtin(position) position: vec4<f32>,
    @location(0) colour: vec4<f32>,
    @location(1) normal: vec3<f32>,
    @location(2) height: f32,
}

@vertex
fn vertex(@location(0) position: vec3<f32>, @location(1) normal: vec3<f32>, @location(2) colour: vec4<f32>) -> Spot {
    let point = in_scene(position);
    var out: Spot;
#ifdef FACES
    out.position = view.clip_from_world * vec4(point, 1.0);
#else
    out.position = lifted(point, 0.5);
#endif
    out.colour = own_colour(colour);
    out.normal = (view.view_from_world * ink.for_normals * vec4(normal, 0.0)).xyz;
    out.height = dot(ink.clip, vec4(point, 1.0));
    return out;
}

@fragment
fn fragment(in: Spot, @builtin(front_facing) is_front: bool) -> @location(0) vec4<f32> {
    if in.height > 0.0 {
        discard;
    }
#ifdef FACES
    // The light rides with the viewer, up and to the left, so the three sides of a box always differ.
    let is_mirrored = determinant(ink.for_normals) < 0.0;
    let normal = normalize(in.normal) * select(-1.0, 1.0, is_front != is_mirrored);
    let diffuse = 0.71 + 0.31 * dot(normal, vec3(-0.35, 0.65, 0.675));
    let gleam = 0.07 * pow(max(dot(normal, vec3(-0.3, 0.0, 0.954)), 0.0), 8.0);
    let is_lit = ink.lighting > 0.5 && length(in.normal) > 0.0;
    return vec4(to_linear(in.colour.rgb * select(1.0, diffuse + gleam, is_lit)), 1.0);
#else
    return vec4(to_linear(in.colour.rgb), in.colour.a * ink.opacity);
#endif
}

#else

struct Corner {
    @location(0) start: vec3<f32>,
    @location(1) end: vec3<f32>,
    @location(2) colour: vec4<f32>,
    @location(3) style: vec4<u32>,
    @location(4) facet: vec4<f32>,
    @location(5) other_facet: vec4<f32>,
}

struct Spot {
    @builtin(position) position: vec4<f32>,
    // In pixels: along the line from its start, and across it.
    @location(0) offset: vec2<f32>,
    @location(1) @interpolate(flat) colour: vec4<f32>,
    // The length, half the width, the pattern, and whether this is a point.
    @location(2) @interpolate(flat) shape: vec4<f32>,
    // The axis of the screen that the line mostly runs along.
    @location(3) @interpolate(flat) course: vec2<f32>,
}

// The share of a line, from and to, in which a quantity that has these values at its ends is not positive.
fn kept(at_start: f32, at_end: f32) -> vec2<f32> {
    if at_start > 0.0 && at_end > 0.0 {
        return vec2(1.0, 0.0);
    }
    let crossing = at_start / (at_start - at_end);
    return vec2(select(0.0, crossing, at_start > 0.0), select(1.0, crossing, at_end > 0.0));
}

@vertex
fn vertex(in: Corner) -> Spot {
    var out: Spot;
    out.position = vec4(0.0, 0.0, -1.0, 1.0);
    let start = in_scene(in.start);
    let end = in_scene(in.end);
    let sight = (vec4(toward_eye(start), 0.0) * ink.for_normals).xyz;
    if in.facet.w > 0.5 && (dot(in.facet.xyz, sight) > 0.0) == (dot(in.other_facet.xyz, sight) > 0.0) {
        return out;
    }

    var half_width = f32(in.style.y) / 16.0 * ink.pixel_ratio;
    var pattern = f32(in.style.z);
    let lift = 1.0 + half_width * f32(1u + 2u * in.style.w);
    let whole_start = lifted(start, lift);
    let whole_end = lifted(end, lift);
    let below = kept(dot(ink.clip, vec4(start, 1.0)), dot(ink.clip, vec4(end, 1.0)));
    let ahead = kept(whole_start.z - whole_start.w, whole_end.z - whole_end.w);
    let share = vec2(max(below.x, ahead.x), min(below.y, ahead.y));
    if share.x > share.y {
        return out;
    }
#ifdef HIDDEN
    let colour = unmultiplied(ink.colour);
    if in.style.w == 0u {
        half_width *= 0.75;
        pattern = max(pattern, 1.0);
    }
#else
    let colour = own_colour(in.colour);
#endif

    let a = mix(whole_start, whole_end, share.x);
    let b = mix(whole_start, whole_end, share.y);
    let half_screen = view.viewport.zw / 2.0;
    let run = (b.xy / b.w - a.xy / a.w) * half_screen;
    let span = length(run);
    let along = select(vec2(1.0, 0.0), run / span, span > 0.001);
    let reach = half_width + 0.75;
    let is_end = in.style.x >= 2u;
    out.offset = vec2(select(-reach, span + reach, is_end), select(-reach, reach, in.style.x % 2u == 1u));
    let spread = along * out.offset.x + vec2(-along.y, along.x) * out.offset.y;
    out.position = vec4(a.xy / a.w + spread / half_screen, select(a.z / a.w, b.z / b.w, is_end), 1.0);
    out.colour = vec4(to_linear(colour.rgb), colour.a * ink.opacity);
    out.course = select(vec2(0.0, 1.0), vec2(1.0, 0.0), abs(along.x) > abs(along.y));
    out.shape = vec4(span, half_width, pattern, f32(in.style.w));
    return out;
}

@fragment
fn fragment(in: Spot) -> @location(0) vec4<f32> {
    let span = in.shape.x;
    let radius = in.shape.y;
    let pattern = in.shape.z;
    // How far outside the stroke this pixel is.
    var outside = length(vec2(in.offset.x - clamp(in.offset.x, 0.0, span), in.offset.y)) - radius;
    if pattern > 0.5 && in.shape.w > 0.5 {
        let from_diagonal = abs(abs(in.offset.x) - abs(in.offset.y)) * 0.707;
        outside = max(outside, select(-outside - 0.4 * radius, from_diagonal - 0.2 * radius, pattern > 1.5));
    } else if pattern > 0.5 {
        // The dashes are stretched so that the line starts and ends with one.
        let nominal = select(vec2(9.0, 3.5), vec2(5.0, 3.2), pattern > 1.5) * ink.pixel_ratio;
        let gap = nominal.y;
        let period = (span + gap) / max(round((span + gap) / nominal.x), 1.0);
        var from_gap = abs(fract((in.offset.x + gap / 2.0) / period + 0.5) - 0.5) * period;
        // A line too short for two dashes is taken for a chord of a curve, and the screen lends it the pattern.
        if span < 1.5 * nominal.x {
            from_gap = abs(fract(dot(in.position.xy, in.course) / (0.85 * nominal.x)) - 0.5) * nominal.x;
        }
        outside = max(outside, gap / 2.0 - from_gap);
    }
    return vec4(in.colour.rgb, in.colour.a * saturate(0.5 - outside));
}

#endif
