//! How graphs are made, copied and drawn.

use rootscope_model::Role;

use super::points::{Extra, snapshot};
use super::*;

fn blank(c: &Machine, count: usize) -> Result<Points> {
    let (class, kind) = (c.called(), Kind::of(&c.called()));
    let name = match kind {
        Kind { extra: Extra::Marked, .. } => "",
        Kind { dimensions: 3, .. } => "Graph2D",
        _ if c.argument_count() == 0 => "",
        _ => "Graph",
    };
    let mut own = Points::new(kind, name, count)?;
    own.role = match &*class {
        "TCutG" => Role::Cut,
        "TGraphPolar" => Role::Polar(None),
        _ => Role::Plain,
    };
    Ok(own)
}

/// From the argument `first`, which is a count, and an array for each column after it. A null one leaves zeros.
pub(super) fn from_arrays(c: &Machine, first: usize) -> Result<Points> {
    let mut own = blank(c, if first < c.argument_count() { c.count(first)? } else { 0 })?;
    let (count, dimensions) = (own.len(), own.kind.dimensions);
    for (at, index) in (first + 1..c.argument_count()).enumerate().take(own.columns.len()) {
        let Some(values) = c.optional_numbers(index, count)? else { continue };
        own.columns[at] = values;
        if own.kind.extra == Extra::Marked && at >= dimensions {
            own.marks[at - dimensions] = true;
        }
    }
    Ok(own)
}

/// The same after a name, and a title if `first` leaves room for one.
pub(super) fn named(c: &Machine, first: usize) -> Result<Points> {
    let mut own = from_arrays(c, first)?;
    own.name = c.text(0)?;
    if first == 2 {
        own.framed = rootscope_model::Framing::titled(&c.text(1)?).into();
    }
    Ok(own)
}

/// From a TVectorD or a TVectorF for each column.
pub(super) fn from_vectors(c: &Machine) -> Result<Points> {
    let column =
        |index| Ok(c.native(c.pointer(index))?.numbers(0).ok_or_else(|| Error::new("That is no vector"))?.to_vec());
    let columns = (0..c.argument_count()).map(column).collect::<Result<Vec<_>>>()?;
    let mut own = blank(c, 0)?;
    own.columns[..columns.len()].clone_from_slice(&columns);
    own.resize(columns.iter().map(Vec::len).min().unwrap_or(0))?;
    Ok(own)
}

pub(super) fn from_histogram(c: &Machine) -> Result<Points> {
    let source = histograms::argument(c, 0)?;
    let mut own = blank(c, 0)?;
    if source.dimensions + 1 != own.kind.dimensions {
        fail!("A {} is made of a histogram of {} dimensions", c.called(), own.kind.dimensions - 1)
    }
    let inner = source.chosen(&source.axes.each_ref().map(|axis| Some(axis.inner())), false);
    let mut cells: Vec<_> = source.cells_in(inner).collect();
    cells.retain(|&cell| source.dimensions == 1 || source.value(cell) != 0.0 || source.error(cell) != 0.0);
    cells.sort_by_key(|&cell| source.bins_of(cell));
    for (point, cell) in cells.into_iter().enumerate() {
        let (bins, (below, above)) = (source.bins_of(cell), source.error_bar(cell));
        own.set(
            point,
            0,
            source.binned_axes().iter().zip(bins).map(|(axis, bin)| axis.center(bin)).chain([source.value(cell)]),
        )?;
        let half = source.axes[0].width(bins[0]) / 2.0;
        match own.kind.extra {
            Extra::Symmetric => own.set(point, 2, [half, source.error(cell)])?,
            Extra::Asymmetric => own.set(point, 2, [half, half, below, above])?,
            _ => {}
        }
    }
    own.name = format!("{}_from_{}", if source.dimensions == 1 { "Graph" } else { "Graph2D" }, source.name);
    (own.framed.framing.title, own.style) = (source.title, source.style);
    Ok(own)
}

/// The numbers of a line that a format for scanf reads, if it has them all.
fn scanned(line: &str, format: &str, separators: &str) -> Option<Vec<f64>> {
    let is_separator = |letter: char| {
        letter.is_whitespace() || separators.contains(letter) || ",;:|".contains(letter) && format.contains(letter)
    };
    let mut fields = line.split(is_separator).filter(|field| !field.is_empty());
    let read = format.split('%').skip(1).map(|conversion| (conversion.starts_with('*'), fields.next()));
    read.filter(|(is_skipped, _)| !is_skipped).map(|(_, field)| field?.parse().ok()).collect()
}

