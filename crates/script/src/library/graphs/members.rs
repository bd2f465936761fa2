//! TMultiGraph and THStack: objects that share their axes.

use rootscope_model::{Axis, Collection, Framing, Histogram};

use super::frames::{Framed, around, extent, widened};
use super::*;

/// The keys of the list of members, and of a stack's running sums, among the parts.
const MEMBERS: u32 = 2;
const SUMS: u32 = 3;

#[derive(Clone)]
pub(super) struct Members {
    name: String,
    pub framed: Framed,
}

impl Native for Members {
    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.framed.framing.title)
    }

    fn portrait(&self) -> Option<Portrait> {
        Some(portrait)
    }
}

/// The graphs of a multigraph, or the histograms of a stack.
pub(crate) fn members(c: &mut Machine, object: Ref) -> Result<Vec<Ref>> {
    let list = collections::list_of(c, object, MEMBERS)?;
    Ok(collections::items(c, list)?.into_iter().map(|(member, _)| member).collect())
}

pub(super) fn portrait(c: &mut Machine, object: Ref) -> Result<Drawable> {
    let is_stack = c.inherits(object, "THStack");
    if !members(c, object)?.is_empty() {
        // Without a frame, the painter would choose other margins, or take the axes of the first member.
        frames::frame_of(c, object)?;
    }
    let (members, attached) = (collections::list_of(c, object, MEMBERS)?, functions_of(c, object)?);
    let all = Collection {
        name: objects::name_of(c, object)?,
        framing: frames::framing(c, object)?,
        members: histograms::layers(c, members)?,
        attached: histograms::layers(c, attached)?,
    };
    Ok(if is_stack { Drawable::Stack(all.into()) } else { Drawable::MultiGraph(all.into()) })
}

pub(super) fn revive(c: &mut Machine, class: &str, all: Collection) -> Result<Ref> {
    let object = c.make(class, Members { name: all.name, framed: all.framing.into() })?;
    let list = collections::list_of(c, object, MEMBERS)?;
    for layer in all.members {
        let member = crate::library::revive(c, "", layer.object)?;
        collections::push(c, list, member, &layer.option)?;
    }
    histograms::attach(c, object, all.attached)
}

/// The histograms of a stack, each by itself, or if `piled`, with all before it.
fn levels(c: &mut Machine, stack: Ref, piled: bool) -> Result<Vec<histograms::Booked>> {
    let mut all: Vec<histograms::Booked> = Vec::new();
    for member in members(c, stack)? {
        let mut own = histograms::booked(c, member)?.clone();
        if let Some(below) = all.last().filter(|_| piled) {
            own.set_sum([(&own.model.clone(), 1.0), (&below.model, 1.0)])?;
        }
        all.push(own);
    }
    Ok(all)
}

/// The lowest and the highest content of a stack, with error bars if asked for.
fn extremes(c: &mut Machine, stack: Ref, piled: bool, with_errors: bool) -> Result<[f64; 2]> {
    let all = levels(c, stack, piled)?;
    let ends = all.iter().flat_map(|own| {
        let error = move |cell| if with_errors { own.model.error(cell) } else { 0.0 };
        own.shown_cells().flat_map(move |cell| [-1.0, 1.0].map(|side| own.model.value(cell) + side * error(cell)))
    });
    Ok(extent(ends).unwrap_or_default())
}

/// The empty histogram that holds all members.
pub(super) fn frame(c: &mut Machine, object: Ref) -> Result<Histogram> {
    let all = members(c, object)?;
    if c.inherits(object, "TMultiGraph") {
        let graphs = all.iter().map(|&graph| c.get_at::<Points>(graph)).collect::<Result<Vec<_>>>()?;
        let range = |axis| {
            let [low, high] =
                widened(extent(graphs.iter().filter_map(|graph| graph.extent(axis)).flatten()), axis, 0.0);
            // Unlike that of a single graph, the room to spare crosses zero.
            [low - 0.05 * (high - low), high + 0.05 * (high - low)]
        };
        return Ok(around([0, 1].map(range), 100));
    }
    let axes = all
        .iter()
        .map(|&own| histograms::with(c, own, |own| own.binned_axes().to_vec()))
        .collect::<Result<Vec<_>>>()?;
    let Some(mut first) = axes.first().cloned() else { fail!("A stack has no axes until it has a histogram") };
    let [min, max] = extent(axes.iter().flat_map(|own| [own[0].binning.min, own[0].binning.max])).unwrap_or([0.0, 1.0]);
    if [min, max] != [first[0].binning.min, first[0].binning.max] {
        first[0] = Axis::new(rootscope_model::Binning { min, max, ..first[0].binning });
    }
    let mut frame = Histogram::on_axes("", "", &first);
    frame.axes[0].range.clone_from(&first[0].range);
    Ok(frame)
}

fn construct(c: &Machine) -> Result<Members> {
    Ok(Members { name: c.text(0)?, framed: Framing::titled(&c.text(1)?).into() })
}

/// The copy has copies of the members.
fn copy(c: &mut Machine) -> Result<()> {
    let (source, framing) = (c.pointer(0), frames::framing(c, c.pointer(0))?);
    let object = install(c, Members { name: objects::name_of(c, source)?, framed: framing.into() })?;
    let (theirs, list) = (collections::list_of(c, source, MEMBERS)?, collections::list_of(c, object, MEMBERS)?);
    for (member, option) in collections::items(c, theirs)? {
        let copy = c.duplicate(member)?;
        files::move_to(c, copy, Ref::NULL)?;
        collections::push(c, list, copy, &option)?;
    }
    histograms::copy_functions(c, object, source)
}

