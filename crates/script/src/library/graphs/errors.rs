//! The graphs that have error bars.

use rootscope_model::{Color, FillStyle, Style};

use super::classes::{copy, from_arrays, from_file, from_histogram, from_vectors, named};
use super::curves::{lend, set_point, value};
use super::points::Extra;
use super::*;

/// Of one of several kinds of error.
pub(super) const USUAL_STYLE: Style = Style { fill: FillStyle::solid(Color::Numbered(19)), ..Style::PLAIN };
/// The keys of their TAttLine and TAttFill among the parts start here, in pairs.
const FIRST_STYLE: u32 = 16;

struct Styled(Style);

impl Native for Styled {
    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.0)
    }
}

/// Takes in what a macro has set through GetAttLine and GetAttFill.
pub(super) fn gather_styles(c: &Machine, object: Ref, styles: &mut [Style]) -> Result<()> {
    for (style, key) in styles.iter_mut().zip((FIRST_STYLE..).step_by(2)) {
        if let Some(part) = c.existing_part(object, key)? {
            style.line = c.get_at::<Styled>(part)?.0.line;
        }
        if let Some(part) = c.existing_part(object, key + 1)? {
            style.fill = c.get_at::<Styled>(part)?.0.fill;
        }
    }
    Ok(())
}

/// Of the kind of error that an argument numbers.
fn kind_of_error(c: &Machine, index: usize) -> Result<usize> {
    c.index(index, this(c)?.columns.len() / 2 - 2)
}

fn style_part(c: &mut Machine, is_fill: bool) -> Result<Ref> {
    let (kind, mut own) = (kind_of_error(c, 0)?, this(c)?);
    let length = own.error_styles.len().max(kind + 1);
    own.error_styles.resize(length, USUAL_STYLE);
    let style = own.error_styles[kind];
    drop(own);
    let key = FIRST_STYLE + 2 * kind as u32 + u32::from(is_fill);
    c.part(c.this(), key, if is_fill { "TAttFill" } else { "TAttLine" }, || Styled(style))
}

/// The columns of the low and the high errors that a method such as GetErrorYlow or SetPointEXhigh names, and which of
/// the two it is about, unless both.
fn named_bars(c: &Machine) -> Result<(Option<[usize; 2]>, Option<usize>)> {
    let (name, kind) = (c.called(), this(c)?.kind);
    let axis = ['X', 'Y', 'Z'].iter().position(|letter| name.contains(*letter)).unwrap_or(0);
    Ok((kind.bars(axis), ["low", "high"].iter().position(|end| name.contains(end))))
}

/// A symmetric error of asymmetric ones is their root mean square. Several kinds of error count as the first.
pub(super) fn error(c: &Machine) -> Result<f64> {
    let (Some(mut bars), end) = named_bars(c)? else { return Ok(-1.0) };
    if c.argument_count() > 1 {
        let kind = kind_of_error(c, 1)?;
        bars = bars.map(|column| column + 2 * kind);
    }
    let [low, high] = [value(c, bars[0])?, value(c, bars[1])?];
    Ok(end.map_or(if low == high { low } else { low.hypot(high) / 2f64.sqrt() }, |end| [low, high][end]))
}

/// Null unless the class has just that column.
pub(super) fn error_column(c: &mut Machine) -> Result<Ref> {
    let (is_bend, has_bends) = (c.called().ends_with('d'), this(c)?.kind.extra == Extra::Bent);
    match named_bars(c)? {
        (Some([low, high]), None) if low == high => lend(c, low),
        (Some(bars), Some(end)) if bars[0] != bars[1] && (has_bends || !is_bend) => {
            lend(c, bars[end] + if is_bend { 4 } else { 0 })
        }
        _ => Ok(Ref::NULL),
    }
}

fn set_error(c: &Machine) -> Result<()> {
    let (Some(bars), end) = named_bars(c)? else { fail!("That graph has no errors") };
    set_point(c, bars[end.unwrap_or(0)])
}

