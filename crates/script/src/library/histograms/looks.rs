//! Drawing a histogram, how it looks, and what is drawn with it.

use rootscope_model::{Axis, Framing, Layer, Style};

use super::*;

/// What ROOT gives a minimum or a maximum that is not set.
const UNSET: f64 = -1111.0;

pub(crate) fn unset(limit: Option<f64>) -> f64 {
    limit.unwrap_or(UNSET)
}

pub(crate) fn limit(value: f64) -> Option<f64> {
    (value != UNSET).then_some(value)
}

impl Native for Booked {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.model.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.model.title)
    }

    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.model.style)
    }

    fn axis(&mut self, which: usize) -> Option<&mut Axis> {
        self.model.axes.get_mut(which)
    }

    fn numbers(&mut self, _: u32) -> Option<&mut [f64]> {
        Some(&mut self.shares)
    }

    fn portrait(&self) -> Option<Portrait> {
        Some(|c, object| Ok(Drawable::Histogram(pictured(c, object)?.into())))
    }
}

/// A histogram as it is drawn and written.
pub(super) fn pictured(c: &mut Machine, object: Ref) -> Result<Histogram> {
    let (list, bits, mut own) = (functions_of(c, object)?, c.bits(object)?, outer(c, object)?.clone());
    own.settle();
    for axis in own.model.axes.iter_mut().filter(|axis| axis.binning.min >= axis.binning.max) {
        axis.binning.max = axis.binning.min + 1.0;
    }
    own.model.show_statistics &= bits >> 9 & 1 == 0;
    own.model.show_title &= bits >> 17 & 1 == 0;
    Ok(Histogram { attached: layers(c, list)?, ..own.model })
}

/// What is drawn of the objects in a list.
pub(crate) fn layers(c: &mut Machine, list: Ref) -> Result<Vec<Layer>> {
    /// The lists that are being drawn, since one may hold its own owner.
    #[derive(Default)]
    struct Open(Vec<Ref>);
    let open = c.state::<Open>();
    if open.borrow().0.contains(&list) || open.borrow().0.len() > 16 {
        return Ok(Vec::new());
    }
    open.borrow_mut().0.push(list);
    let layers = graphics::layers(c, list);
    open.borrow_mut().0.pop();
    layers
}

/// Makes objects of what was read with a histogram or a graph, and gives that.
pub(crate) fn attach(c: &mut Machine, object: Ref, attached: Vec<Layer>) -> Result<Ref> {
    for layer in attached {
        let class = match &layer.object {
            Drawable::Function(function) => format!("TF{}", function.domain.len()),
            Drawable::Histogram(histogram) => histogram.class_name(),
            _ => String::new(),
        };
        let list = functions_of(c, object)?;
        match crate::library::revive(c, &class, layer.object) {
            Ok(made) => collections::push(c, list, made, &layer.option)?,
            Err(error) => c.warn(&format!(
                "Warning: {} is left without something that is drawn with it. {error}",
                objects::name_of(c, object)?
            )),
        }
    }
    Ok(object)
}

pub(crate) fn copy_functions(c: &mut Machine, to: Ref, from: Ref) -> Result<()> {
    let Some(theirs) = c.existing_part(from, 0)? else { return Ok(()) };
    for (object, option) in collections::items(c, theirs)? {
        let is_plot = ["TH1", "TGraph", "TGraph2D"].iter().any(|class| c.inherits(object, class));
        let (list, copy) = (functions_of(c, to)?, if is_plot { object } else { c.duplicate(object)? });
        collections::push(c, list, copy, &option)?;
    }
    Ok(())
}

/// Gives the axes the titles that follow the first after semicolons, and returns the first.
pub(crate) fn set_titles(axes: &mut [Axis; 3], title: &str) -> String {
    let (titled, count) = (Framing::titled(title), title.matches(';').count() - title.matches("#;").count());
    axes.iter_mut().zip(titled.axes).take(count).for_each(|(own, axis)| own.title = axis.title);
    titled.title
}

/// Whether the current pad has neither contents nor a range of its own.
fn is_pad_blank(c: &mut Machine) -> Result<bool> {
    let pad = c.global("gPad")?;
    Ok(match graphics::drawn(c)?.is_empty() && c.is_alive(pad) {
        true => matches!(c.portrait(pad)?, Some(Drawable::Pad(own)) if own.range == [[0.0; 2], [1.0; 2]]),
        false => !c.is_alive(pad),
    })
}

