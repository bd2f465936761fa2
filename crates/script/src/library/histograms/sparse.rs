//! THnSparse and THn: histograms of any number of dimensions, which keep only their filled cells.

use rootscope_model::{Axis, Binning, HyperHistogram};
use rustc_hash::FxHashMap;

use super::classes::styled;
use super::*;

#[derive(Clone)]
struct Sparse {
    /// It always has its squares.
    model: HyperHistogram,
    /// The place of each filled cell, by its bins.
    places: FxHashMap<Box<[u32]>, usize>,
    has_errors: bool,
    storage: Storage,
}

impl Native for Sparse {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.model.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.model.title)
    }

    fn axis(&mut self, which: usize) -> Option<&mut Axis> {
        self.model.axes.get_mut(which)
    }

    fn portrait(&self) -> Option<Portrait> {
        Some(|c, object| Ok(Drawable::Hyper(c.get_at::<Self>(object)?.drawn().into())))
    }
}

impl Sparse {
    fn new(class: &str, mut model: HyperHistogram) -> Self {
        let has_errors = !model.squares.is_empty();
        if !has_errors {
            model.squares.clone_from(&model.sums);
        }
        let places = model.bins.chunks(model.axes.len().max(1)).map(Box::from).zip(0..).collect();
        Self { model, places, has_errors, storage: Storage::of(&format!("THn{}", &class[class.len() - 1..])) }
    }

    fn drawn(&self) -> HyperHistogram {
        let mut model = self.model.clone();
        model.squares.retain(|_| self.has_errors);
        model
    }

    /// It is added if it is not filled yet.
    fn place(&mut self, bins: Box<[u32]>) -> Result<usize> {
        let next = self.model.sums.len();
        if !self.places.contains_key(&bins) {
            room(&[next, bins.len() + 8])?;
            self.model.bins.extend(&bins);
            self.model.sums.push(0.0);
            self.model.squares.push(0.0);
        }
        Ok(*self.places.entry(bins).or_insert(next))
    }

    fn error(&self, place: usize) -> f64 {
        if self.has_errors { self.model.squares[place] } else { self.model.sums[place].abs() }.sqrt()
    }
}

pub(super) fn revive(c: &mut Machine, class: &str, model: HyperHistogram) -> Result<Ref> {
    let class = if class.contains("Sparse") { "THnSparseD" } else { "THnD" };
    c.make(class, Sparse::new(class, model))
}

fn own(c: &Machine) -> Result<RefMut<'_, Sparse>> {
    c.edit()
}

fn construct(c: &mut Machine) -> Result<Sparse> {
    let (count, title) = (c.count(2)?, c.text(1)?);
    let (bins, lows, highs) = (c.numbers(3, count)?, c.optional_numbers(4, count)?, c.optional_numbers(5, count)?);
    let mut titles = title.split(';');
    let (title, mut axes) = (titles.next().unwrap_or_default().into(), Vec::new());
    for (at, &bins) in bins.iter().enumerate() {
        let (min, max) = (lows.as_ref().map_or(0.0, |all| all[at]), highs.as_ref().map_or(1.0, |all| all[at]));
        if !(bins >= 1.0 && min < max && (max - min).is_finite()) {
            fail!("An axis needs at least one bin, and finite ends that rise")
        }
        axes.push(Axis {
            title: titles.next().unwrap_or_default().into(),
            ..Axis::new(Binning { bins: room(&[bins as usize])?, min, max })
        });
    }
    if axes.is_empty() {
        fail!("A histogram needs at least one axis")
    }
    let (bins, sums, squares) = Default::default();
    Ok(Sparse::new(&c.called(), HyperHistogram { name: c.text(0)?, title, axes, bins, sums, squares, entries: 0.0 }))
}

/// The bins that the first argument points to, one for each axis.
fn bins(c: &Machine) -> Result<Box<[u32]>> {
    let count = own(c)?.model.axes.len();
    let (bins, own) = (c.numbers(0, count)?, own(c)?);
    match own.model.axes.iter().zip(&bins).find(|(axis, bin)| !(0.0..=axis.bins() as f64 + 1.0).contains(*bin)) {
        Some((axis, bin)) => fail!("There is no bin {bin} on an axis of {}", axis.bins()),
        None => Ok(bins.into_iter().map(|bin| bin as u32).collect()),
    }
}

/// The place of the cell that has the point that the first argument points to.
fn locate(c: &Machine) -> Result<usize> {
    let count = own(c)?.model.axes.len();
    let (point, mut own) = (c.numbers(0, count)?, own(c)?);
    let bins = own.model.axes.iter().zip(point).map(|(axis, x)| axis.find(x) as u32).collect();
    own.place(bins)
}

fn read(c: &Machine, value: impl Fn(&Sparse, usize) -> f64) -> Result<f64> {
    let (bins, own) = (bins(c)?, own(c)?);
    Ok(own.places.get(&bins).map_or(0.0, |&place| value(&own, place)))
}