table! {
    pub(super) ERRORS = "more TGraph";
    /// -1 for a graph without errors.
    "double GetErrorX|GetErrorY|GetErrorXlow|GetErrorXhigh|GetErrorYlow|GetErrorYhigh(int point) const" => |c| error(c);
    /// Null unless the class has such errors.
    "double* GetEX|GetEY|GetEXlow|GetEXhigh|GetEYlow|GetEYhigh|GetEXlowd|GetEXhighd|GetEYlowd|GetEYhighd() const"
        => |c| error_column(c);
}

table! {
    /// A graph with symmetric errors.
    pub(super) SYMMETRIC = "class TGraphErrors : TGraph";
    "TGraphErrors()" => |c| from_arrays(c, 0);
    "TGraphErrors(int count)" => |c| from_arrays(c, 0);
    "TGraphErrors(int count, const double* x, const double* y, const double* ex = nullptr, const double* ey = nullptr)"
        => |c| from_arrays(c, 0);
    "TGraphErrors(int count, const float* x, const float* y, const float* ex = nullptr, const float* ey = nullptr)"
        => |c| from_arrays(c, 0);
    "TGraphErrors(const TVectorD& x, const TVectorD& y, const TVectorD& ex, const TVectorD& ey)" => |c| from_vectors(c);
    "TGraphErrors(const TH1* histogram)" => |c| from_histogram(c);
    /// Three columns are x, y and the error of y.
    "TGraphErrors(const char* file, const char* format = \"%lg %lg %lg %lg\", Option_t* separators = \"\")"
        => async |c| from_file(c).await;
    "TGraphErrors(const TGraphErrors& other)" => |c| copy(c);
    "void SetPointError(int point, double ex, double ey)" => |c| set_point(c, 2);
    "void AddPointError(double x, double y, double ex = 0, double ey = 0) \
        { AddPoint(x, y); SetPointError(GetN() - 1, ex, ey); }";
}

table! {
    /// A graph with errors of their own below and above.
    pub(super) ASYMMETRIC = "class TGraphAsymmErrors : TGraph";
    "TGraphAsymmErrors()" => |c| from_arrays(c, 0);
    "TGraphAsymmErrors(int count)" => |c| from_arrays(c, 0);
    "TGraphAsymmErrors(int count, const double* x, const double* y, const double* exl = nullptr, \
        const double* exh = nullptr, const double* eyl = nullptr, const double* eyh = nullptr)" => |c| {
        from_arrays(c, 0)
    };
    "TGraphAsymmErrors(int count, const float* x, const float* y, const float* exl = nullptr, \
        const float* exh = nullptr, const float* eyl = nullptr, const float* eyh = nullptr)" => |c| from_arrays(c, 0);
    "TGraphAsymmErrors(const TVectorD& x, const TVectorD& y, const TVectorD& exl, const TVectorD& exh, \
        const TVectorD& eyl, const TVectorD& eyh)" => |c| from_vectors(c);
    "TGraphAsymmErrors(const TH1* histogram)" => |c| from_histogram(c);
    /// Four columns are x, y and the errors of y.
    "TGraphAsymmErrors(const char* file, const char* format = \"%lg %lg %lg %lg %lg %lg\", \
        Option_t* separators = \"\")" => async |c| from_file(c).await;
    "TGraphAsymmErrors(const TGraphAsymmErrors& other)" => |c| copy(c);
    "void SetPointError(int point, double exl, double exh, double eyl, double eyh)" => |c| set_point(c, 2);
    "void SetPointEXlow|SetPointEXhigh|SetPointEYlow|SetPointEYhigh(int point, double error)" => |c| set_error(c);
    "void AddPointError(double x, double y, double exl = 0, double exh = 0, double eyl = 0, double eyh = 0) {
        AddPoint(x, y);
        SetPointError(GetN() - 1, exl, exh, eyl, eyh);
    }";
}

