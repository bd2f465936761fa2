//! The title and the statistics box.

use rootscope_model::{Histogram, Moments};
use rootscope_scene::{Anchor, Path, Point, Shape, Stroke};

use crate::colors::{BLACK, WHITE};
use crate::number::{general, typeset};
use crate::pad::{Pad, label, measured};

const FONT: i32 = 42;

pub(crate) fn title(pad: &mut Pad, text: &str) {
    const HEIGHT: f64 = 0.055;
    let (width, height) = (pad.scene.width, pad.scene.height);
    let natural = measured(text, FONT, pad.nominal_size(FONT, HEIGHT));
    let box_height = HEIGHT.max(1.2 * (natural.ascent + natural.descent + 1.0) / height);
    let box_width = (natural.width + 0.02 * width).min(0.7 * width);
    let size = pad.nominal_size(FONT, 0.85 * box_height);
    let size = size * (0.92 * box_width / measured(text, FONT, size).width).min(1.0);
    let center = pad.rect([0.0, 1.0], [0.995 - box_height, 0.995]).center();
    label(text, FONT, size).place(&mut pad.scene, center, Anchor::CENTER, 0.0, BLACK);
}

pub(crate) fn statistics(pad: &mut Pad, histogram: &Histogram, moments: &Moments) {
    let entries = general(histogram.entries.round(), 7);
    let number = |value| typeset(&general(value, 4));
    let mut rows = vec![("Entries", entries)];
    let (mean, std_dev) = (|axis| number(moments.mean(axis)), |axis| number(moments.std_dev(axis)));
    rows.extend(match (histogram.dimensions, &histogram.profile) {
        (1, None) => vec![("Mean", mean(0)), ("Std Dev   ", std_dev(0))],
        (1, Some(_)) => {
            vec![("Mean", mean(0)), ("Mean y", mean(1)), ("Std Dev   ", std_dev(0)), ("Std Dev y ", std_dev(1))]
        }
        _ => vec![("Mean x", mean(0)), ("Mean y", mean(1)), ("Std Dev x ", std_dev(0)), ("Std Dev y ", std_dev(1))],
    });

    const LINE: f64 = 0.04;
    let rect = pad.rect([0.78, 0.98], [0.935 - LINE * (rows.len() + 1) as f64, 0.935]);
    let (line, margin) = (LINE * pad.scene.height, 0.05 * rect.width());
    let mut path = Path::from(rect);
    path.line(Point::new(rect.left, rect.top + line), Point::new(rect.right, rect.top + line));
    pad.scene.add(Shape { path, fill: Some(WHITE), stroke: Some(Stroke::thin(BLACK)), crisp: true });

    // Text shrinks until it fits. ROOT counts the spaces that pad its columns, so they are counted here too.
    let natural = pad.nominal_size(FONT, 0.92 * LINE);
    let fitted = |width: f64| natural * (0.98 * rect.width() / width).min(1.0);
    let width = |text: &str| measured(text, FONT, natural).width;
    let names = rows.iter().map(|(name, _)| width(name)).fold(0.0, f64::max);
    let values = rows.iter().map(|(_, value)| width(&format!(" {value:>6}"))).fold(0.0, f64::max);
    let size = fitted(names + values + 2.0 * margin);

    let heading = label(&histogram.name, FONT, fitted(width(&histogram.name)));
    heading.place(&mut pad.scene, Point::new(rect.center().x, rect.top + line / 2.0), Anchor::CENTER, 0.0, BLACK);
    for (index, (name, value)) in rows.iter().enumerate() {
        let baseline = rect.top + (index as f64 + 1.5) * line + 0.33 * size;
        for (text, x, along) in [(name.trim_end(), rect.left + margin, 0.0), (value, rect.right - margin, 1.0)] {
            label(text, FONT, size).place(&mut pad.scene, Point::new(x, baseline), Anchor::baseline(along), 0.0, BLACK);
        }
    }
}
