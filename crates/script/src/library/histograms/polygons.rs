//! TH2Poly: a histogram whose bins are polygons.

use rootscope_model::{Axis, Binning, Moments, PolyBin, PolyHistogram, Style, Xy};

use super::classes::{copy, styled};
use super::polygon_bins::BinOf;
use super::*;

/// The keys of bins among the parts start here.
const FIRST_BIN: u32 = 1;

#[derive(Clone)]
pub(super) struct Bin {
    /// Its `error` holds the sum of the squared weights.
    pub drawn: PolyBin,
    /// The lower left and the upper right corner.
    pub bounds: [Xy; 2],
}

#[derive(Clone)]
pub(super) struct Polygons {
    /// Has the axes, the looks and the statistics.
    pub base: Booked,
    pub bins: Vec<Bin>,
    /// The range of x in equal strips, each with the bins that reach into it. It is made by the first search.
    strips: Option<(Binning, Vec<Vec<usize>>)>,
    /// The eight regions round the axes' ranges and the one within, from the top left in rows.
    outside: [f64; 9],
    /// The axes grow to hold each new bin.
    floats: bool,
}

impl Native for Polygons {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        self.base.name()
    }

    fn title(&mut self) -> Option<&mut String> {
        self.base.title()
    }

    fn style(&mut self) -> Option<&mut Style> {
        self.base.style()
    }

    fn axis(&mut self, which: usize) -> Option<&mut Axis> {
        self.base.axis(which)
    }

    fn portrait(&self) -> Option<Portrait> {
        Some(|c, object| {
            let base = Histogram { sums: Vec::new(), squares: Vec::new(), ..looks::pictured(c, object)? };
            let drawn = |bin: &Bin| PolyBin { error: bin.drawn.error.sqrt(), ..bin.drawn.clone() };
            let bins = c.get_at::<Self>(object)?.bins.iter().map(drawn).collect();
            Ok(Drawable::PolyHistogram(PolyHistogram { base, bins }.into()))
        })
    }
}

impl Bin {
    fn new(drawn: PolyBin) -> Self {
        let corner = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| drawn.outlines.iter().flatten().map(|at| at[axis]).reduce(pick).unwrap_or(0.0))
        };
        Self { bounds: [corner(f64::min), corner(f64::max)], drawn }
    }

    pub fn area(&self) -> f64 {
        self.drawn.outlines.iter().map(|outline| graphs::area(outline)).sum()
    }
}

impl Polygons {
    fn add(&mut self, name: String, outlines: Vec<Vec<Xy>>, style: Style) -> Result<usize> {
        room(&[self.bins.len(), 64])?;
        let bin = Bin::new(PolyBin { name, outlines, value: 0.0, error: 0.0, style });
        for (index, axis) in self.base.model.axes[..2].iter_mut().enumerate().filter(|_| self.floats) {
            axis.binning.min = axis.binning.min.min(bin.bounds[0][index]);
            axis.binning.max = axis.binning.max.max(bin.bounds[1][index]);
        }
        self.bins.push(bin);
        self.strips = None;
        Ok(self.bins.len())
    }

    /// The number of the bin, or the negative one of a region outside the bins.
    fn find(&mut self, point: Xy) -> i64 {
        let side = |axis: usize| {
            let Binning { min, max, .. } = self.base.model.axes[axis].binning;
            i64::from(point[axis] > min) + i64::from(point[axis] > max)
        };
        let region = -(3 * (2 - side(1)) + side(0) + 1);
        let is_near = |bin: &Bin| (0..2).all(|axis| (bin.bounds[0][axis]..=bin.bounds[1][axis]).contains(&point[axis]));
        let (binning, strips) = self.strips.get_or_insert_with(|| {
            let binning = Binning { bins: 64, ..self.base.model.axes[0].binning };
            let reaches =
                |bin: &Bin, strip| (binning.find(bin.bounds[0][0])..=binning.find(bin.bounds[1][0])).contains(&strip);
            let strip = |strip| (0..self.bins.len()).filter(|&at| reaches(&self.bins[at], strip)).collect();
            (binning, (0..binning.bins + 2).map(strip).collect())
        });
        let holds = |&at: &usize| is_near(&self.bins[at]) && self.bins[at].drawn.encloses(point);
        let found = || strips[binning.find(point[0])].iter().copied().find(holds);
        (region == -5).then(found).flatten().map_or(region, |index| index as i64 + 1)
    }

    fn content(&mut self, number: i64) -> Option<&mut f64> {
        match number {
            1.. => Some(&mut self.bins.get_mut(number as usize - 1)?.drawn.value),
            _ => self.outside.get_mut((number.unsigned_abs() as usize).checked_sub(1)?),
        }
    }

    fn fill(&mut self, number: i64, point: Option<Xy>, weight: f64) -> i64 {
        self.content(number).into_iter().for_each(|content| *content += weight);
        if let Some(bin) = usize::try_from(number - 1).ok().and_then(|index| self.bins.get_mut(index)) {
            bin.drawn.error += weight * weight;
            self.base.model.entries += 1.0;
            point.inspect(|point| self.base.model.moments.get_or_insert_default().add_row(point, 2, weight));
        }
        number
    }

