//! Histograms and functions of three variables.

use std::ops::Range;
use std::sync::Arc;

use rootscope_model::{Drawable, Function, Histogram, Style};
use rootscope_scene::{Mesh, Point};

use super::builder::{Builder, blank_bands, even_bands, lit_bands};
use super::cage::{Cage, Fit};
use super::iso::Lattice;
use super::view::Space;
use crate::histogram::{Extremes, Levels, Shown, paint_attached};
use crate::options::{Options, Volume};
use crate::pad::Pad;
use crate::plotted::{Picks, Slicing, Source};
use crate::warp::Warp;
use crate::{Scale, paves};

/// Bins are grouped until there are no more than this along an axis: for boxes, for an iso-surface, and in a slice.
const MOST_GROUPS: [usize; 3] = [50, 100, 400];
/// On more boxes than this, lines would cover the colours.
const MOST_OUTLINED: usize = 20_000;
const MOST_DOTS: f64 = 100_000.0;

/// Groups of bins, each with the one that is furthest from zero. x runs fastest.
struct Groups {
    /// The shares at which each starts and ends.
    spans: [Vec<[f64; 2]>; 3],
    values: Vec<f64>,
    cells: Vec<u32>,
}

impl Groups {
    fn new(space: &Space, histogram: &Histogram, bins: &[Range<usize>; 3], most: usize) -> Self {
        let groups = bins.clone().map(|bins| {
            let size = bins.len().div_ceil(most).max(1);
            bins.clone().step_by(size).map(|start| start..bins.end.min(start + size)).collect::<Vec<_>>()
        });
        let spans = [0, 1, 2].map(|axis| {
            let share = |bin| space.scales[axis].pixel(histogram.axes[axis].low_edge(bin)).clamp(0.0, 1.0);
            groups[axis].iter().map(|group| [share(group.start), share(group.end)]).collect()
        });
        let (mut values, mut cells) = (Vec::new(), Vec::new());
        for (zs, ys) in groups[2].iter().flat_map(|zs| groups[1].iter().map(move |ys| (zs, ys))) {
            for xs in &groups[0] {
                let mut strongest = (f64::NAN, 0);
                each_cell(histogram, &[xs.clone(), ys.clone(), zs.clone()], &mut |cell, value| {
                    if value.is_finite() && (strongest.0.is_nan() || value.abs() > strongest.0.abs()) {
                        strongest = (value, cell as u32);
                    }
                });
                values.push(strongest.0);
                cells.push(strongest.1);
            }
        }
        Self { spans, values, cells }
    }

    fn bounds(&self, index: usize) -> [[f64; 2]; 3] {
        let (columns, rows) = (self.spans[0].len(), self.spans[1].len());
        [self.spans[0][index % columns], self.spans[1][index / columns % rows], self.spans[2][index / columns / rows]]
    }
}

#[inline(never)]
fn each_cell(histogram: &Histogram, [xs, ys, zs]: &[Range<usize>; 3], visit: &mut dyn FnMut(usize, f64)) {
    for z in zs.clone() {
        for start in ys.clone().map(|y| histogram.cell([0, y, z])) {
            (start + xs.start..start + xs.end).for_each(|cell| visit(cell, histogram.value(cell)));
        }
    }
}

