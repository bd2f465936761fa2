//! TEfficiency: the share of trials that passed, in bins.

use rootscope_model::efficiency::{Method, Trials, curve};
use rootscope_model::{Axis, Binning, Framing, Graph, Style};

use super::classes::{read_axes, styled};
use super::intervals::level;
use super::*;

const ONE_SIGMA: f64 = 0.682_689_492_137;
/// The keys of parts.
const PASSED: u32 = 1;
const TOTAL: u32 = 2;
const PAINTED: u32 = 3;

#[derive(Clone)]
struct Efficiency {
    passed: Booked,
    total: Booked,
    /// Has the name, the title and the looks.
    look: Graph,
    /// In the order of ROOT's EStatOption.
    statistic: i64,
    prior: [f64; 2],
    at_mode: bool,
    shortest: bool,
    level: f64,
    weight: f64,
    is_weighted: bool,
}

impl Native for Efficiency {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.look.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.look.framing.title)
    }

    fn style(&mut self) -> Option<&mut Style> {
        Some(&mut self.look.style)
    }

    fn portrait(&self) -> Option<Portrait> {
        Some(portrait)
    }
}

impl Efficiency {
    fn new(name: &str, passed: Booked, total: Booked) -> Self {
        let mut framing = Framing { title: total.model.title.clone(), ..Framing::default() };
        for (own, axis) in framing.axes.iter_mut().zip(&total.model.axes) {
            (own.title, own.style) = (axis.title.clone(), axis.style.clone());
        }
        let look = Graph { name: name.into(), framing, style: Style::PLAIN, ..Graph::default() };
        let is_weighted = passed.model.is_weighted() || total.model.is_weighted();
        Self {
            passed,
            total,
            look,
            statistic: 0,
            prior: [1.0; 2],
            at_mode: false,
            shortest: false,
            level: ONE_SIGMA,
            weight: 1.0,
            is_weighted,
        }
    }

    fn estimate(&self, cell: usize) -> [f64; 3] {
        let method = match self.statistic {
            0 => Method::ClopperPearson,
            1 => Method::Normal,
            2 => Method::Wilson,
            3 => Method::AgrestiCoull,
            4 => Method::FeldmanCousins,
            8 => Method::MidP,
            _ => Method::Bayesian { prior: self.prior, at_mode: self.at_mode, shortest: self.shortest },
        };
        let [passed, total] = [&self.passed.model, &self.total.model];
        let squares = self.is_weighted.then(|| [passed, total].map(|of| of.error(cell).powi(2)));
        if self.is_weighted && total.sums[cell] == 0.0 && !matches!(method, Method::Bayesian { .. }) {
            return [0.0; 3];
        }
        method.estimate(Trials { passed: passed.sums[cell], total: total.sums[cell], squares }, self.level)
    }

    fn drawn(&self) -> Drawable {
        let mut total = self.total.model.clone();
        total.axes.iter_mut().zip(&self.look.framing.axes).for_each(|(own, axis)| own.title.clone_from(&axis.title));
        curve(total, self.look.clone(), |cell| self.estimate(cell))
    }
}

/// The points are those of the moment. The axes and the limits are those of the painted object, if a macro has it.
fn portrait(c: &mut Machine, object: Ref) -> Result<Drawable> {
    let (list, mut drawn) = (functions_of(c, object)?, c.get_at::<Efficiency>(object)?.drawn());
    let painted = c.existing_part(object, PAINTED)?.map(|painted| c.portrait(painted)).transpose()?.flatten();
    match (&mut drawn, painted) {
        (Drawable::Graph(own), Some(Drawable::Graph(painted))) => {
            Arc::make_mut(own).framing.clone_from(&painted.framing)
        }
        (Drawable::Histogram(own), Some(Drawable::Histogram(painted))) => {
            *own = Histogram { sums: own.sums.clone(), ..Arc::unwrap_or_clone(painted) }.into()
        }
        _ => {}
    }
    if let Drawable::Graph(own) = &mut drawn {
        Arc::make_mut(own).attached = layers(c, list)?;
    }
    Ok(drawn)
}

fn own(c: &Machine) -> Result<RefMut<'_, Efficiency>> {
    c.edit()
}

fn construct(c: &mut Machine) -> Result<()> {
    let (mut axes, is_bare) = (read_axes(c, &mut 2, 3)?, c.argument_count() == 0);
    axes.extend(is_bare.then(|| Axis::new(Binning { bins: 10, min: 0.0, max: 10.0 })));
    if axes.iter().any(|axis| axis.binning.min >= axis.binning.max) {
        fail!("The ends of an efficiency's axis must rise")
    }
    let [name, title] = if is_bare { Default::default() } else { [c.text(0)?, c.text(1)?] };
    let passed = styled(c, &format!("{name}_passed"), &title, &axes, None)?;
    let total = styled(c, &format!("{name}_total"), &title, &axes, None)?;
    install(c, Efficiency::new(&name, passed, total)).map(drop)
}