/// Draws what has axes of its own: it replaces what is in the pad, unless its option says "same".
pub(crate) fn draw(c: &mut Machine, object: Ref, option: &str) -> Result<()> {
    let mut option = option.to_owned();
    for name in rootscope_paint::cut_names(&option) {
        graphs::cut_named(c, &name)?;
    }
    if option.to_lowercase().contains("list") && c.inherits(object, "TH2") {
        let mut map = booked(c, object)?.clone();
        map.model.level_count.get_or_insert(graphics::setting(c, "NumberContours")? as usize);
        graphs::publish_contours(c, &map.model, map.levels())?;
    }
    match option.to_ascii_lowercase().find("same") {
        Some(at) if is_pad_blank(c)? => {
            let length = if option.as_bytes().get(at + 4).is_some_and(|next| b"sS0".contains(next)) { 5 } else { 4 };
            option.replace_range(at..at + length, "");
        }
        Some(_) => {}
        None => graphics::clear(c)?,
    }
    graphics::append(c, object, &option)
}

/// Draws a copy that is in no directory.
fn draw_copy(c: &mut Machine, ending: &str, option: &str) -> Result<Ref> {
    let copy = c.duplicate(c.this())?;
    outer(c, copy)?.model.name += ending;
    files::move_to(c, copy, Ref::NULL)?;
    // With kCanDelete, the pad deletes it when it is cleared.
    c.set_bits(copy, c.bits(copy)? | 1)?;
    draw(c, copy, option).map(|()| copy)
}

/// The arguments are a value, and the letters of axes.
fn set_for_axes(c: &mut Machine) -> Result<()> {
    let letters = c.text(1)?.to_lowercase();
    ["x", "y", "z"].into_iter().enumerate().filter(|(_, letter)| letters.contains(letter)).try_for_each(|(which, _)| {
        let axis = axis_of(c, c.this(), which)?;
        axis_looks::set_look(c, axis)
    })
}

fn look_of_axis(c: &mut Machine) -> Result<f64> {
    let axis = axis_of(c, c.this(), contents::axis_named(c, 0)?)?;
    axis_looks::look(c, axis)
}

fn model(c: &Machine) -> Result<RefMut<'_, Histogram>> {
    Ok(RefMut::map(outer(c, c.this())?, |own| &mut own.model))
}

