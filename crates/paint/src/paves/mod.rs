//! Paints paves: the box itself here, and what is in it in the modules below.

mod legend;
mod palette;
mod statistics;
mod text;

pub(crate) use palette::paint as paint_palette;
use rootscope_model::{
    Content, Drawable, Figure, FillStyle, Lines, Pave, PaveOutline, Primitive, Style, Text, TextKind, TextStyle,
};
use rootscope_scene::{Path, Point, Rect};
pub(crate) use statistics::{is_live, of_fit, of_histogram};

use crate::pad::Pad;
use crate::{Piece, curves, fills};

pub(crate) fn paint(pad: &mut Pad, pave: &Pave) {
    let rect = match &pave.content {
        Content::Legend(legend) if let Some(size) = legend.unplaced => legend::find_room(pad, size),
        _ => place(pad, pave),
    };
    if pave.content == Content::Palette || !rect.overlaps(pad.here.rect) || pave.name == "title" && pad.overall.no_title
    {
        return;
    }
    let first = pad.next_item();
    outline(pad, pave, rect);
    match &pave.content {
        Content::Label(label) => text::label(pad, label, pave.text, rect),
        Content::Lines(lines) => text::lines(pad, pave, lines, rect),
        Content::Statistics(_, lines) => {
            let texts = lines
                .items
                .iter()
                .filter_map(|item| if let Figure::Text(text) = &item.figure { Some(text.clone()) } else { None });
            statistics::write(pad, pave, &texts.collect::<Vec<_>>(), rect);
        }
        Content::Legend(legend) => legend::paint(pad, pave, legend, rect),
        Content::Palette => {}
    }
    pad.mark(first, Piece::Box(rect));
}

fn place(pad: &Pad, pave: &Pave) -> Rect {
    let [a, b] = pave.corners.map(|corner| pad.at(corner, pave.in_pad_shares));
    Rect::between(a, b).within(pad.here.rect.grown(2000.0))
}

/// The box with its border and shadow.
fn outline(pad: &mut Pad, pave: &Pave, rect: Rect) {
    let shape = |rect: Rect| match pave.outline {
        PaveOutline::Diamond => {
            Path::around([(0.5, 0.0), (1.0, 0.5), (0.5, 1.0), (0.0, 0.5)].map(|(x, y)| rect.at(x, y)))
        }
        PaveOutline::Rounded(share) => {
            let radius = (if share > 0.0 { share.min(0.5) } else { 0.2 } * rect.height()).min(rect.width() / 2.0);
            let corners = rect.grown(-radius).corners().into_iter().zip([90.0, 0.0, -90.0, -180.0]);
            let round = |(center, start): (Point, f64)| {
                curves::arc([radius; 2], [start + 90.0, start]).step_by(5).map(move |[x, y]| center + Point::new(x, -y))
            };
            Path::around(corners.flat_map(round))
        }
        _ => rect.into(),
    };
    let depth = Point::new(pave.shadow_sides[0], -pave.shadow_sides[1]) * f64::from(pave.border.clamp(0, 100));
    let sheets = if let PaveOutline::Pile(count) = pave.outline { count.clamp(1, 50) } else { 1 };
    for rect in (0..sheets).rev().map(|sheet| rect.moved(depth * (3.0 * f64::from(sheet)))) {
        if pave.border > 1 {
            let shadow = rect.moved(depth);
            let path = match pave.outline {
                PaveOutline::Diamond | PaveOutline::Rounded(_) if fills::is_filled(pave.style.fill) => shape(shadow),
                PaveOutline::Diamond | PaveOutline::Rounded(_) => Path::default(),
                // Only the part that shows, since the box may be clear.
                _ => {
                    let mut path = Path::from(shadow);
                    path.polygon(shadow.within(rect).corners().into_iter().rev());
                    path
                }
            };
            pad.fill_path(path, FillStyle::solid(pave.shadow_color));
        }
        pad.fill_path(shape(rect), pave.style.fill);
        if pave.border > 0 || pave.outline == PaveOutline::Diamond {
            pad.path(shape(rect), pave.style.line);
        }
    }
}

fn lines_of(texts: Vec<String>) -> Lines {
    let style = TextStyle { font: 0, size: 0.0, align: 0, color: rootscope_model::Color::WHITE, angle: 0.0 };
    let line = |text| {
        let figure = Figure::Text(Text { text, at: [0.0; 2], kind: TextKind::Latex, style });
        Primitive { figure, style: Style::PLAIN, in_pad_shares: false }
    };
    Lines { items: texts.into_iter().map(line).collect(), margin: 0.05, heading: String::new() }
}

/// Gives the pad a title, unless it was saved with one.
pub(crate) fn title(pad: &mut Pad, title: &str) {
    let is_title =
        |layer: &rootscope_model::Layer| matches!(&layer.object, Drawable::Pave(pave) if pave.name == "title");
    let theme = pad.here.model.theme.as_deref().unwrap_or(&pad.theme);
    let Some(mut pave) =
        theme.title.clone().filter(|_| !title.is_empty() && !pad.here.model.layers.iter().any(is_title))
    else {
        return;
    };
    let ([x, y], [width, height]) = (pave.corners[0], pave.corners[1]);
    let in_pixels = pave.text.font % 10 == 3;
    let least = if height > 0.0 {
        height
    } else if pave.text.size > 0.0 && !in_pixels {
        1.1 * pave.text.size
    } else {
        0.05
    };
    let natural = pad
        .label(title, TextKind::Latex, if in_pixels { pave.text } else { TextStyle { size: least, ..pave.text } })
        .extent();
    let height = if width > 0.0 { least } else { least.max(1.2 * (natural.height() + 1.0) / pad.here.rect.height()) };
    let width = if width > 0.0 { width } else { (0.02 + natural.width / pad.here.rect.width()).min(0.7) };
    let [across, up] =
        [theme.title_align / 10, theme.title_align % 10].map(|part| f64::from(part.clamp(1, 3) - 1) / 2.0);
    let corner = [x - across * width, y - up * height];
    pave.corners = [corner, [corner[0] + width, corner[1] + height]];
    pave.text.size = if in_pixels { pave.text.size } else { 0.0 };
    pave.content = Content::Lines(lines_of(vec![title.into()]));
    pad.here.title = Some(pave);
}

/// Paints the title that was made for the pad.
pub(crate) fn finish_title(pad: &mut Pad) {
    if let Some(title) = pad.here.title.take() {
        let first = pad.next_item();
        paint(pad, &title);
        pad.mark(first, Piece::Title);
        pad.keep_box(title);
    }
}