/// The arguments are the axes, and an option. Of two, the upright one comes first.
fn project(c: &mut Machine) -> Result<Ref> {
    let last = c.argument_count() - 1;
    let mut axes = (0..last).map(|index| c.count(index)).collect::<Result<Vec<_>>>()?;
    if last == 2 {
        axes.reverse();
    }
    let ([with_errors, whole_axes], source) = (words(c, &c.text(last)?, ["e", "o"])?, own(c)?.drawn());
    let mut whole = Booked::from(source.project(&axes, &[])?);
    whole.model.axes.iter_mut().zip(&axes).for_each(|(own, &axis)| own.range.clone_from(&source.axes[axis].range));
    let slab = booked::Slab {
        kept: &[0, 1, 2][..last],
        bins: whole.model.chosen(&Default::default(), true),
        whole_axes,
        cut: None,
    };
    let mut result = whole.projection(&slab, with_errors)?;
    let look = styled(c, "", "", &[Axis::new(Binning::UNIT)], None)?.model;
    (result.model.entries, result.model.style, result.model.show_statistics) =
        (whole.model.entries, look.style, look.show_statistics);
    let object = c.make(&result.model.class_name(), result)?;
    files::adopt(c, object).map(|()| object)
}

table! {
    /// The base of histograms of any number of dimensions. Axes count from 0.
    pub(super) BASE = "class THnBase : TNamed";
    "Long64_t Fill(const double* point, double weight = 1)" => |c| {
        let (place, mut own, weight) = (locate(c)?, own(c)?, c.number(1));
        own.model.sums[place] = own.storage.added(own.model.sums[place], weight);
        own.model.squares[place] += weight * weight;
        own.model.entries += 1.0;
        place
    };
    "void Sumw2()" => |c| own(c)?.has_errors = true;
    "int GetNdimensions() const" => |c| own(c)?.model.axes.len();
    "double GetEntries() const" => |c| own(c)?.model.entries;
    "void SetEntries(double entries)" => |c| own(c)?.model.entries = c.number(0);
    "TAxis* GetAxis(int axis) const" => |c| {
        let axis = c.index(0, own(c)?.model.axes.len())?;
        axis_of(c, c.this(), axis)
    };
    "void SetBinEdges(int axis, const double* edges) { GetAxis(axis)->Set(GetAxis(axis)->GetNbins(), edges); }";
    "double GetBinContent(const int* bins) const" => |c| read(c, |own, place| own.model.sums[place]);
    "double GetBinError(const int* bins) const" => |c| read(c, Sparse::error);
    "void SetBinContent(const int* bins, double content)" => |c| {
        let (bins, mut own) = (bins(c)?, own(c)?);
        let place = own.place(bins)?;
        own.model.sums[place] = own.storage.added(0.0, c.number(1));
        own.model.entries += 1.0;
    };
    "void Scale(double factor)" => |c| {
        let (mut own, factor) = (own(c)?, c.number(0));
        own.model.sums.iter_mut().for_each(|sum| *sum *= factor);
        own.model.squares.iter_mut().for_each(|square| *square *= factor * factor);
    };
    "void Reset(Option_t* option = \"\")" => |c| {
        let own = &mut *own(c)?;
        (own.places, own.model.bins, own.model.sums, own.model.squares, own.model.entries) = Default::default();
    };
    /// Sums over the other axes, within their ranges. "E" keeps errors, and "O" the whole of an axis with a range.
    "TH1D* Projection(int x, Option_t* option = \"\") const" => |c| project(c);
    "TH2D* Projection(int y, int x, Option_t* option = \"\") const" => |c| project(c);
    "TH3D* Projection(int x, int y, int z, Option_t* option = \"\") const" => |c| project(c);
}

table! {
    /// Its filled cells count from 0, in the order in which they were first filled.
    pub(super) SPARSE = "class THnSparse : THnBase";
    "Long64_t GetNbins() const" => |c| own(c)?.model.sums.len();
    "Long64_t GetBin(const double* point)" => |c| locate(c);
    /// `bins` gets its bin on each axis.
    "double GetBinContent(Long64_t cell, int* bins = nullptr) const" => |c| {
        let own = own(c)?;
        let (place, count) = (c.index(0, own.model.sums.len())?, own.model.axes.len());
        let (content, bins) = (
            own.model.sums[place],
            own.model.bins[place * count..][..count].iter().map(|&bin| bin.into()).collect::<Vec<f64>>(),
        );
        drop(own);
        c.put(1, &bins).map(|()| content)
    };
    "double GetBinError(Long64_t cell) const" => |c| {
        own(c).and_then(|own| Ok(own.error(c.index(0, own.model.sums.len())?)))
    };
}

table! {
    pub(super) DENSE = "class THn : THnBase";
}

table! {
    pub(super) SPARSE_CLASSES = "class THnSparseD|THnSparseF|THnSparseI : THnSparse";
    "Self(const char* name, const char* title, int axes, const int* bins, const double* lows = nullptr, \
        const double* highs = nullptr)" => |c| construct(c);
}

table! {
    pub(super) DENSE_CLASSES = "class THnD|THnF|THnI : THn";
    "Self(const char* name, const char* title, int axes, const int* bins, const double* lows, const double* highs)"
        => |c| construct(c);
}
