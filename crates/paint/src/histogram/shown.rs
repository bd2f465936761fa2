//! The part of a binned axis that is on show.

use rootscope_model::{Axis, Bins};

use crate::Scale;
use crate::options::Options;
use crate::pad::Pad;

/// As in ROOT, it is always a whole number of bins.
pub(crate) struct Shown {
    pub bins: Bins,
    /// The bins that were asked for, if not all. A log scale may show fewer, but the statistics are of these.
    pub chosen: Option<Bins>,
    pub scale: Scale,
}

impl Shown {
    /// For an axis that runs along the frame's width (`along` 0) or height (1), or up in a box (2).
    pub fn new(pad: &Pad, axis: &Axis, along: usize, keep_bin_at_zero: bool, options: &Options) -> Self {
        let zoom = *pad.zoom().along(along);
        let stored = axis.range.clone().filter(|_| zoom.is_none());
        let chosen = zoom.map(|[low, high]| axis.covering(low, high)).filter(|bins| *bins != axis.inner()).or(stored);
        if options.same {
            let scale = *pad.here.frame.scale(along);
            let (within, own) = (axis.covering(scale.min, scale.max), axis.range.clone().unwrap_or(axis.inner()));
            let first = *within.start().max(own.start());
            return Self { bins: first..=first.max(*within.end().min(own.end())), chosen, scale };
        }
        let span = |bins: Bins| {
            let (mut first, last) = bins.into_inner();
            let mut low = axis.low_edge(first);
            // A log scale starts at the first positive edge, or within a filled bin that starts at zero.
            if pad.here.log[along] && low <= 0.0 {
                first = axis.find(0.0).min(last);
                if keep_bin_at_zero && axis.low_edge(first) == 0.0 || first == last {
                    low = axis.low_edge(first + 1) / 1000.0;
                } else {
                    first += 1;
                    low = axis.low_edge(first);
                }
            }
            (first..=last, [low, axis.low_edge(last + 1)])
        };
        let (bins, range) = span(chosen.clone().unwrap_or(axis.inner()));
        let whole = span(axis.range.clone().unwrap_or(axis.inner())).1;
        Self { bins, chosen, scale: pad.scale(along, whole, options).showing(Some(range)) }
    }
}