/// The first two arguments, if they can be the trials that passed and all trials.
fn consistent(c: &Machine) -> Result<[Histogram; 2]> {
    let [passed, total] = [argument(c, 0)?, argument(c, 1)?];
    passed.check_bins(&total)?;
    match passed.sums.iter().zip(&total.sums).position(|(part, whole)| part > whole) {
        Some(bin) => {
            fail!("More have passed than there are: bin {bin} of {} is above that of {}", passed.name, total.name)
        }
        None => Ok([passed, total]),
    }
}

/// The arguments are whether it passed, any weight, and the coordinates from `first` on.
fn fill(c: &Machine, first: usize, weight: f64) -> Result<()> {
    let (mut own, [x, y, z]) = (own(c)?, c.numbers_from(first));
    own.is_weighted |= weight != 1.0;
    own.total.fill_row([x, y, z, 0.0], weight);
    if c.flag(0) {
        own.passed.fill_row([x, y, z, 0.0], weight);
    }
    Ok(())
}

fn estimate(c: &Machine) -> Result<[f64; 3]> {
    own(c).and_then(|own| Ok(own.estimate(c.index(0, own.total.model.sums.len())?)))
}

/// A histogram that is brought up to date with each call.
fn counts(c: &mut Machine, key: u32) -> Result<Ref> {
    let now = own(c).map(|own| if key == PASSED { own.passed.clone() } else { own.total.clone() })?;
    let object = c.part(c.this(), key, &now.model.class_name(), || now.clone())?;
    *c.edit_at::<Booked>(object)? = now;
    Ok(object)
}

fn create(c: &mut Machine) -> Result<Ref> {
    let drawn = own(c)?.drawn();
    match drawn {
        Drawable::Histogram(map) if c.called().ends_with("Histogram") => make(c, "TH2F", Arc::unwrap_or_clone(map)),
        Drawable::Graph(graph) if c.called().ends_with("Graph") => {
            graphs::make(c, "TGraphAsymmErrors", Arc::unwrap_or_clone(graph))
        }
        _ => fail!("An efficiency is a graph in one dimension, and a histogram in two"),
    }
}

fn painted(c: &mut Machine) -> Result<Ref> {
    match c.existing_part(c.this(), PAINTED)? {
        Some(painted) => Ok(painted),
        None => create(c).and_then(|made| c.attach(c.this(), PAINTED, made)),
    }
}

