//! Histograms, profiles and functions.

use rootscope_formula::Formula;
use rootscope_model::{Body, Content, Drawable, ErrorMode, Function, Histogram, Layer, PolyHistogram, Profile, Spread};

use super::attributes::ALL;
use super::{Code, number, numbers, quoted, single};
use crate::model::{formula, joined_title};

/// Where GetStats has the sum of each coordinate. That of its square comes next.
const SUM_PLACES: [usize; 4] = [2, 4, 7, 11];
/// And those of xy, xz and yz.
const MIXED_PLACES: [usize; 3] = [6, 9, 10];

impl Code {
    pub fn histogram(&mut self, histogram: &Histogram) -> String {
        let mut arguments = vec![quoted(&histogram.name), quoted(&histogram.title.replace(';', "#;"))];
        let is_even = histogram.binned_axes().iter().all(|axis| axis.variable_edges.is_empty());
        for axis in histogram.binned_axes() {
            let edges =
                if is_even { numbers([axis.binning.min, axis.binning.max]) } else { self.array("edges", axis.edges()) };
            arguments.push(format!("{}, {edges}", axis.bins()));
        }
        let name = self.create("histogram", &histogram.class_name(), &arguments.join(", "));
        say!(self, "{name}->SetDirectory(nullptr);");
        self.cells(&histogram.sums, &|value| format!("{name}->SetBinContent(i, {value})"));
        self.cells(&histogram.squares, &|value| format!("{name}->SetBinError(i, sqrt({value}))"));
        if let Some(profile) = &histogram.profile {
            self.profile(&name, profile);
        }
        self.statistics(&name, histogram);
        self.looks(&name, histogram);
        name
    }

    /// Runs a statement for each cell `i`, given the expression for its value.
    fn cells(&mut self, values: &[f64], statement: &dyn Fn(&str) -> String) {
        if values.iter().any(|&value| value != 0.0) {
            let array = self.array("cells", values.iter().copied());
            say!(self, "for (int i = 0; i < {}; i++) {};", values.len(), statement(&format!("{array}[i]")));
        }
    }

    fn profile(&mut self, name: &str, profile: &Profile) {
        self.cells(&profile.weights, &|value| format!("{name}->SetBinEntries(i, {value})"));
        if !profile.squared_weights.is_empty() && profile.squared_weights != profile.weights {
            say!(self, "if (!{name}->GetBinSumw2()->GetSize()) {name}->Sumw2();");
            self.cells(&profile.squared_weights, &|value| format!("{name}->GetBinSumw2()->SetAt({value}, i)"));
        }
        let letter = match profile.spread {
            Spread::ErrorOfMean => "",
            Spread::StandardDeviation => "s",
            Spread::OfIntegers => "i",
            Spread::FromWeights => "g",
        };
        self.set(name, &[("SetErrorOption", quoted(letter), quoted(""))]);
    }

    fn statistics(&mut self, name: &str, histogram: &Histogram) {
        if let Some(moments) = histogram.moments.filter(|moments| moments.weight != 0.0) {
            let sums = self.name("sums");
            say!(self, "double {sums}[13] = {{}};");
            let coordinates = histogram.dimensions + usize::from(histogram.profile.is_some());
            let own = SUM_PLACES.into_iter().zip(moments.first.into_iter().zip(moments.second)).take(coordinates);
            for (place, (first, second)) in [(0, (moments.weight, moments.squared_weight))].into_iter().chain(own) {
                say!(self, "{sums}[{place}] = {}; {sums}[{}] = {};", number(first), place + 1, number(second));
            }
            for (place, sum) in MIXED_PLACES.into_iter().zip(moments.mixed).filter(|own| own.1 != 0.0) {
                say!(self, "{sums}[{place}] = {};", number(sum));
            }
            say!(self, "{name}->PutStats({sums});");
        }
        self.set(name, &[("SetEntries", number(histogram.entries), String::new())]);
    }