pub(super) fn paint(pad: &mut Pad, histogram: &Histogram, style: Style, options: &Options) -> super::Painted {
    let shown = [0, 1, 2].map(|along| Shown::new(pad, &histogram.axes[along], along, false, &Options::default()));
    let is_bare = histogram.entries == 0.0 && options.volume.is_none() && histogram.sums.iter().all(|&sum| sum == 0.0);
    let fit = if is_bare { Fit::Loose { ruled: false } } else { Fit::Framed };
    let cage =
        Cage::open(pad, shown.each_ref().map(|shown| shown.scale), histogram.axes.each_ref().map(Some), fit, options);
    let space = cage.space;
    let mut bins = [0, 1, 2].map(|axis| {
        let within = histogram.axes[axis].covering(space.scales[axis].min, space.scales[axis].max);
        *within.start()..within.end() + 1
    });
    let (mut extremes, mut sum, mut counts) = (Extremes::NONE, 0.0, [0; 3]);
    each_cell(histogram, &bins, &mut |_, value| {
        counts[if value.is_finite() { usize::from(value < 0.0) } else { 2 }] += 1;
        if value.is_finite() {
            (extremes, sum) = (extremes.with(value), sum + value);
        }
    });
    pad.note_unplaced(counts[2], "bins that are not finite");
    let lowest = if options.log_colors { extremes.lowest_positive } else { extremes.lowest };
    let range = [histogram.minimum.unwrap_or(lowest), histogram.maximum.unwrap_or(extremes.highest)];
    let scale = Scale::new(if range[0] <= range[1] { range } else { [0.0, 1.0] }, options.log_colors, [0.0, 1.0]);
    let levels = Levels::on(pad, scale, histogram.level_count.unwrap_or(pad.theme.contours), &histogram.levels);

    // What lies between a slice and the eye is left out.
    let slice = pad.zoom().slice.filter(|_| cage.is_new()).map(|[axis, at]| {
        let axis = (axis as usize).min(2);
        (axis, histogram.axes[axis].find(at).clamp(bins[axis].start, bins[axis].end - 1))
    });
    if let Some(region) = pad.here.region.filter(|_| cage.is_new() && !is_bare) {
        pad.regions[region].slicing = Some(Slicing { axes: histogram.axes.clone().into(), bins: bins.clone(), slice });
    }
    let mut in_slice = bins.clone();
    if let Some((axis, bin)) = slice {
        in_slice[axis] = bin..bin + 1;
        bins[axis] = if space.near_ends()[axis] == 1 { bins[axis].start..bin } else { bin + 1..bins[axis].end };
    }
    let volume = options.volume.unwrap_or(Volume::Boxes(2));
    let most = MOST_GROUPS[usize::from(matches!(volume, Volume::Iso(_)))];
    if volume != Volume::Dots && bins.iter().any(|bins| bins.len() > most) {
        pad.note(format!("Beyond {most} bins along an axis, each group shows its largest. Zoom in to see all."));
    }
    let mut picks = Picks::default();
    let [x, y, z] = space.near_ends().map(|end| end as f64);
    let mut meshes = match volume {
        _ if options.only_axes => Vec::new(),
        Volume::Dots => {
            pad.note_unplaced(counts[1], "negative bins, as dots");
            picks.points = dots(&space, histogram, &bins);
            pad.markers(picks.points.iter().map(|dot| dot.0), style.marker, space.rect);
            Vec::new()
        }
        Volume::Boxes(kind) => {
            if counts[1] > 0 && kind != 2 {
                pad.note("Negative bins have boxes as large as their size; box2 tells them apart.");
            }
            pad.meshes([x, y, z], &mut |pad| {
                vec![boxes(pad, &cage, &Groups::new(&space, histogram, &bins, most), kind, style, &levels)]
            })
        }
        Volume::Iso(level) => {
            let level = level.unwrap_or(sum / (counts[0] + counts[1]) as f64);
            let meshes = pad.meshes([space.angles[0], space.angles[1], 0.0], &mut |pad| {
                let Groups { spans, values, cells } = &Groups::new(&space, histogram, &bins, most);
                let nodes = &spans.each_ref().map(|spans| spans.iter().map(|[low, high]| (low + high) / 2.0).collect());
                let mut builder = Builder::new(pad, &space, lit_bands(pad, style.fill.color), None);
                Lattice { nodes, values, tags: cells }.surface(&mut builder, &space, level);
                vec![builder.mesh]
            });
            if meshes[0].faces.is_empty() && slice.is_none() {
                pad.note(format!(
                    "The contents do not cross {} between the centres of bins.",
                    crate::number::general(level, 4)
                ));
            }
            meshes
        }
    };
    if let Some((axis, _)) = slice {
        let plane = pad.meshes([0.0; 3], &mut |pad| {
            plane(pad, &space, &Groups::new(&space, histogram, &in_slice, MOST_GROUPS[2]), axis, &levels)
        });
        meshes.extend(plane);
    }
    picks.solid = Some((pad.solid(&space, &meshes), Picks::ANY_MESH));
    let (functions, others): (Vec<_>, Vec<_>) =
        histogram.attached.iter().cloned().partition(|layer| matches!(layer.object, Drawable::Function(_)));
    if !functions.is_empty() && !options.no_functions {
        pad.leave_out("the fitted function, which has a value everywhere in the box");
    }
    paint_attached(pad, &others, options);
    cage.close(pad);
    if options.palette && volume == Volume::Boxes(2) || slice.is_some() {
        super::points::paint_palette(pad, &levels, "", &histogram.attached);
    }
    (shown.map(|shown| shown.chosen), vec![picks])
}