/// The arguments are the name of a text file, a format and further separators. Lines that do not match are passed over.
pub(super) async fn from_file(c: &mut Machine) -> Result<Points> {
    let (name, format, separators, mut own) = (c.text(0)?, c.text(1)?, c.text(2)?, blank(c, 0)?);
    let Some(bytes) = c.read_file(&name).await? else { fail!("There is no file {name}") };
    let columns: &[usize] =
        match (own.kind.extra, own.kind.dimensions, format.matches('%').count() - format.matches("%*").count()) {
            (_, 2, 2) => &[0, 1],
            (Extra::Symmetric, 2, 3) => &[0, 1, 3],
            (Extra::Asymmetric, 2, 4) => &[0, 1, 4, 5],
            (.., count) if count == own.columns.len() => &[0, 1, 2, 3, 4, 5, 6, 7, 8][..count],
            (.., count) => fail!("A {} is not made of {count} columns", c.called()),
        };
    for (point, values) in
        String::from_utf8_lossy(&bytes).lines().filter_map(|line| scanned(line, &format, &separators)).enumerate()
    {
        columns.iter().zip(values).try_for_each(|(&column, value)| own.set(point, column, [value]))?;
    }
    own.framed.framing.title = name;
    Ok(own)
}

fn from_function(c: &mut Machine) -> Result<Points> {
    let Some(Drawable::Function(function)) = c.portrait(c.pointer(0))? else { fail!("That is no function") };
    let [([low, high], count)] = function.domain[..] else { fail!("A graph is made of a function of one variable") };
    let mut own = blank(c, count)?;
    own.columns[0] = (0..count).map(|at| low + (high - low) * (at as f64 + 0.5) / count as f64).collect();
    own.columns[1] = functions::values(c, c.pointer(0), &[&own.columns[0]])?;
    (own.name, own.style) = (function.name.clone(), function.style);
    own.framed.framing.title.clone_from(&function.framing.title);
    Ok(own)
}

pub(super) fn copy(c: &mut Machine) -> Result<()> {
    let source = snapshot(c, c.pointer(0))?;
    let kind = Kind::of(&c.called());
    let own = if kind == source.kind {
        source
    } else {
        Points { kind, columns: source.columns[..kind.dimensions].to_vec(), ..source }
    };
    let object = install(c, own)?;
    histograms::copy_functions(c, object, c.pointer(0))
}

/// Draws a graph or a multigraph. With "a" in its option it has axes, and replaces what is in the pad.
pub(super) fn draw(c: &mut Machine, object: Ref, option: &str, usual: &str) -> Result<()> {
    let has_axes =
        |option: &str| option.split(';').next().is_some_and(|own| own.to_lowercase().replace("same", "").contains('a'));
    let drawn = graphics::drawn(c)?;
    let is_plot = |(other, option): &(Ref, String)| {
        ["TH1", "THStack", "TF1"].iter().any(|class| c.inherits(*other, class))
            || ["TGraph", "TMultiGraph", "TScatter", "TEfficiency"].iter().any(|class| c.inherits(*other, class))
                && has_axes(option)
    };
    let option = if option.is_empty() && !drawn.iter().any(is_plot) { usual } else { option };
    if has_axes(option) {
        graphics::clear(c)?;
    }
    graphics::append(c, object, option)
}

/// Puts a cut where options and selections find it, in the place of any other of its name.
pub(super) fn enlist_cut(c: &mut Machine, cut: Ref) -> Result<Ref> {
    let specials = collections::global_list(c, "Specials")?;
    if let Some(earlier) = collections::find(c, specials, &objects::name_of(c, cut)?)? {
        collections::remove(c, specials, earlier)?;
    }
    collections::push(c, specials, cut, "").map(|()| cut)
}

fn construct_cut(c: &mut Machine) -> Result<()> {
    let object = install(c, named(c, 1)?)?;
    enlist_cut(c, object).map(drop)
}