    fn looks(&mut self, name: &str, histogram: &Histogram) {
        for (axis, letter) in histogram.binned_axes().iter().zip(["X", "Y", "Z"]) {
            for (bin, label) in &axis.labels {
                say!(self, "{name}->Get{letter}axis()->SetBinLabel({bin}, {});", quoted(label));
            }
            if let Some(range) = &axis.range {
                say!(self, "{name}->Get{letter}axis()->SetRange({}, {});", range.start(), range.end());
            }
        }
        self.axes(name, &histogram.axes);
        self.style(name, histogram.style, ALL);
        self.limits(name, [histogram.minimum, histogram.maximum]);
        self.set(
            name,
            &[
                ("SetStats", histogram.show_statistics.to_string(), "true".into()),
                ("SetOption", quoted(&histogram.option), quoted("")),
                ("SetBarOffset", single(histogram.bar[0]), "0".into()),
                ("SetBarWidth", single(histogram.bar[1]), "1".into()),
                ("SetNormFactor", number(histogram.drawn_sum.unwrap_or(0.0)), "0".into()),
            ],
        );
        self.call_if(name, &[(!histogram.show_title, "SetBit(TH1::kNoTitle)")]);
        if let ErrorMode::Poisson(outside) = histogram.error_mode {
            say!(self, "{name}->SetBinErrorOption(TH1::kPoisson{});", if outside < 0.1 { "2" } else { "" });
        }
        self.contours(name, &histogram.levels, histogram.level_count);
        self.attach(name, &histogram.attached, true);
    }

    fn contours(&mut self, name: &str, levels: &[f64], count: Option<usize>) {
        if !levels.is_empty() {
            let array = self.array("levels", levels.iter().copied());
            say!(self, "{name}->SetContour({}, {array});", levels.len());
        } else if let Some(count) = count {
            say!(self, "{name}->SetContour({count});");
        }
    }

    /// Gives an object its functions and boxes. Only a histogram can have a palette.
    pub fn attach(&mut self, owner: &str, layers: &[Layer], is_histogram: bool) {
        for layer in layers {
            let content = if let Drawable::Pave(pave) = &layer.object { Some(&pave.content) } else { None };
            let name = match &layer.object {
                Drawable::Pave(pave) if pave.content == Content::Palette && is_histogram && pave.in_pad_shares => {
                    let place = numbers(pave.corners.into_iter().flatten());
                    let name = self.create("palette", "TPaletteAxis", &format!("{place}, {owner}"));
                    say!(self, "{name}->SetOption(\"brNDC\");");
                    name
                }
                _ if let Some(name) = self.object(layer) => name,
                _ => continue,
            };
            let option = if layer.option.is_empty() { String::new() } else { format!(", {}", quoted(&layer.option)) };
            say!(self, "{owner}->GetListOfFunctions()->Add({name}{option});");
            if matches!(content, Some(Content::Statistics(..))) {
                say!(self, "{name}->SetParent({owner});");
            }
        }
    }

    pub fn polygons(&mut self, PolyHistogram { base, bins }: &PolyHistogram) -> String {
        let ranges = numbers(base.axes[..2].iter().flat_map(|axis| [axis.binning.min, axis.binning.max]));
        let name =
            self.create("histogram", "TH2Poly", &format!("{}, {}, {ranges}", quoted(&base.name), quoted(&base.title)));
        say!(self, "{name}->SetDirectory(nullptr);");
        for (index, bin) in bins.iter().enumerate() {
            let shape = self.create("bin", "TMultiGraph", &format!("{}, \"\"", quoted(&bin.name)));
            for outline in &bin.outlines {
                let [x, y] = [0, 1].map(|axis| self.array(["x", "y"][axis], outline.iter().map(|point| point[axis])));
                say!(self, "{shape}->Add(new TGraph({}, {x}, {y}));", outline.len());
            }
            say!(self, "{name}->AddBin({shape});");
            say!(self, "{name}->SetBinContent({}, {});", index + 1, number(bin.value));
        }
        say!(self, "{name}->SetEntries({});", number(base.entries));
        self.looks(&name, base);
        name
    }