fn add(c: &mut Machine) -> Result<()> {
    let list = collections::list_of(c, c.this(), MEMBERS)?;
    c.class_of(c.pointer(0))?;
    collections::push(c, list, c.pointer(0), &c.text(1)?)
}

fn stack_extreme(c: &mut Machine, end: usize) -> Result<f64> {
    let [apart, with_errors] = words(c, &c.text(0)?, ["nostack", "e"])?;
    if apart || end == 1 {
        return Ok(extremes(c, c.this(), !apart, with_errors)?[end]);
    }
    let all = levels(c, c.this(), true)?;
    let lowest = all.last().and_then(|top| Some(top.model.value(top.extreme(-1.0, f64::NEG_INFINITY)?)));
    Ok(lowest.unwrap_or(0.0))
}

table! {
    /// Graphs on one pair of axes.
    pub(super) MULTIGRAPH = "class TMultiGraph : TNamed";
    "TMultiGraph(const char* name = \"\", const char* title = \"\")" => |c| construct(c);
    "TMultiGraph(const TMultiGraph& other)" => |c| copy(c);
    "void Add(TGraph* graph, Option_t* option = \"\")" => |c| add(c);
    "void Add(TMultiGraph* others, Option_t* option = \"\")" => |c| {
        let (theirs, list) =
            (collections::list_of(c, c.pointer(0), MEMBERS)?, collections::list_of(c, c.this(), MEMBERS)?);
        let option = Some(c.text(1)?).filter(|option| !option.is_empty());
        collections::items(c, theirs)?
            .into_iter()
            .try_for_each(|(graph, own)| collections::push(c, list, graph, option.as_ref().unwrap_or(&own)))
    };
    "TList* GetListOfGraphs() const" => |c| collections::list_of(c, c.this(), MEMBERS);
    "void RecursiveRemove(TObject* graph) { GetListOfGraphs()->Remove(graph); }";
    "TH1F* GetHistogram() const" => |c| frames::frame_of(c, c.this());
    /// With "A" it has axes, and replaces what is in the pad.
    "virtual void Draw(Option_t* option = \"\")" => |c| classes::draw(c, c.this(), &c.text(0)?, "");
    "int IsInside(double x, double y) const {
        for (TObject* graph : *GetListOfGraphs()) if (((TGraph*)graph)->IsInside(x, y)) return 1;
        return 0;
    }";
    "virtual void Print(Option_t* option = \"\") const \
        { for (TObject* graph : *GetListOfGraphs()) graph->Print(option); }";
}

table! {
    /// Histograms that are drawn piled up, or with "nostack", over each other.
    pub(super) STACK = "class THStack : TNamed";
    "THStack(const char* name = \"\", const char* title = \"\")" => |c| construct(c);
    "THStack(const THStack& other)" => |c| copy(c);
    "void Add(TH1* histogram, Option_t* option = \"\")" => |c| add(c);
    "TList* GetHists() const" => |c| collections::list_of(c, c.this(), MEMBERS);
    "int GetNhists() const" => |c| members(c, c.this())?.len();
    "void RecursiveRemove(TObject* histogram) { GetHists()->Remove(histogram); }";
    /// For each histogram, its sum with all before it.
    "TObjArray* GetStack()" => |c| {
        let (stack, mut sums) = (c.this(), Vec::new());
        for (member, sum) in members(c, stack)?.into_iter().zip(levels(c, stack, true)?) {
            let made = c.make(&c.class_of(member)?, sum)?;
            sums.push(c.attach(stack, SUMS, made)?);
        }
        let array = collections::make(c, "TObjArray", sums)?;
        c.attach(stack, SUMS, array)
    };
    /// "nostack" is for the histograms by themselves, and "e" takes in their error bars.
    "double GetMaximum(Option_t* option = \"\")" => |c| stack_extreme(c, 1);
    "double GetMinimum(Option_t* option = \"\")" => |c| stack_extreme(c, 0);
    "TH1* GetHistogram() const" => |c| frames::frame_of(c, c.this());
    /// It has no effect: a stack is always drawn from its histograms as they are.
    "void Modified() {}";
    /// With "pads", each histogram gets a pad of its own; "pads3" puts them in three columns.
    "virtual void Draw(Option_t* option = \"\") {
        TString rest(option);
        rest.ToLower();
        int at = rest.Index(\"pads\"), count = GetNhists();
        if (at < 0) return __draw(option);
        int columns = atoi(rest.Data() + at + 4);
        rest.Remove(at, columns > 0 ? 5 : 4);
        if (!gPad) new TCanvas();
        TVirtualPad* whole = gPad;
        int nx = columns > 0 ? columns : (int)ceil(sqrt(count)), ny = (count + nx - 1) / (nx > 0 ? nx : 1);
        if (count > 0 && !whole->GetPad(count)) { whole->Clear(); whole->Divide(nx, ny); }
        for (int i = 0; i < count; i++) {
            whole->cd(i + 1);
            GetHists()->At(i)->Draw(rest + __option(i));
        }
        whole->cd();
    }";
    "void __draw(Option_t* option)" => |c| histograms::draw(c, c.this(), &c.text(0)?);
    "const char* __option(int index)" => |c| {
        let list = collections::list_of(c, c.this(), MEMBERS)?;
        collections::items(c, list)?.get(c.count(0)?).map_or(String::new(), |(_, option)| format!(" {option}"))
    };
    "virtual void Print(Option_t* option = \"\") const \
        { for (TObject* histogram : *GetHists()) histogram->Print(option); }";
}
