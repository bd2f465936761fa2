//! What every kind of graph is made of: columns of numbers, and its looks.

use rootscope_model::{Cloud, Color, ErrorBars, ExtraErrors, FillStyle, Framing, Graph2D, Layer, Role, Scatter, Style};

use super::frames::Framed;
use super::*;

/// The columns that follow the coordinates.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Extra {
    None,
    /// One for each coordinate.
    Symmetric,
    /// A low and a high one for each coordinate.
    Asymmetric,
    /// Those, and then the bend of each.
    Bent,
    /// Those, and then a low and a high one for each further error of y.
    Multiple,
    /// The colours and the sizes of markers.
    Marked,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Kind {
    pub dimensions: usize,
    pub extra: Extra,
}

impl Kind {
    pub fn of(class: &str) -> Self {
        let extra = match class.replace("2D", "").as_str() {
            "TGraphErrors" | "TGraphPolar" => Extra::Symmetric,
            "TGraphAsymmErrors" => Extra::Asymmetric,
            "TGraphBentErrors" => Extra::Bent,
            "TGraphMultiErrors" => Extra::Multiple,
            "TScatter" => Extra::Marked,
            _ => Extra::None,
        };
        Self { dimensions: 2 + usize::from(class.contains("2D")), extra }
    }

    fn columns(self) -> usize {
        match self.extra {
            Extra::None => self.dimensions,
            Extra::Symmetric => 2 * self.dimensions,
            Extra::Asymmetric | Extra::Multiple => 3 * self.dimensions,
            Extra::Bent => 5 * self.dimensions,
            Extra::Marked => self.dimensions + 2,
        }
    }

    /// The columns of the low and the high errors along an axis.
    pub fn bars(self, axis: usize) -> Option<[usize; 2]> {
        match self.extra {
            Extra::None | Extra::Marked => None,
            Extra::Symmetric => Some([self.dimensions + axis; 2]),
            _ => Some([0, 1].map(|end| self.dimensions + 2 * axis + end)),
        }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Points {
    pub kind: Kind,
    /// All of one length.
    pub columns: Vec<Vec<f64>>,
    pub name: String,
    pub framed: Framed,
    /// As in ROOT, the hundreds of the line's width are the width of an exclusion zone.
    pub style: Style,
    pub role: Role,
    pub option: String,
    pub show_statistics: bool,
    /// For each kind of error of y, if there are several.
    pub error_styles: Vec<Style>,
    /// Of a polar graph that is drawn over another: that one, whose grid it shares.
    pub over: Ref,
    /// The variables of a cut.
    pub variables: [String; 2],
    /// Whether the colours, and the sizes, of markers were given.
    pub marks: [bool; 2],
    pub marker_sizes: [f64; 2],
    pub color_title: String,
    pub margin: f64,
    pub surface: surfaces::Surface,
}

impl Native for Points {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.framed.framing.title)
    }

    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.style)
    }

    fn numbers(&mut self, field: u32) -> Option<&mut [f64]> {
        self.surface.triangles = None;
        Some(self.columns.get_mut(field as usize)?)
    }

    fn portrait(&self) -> Option<Portrait> {
        Some(|c, object| {
            let list = functions_of(c, object)?;
            let (attached, mut own) = (histograms::layers(c, list)?, snapshot(c, object)?);
            own.show_statistics &= c.bits(object)? >> 9 & 1 == 0;
            Ok(own.drawable(own.framed.framing.clone(), attached))
        })
    }
}

/// A copy that has all that a macro has set through the object's parts.
pub(super) fn snapshot(c: &mut Machine, object: Ref) -> Result<Points> {
    let (framing, mut own) = (frames::framing(c, object)?, c.get_at::<Points>(object)?.clone());
    own.framed = framing.into();
    errors::gather_styles(c, object, &mut own.error_styles)?;
    if let Role::Polar(grid) = &mut own.role {
        *grid = Some(polar::grid_of(c, object)?.into());
    }
    Ok(own)
}

