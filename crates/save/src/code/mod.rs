//! Writes a plot as a C++ macro that draws it again. What ROOT's constructors already give is left unsaid.

/// Adds a line to the body.
macro_rules! say {
    ($code:expr, $($format:tt)+) => {{
        let line = format!($($format)+);
        $code.line(&line);
    }};
}

mod attributes;
mod figure;
mod graph;
mod histogram;
mod pad;

use std::collections::HashMap;

use rootscope_model::{Drawable, Layer, Theme};

use crate::Shown;
use crate::model::prepare;

#[derive(Default)]
struct Code {
    text: String,
    /// How many variables have each stem.
    counts: HashMap<&'static str, usize>,
    /// The variable of each layer, since it may be drawn twice or stand in a legend.
    made: HashMap<u32, (Drawable, String)>,
    theme: Theme,
    notices: Vec<String>,
}

/// The macro, and what its user should know. ROOT calls the function that is named after the file.
pub fn as_macro(file_name: &str, shown: &Shown) -> (String, Vec<String>) {
    let canvas = prepare::canvas(shown);
    let theme = canvas.theme.as_deref().cloned().unwrap_or_default();
    let canvas = prepare::with_titles(&canvas, Some(&theme), false);
    let mut code = Code { theme, ..Code::default() };
    code.canvas(&canvas);
    code.notices.dedup();
    let name = file_name.rsplit(['/', '\\']).next().unwrap_or_default();
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let is_name = stem.starts_with(|first: char| first.is_ascii_alphabetic())
        && stem.chars().all(|own| own.is_ascii_alphanumeric() || own == '_');
    // A file whose name is no identifier can only be an unnamed macro.
    let head = if is_name { format!("void {stem}()\n") } else { String::new() };
    (format!("// Written by Rootscope.\n{head}{{\n{}}}\n", code.text), code.notices)
}

/// A literal for any text. Nothing in it can end the string, or start a trigraph.
fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for own in text.chars() {
        match own {
            '"' | '\\' => out.extend(['\\', own]),
            '?' if out.ends_with('?') => out += "\\?",
            _ if own.is_ascii_control() => out += &format!("\\{:03o}", own as u32),
            _ => out.push(own),
        }
    }
    out + "\""
}

/// The shortest literal that reads back as the same value.
fn number(value: f64) -> String {
    match value.abs() {
        f64::INFINITY => format!("{}TMath::Infinity()", if value < 0.0 { "-" } else { "" }),
        size if size.is_nan() => "TMath::QuietNaN()".into(),
        size if size == 0.0 || (1e-4..1e9).contains(&size) => value.to_string(),
        _ => format!("{value:e}"),
    }
}

fn numbers(values: impl IntoIterator<Item = f64>) -> String {
    Vec::from_iter(values.into_iter().map(number)).join(", ")
}

/// For what ROOT keeps in single precision.
fn single(value: f64) -> String {
    number((value as f32).to_string().parse().unwrap_or(value))
}

impl Code {
    fn line(&mut self, line: &str) {
        self.text.extend([if line.is_empty() { "" } else { "   " }, line, "\n"]);
    }

    fn name(&mut self, stem: &'static str) -> String {
        let count = self.counts.entry(stem).or_default();
        *count += 1;
        format!("{stem}{count}")
    }

    /// Makes an object, and gives its variable.
    fn create(&mut self, stem: &'static str, class: &str, arguments: &str) -> String {
        let name = self.name(stem);
        say!(self, "auto {name} = new {class}({arguments});");
        name
    }

    /// Static, since a large one would not fit on the stack.
    fn array(&mut self, stem: &'static str, values: impl IntoIterator<Item = f64>) -> String {
        let (name, values) = (self.name(stem), Vec::from_iter(values));
        let rows = Vec::from_iter(values.chunks(6).map(|row| numbers(row.iter().copied())));
        let rows = if rows.is_empty() { "0".into() } else { rows.join(",\n      ") };
        say!(self, "static double {name}[] = {{{rows}}};");
        name
    }

    /// Calls each setter whose argument is not the usual one.
    fn set(&mut self, target: &str, calls: &[(&str, String, String)]) {
        for (setter, wanted, _) in calls.iter().filter(|(_, wanted, usual)| wanted != usual) {
            say!(self, "{target}->{setter}({wanted});");
        }
    }

    fn call_if(&mut self, target: &str, calls: &[(bool, &str)]) {
        for (_, call) in calls.iter().filter(|(wanted, _)| *wanted) {
            say!(self, "{target}->{call};");
        }
    }

    fn leave_out(&mut self, what: &str) -> Option<String> {
        self.notices.push(format!("The macro leaves out {what}."));
        None
    }

    /// Makes the object of a layer, and gives its variable; nothing for what cannot be made, after a notice.
    fn object(&mut self, layer: &Layer) -> Option<String> {
        if let Some((_, name)) = layer.id.and_then(|id| self.made.get(&id)).filter(|own| own.0 == layer.object) {
            return Some(name.clone());
        }
        self.line("");
        let name = match &layer.object {
            Drawable::Histogram(own) => self.histogram(own),
            Drawable::PolyHistogram(own) => self.polygons(own),
            Drawable::Function(own) => self.function(own)?,
            Drawable::Stack(own) => self.collection(own, "stack", "THStack"),
            Drawable::MultiGraph(own) => self.collection(own, "graphs", "TMultiGraph"),
            Drawable::Graph(own) => self.graph(own),
            Drawable::Graph2D(own) => self.graph_in_space(own),
            Drawable::Scatter(own) => self.scatter(own),
            Drawable::Cloud(own) => self.cloud(own),
            Drawable::Trail(own) => self.trail(own)?,
            Drawable::Pie(own) => self.pie(own),
            Drawable::Primitive(own) => self.primitive(own),
            Drawable::Pave(own) => self.pave(own)?,
            Drawable::Ruler(own) => self.ruler(own),
            Drawable::Palette(name) => self.palette_command(name),
            // ROOT makes it for the first polar graph.
            Drawable::PolarGrid(_) => return None,
            Drawable::Hyper(_) => return self.leave_out("a histogram of many dimensions"),
            Drawable::Parallel(_) => return self.leave_out("a plot of parallel coordinates"),
            Drawable::Unpainted(what) => return self.leave_out(what),
            Drawable::Pad(_) | Drawable::Paneled(_) | Drawable::Group(_) => {
                return self.leave_out("a pad within an object");
            }
        };
        self.made.extend(layer.id.map(|id| (id, (layer.object.clone(), name.clone()))));
        Some(name)
    }
}

#[cfg(test)]
mod tests {
    use super::{number, quoted};

    #[test]
    fn numbers_read_back() {
        let mut random = fastrand::Rng::with_seed(1);
        for value in (0..2000).map(|_| f64::from_bits(random.u64(..))).filter(|value| value.is_finite()) {
            assert_eq!(number(value).parse(), Ok(value));
        }
    }

    #[test]
    fn text_stays_within_its_literal() {
        assert_eq!(quoted("a\");\n\\??/"), r#""a\");\012\\?\?/""#);
    }
}