    /// Rows of `across` and `across - 1` hexagons in turn, which stand on a corner, or if `lying`, columns of them.
    fn honeycomb(&mut self, start: Xy, side: f64, [across, rows]: [usize; 2], lying: bool) -> Result<()> {
        room(&[across, rows, 64])?;
        let half = side * 3f64.sqrt() / 2.0;
        let corners = [[0.0, 0.5], [0.0, 1.5], [1.0, 2.0], [2.0, 1.5], [2.0, 0.5], [1.0, 0.0]];
        for (row, place) in (0..rows).flat_map(|row| (0..across.saturating_sub(row % 2)).map(move |place| (row, place)))
        {
            let corner = |[along, up]: Xy| {
                let (along, up) = (half * (along + (2 * place + row % 2) as f64), side * (up + 1.5 * row as f64));
                if lying { [start[0] + up, start[1] + along] } else { [start[0] + along, start[1] + up] }
            };
            self.add("Graph".into(), vec![corners.map(corner).into()], Style::PLAIN)?;
        }
        Ok(())
    }
}

pub(super) fn revive(c: &mut Machine, PolyHistogram { mut base, bins }: PolyHistogram) -> Result<Ref> {
    let attached = std::mem::take(&mut base.attached);
    base.sums = vec![0.0; booked::cells_on(base.binned_axes())?];
    base.moments.get_or_insert_default();
    let bins = bins.into_iter().map(|bin| Bin::new(PolyBin { error: bin.error * bin.error, ..bin })).collect();
    let object =
        c.make("TH2Poly", Polygons { base: base.into(), bins, strips: None, outside: [0.0; 9], floats: false })?;
    attach(c, object, attached)
}

/// `ends` are the arguments that have the ends of x and of y.
fn construct(c: &mut Machine, ends: Option<[usize; 2]>) -> Result<()> {
    let ranges = ends.map_or([[0.0; 2]; 2], |ends| ends.map(|index| c.numbers_from(index)));
    let [name, title] = if ends.is_some() { [c.text(0)?, c.text(1)?] } else { ["NoName", "NoTitle"].map(String::from) };
    let mut base = styled(
        c,
        &name,
        &title,
        &[Axis::new(Binning { bins: 100, ..Binning::UNIT }), Axis::new(Binning { bins: 100, ..Binning::UNIT })],
        None,
    )?;
    base.model.axes.iter_mut().zip(ranges).for_each(|(axis, ends)| [axis.binning.min, axis.binning.max] = ends);
    let object =
        install(c, Polygons { base, bins: Vec::new(), strips: None, outside: [0.0; 9], floats: ends.is_none() })?;
    if ends.is_some() { files::adopt(c, object) } else { Ok(()) }
}

fn own(c: &Machine) -> Result<RefMut<'_, Polygons>> {
    c.edit()
}

/// The bin that the first argument numbers from 1.
fn numbered(c: &Machine) -> Result<RefMut<'_, Bin>> {
    let index = (c.int(0) as usize).wrapping_sub(1);
    RefMut::filter_map(own(c)?, |own| own.bins.get_mut(index))
        .map_err(|_| Error::new(format!("There is no bin {}", c.int(0))))
}

fn add_graphs(c: &mut Machine) -> Result<usize> {
    let object = c.pointer(0);
    let parts = if c.inherits(object, "TMultiGraph") { graphs::members(c, object)? } else { vec![object] };
    let parts = parts.into_iter().map(|part| graphs::graph(c, part)).collect::<Result<Vec<_>>>()?;
    let (name, style) = (objects::name_of(c, object)?, parts.first().map_or(Style::PLAIN, |part| part.style));
    own(c)?.add(name, parts.iter().map(|part| part.points().collect()).collect(), style)
}

fn extreme(c: &Machine, sign: f64) -> Result<f64> {
    let own = own(c)?;
    let found = own.bins.iter().map(|bin| sign * bin.drawn.value).reduce(f64::max).map(|most| sign * most);
    Ok(if sign > 0.0 { own.base.model.maximum } else { own.base.model.minimum }.or(found).unwrap_or(0.0))
}

