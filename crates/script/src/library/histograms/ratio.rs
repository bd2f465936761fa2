//! TRatioPlot: histograms above their ratio, or a fit above its residuals. As in ROOT, the two pads hide their axes,
//! and free ones are laid over them, so that all labels are of one size.

use rootscope_model::{Axis, AxisStyle, Binning, Body, Function, Knot, Layer, Ruler};

use super::*;

/// What a ratio plot draws besides ordinary objects.
#[derive(Clone)]
enum Part {
    /// Has no picture. It is in the upper pad, and gives the lower frame the range of x that the upper has by then.
    Tie([Ref; 2]),
    Lines(Vec<f64>),
    /// The upper and the lower pad, and the histograms that have their axes.
    Axes {
        pads: [Ref; 2],
        frames: [Ref; 2],
    },
}

impl Native for Part {
    fn portrait(&self) -> Option<Portrait> {
        Some(|c, object| {
            let own = c.get_at::<Self>(object)?.clone();
            Ok(Drawable::Group(match own {
                Self::Tie(frames) => tie(c, frames).map(|()| Vec::new())?,
                Self::Lines(levels) => levels.into_iter().map(line).collect(),
                Self::Axes { pads, frames } => rulers(c, pads, frames)?,
            }))
        })
    }
}

fn tie(c: &Machine, frames: [Ref; 2]) -> Result<()> {
    if !frames.iter().all(|frame| c.is_alive(*frame)) {
        return Ok(());
    }
    let [min, max] = with(c, frames[0], |own| own.axes[0].shown_range())?;
    with(c, frames[1], |own| {
        (own.axes[0].binning, own.axes[0].range) = (Binning { min, max, ..own.axes[0].binning }, None)
    })
}

fn line(level: f64) -> Layer {
    let body = Body::Spline(vec![Knot { x: 0.0, factors: [level, 0.0, 0.0, 0.0, 0.0, 0.0] }]);
    let mut line = Function::new("level", vec![([-1e300, 1e300], 4)], body);
    line.style.line.dash = 2;
    Layer::new(Drawable::Function(line.into()), "same")
}

fn rulers(c: &mut Machine, pads: [Ref; 2], frames: [Ref; 2]) -> Result<Vec<Layer>> {
    let mut layers = Vec::new();
    if !pads.iter().chain(&frames).all(|object| c.is_alive(*object)) {
        return Ok(layers);
    }
    let [upper, lower] = [with(c, frames[0], |own| own.axes.clone())?, with(c, frames[1], |own| own.axes.clone())?];
    let title = if lower[0].title.is_empty() { &upper[0].title } else { &lower[0].title }.clone();
    let axes = [
        [Axis { title: String::new(), ..upper[0].clone() }, upper[1].clone()],
        [Axis { title, ..upper[0].clone() }, lower[1].clone()],
    ];
    let mut length = 1.0;
    for (index, (pad, axes)) in pads.into_iter().zip(axes).enumerate() {
        let Some(Drawable::Pad(drawn)) = c.portrait(pad)? else { continue };
        let ([low, high], [before, after]) = (drawn.place, drawn.margins);
        let start = [0, 1].map(|at| low[at] + before[at] * (high[at] - low[at]));
        let end = [0, 1].map(|at| high[at] - after[at] * (high[at] - low[at]));
        length = if index == 0 { end[1] - start[1] } else { length };
        for (which, axis) in axes.into_iter().enumerate() {
            // A tick is a share of its axis's length, and those of both y axes are to be equally long.
            let tick_length = axis.style.tick_length * if which == 1 { length / (end[1] - start[1]) } else { 1.0 };
            let ruler = Ruler {
                ends: [start, if which == 0 { [end[0], start[1]] } else { [start[0], end[1]] }],
                in_pad_shares: true,
                range: [0.0, 1.0],
                option: format!(
                    "S{}{}",
                    if index + which == 0 { "U" } else { "" },
                    if axis.time_format.is_some() { "t" } else { "" }
                ),
                title: axis.title,
                time_format: axis.time_format.unwrap_or_default(),
                grid_length: 0.0,
                line_width: 1,
                style: AxisStyle { tick_length, ..axis.style },
                function: String::new(),
                spacing: Vec::new(),
                follows: Some((graphics::id_of(pad), which)),
            };
            layers.push(Layer::new(Drawable::Ruler(ruler.into()), ""));
        }
    }
    Ok(layers)
}

fn add(c: &mut Machine, part: Part) -> Result<()> {
    let object = c.make("TObject", part)?;
    c.attach(c.this(), 0, object)?;
    graphics::append(c, object, "")
}