impl Points {
    pub fn new(kind: Kind, name: &str, count: usize) -> Result<Self> {
        room(&[count, kind.columns()])?;
        let mut own = Self::empty(kind, name.into(), Framing::titled(name));
        own.resize(count)?;
        Ok(own)
    }

    fn empty(kind: Kind, name: String, framing: Framing) -> Self {
        let pattern = if kind.dimensions == 2 { 1000 } else { 1001 };
        Self {
            kind,
            columns: vec![Vec::new(); kind.columns()],
            name,
            framed: framing.into(),
            style: Style { fill: FillStyle { color: Color::WHITE, pattern }, ..Style::PLAIN },
            role: Role::Plain,
            option: String::new(),
            show_statistics: true,
            error_styles: Vec::new(),
            over: Ref::NULL,
            variables: Default::default(),
            marks: [false; 2],
            marker_sizes: [1.0, 5.0],
            color_title: String::new(),
            margin: if kind == Kind::of("TScatter") { 0.1 } else { 0.0 },
            surface: Default::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.columns[0].len()
    }

    /// To be called when points have changed: as in ROOT, the axes then fit them anew.
    pub fn touch(&mut self) {
        (self.framed.is_stale, self.surface.triangles) = (true, None);
    }

    pub fn resize(&mut self, count: usize) -> Result<()> {
        room(&[count, self.columns.len()])?;
        self.columns.iter_mut().for_each(|column| column.resize(count, 0.0));
        self.touch();
        Ok(())
    }

    /// Sets some columns of a point, from the column `first` on. Points are added if it is beyond the last.
    pub fn set(&mut self, point: usize, first: usize, values: impl IntoIterator<Item = f64>) -> Result<()> {
        self.resize(self.len().max(point + 1))?;
        self.columns.iter_mut().skip(first).zip(values).for_each(|(column, value)| column[point] = value);
        Ok(())
    }

    fn bars(&self, [low, high]: [usize; 2]) -> ErrorBars {
        ErrorBars { low: self.columns[low].clone(), high: self.columns[high].clone(), bends: Vec::new() }
    }

    fn set_bars(&mut self, axis: usize, bars: Option<&ErrorBars>) {
        let (Some([low, high]), Some(bars)) = (self.kind.bars(axis), bars) else { return };
        (self.columns[high], self.columns[low]) = (bars.high.clone(), bars.low.clone());
        for (end, column) in [low, high].into_iter().enumerate().filter(|_| self.kind.extra == Extra::Bent) {
            self.columns[column + 4] = bars.bends.iter().map(|bends| bends[end]).collect();
        }
    }

    /// Makes all columns as long as the first.
    fn evened(mut self) -> Self {
        let count = self.len();
        self.columns.iter_mut().for_each(|column| column.resize(count, 0.0));
        self
    }

    pub fn of_graph(kind: Kind, graph: Graph) -> Self {
        let Graph { name, framing, x, y, role, option, mut style, exclusion, show_statistics, .. } = graph;
        style.line.width = 100 * exclusion + style.line.width * if exclusion < 0 { -1 } else { 1 };
        let mut own = Self { role, option, style, show_statistics, ..Self::empty(kind, name, framing) };
        (own.columns[0], own.columns[1]) = (x, y);
        own.set_bars(0, graph.x_errors.as_ref());
        own.set_bars(1, graph.y_errors.as_ref());
        if kind.extra == Extra::Multiple {
            own.error_styles = graph.y_error_kinds.iter().map(|each| each.style).collect();
            own.columns
                .extend(graph.y_error_kinds.into_iter().skip(1).flat_map(|each| [each.bars.low, each.bars.high]));
        }
        own.evened()
    }

    pub fn of_scatter(Scatter { graph, colors, sizes, marker_sizes, margin }: Scatter) -> Self {
        let marks = [!colors.is_empty(), !sizes.is_empty()];
        let mut own = Self { marks, marker_sizes, margin, ..Self::of_graph(Kind::of("TScatter"), graph) };
        (own.columns[2], own.columns[3]) = (colors, sizes);
        own.evened()
    }

    pub fn of_surface(kind: Kind, graph: &Graph2D) -> Self {
        let mut own = Self::empty(kind, graph.name.clone(), graph.framing.clone());
        (own.style, own.margin, own.surface.grid, own.surface.outside) =
            (graph.style, graph.margin, graph.grid, graph.outside);
        own.columns[..3].clone_from_slice(&graph.columns);
        (0..3).for_each(|axis| own.set_bars(axis, graph.errors[axis].as_ref()));
        own.evened()
    }

    pub fn graph(&self) -> Graph {
        let errors = |axis: usize| {
            let [low, high] = self.kind.bars(axis)?;
            let bends = (0..self.len())
                .filter(|_| self.kind.extra == Extra::Bent)
                .map(|at| [low, high].map(|end| self.columns[end + 4][at]));
            Some(ErrorBars { bends: bends.collect(), ..self.bars([low, high]) })
        };
        let further = |index: usize| ExtraErrors {
            bars: self.bars([4 + 2 * index, 5 + 2 * index]),
            style: self.error_styles.get(index).copied().unwrap_or(errors::USUAL_STYLE),
        };
        let kinds = if self.kind.extra == Extra::Multiple { self.columns.len() / 2 - 2 } else { 0 };
        let mut style = self.style;
        style.line.width = (style.line.width % 100).abs();
        Graph {
            name: self.name.clone(),
            framing: self.framed.framing.clone(),
            x: self.columns[0].clone(),
            y: self.columns[1].clone(),
            x_errors: errors(0),
            y_errors: errors(1),
            y_error_kinds: (0..kinds).map(further).collect(),
            role: self.role.clone(),
            option: self.option.clone(),
            style,
            exclusion: self.style.line.width / 100,
            show_statistics: self.show_statistics,
            attached: Vec::new(),
        }
    }

    pub fn drawable(&self, framing: Framing, attached: Vec<Layer>) -> Drawable {
        let marks = || {
            [0, 1].map(|at| if self.marks[at] { self.columns[self.kind.dimensions + at].clone() } else { Vec::new() })
        };
        let (marker_sizes, margin, is_marked) = (self.marker_sizes, self.margin, self.kind.extra == Extra::Marked);
        if self.kind.dimensions == 2 {
            let (graph, [colors, sizes]) = (Graph { framing, attached, ..self.graph() }, marks());
            return match is_marked {
                true => Drawable::Scatter(Scatter { graph, colors, sizes, marker_sizes, margin }.into()),
                false => Drawable::Graph(graph.into()),
            };
        }
        let graph = Graph2D {
            errors: [0, 1, 2].map(|axis| Some(self.bars(self.kind.bars(axis)?))),
            grid: self.surface.grid,
            outside: self.surface.outside,
            style: self.style,
            margin,
            attached,
            ..Graph2D::new(&self.name, framing, [0, 1, 2].map(|axis| self.columns[axis].clone()))
        };
        let ([colors, sizes], color_title) = (marks(), self.color_title.clone());
        match is_marked {
            true => Drawable::Cloud(Cloud { graph, ranges: None, colors, color_title, sizes, marker_sizes }.into()),
            false => Drawable::Graph2D(graph.into()),
        }
    }

    /// The least and the most that the points and their error bars reach along an axis, if there are any.
    pub fn extent(&self, axis: usize) -> Option<[f64; 2]> {
        let further = (6..self.columns.len()).step_by(2).filter(|_| axis == 1 && self.kind.extra == Extra::Multiple);
        let (values, bars) =
            (&self.columns[axis], self.kind.bars(axis).into_iter().chain(further.map(|low| [low, low + 1])));
        let ends = bars.flat_map(|[low, high]| {
            values
                .iter()
                .enumerate()
                .flat_map(move |(at, value)| [value - self.columns[low][at], value + self.columns[high][at]])
        });
        frames::extent(values.iter().copied().chain(ends))
    }
}