table! {
    /// A graph whose error bars end to the side of their points.
    pub(super) BENT = "class TGraphBentErrors : TGraph";
    "TGraphBentErrors()" => |c| from_arrays(c, 0);
    "TGraphBentErrors(int count)" => |c| from_arrays(c, 0);
    "TGraphBentErrors(int count, const double* x, const double* y, const double* exl = nullptr, \
        const double* exh = nullptr, const double* eyl = nullptr, const double* eyh = nullptr, \
        const double* exld = nullptr, const double* exhd = nullptr, const double* eyld = nullptr, \
        const double* eyhd = nullptr)" => |c| from_arrays(c, 0);
    "TGraphBentErrors(int count, const float* x, const float* y, const float* exl = nullptr, \
        const float* exh = nullptr, const float* eyl = nullptr, const float* eyh = nullptr, \
        const float* exld = nullptr, const float* exhd = nullptr, const float* eyld = nullptr, \
        const float* eyhd = nullptr)" => |c| from_arrays(c, 0);
    "TGraphBentErrors(const TGraphBentErrors& other)" => |c| copy(c);
    "void SetPointError(int point, double exl, double exh, double eyl, double eyh, double exld = 0, double exhd = 0, \
        double eyld = 0, double eyhd = 0)" => |c| set_point(c, 2);
}

table! {
    /// A graph with several kinds of error of y, which count from 0.
    pub(super) MULTIPLE = "class TGraphMultiErrors : TGraph";
    "TGraphMultiErrors()" => |c| from_arrays(c, 0);
    "TGraphMultiErrors(int count, const double* x, const double* y, const double* exl = nullptr, \
        const double* exh = nullptr, const double* eyl = nullptr, const double* eyh = nullptr)" => |c| {
        from_arrays(c, 0)
    };
    "TGraphMultiErrors(const char* name, const char* title, int count, const double* x, const double* y, \
        const double* exl = nullptr, const double* exh = nullptr, const double* eyl = nullptr, \
        const double* eyh = nullptr)" => |c| named(c, 2);
    "TGraphMultiErrors(int count, int kinds) : TGraphMultiErrors(count, nullptr, nullptr) \
        { while (GetNYErrors() < kinds) AddYError(0); }";
    "TGraphMultiErrors(const char* name, const char* title, int count = 0, int kinds = 1) : TGraphMultiErrors(count, \
        kinds) { SetNameTitle(name, title); }";
    "TGraphMultiErrors(const TGraphMultiErrors& other)" => |c| copy(c);
    "void AddYError(int count, const double* low = nullptr, const double* high = nullptr)" => |c| {
        let (low, high) = (c.optional_numbers(1, c.count(0)?)?, c.optional_numbers(2, c.count(0)?)?);
        let (count, mut own) = (c.count(0)?, this(c)?);
        let count = count.max(own.len());
        room(&[own.columns.len(), count.max(1000)])?;
        own.columns.extend([low, high].map(Option::unwrap_or_default));
        own.resize(count)
    };
    "int GetNYErrors() const" => |c| this(c)?.columns.len() / 2 - 2;
    "void SetPointEX(int point, double low, double high)" => |c| set_point(c, 2);
    "void SetPointEY(int point, int kind, double low, double high)" => |c| {
        let kind = kind_of_error(c, 1)?;
        this(c)?.set(c.count(0)?, 4 + 2 * kind, c.numbers_from::<2>(2))
    };
    "double GetErrorY|GetErrorYlow|GetErrorYhigh(int point, int kind) const" => |c| error(c);
    "TAttLine* GetAttLine(int kind)" => |c| style_part(c, false);
    "TAttFill* GetAttFill(int kind)" => |c| style_part(c, true);
    "void SetLineColor(int kind, int color) { GetAttLine(kind)->SetLineColor(color); }";
    "void SetLineWidth(int kind, int width) { GetAttLine(kind)->SetLineWidth(width); }";
    "void SetLineStyle(int kind, int style) { GetAttLine(kind)->SetLineStyle(style); }";
    "void SetFillColor(int kind, int color) { GetAttFill(kind)->SetFillColor(color); }";
    "void SetFillStyle(int kind, int style) { GetAttFill(kind)->SetFillStyle(style); }";
}