table! {
    /// Points in a plane.
    pub(super) GRAPH = "class TGraph : TNamed, TAttLine, TAttFill, TAttMarker";
    "TGraph()" => |c| from_arrays(c, 0);
    "TGraph(int count)" => |c| from_arrays(c, 0);
    "TGraph(int count, const double* x, const double* y)" => |c| from_arrays(c, 0);
    "TGraph(int count, const float* x, const float* y)" => |c| from_arrays(c, 0);
    "TGraph(int count, const int* x, const int* y)" => |c| from_arrays(c, 0);
    "TGraph(int count, const double* y, double start = 0, double step = 1) : TGraph(count) {
        for (int i = 0; i < count; i++) SetPoint(i, start + i * step, y[i]);
    }";
    "TGraph(const TVectorD& x, const TVectorD& y)" => |c| from_vectors(c);
    "TGraph(const TH1* histogram)" => |c| from_histogram(c);
    "TGraph(const TF1* function)" => |c| from_function(c);
    /// "d" gives its derivative, "i" its integral, and "I" that divided by the whole.
    "TGraph(TF1* function, Option_t* option) : TGraph(function) {
        int count = GetN() + 1;
        if (*option == 'd' || *option == 'D')
            for (int i = 0; i < GetN(); i++) SetPointY(i, function->Derivative(GetPointX(i)));
        if (*option != 'i' && *option != 'I') return;
        double start = function->GetXmin(), step = (function->GetXmax() - start) / count, sum = 0;
        for (int i = 0; i < count; i++) {
            if (i > 0) sum += function->Integral(start + (i - 1) * step, start + i * step);
            SetPoint(i, start + i * step, sum);
        }
        if (*option == 'I' && sum != 0) Scale(1 / sum);
    }";
    /// From the columns of a text file. "%*lg" passes over one.
    "TGraph(const char* file, const char* format = \"%lg %lg\", Option_t* separators = \"\")" => async |c| {
        from_file(c).await
    };
    "TGraph(const TGraph& other)" => |c| copy(c);
    /// With "A" it has axes, and replaces what is in the pad.
    "virtual void Draw(Option_t* option = \"\")" => |c| {
        let (option, stored) = (c.text(0)?, this(c)?.option.clone());
        if option.contains('*') {
            this(c)?.style.marker.shape = 3;
        }
        draw(c, c.this(), &option.replace('*', "p"), if stored.is_empty() { "alp" } else { &stored })
    };
    /// Draws other points with the looks of this graph.
    "void DrawGraph(int count, const double* x, const double* y, Option_t* option = \"\") {
        TGraph* other = (TGraph*)Clone();
        other->Set(0);
        for (int i = 0; i < count; i++) other->SetPoint(i, x[i], y[i]);
        other->Draw(option);
    }";
    /// The empty histogram that has its axes.
    "TH1F* GetHistogram() const" => |c| frames::frame_of(c, c.this());
    "void SetOption(Option_t* option = \"\")" => |c| this(c)?.option = c.text(0)?;
    "void SetStats(bool shown = true)" => |c| this(c)?.show_statistics = c.flag(0);
    /// It has no effect, since the pointer moves no points.
    "void SetEditable(bool editable = true) {}";
}

table! {
    /// A polygon that selects points. Draw options and projections name it in square brackets.
    pub(super) CUT = "class TCutG : TGraph";
    "TCutG()" => |c| from_arrays(c, 0);
    "TCutG(const char* name, int count = 0)" => |c| construct_cut(c);
    "TCutG(const char* name, int count, const double* x, const double* y)" => |c| construct_cut(c);
    "TCutG(const char* name, int count, const float* x, const float* y)" => |c| construct_cut(c);
    "TCutG(const TCutG& other)" => |c| copy(c);
    "void SetVarX|SetVarY(const char* expression)" => |c| {
        this(c)?.variables[usize::from(c.called().ends_with('Y'))] = c.text(0)?;
    };
    "const char* GetVarX|GetVarY() const" => |c| this(c)?.variables[usize::from(c.called().ends_with('Y'))].clone();
    /// The last point must repeat the first. It is negative if they run clockwise.
    "double Area() const" => |c| {
        let corners: Vec<_> = graph(c, c.this())?.points().collect();
        corners.windows(2).fold(0.0, |sum, side| sum + (side[0][0] - side[1][0]) * (side[0][1] + side[1][1]) / 2.0)
    };
    /// The sum of the bins whose centres are inside, or with "width", of each times its size.
    "double IntegralHist(TH2* histogram, Option_t* option = \"\") const" => |c| {
        let ([by_width], cut, own) =
            (words(c, &c.text(1)?, ["width"])?, graph(c, c.this())?, histograms::booked(c, c.pointer(0))?);
        let is_inside =
            |&cell: &usize| cut.encloses([0, 1].map(|axis| own.model.axes[axis].center(own.model.bins_of(cell)[axis])));
        own.inner_cells()
            .filter(is_inside)
            .fold(0.0, |sum, cell| sum + own.model.value(cell) * if by_width { own.model.volume(cell) } else { 1.0 })
    };
}

table! {
    /// Points whose markers show two more values, by colour and by size.
    pub(super) SCATTER = "class TScatter : TNamed, TAttLine, TAttFill, TAttMarker";
    "TScatter(int count, const double* x, const double* y, const double* colors = nullptr, \
        const double* sizes = nullptr)" => |c| from_arrays(c, 0);
    "TScatter(const TScatter& other)" => |c| copy(c);
    "virtual void Draw(Option_t* option = \"\")" => |c| draw(c, c.this(), &c.text(0)?, "a");
    "TH2F* GetHistogram() const" => |c| frames::frame_of(c, c.this());
    "void SetMinMarkerSize|SetMaxMarkerSize(double size)" => |c| {
        this(c)?.marker_sizes[usize::from(c.called().contains("Max"))] = c.number(0);
    };
    /// The room round the points, as a share of their range.
    "void SetMargin(double margin)" => |c| this(c)?.margin = c.number(0).clamp(0.0, 1.0);
}
