//! Makes live objects of canvases and primitives that were read or copied.

use std::sync::Arc;

use rootscope_model::{self as model, Content, Drawable, Mark, PaveOutline, Theme};

use super::colors::{Colors, bytes, shares};
use super::pad::{self, Pad};
use super::*;

/// What can be drawn again, and nothing more.
#[derive(Clone)]
struct Fixed(Drawable);

impl Native for Fixed {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn portrait(&self) -> Option<Portrait> {
        Some(|c, object| Ok(c.get_at::<Fixed>(object)?.0.clone()))
    }
}

/// As in ROOT, the colours and the palette of a canvas that is read take the place of the session's.
fn take_colors(c: &mut Machine, theme: &Theme) -> Result<()> {
    let colors = c.state::<Colors>();
    let mut colors = colors.borrow_mut();
    for &(number, rgba) in theme.colors.iter().filter(|own| (0..=i16::MAX.into()).contains(&own.0)) {
        if colors.channels(number).is_none_or(|own| bytes(own).iter().zip(rgba).any(|(a, b)| a.abs_diff(b) > 2)) {
            colors.insert(number, "", shares(rgba), true);
        }
    }
    if !theme.palette.is_empty() {
        colors.palette = theme.palette.iter().map(|&rgba| colors.find_or_add(shares(rgba))).collect::<Result<_>>()?;
    }
    Ok(())
}

/// The class that an object within a pad had, as far as the model tells; nothing if it has no live form.
fn class_of(object: &Drawable) -> Option<String> {
    let class = match object {
        Drawable::Histogram(own) => return Some(own.class_name()),
        Drawable::Graph(own) if own.role != model::Role::Plain || own.y_error_kinds.len() > 1 => return None,
        Drawable::Graph(own)
            if [&own.x_errors, &own.y_errors].into_iter().flatten().any(|bars| !bars.bends.is_empty()) =>
        {
            return None;
        }
        Drawable::Graph(own) => match Vec::from_iter([&own.x_errors, &own.y_errors].into_iter().flatten()) {
            bars if bars.is_empty() => "TGraph",
            bars if bars.iter().all(|bars| bars.low == bars.high) => "TGraphErrors",
            _ => "TGraphAsymmErrors",
        },
        Drawable::Function(own) => return Some(format!("TF{}", own.domain.len())),
        Drawable::Stack(_) => "THStack",
        Drawable::MultiGraph(_) => "TMultiGraph",
        Drawable::Pad(own) if own.size.is_some() => "TCanvas",
        Drawable::Pad(_) => "TPad",
        Drawable::Pave(own) => match (&own.content, own.outline) {
            (Content::Palette, _) => "TPaletteAxis",
            (Content::Label(_), _) => "TPaveLabel",
            (Content::Statistics(..), _) => "TPaveStats",
            (Content::Legend(_), _) => "TLegend",
            (_, PaveOutline::Diamond) => "TDiamond",
            (_, PaveOutline::Pile(_)) => "TPavesText",
            _ => "TPaveText",
        },
        _ => return None,
    };
    Some(class.into())
}

/// Gives an empty pad this look, and these contents for its own.
pub(super) fn fill(c: &mut Machine, pad: Ref, mut model: model::Pad) -> Result<()> {
    let layers = std::mem::take(&mut model.layers);
    // The colour 0 would stand for the pad's.
    let fill = &mut model.frame.style.fill;
    if fill.color == model::Color::WHITE && model.background.style.fill.color != fill.color {
        fill.color = model::Color::Exact([255; 4]);
    }
    let mut own = c.edit_at::<Pad>(pad)?;
    (own.model, own.coordinates) = (model, None);
    drop(own);
    for (index, layer) in layers.into_iter().enumerate() {
        let class = class_of(&layer.object);
        // What cannot come alive is still drawn.
        let live = class.and_then(|class| crate::library::revive(c, &class, layer.object.clone()).ok());
        let object = live.map_or_else(|| revive(c, "", layer.object), Ok)?;
        if let Ok(mut inner) = c.edit_at::<Pad>(object) {
            let number = inner.model.name.rsplit_once('_').and_then(|(_, number)| number.parse().ok());
            inner.number = number.unwrap_or(index as i64 + 1);
        }
        c.set_bits(object, c.bits(object)? | CAN_DELETE)?;
        pad::add(c, pad, object, &layer.option)?;
    }
    Ok(())
}

pub(crate) fn revive(c: &mut Machine, _class: &str, object: Drawable) -> Result<Ref> {
    let class = class_of(&object).unwrap_or_default();
    match object {
        Drawable::Pad(model) => {
            let (mut model, mut own) = (Arc::unwrap_or_clone(model), Pad::of(model::Pad::default(), Ref::NULL));
            own.window = model.size.map(|_| canvas::Window::default());
            if let Some(theme) = model.theme.take() {
                take_colors(c, &theme)?;
                own.window.iter_mut().for_each(|window| window.is_grey = theme.grey);
            }
            let pad = c.make(&class, own)?;
            fill(c, pad, model).map(|()| pad)
        }
        Drawable::Primitive(primitive) => figures::make(c, *primitive),
        Drawable::Pave(pave) => {
            let object = paves::make(c, &class, *pave)?;
            c.edit_at::<paves::Boxed>(object)?.was_painted = true;
            Ok(object)
        }
        Drawable::Ruler(ruler) => c.make("TGaxis", ruler::Free::of(model::Ruler { follows: None, ..*ruler })),
        Drawable::Trail(trail) if !matches!(trail.mark, Mark::Text(_)) => points::make_in_space(c, &trail),
        Drawable::Pie(pie) => {
            let object = c.make("TPie", crate::machine::Plain)?;
            pie::fill(c, object, Arc::unwrap_or_clone(pie)).map(|()| object)
        }
        other => c.make("TObject", Fixed(other)),
    }
}