/// As many as a bin has entries, or in proportion if that is too many or the contents are small.
fn dots(space: &Space, histogram: &Histogram, bins: &[Range<usize>; 3]) -> Vec<(Point, u32)> {
    let (mut total, mut highest) = (0.0, 0f64);
    let size = |value: f64| if value.is_finite() { value.max(0.0) } else { 0.0 };
    each_cell(histogram, bins, &mut |_, value| (total, highest) = (total + size(value), highest.max(size(value))));
    let per_unit = (if highest < 1.0 { 100.0 / highest } else { 1.0 }).min(MOST_DOTS / total);
    let (mut random, mut dots) = (fastrand::Rng::with_seed(1), Vec::new());
    each_cell(histogram, bins, &mut |cell, value| {
        let wanted = size(value) * per_unit;
        let count = if wanted > 0.0 { (wanted + random.f64()).min(MOST_DOTS) as usize } else { 0 };
        for _ in 0..count {
            let bins = histogram.bins_of(cell);
            let at = [0, 1, 2].map(|axis| {
                histogram.axes[axis].low_edge(bins[axis]) + random.f64() * histogram.axes[axis].width(bins[axis])
            });
            dots.push((space.point(space.shares(at).map(|share| share.clamp(0.0, 1.0))), cell as u32));
        }
    });
    dots
}

/// The corners of a box's face across an axis, at a share of that axis.
fn face(builder: &mut Builder, bounds: [[f64; 2]; 3], axis: usize, at: f64, shade: f32, tag: u32) {
    let corners = [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(first, second)| {
        let (mut shares, others) = ([at; 3], [(axis + 1) % 3, (axis + 2) % 3]);
        (shares[others[0]], shares[others[1]]) = (bounds[others[0]][first], bounds[others[1]][second]);
        builder.corner(shares, shade, tag)
    });
    builder.polygon(&corners, 0b1111);
}

/// A box's volume is in proportion to its bin's content.
fn boxes(pad: &Pad, cage: &Cage, groups: &Groups, kind: u32, style: Style, levels: &Levels) -> Mesh {
    let (scale, fill) = (levels.scale, style.fill.color);
    let (least, most) =
        (if scale.min > 0.0 && !scale.log { scale.min } else { 0.0 }, scale.max.abs().max(scale.min.abs()));
    let filled = || groups.values.iter().enumerate().filter(|(_, value)| value.abs() > 0.0 && **value >= scale.min);
    let [light, dark] = pad.colors.shades(fill);
    let bands = match kind {
        0 => blank_bands(pad, !cage.is_new()),
        2 => even_bands(&levels.colors),
        _ => even_bands(&[dark, fill, light].map(|color| pad.rgba(color))),
    };
    let is_outlined = kind == 0 || kind != 3 && filled().count() <= MOST_OUTLINED;
    let (mut builder, near) =
        (Builder::new(pad, &cage.space, bands, is_outlined.then_some(style.line)), cage.space.near_ends());
    for (index, &value) in filled() {
        // The smallest content keeps a box, unless it is the only one.
        let size = ((value.abs() - 0.99 * least) / (most - 0.99 * least)).min(1.0).cbrt();
        let bounds =
            groups.bounds(index).map(|[low, high]| [-size, size].map(|side| (low + high + side * (high - low)) / 2.0));
        for axis in 0..3 {
            let band = match kind {
                0 => 0,
                2 => levels.starts.partition_point(|&start| start <= value).saturating_sub(1),
                _ => axis,
            };
            let shade = builder.shade_of(band);
            face(&mut builder, bounds, axis, bounds[axis][near[axis]], shade, groups.cells[index]);
        }
    }
    builder.mesh
}