table! {
    /// Two histograms above their ratio, or a fitted histogram above its residuals.
    pub(super) RATIO = "class TRatioPlot : TObject";
    "TObject* __top;";
    "TH1* __first;";
    "TH1* __second;";
    "TF1* __fit;";
    "TGraph* __graph;";
    "TGraphErrors* __bands[2];";
    "TPad* __pads[2];";
    "TString __options[4];";
    "std::vector<double> __levels;";
    "TRatioPlot() {
        __top = nullptr; __first = __second = nullptr; __fit = nullptr; __graph = nullptr;
        __bands[0] = __bands[1] = nullptr;
        __options[0] = \"hist\"; __options[1] = \"E\"; __options[2] = \"P\"; __options[3] = \"L\";
        __pads[0] = new TPad(\"upper_pad\", \"\", 0.0025, 0.3, 0.9975, 0.9975);
        __pads[1] = new TPad(\"lower_pad\", \"\", 0.0025, 0.0025, 0.9975, 0.3);
        __pads[0]->SetMargin(0.1, 0.1, 0.05, 0.1);
        __pads[1]->SetMargin(0.1, 0.1, 0.3, 0.05);
    }";
    /// "pois" gives intervals for a ratio of counts, "divsym" symmetric errors, "diff" the difference, and "diffsig"
    /// that divided by the first's error.
    "TRatioPlot(TH1* a, TH1* b, Option_t* option = \"pois\") : TRatioPlot() { __top = a; __compare(a, b, option); }";
    "TRatioPlot(THStack* a, TH1* b, Option_t* option = \"pois\") : TRatioPlot() {
        __top = a;
        __compare((TH1*)a->GetStack()->Last(), b, option);
    }";
    /// The residuals of its fit, in units of the errors, or with "errfunc", of the root of the function. The bands are
    /// the confidence intervals of the latest fit.
    "TRatioPlot(TH1* fitted, Option_t* option = \"\", TFitResult* result = nullptr) : TRatioPlot() {
        __top = __first = fitted;
        for (TObject* each : *fitted->GetListOfFunctions()) if (!__fit) __fit = dynamic_cast<TF1*>(each);
        if (!__fit) __fail(\"A TRatioPlot of one histogram needs its fitted function\");
        TString kind(option);
        if (kind != \"\" && kind != \"errfunc\" && kind != \"errasym\") __fail(\"The options are errfunc and errasym\");
        TGraphAsymmErrors* graph = new TGraphAsymmErrors();
        for (int k = 0; k < 2; k++) { __bands[k] = new TGraphErrors(); __bands[k]->SetFillColor(k ? kGreen : kYellow); }
        for (int i = 1; i <= fitted->GetNbinsX(); i++) {
            double x = fitted->GetBinCenter(i), half = fitted->GetBinWidth(i) / 2, expected = __fit->Eval(x);
            double miss = fitted->GetBinContent(i) - expected, error = fitted->GetBinError(i);
            if (kind == \"errfunc\") error = sqrt(expected);
            if (kind == \"errasym\") error = miss > 0 ? fitted->GetBinErrorLow(i) : fitted->GetBinErrorUp(i);
            if (!(error > 0)) continue;
            graph->AddPointError(x, miss / error, half, half, 0.5, 0.5);
            for (int k = 0; k < 2; k++) {
                double interval, level = k ? 0.9545 : 0.6827;
                if (result) result->GetConfidenceIntervals(1, 1, 1, &x, &interval, level, false);
                else TVirtualFitter::GetFitter()->GetConfidenceIntervals(1, 1, &x, &interval, level);
                __bands[k]->AddPointError(x, 0, 0, interval / error);
            }
        }
        __graph = graph;
        __levels = {1, 0, -1};
        __options[2] = \"LX\";
        if (fitted->GetSumw2N() > 0) __options[0] = \"E\";
    }";
    "void __compare(TH1* a, TH1* b, TString kind) {
        __first = a; __second = b;
        __levels = {0.7, 1, 1.3};
        if (kind == \"divsym\" || kind == \"diff\") {
            TH1* both = (TH1*)a->Clone();
            if (kind == \"diff\") { both->Add(b, -1); __levels = {0}; } else both->Divide(b);
            __graph = new TGraphErrors(both);
            delete both;
        } else if (kind == \"diffsig\") {
            TGraphAsymmErrors* graph = new TGraphAsymmErrors();
            for (int i = 1; i <= a->GetNbinsX(); i++) {
                double half = a->GetBinWidth(i) / 2, error = a->GetBinError(i);
                double miss = a->GetBinContent(i) - b->GetBinContent(i);
                if (error != 0) graph->AddPointError(a->GetBinCenter(i), miss / error, half, half, 0.5, 0.5);
            }
            __graph = graph;
            __levels = {1, 0, -1};
        } else {
            TGraphAsymmErrors* graph = new TGraphAsymmErrors();
            graph->Divide(a, b, kind);
            __graph = graph;
        }
    }";
    /// "nogrid" leaves out the dashed lines, and "noconfint" the bands.
    "virtual void Draw(Option_t* option = \"\") {
        if (!__graph) __fail(\"This TRatioPlot has no histogram\");
        if (!gPad) new TCanvas();
        TVirtualPad* whole = gPad;
        TString words(option);
        if (words.Contains(\"noconfint\")) __bands[0] = __bands[1] = nullptr;
        whole->Clear();
        for (TPad* pad : __pads) { pad->SetLogx(whole->GetLogx()); pad->Draw(); }
        __pads[0]->SetLogy(whole->GetLogy());
        TH1* upper = __top == __first ? __first : ((THStack*)__top)->GetHistogram();
        TH1* frames[2] = {upper, GetLowerRefGraph()->GetHistogram()};
        __pads[0]->cd();
        __top->Draw(\"A\" + __options[0]);
        if (__second) __second->Draw(\"A\" + __options[1] + \"same\");
        if (__fit) __fit->Draw(__options[3] + \"same\");
        __tie(frames[0], frames[1]);
        __pads[1]->cd();
        GetLowerRefGraph()->SetTitle(\"\");
        if (__bands[0]) {
            double xmin, xmax, low, high, least, most;
            __graph->ComputeRange(xmin, low, xmax, high);
            __bands[1]->ComputeRange(xmin, least, xmax, most);
            frames[1]->SetMinimum(1.1 * std::min(low, least));
            frames[1]->SetMaximum(1.1 * std::max(high, most));
            __bands[1]->Draw(\"IA3\");
            __bands[0]->Draw(\"3\");
        }
        __graph->Draw(__bands[0] ? __options[2] : \"IA\" + __options[2]);
        if (!words.Contains(\"nogrid\")) __lines(__levels);
        whole->cd();
        __axes(__pads[0], __pads[1], frames[0], frames[1]);
    }";
    "void __tie(TH1* upper, TH1* lower)" => |c| add(c, Part::Tie([c.pointer(0), c.pointer(1)]));
    "void __lines(const std::vector<double>& levels)" => |c| add(c, Part::Lines(c.vector(0)?));
    "void __axes(TPad* upper, TPad* lower, TH1* a, TH1* b)" => |c| {
        add(c, Part::Axes { pads: [c.pointer(0), c.pointer(1)], frames: [c.pointer(2), c.pointer(3)] })
    };
    "TPad* GetUpperPad() const { return __pads[0]; }";
    "TPad* GetLowerPad() const { return __pads[1]; }";
    "TObject* GetUpperRefObject() const { return __top; }";
    /// The graph that has the axes of the lower pad.
    "TGraph* GetLowerRefGraph() const { return __bands[1] ? __bands[1] : __graph; }";
    "TGraph* GetCalculationOutputGraph() const { return __graph; }";
    "TGraphErrors* GetConfidenceInterval1() const { return __bands[0]; }";
    "TGraphErrors* GetConfidenceInterval2() const { return __bands[1]; }";
    "TAxis* GetXaxis|GetUpperRefXaxis() const \
        { return __top == __first ? __first->GetXaxis() : ((THStack*)__top)->GetXaxis(); }";
    "TAxis* GetUpYaxis|GetUpperRefYaxis() const \
        { return __top == __first ? __first->GetYaxis() : ((THStack*)__top)->GetYaxis(); }";
    "TAxis* GetLowerRefXaxis() const { return GetLowerRefGraph()->GetXaxis(); }";
    "TAxis* GetLowYaxis|GetLowerRefYaxis() const { return GetLowerRefGraph()->GetYaxis(); }";
    "void SetH1DrawOpt(Option_t* option) { __options[0] = option; }";
    "void SetH2DrawOpt(Option_t* option) { __options[1] = option; }";
    "void SetGraphDrawOpt(Option_t* option) \
        { __options[2] = TString(option).ReplaceAll(\"A\", \"\").ReplaceAll(\"a\", \"\"); }";
    "void SetFitDrawOpt(Option_t* option) { __options[3] = option; }";
    /// Before Draw.
    "void SetGridlines(std::vector<double> levels) { __levels = levels; }";
    "void SetGridlines(double* levels, int count) { __levels.assign(levels, levels + count); }";
    "void SetConfidenceIntervalColors(int inner = kYellow, int outer = kGreen) {
        if (__bands[0]) { __bands[0]->SetFillColor(inner); __bands[1]->SetFillColor(outer); }
    }";
    /// The share of the height that the lower pad has.
    "void SetSplitFraction(float share) \
        { __pads[0]->SetPad(0.0025, share, 0.9975, 0.9975); __pads[1]->SetPad(0.0025, 0.0025, 0.9975, share); }";
    "void SetSeparationMargin(float gap) \
        { SetUpBottomMargin(gap / 2 / __pads[0]->GetHNDC()); SetLowTopMargin(gap / 2 / __pads[1]->GetHNDC()); }";
    "void SetUpTopMargin(float margin) { __pads[0]->SetTopMargin(margin); }";
    "void SetUpBottomMargin(float margin) { __pads[0]->SetBottomMargin(margin); }";
    "void SetLowTopMargin(float margin) { __pads[1]->SetTopMargin(margin); }";
    "void SetLowBottomMargin(float margin) { __pads[1]->SetBottomMargin(margin); }";
    "void SetLeftMargin(float margin) { for (TPad* pad : __pads) pad->SetLeftMargin(margin); }";
    "void SetRightMargin(float margin) { for (TPad* pad : __pads) pad->SetRightMargin(margin); }";
}