    pub fn function(&mut self, function: &Function) -> Option<String> {
        let (dimensions, parameters) = (function.domain.len(), &function.parameters);
        let ranges = numbers(function.domain.iter().flat_map(|(range, _)| *range));
        let body = match formula(function) {
            // Numbered, since ROOT would sort named parameters.
            Some(text) => {
                let numbered =
                    |text: String, (at, name): (usize, &String)| text.replace(&format!("[{name}]"), &format!("[{at}]"));
                let text = parameters.iter().map(|own| &own.name).enumerate().fold(text, numbered);
                // ROOT compiles a formula, and so would run whatever else a file had put there.
                let values = Vec::from_iter(parameters.iter().map(|own| (&*own.name, own.value)));
                let is_formula = Formula::new(&text, &values).is_ok();
                is_formula.then(|| format!("{}, {ranges}", quoted(&text)))
            }
            None => None,
        };
        let body = match body {
            Some(body) => body,
            None if dimensions > 2 || matches!(function.body, Body::Unknown(_)) => {
                return self.leave_out(&format!("the function {}, which has no formula", function.name));
            }
            None => format!("{}, {ranges}, {}", self.samples(function), parameters.len()),
        };
        let name = self.create("function", &format!("TF{dimensions}"), &format!("{}, {body}", quoted(&function.name)));
        say!(self, "{name}->SetTitle({});", quoted(&joined_title(&function.framing)));
        for (&(_, steps), letter) in function.domain.iter().zip(["x", "y", "z"]) {
            say!(self, "{name}->SetNp{letter}({steps});");
        }
        for (at, parameter) in parameters.iter().enumerate() {
            let method = if parameter.fixed { "FixParameter" } else { "SetParameter" };
            say!(self, "{name}->SetParName({at}, {});", quoted(&parameter.name));
            say!(self, "{name}->{method}({at}, {});", number(parameter.value));
            self.set(&name, &[("SetParError", format!("{at}, {}", number(parameter.error)), format!("{at}, 0"))]);
            if let Some(limits) = parameter.limits.filter(|_| !parameter.fixed) {
                say!(self, "{name}->SetParLimits({at}, {});", numbers(limits));
            }
        }
        let fit = [("SetChisquare", number(function.fit.chi2)), ("SetNDF", function.fit.freedom.to_string())];
        self.set(&name, &fit.map(|(setter, value)| (setter, value, "0".into())));
        self.call_if(&name, &[(function.hidden, "SetBit(TF1::kNotDraw)")]);
        if dimensions == 2 {
            self.contours(&name, &function.levels, function.level_count);
        }
        self.style(&name, function.style, ALL);
        self.call_if(&name, &[(function.style.line.width == 1, "SetLineWidth(1)")]);
        self.limits(&name, function.framing.limits);
        self.axes(&name, &function.framing.axes[..(dimensions + 1).min(3)]);
        Some(name)
    }

    /// A lambda that joins a function's values, on a grid that has the points at which it is drawn.
    fn samples(&mut self, function: &Function) -> String {
        let nodes = |&([low, high], steps): &([f64; 2], usize)| {
            Vec::from_iter((0..=2 * steps).map(|at| low + (high - low) * at as f64 / (2 * steps.max(1)) as f64))
        };
        let axes = Vec::from_iter(function.domain.iter().map(nodes));
        let columns = match &axes[..] {
            [xs, ys] => vec![xs.repeat(ys.len()), ys.iter().flat_map(|&y| xs.iter().map(move |_| y)).collect()],
            _ => axes.clone(),
        };
        let values = function.values(&Vec::from_iter(columns.iter().map(Vec::as_slice)));
        let values = self.array("values", values.into_iter().map(|value| if value.is_nan() { 0.0 } else { value }));
        let binning = |&([low, high], steps): &([f64; 2], usize)| {
            let half = (high - low) / (4 * steps.max(1)) as f64;
            format!("{}, {}", 2 * steps + 1, numbers([low - half, high + half]))
        };
        let binnings = Vec::from_iter(function.domain.iter().map(binning)).join(", ");
        let table = self.create("table", &format!("TH{}D", axes.len()), &format!("\"\", \"\", {binnings}"));
        let (row, count) = (axes.first().map_or(1, Vec::len), columns.first().map_or(0, Vec::len));
        let (bin, point) = if axes.len() > 1 {
            (format!("i % {row} + 1, i / {row} + 1"), "x[0], x[1]")
        } else {
            ("i + 1".into(), "x[0]")
        };
        say!(self, "{table}->SetDirectory(nullptr);");
        say!(self, "for (int i = 0; i < {count}; i++) {table}->SetBinContent({bin}, {values}[i]);");
        if !function.parameters.is_empty() {
            self.notices
                .push(format!("{} is saved by its parameters and its values, without a formula.", function.name));
        }
        format!("[=](double *x, double *) {{ return {table}->Interpolate({point}); }}")
    }
}