table! {
    /// The share of trials that passed, in bins, with confidence intervals.
    pub(super) EFFICIENCY = "class TEfficiency : TNamed, TAttLine, TAttFill, TAttMarker";
    "enum EStatOption { kFCP, kFNormal, kFWilson, kFAC, kFFC, kBJeffrey, kBUniform, kBBayesian, kMidP };";
    "TEfficiency()" => |c| construct(c);
    "TEfficiency(const char* name, const char* title, int bins, double low, double high)" => |c| construct(c);
    "TEfficiency(const char* name, const char* title, int bins, const double* edges)" => |c| construct(c);
    "TEfficiency(const char* name, const char* title, int nx, double xlow, double xhigh, int ny, double ylow, \
        double yhigh)" => |c| construct(c);
    "TEfficiency(const char* name, const char* title, int nx, const double* xedges, int ny, const double* yedges)"
        => |c| construct(c);
    "TEfficiency(const TH1& passed, const TH1& total)" => |c| {
        let [passed, total] = consistent(c)?;
        let mut own = Efficiency::new(&format!("{}_clone", total.name), passed.into(), total.into());
        own.look.framing.title.clear();
        own
    };
    "static bool CheckConsistency(const TH1& passed, const TH1& total, Option_t* option = \"\")" => |c| {
        consistent(c).is_ok()
    };
    "void Fill(bool passed, double x, double y = 0, double z = 0)" => |c| fill(c, 1, 1.0);
    "void FillWeighted(bool passed, double weight, double x, double y = 0, double z = 0)" => |c| {
        fill(c, 2, c.number(1))
    };
    "void SetTotalEvents|SetPassedEvents(int bin, double count)" => |c| {
        let (mut own, is_total) = (own(c)?, &*c.called() == "SetTotalEvents");
        let (cell, count) = (c.index(0, own.total.model.sums.len())?, c.number(1));
        if if is_total { count < own.passed.model.sums[cell] } else { count > own.total.model.sums[cell] } {
            fail!("More would have passed than there are in bin {cell}")
        }
        if is_total { &mut own.total } else { &mut own.passed }.set_content(cell as i64, count)?
    };
    "double GetEfficiency(int bin) const" => |c| estimate(c)?[1];
    "double GetEfficiencyErrorLow(int bin) const" => |c| estimate(c).map(|[low, value, _]| value - low);
    "double GetEfficiencyErrorUp(int bin) const" => |c| estimate(c).map(|[_, value, high]| high - value);
    "int GetDimension() const" => |c| own(c)?.total.model.dimensions;
    "int GetGlobalBin(int x, int y = 0, int z = 0) const" => |c| own(c)?.total.cell([0, 1, 2].map(|at| c.int(at)));
    "int FindFixBin(double x, double y = 0, double z = 0) const { return GetTotalHistogram()->FindFixBin(x, y, z); }";
    /// It holds the counts as they were at the last call.
    "const TH1* GetPassedHistogram() const" => |c| counts(c, PASSED);
    "const TH1* GetTotalHistogram() const" => |c| counts(c, TOTAL);
    "TH1* GetCopyPassedHisto() const { return (TH1*)GetPassedHistogram()->Clone(); }";
    "TH1* GetCopyTotalHisto() const { return (TH1*)GetTotalHistogram()->Clone(); }";
    "void SetStatisticOption(EStatOption option)" => |c| {
        let mut own = own(c)?;
        (own.statistic, own.prior) = (c.int(0), match c.int(0) { 5 => [0.5; 2], 6 => [1.0; 2], _ => own.prior });
    };
    "void SetConfidenceLevel(double level)" => |c| own(c)?.level = level(c, 0)?;
    "double GetConfidenceLevel() const" => |c| own(c)?.level;
    "void SetBetaAlpha|SetBetaBeta(double parameter)" => |c| match c.number(0) {
        parameter if parameter > 0.0 => own(c)?.prior[usize::from(&*c.called() == "SetBetaBeta")] = parameter,
        _ => fail!("The parameters of a beta distribution are positive"),
    };
    "void SetPosteriorMode(bool on = true)" => |c| {
        own(c).map(|mut own| (own.at_mode, own.shortest) = (c.flag(0), c.flag(0)))
    };
    "void SetShortestInterval(bool on = true)" => |c| own(c)?.shortest = c.flag(0);
    "void SetCentralInterval(bool on = true)" => |c| own(c)?.shortest = !c.flag(0);
    "void SetUseWeightedEvents(bool on = true)" => |c| own(c)?.is_weighted = c.flag(0);
    "void SetWeight(double weight)" => |c| own(c)?.weight = c.number(0);
    "double GetWeight() const" => |c| own(c)?.weight;
    /// Pools the trials of another with these.
    "void Add|operator+=(const TEfficiency& other)" => |c| {
        let (other, mut own) = (c.object::<Efficiency>(0).map(|other| other.clone())?, own(c)?);
        own.passed.merge(&other.passed.model)?;
        own.total.merge(&other.total.model)?;
        (own.is_weighted, own.weight) =
            (own.is_weighted || other.is_weighted, own.weight * other.weight / (own.weight + other.weight));
    };
    "virtual void SetTitle(const char* title = \"\")" => |c| {
        let (title, framing) = (c.text(0)?, &mut own(c)?.look.framing);
        framing.title = set_titles(&mut framing.axes, &title);
    };
    "virtual void Draw(Option_t* option = \"\")" => |c| {
        let (option, is_curve) = (c.text(0)?.to_lowercase(), own(c)?.total.model.dimensions == 1);
        let is_over = option.contains("same");
        if !is_over {
            graphics::clear(c)?;
        }
        let axes = if is_over || option.contains('a') { "" } else { "a" };
        let option = if is_curve {
            format!("{axes}{}{}", option.replace("same", ""), if option.contains('p') { "" } else { "p" })
        } else {
            option
        };
        graphics::append(c, c.this(), &option)
    };
    /// Its axes and limits are those that are drawn.
    "TGraphAsymmErrors* GetPaintedGraph() const" => |c| painted(c);
    "TH2* GetPaintedHistogram() const" => |c| painted(c);
    "TGraphAsymmErrors* CreateGraph() const" => |c| create(c);
    "TH2* CreateHistogram() const" => |c| create(c);
    "TList* GetListOfFunctions()" => |c| functions_of(c, c.this());
    "void SetDirectory(TDirectory* directory)" => |c| files::move_to(c, c.this(), c.pointer(0));
}