/// The bins of a slice in their colours, and a line round them.
fn plane(pad: &Pad, space: &Space, groups: &Groups, axis: usize, levels: &Levels) -> Vec<Mesh> {
    let colors: Vec<_> = [blank_bands(pad, false)[0].1].into_iter().chain(levels.colors.iter().copied()).collect();
    let (mut cells, at) =
        (Builder::new(pad, space, even_bands(&colors), None), groups.spans[axis][0].iter().sum::<f64>() / 2.0);
    for (index, &value) in groups.values.iter().enumerate().filter(|(_, value)| !value.is_nan()) {
        let shade =
            cells.shade_of(if value == 0.0 { 0 } else { levels.starts.partition_point(|&start| start <= value) });
        face(&mut cells, groups.bounds(index), axis, at, shade, groups.cells[index]);
    }
    let mut rim = Builder::new(pad, space, Vec::new(), Some(Style::PLAIN.line));
    face(&mut rim, [[0.0, 1.0]; 3], axis, at, 0.0, 0);
    rim.mesh.faces.clear();
    vec![cells.mesh, rim.mesh]
}

/// The surface on which a function is zero.
pub(super) fn paint_function(pad: &mut Pad, function: &Arc<Function>, style: Style, options: &Options) {
    let scales = pad.scales([0, 1, 2].map(|axis| function.domain[axis].0));
    let cage = Cage::open(pad, scales, function.framing.axes.each_ref().map(Some), Fit::Loose { ruled: true }, options);
    let space = cage.space;
    let nodes = &[0, 1, 2].map(|axis| {
        let (ends, steps) = function.domain[axis];
        let [low, high] = ends.map(|end| space.scales[axis].pixel(end).clamp(0.0, 1.0));
        (0..=steps).map(|step| low + (high - low) * step as f64 / steps as f64).collect::<Vec<_>>()
    });
    let (mut columns, mut run) = ([const { Vec::new() }; 3], 1);
    for (axis, column) in columns.iter_mut().enumerate() {
        let once = nodes[axis].iter().flat_map(|&share| std::iter::repeat_n(space.scales[axis].value(share), run));
        *column = once.collect::<Vec<_>>().repeat(nodes[axis + 1..].iter().map(Vec::len).product());
        run *= nodes[axis].len();
    }
    let values = function.values(&columns.each_ref().map(Vec::as_slice));
    let is_lit = options.volume.is_some();
    let bands = if is_lit { lit_bands(pad, style.fill.color) } else { even_bands(&[pad.rgba(style.fill.color)]) };
    let mut builder =
        Builder::new(pad, &space, bands, (!is_lit).then_some(rootscope_model::LineStyle { width: 1, ..style.line }));
    Lattice { nodes, values: &values, tags: &(0..run as u32).collect::<Vec<_>>() }.surface(&mut builder, &space, 0.0);
    if builder.mesh.faces.is_empty() {
        pad.note(format!("The function \"{}\" is drawn where it is 0, and it does not cross 0 here.", function.name));
    }
    let solid = pad.solid(&space, &[builder.mesh.into()]);
    cage.close(pad);
    if cage.is_new() {
        paves::title(pad, &function.framing.title);
    }
    pad.here.picks = Picks { solid: Some((solid, 0)), points: Vec::new() };
    pad.record(Source::Lattice(function.clone(), Arc::new(columns), values.into()), Warp::None);
}