table! {
    pub(super) LOOKS = "more TH1";
    /// It replaces what is in the pad, unless the option has "same".
    "virtual void Draw(Option_t* option = \"\")" => |c| draw(c, c.this(), &c.text(0)?);
    /// Draws a copy, which later changes leave as it is.
    "TH1* DrawCopy(Option_t* option = \"\", const char* ending = \"_copy\") const" => |c| {
        draw_copy(c, &c.text(1)?, &c.text(0)?)
    };
    /// Draws a copy whose bins sum to `total`.
    "TH1* DrawNormalized(Option_t* option = \"\", double total = 1) const" => |c| {
        let (sum, has_errors) = this(c)
            .map(|own| (own.inner_cells().map(|cell| own.model.value(cell)).sum::<f64>(), own.keeps_squares()))?;
        if sum == 0.0 {
            fail!("{} is empty, and cannot be normalised", objects::name_of(c, c.this())?)
        }
        let (option, factor) = (c.text(0)?, c.number(1) / sum);
        let is_bare = !has_errors && ["", "same"].contains(&option.to_lowercase().trim());
        let copy = draw_copy(c, "", &if is_bare { format!("hist {option}") } else { option })?;
        let mut own = booked(c, copy)?;
        let limits = [own.model.minimum, own.model.maximum].map(|limit| limit.map(|limit| limit * factor));
        own.scale(factor, false, true)?;
        [own.model.minimum, own.model.maximum] = limits;
        copy
    };
    /// It may go on with the titles of the axes: "title;x;y".
    "virtual void SetTitle(const char* title = \"\")" => |c| {
        let (title, mut own) = (c.text(0)?, model(c)?);
        own.title = set_titles(&mut own.axes, &title);
    };
    "void SetXTitle(const char* title) { GetXaxis()->SetTitle(title); }";
    "void SetYTitle(const char* title) { GetYaxis()->SetTitle(title); }";
    "void SetZTitle(const char* title) { GetZaxis()->SetTitle(title); }";
    "TAxis* GetXaxis() const" => |c| axis_of(c, c.this(), 0);
    "TAxis* GetYaxis() const" => |c| axis_of(c, c.this(), 1);
    "TAxis* GetZaxis() const" => |c| axis_of(c, c.this(), 2);
    "void SetAxisRange(double low, double high, Option_t* axis = \"X\")" => |c| {
        let (which, [low, high], mut own) = (contents::axis_named(c, 2)?, c.numbers_from(0), model(c)?);
        if which >= own.dimensions {
            (own.minimum, own.maximum) = (limit(low), limit(high));
        } else {
            let axis = &mut own.axes[which];
            axes::set_range(axis, axis.find(low) as i64, axis.find(high) as i64);
        }
    };
    /// The ends of the contents' axis. -1111 leaves them to the contents.
    "void SetMinimum(double minimum = -1111)" => |c| model(c)?.minimum = limit(c.number(0));
    "void SetMaximum(double maximum = -1111)" => |c| model(c)?.maximum = limit(c.number(0));
    "double GetMinimumStored() const" => |c| unset(model(c)?.minimum);
    "double GetMaximumStored() const" => |c| unset(model(c)?.maximum);
    "void SetStats(bool shown = true)" => |c| {
        model(c)?.show_statistics = c.flag(0);
        let list = functions_of(c, c.this())?;
        collections::find(c, list, "stats")?
            .filter(|_| !c.flag(0))
            .map_or(Ok(()), |stats| collections::remove(c, list, stats))
    };
    /// The option to draw it with when none is given.
    "void SetOption(Option_t* option = \"\")" => |c| model(c)?.option = c.text(0)?;
    "virtual Option_t* GetOption() const" => |c| model(c)?.option.clone();
    "void SetBarOffset(float offset = 0.25)" => |c| model(c)?.bar[0] = c.number(0);
    "void SetBarWidth(float width = 0.5)" => |c| model(c)?.bar[1] = c.number(0);
    "float GetBarOffset() const" => |c| model(c)?.bar[0];
    "float GetBarWidth() const" => |c| model(c)?.bar[1];
    /// The sum that it is scaled to when it is drawn.
    "void SetNormFactor(double sum = 1)" => |c| model(c)?.drawn_sum = Some(c.number(0)).filter(|&sum| sum > 0.0);
    "double GetNormFactor() const" => |c| model(c)?.drawn_sum.unwrap_or(0.0);
    /// Without `levels`, they are evenly spaced.
    "void SetContour(int count, const double* levels = nullptr)" => |c| {
        let (count, levels) = (c.count(0)?, c.optional_numbers(1, c.count(0)?)?.unwrap_or_default());
        if count > 100_000 || !levels.is_sorted() {
            fail!("Contour levels must rise, and be at most 100,000")
        }
        let mut own = model(c)?;
        (own.levels, own.level_count) = (levels, (count > 0).then_some(count));
    };
    "int GetContour(double* levels = nullptr)" => |c| {
        let levels = this(c)?.levels();
        c.put(0, &levels).map(|()| levels.len())
    };
    "double GetContourLevel(int level) const" => |c| {
        this(c).and_then(|own| Ok(own.levels()[c.index(0, own.levels().len())?]))
    };
    "void SetContourLevel(int level, double value)" => |c| {
        let mut own = this(c)?;
        let (mut levels, at) = (own.levels(), c.index(0, own.levels().len())?);
        levels[at] = c.number(1);
        own.model.levels = levels;
    };
    /// `axes` has the letters of those that it is for.
    "void SetLabelSize|SetLabelOffset|SetTitleSize|SetTitleOffset|SetTickLength(float size, Option_t* axes = \"X\")"
        => |c| set_for_axes(c);
    "void SetNdivisions|SetAxisColor|SetLabelColor|SetLabelFont|SetTitleFont(int number, Option_t* axes = \"X\")"
        => |c| set_for_axes(c);
    "float GetLabelSize|GetLabelOffset|GetTitleSize|GetTitleOffset|GetTickLength(Option_t* axis = \"X\") const"
        => |c| look_of_axis(c);
    "int GetNdivisions|GetAxisColor|GetLabelColor|GetLabelFont|GetTitleFont(Option_t* axis = \"X\") const" => |c| {
        look_of_axis(c)
    };
    "void SetColors(int line = -1, int marker = -1, int fill = -1) {
        if (line >= 0) SetLineColor(line);
        if (marker >= 0) SetMarkerColor(marker);
        if (fill >= 0) SetFillColor(fill);
    }";
    "virtual void UseCurrentStyle()" => |c| {
        let ((style, show_statistics), mut axes) = (graphics::histogram_style(c)?, model(c)?.axes.clone());
        graphics::style_axes(c, &mut axes)?;
        let mut own = model(c)?;
        (own.style, own.show_statistics, own.axes) = (style, show_statistics, axes);
    };
    /// Fitted functions, the statistics box, and what else is drawn with it.
    "TList* GetListOfFunctions() const" => |c| functions_of(c, c.this());
    "virtual TObject* FindObject(const char* name) const { return GetListOfFunctions()->FindObject(name); }";
    "TF1* GetFunction(const char* name) const { return dynamic_cast<TF1*>(FindObject(name)); }";
}