table! {
    /// A histogram whose bins are polygons. They count from 1, and -1 to -9 are the regions outside them.
    pub(super) POLYGONS = "class TH2Poly : TH2";
    /// Its axes grow with its bins.
    "TH2Poly()" => |c| construct(c, None);
    "TH2Poly(const char* name, const char* title, double xlow, double xhigh, double ylow, double yhigh)" => |c| {
        construct(c, Some([2, 4]))
    };
    /// The numbers of cells, which ROOT speeds up its search with, have no effect.
    "TH2Poly(const char* name, const char* title, int nx, double xlow, double xhigh, int ny, double ylow, \
        double yhigh)" => |c| construct(c, Some([3, 6]));
    "TH2Poly(const TH2Poly& other)" => |c| copy(c);
    "int AddBin(double x1, double y1, double x2, double y2)" => |c| {
        let [x1, y1, x2, y2] = c.numbers_from(0);
        own(c)?.add("Graph".into(), vec![vec![[x1, y1], [x1, y2], [x2, y2], [x2, y1]]], Style::PLAIN)
    };
    "int AddBin(int count, const double* x, const double* y)" => |c| {
        let outline = c.numbers(1, c.count(0)?)?.into_iter().zip(c.numbers(2, c.count(0)?)?).map(Xy::from).collect();
        own(c)?.add("Graph".into(), vec![outline], Style::PLAIN)
    };
    /// From a TGraph or a TMultiGraph, whose name it gets.
    "int AddBin(TObject* outline)" => |c| add_graphs(c);
    /// Adds hexagons with sides of length `side`. They stand on a corner, or with "h", lie on a side.
    "void Honeycomb(double x, double y, double side, int across, int rows, Option_t* option = \"v\")" => |c| {
        let ([lying, _], across, rows) = (words(c, &c.text(5)?, ["h", "v"])?, c.count(3)?, c.count(4)?);
        own(c)?.honeycomb(c.numbers_from(0), c.number(2), [across, rows], lying)
    };
    /// It has no effect: the search for bins needs no tuning.
    "void ChangePartition(int nx, int ny) {}";
    "void SetFloat(bool on = true)" => |c| own(c)?.floats = c.flag(0);
    "int Fill(double x, double y, double weight)" => |c| own(c).map(|mut own| {
        let number = own.find(c.numbers_from(0));
        own.fill(number, Some(c.numbers_from(0)), c.number(2))
    });
    "int Fill(double x, double y) { return Fill(x, y, 1.0); }";
    "int Fill(const char* name, double weight)" => |c| {
        let (name, mut own) = (c.text(0)?, own(c)?);
        own.bins
            .iter()
            .position(|bin| bin.drawn.name == name)
            .map_or(0, |index| own.fill(index as i64 + 1, None, c.number(1)))
    };
    "int FindBin(double x, double y = 0, double z = 0)" => |c| own(c)?.find(c.numbers_from(0));
    "bool IsInsideBin(int index, double x, double y)" => |c| {
        own(c)?.bins.get(c.int(0) as usize).is_some_and(|bin| bin.drawn.encloses(c.numbers_from(1)))
    };
    "int GetNumberOfBins() const" => |c| own(c)?.bins.len();
    "double GetBinContent(int bin) const" => |c| own(c)?.content(c.int(0)).map_or(0.0, |content| *content);
    "double GetBinError(int bin) const" => |c| numbered(c)?.drawn.error.sqrt();
    "void SetBinContent(int bin, double content)" => |c| {
        let mut own = own(c)?;
        own.base.model.entries += 1.0;
        own.content(c.int(0)).into_iter().for_each(|content| *content = c.number(1));
        own.bins
            .get_mut((c.int(0) as usize).wrapping_sub(1))
            .into_iter()
            .for_each(|bin| bin.drawn.error = c.number(1).abs());
    };
    "void SetBinError(int bin, double error)" => |c| numbered(c)?.drawn.error = c.number(1).powi(2);
    "const char* GetBinName(int bin) const" => |c| numbered(c)?.drawn.name.clone();
    /// With "width" or "area", each bin counts times its area.
    "double Integral(Option_t* option = \"\") const" => |c| {
        let by_area = words(c, &c.text(0)?, ["width", "area"])?.contains(&true);
        own(c)?.bins.iter().fold(0.0, |sum, bin| sum + bin.drawn.value * if by_area { bin.area() } else { 1.0 })
    };
    "double GetMaximum() const" => |c| extreme(c, 1.0);
    "double GetMinimum() const" => |c| extreme(c, -1.0);
    "void Scale(double factor = 1)" => |c| {
        let (mut own, factor) = (own(c)?, c.number(0));
        own.outside.iter_mut().for_each(|content| *content *= factor);
        for Bin { drawn, .. } in &mut own.bins {
            (drawn.value, drawn.error) = (drawn.value * factor, drawn.error * factor * factor);
        }
    };
    "void ClearBinContents|Reset(Option_t* option = \"\")" => |c| {
        let mut own = own(c)?;
        own.bins.iter_mut().for_each(|bin| (bin.drawn.value, bin.drawn.error) = (0.0, 0.0));
        (own.outside, own.base.model.entries, own.base.model.moments) = ([0.0; 9], 0.0, Some(Moments::default()));
    };
    /// A TH2PolyBin for each bin.
    "TList* GetBins()" => |c| {
        let (owner, list) = (c.this(), collections::list_of(c, c.this(), FIRST_BIN)?);
        let known = collections::items(c, list)?.len();
        for index in known..own(c).map(|own| own.bins.len())? {
            let bin = c.make("TH2PolyBin", BinOf { owner, index })?;
            c.attach(owner, FIRST_BIN + 1, bin)?;
            collections::push(c, list, bin, "")?;
        }
        list
    };
}
