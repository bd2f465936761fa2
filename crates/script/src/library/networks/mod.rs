//! The multilayer perceptron.

mod analyzer;
mod training;

use std::rc::Rc;

use rootscope_fit::{Activation, Examples, Language, Learning, Method, Network};

use super::functions::Driver;
use super::*;

pub(super) const TABLES: &[&Table] = &[&NEURON, &PERCEPTRON, &analyzer::ANALYZER];

/// In the order of ROOT's enum.
const METHODS: [Method; 6] = {
    use Method::*;
    [Stochastic, Batch, SteepestDescent, RibierePolak, FletcherReeves, Bfgs]
};

/// The entries of the training set or of the test set.
#[derive(Clone)]
enum Choice {
    Cut(String),
    Entries(Vec<usize>),
}

#[derive(Clone)]
struct Perceptron {
    layout: String,
    network: Network,
    learning: Learning,
    tree: Ref,
    weight: String,
    sets: [Choice; 2],
    /// It is dropped when any of the three above changes.
    data: Option<Rc<Data>>,
    /// How often the weights have been drawn. It is the seed, so that a macro gives the same each time.
    draws: u64,
}

/// A column for each input, each output and the weight, and the rows of the two sets.
struct Data {
    columns: Vec<Vec<f64>>,
    sets: [Vec<usize>; 2],
}

/// Something to draw that does not change by itself.
struct Figure(Drawable);

impl Native for Perceptron {}

impl Native for Figure {
    fn portrait(&self) -> Option<Portrait> {
        Some(|c, object| Ok(c.get_at::<Self>(object)?.0.clone()))
    }
}

impl Perceptron {
    fn new(layout: String, kind: i64) -> Result<Self> {
        let activation = match kind {
            1 => Activation::Linear,
            2 => Activation::Sigmoid,
            3 => Activation::Tanh,
            4 => Activation::Gauss,
            _ => fail!("Hidden neurons can be kLinear, kSigmoid, kTanh or kGauss"),
        };
        let (mut network, sets) =
            (Network::new(&layout, activation)?, ["Entry$%2==0", ""].map(|cut| Choice::Cut(cut.into())));
        network.randomise(0);
        Ok(Self {
            layout,
            network,
            learning: Learning::default(),
            tree: Ref::NULL,
            weight: "1".into(),
            sets,
            data: None,
            draws: 0,
        })
    }

    fn randomise(&mut self) {
        self.draws += 1;
        self.network.randomise(self.draws);
    }

    fn examples(&self, data: &Data, set: usize) -> Result<Examples> {
        Ok(Examples::new(&self.network, &data.columns, data.sets[set].iter().copied())?)
    }

    fn output(&self, inputs: &[f64], index: i64) -> Result<f64> {
        let outputs = self.network.raw_outputs(inputs);
        match usize::try_from(index).ok().and_then(|index| outputs.get(index)) {
            Some(&value) => Ok(value),
            None => fail!("The network has no output {index}: it has {}, which count from 0", outputs.len()),
        }
    }
}

async fn data(c: &mut Machine) -> Result<Rc<Data>> {
    if let Some(data) = &c.get::<Perceptron>()?.data {
        return Ok(data.clone());
    }
    let own = c.get::<Perceptron>()?.clone();
    if !c.is_alive(own.tree) {
        fail!("The network has no tree. Give it one with SetData");
    }
    let cuts = own.sets.iter().map(|set| match set {
        Choice::Cut(cut) if !cut.trim().is_empty() => cut.clone(),
        _ => "1".into(),
    });
    let expressions: Vec<_> =
        own.network.expressions().concat().into_iter().chain([own.weight.clone()]).chain(cuts).collect();
    let (tree, choices) = (own.tree, own.sets);
    let mut columns = trees::columns(c, tree, &expressions.iter().map(String::as_str).collect::<Vec<_>>(), "").await?;
    let flags = columns.split_off(columns.len().saturating_sub(2));
    let mut sets = [0, 1].map(|set| match &choices[set] {
        Choice::Cut(_) => (0..flags[set].len()).filter(|&row| flags[set][row] != 0.0).collect(),
        Choice::Entries(entries) => entries.iter().copied().filter(|&row| row < flags[set].len()).collect::<Vec<_>>(),
    });
    if matches!(&choices[1], Choice::Cut(cut) if cut.trim().is_empty()) {
        let [training, test] = &mut sets;
        test.retain(|row| training.binary_search(row).is_err());
    }
    let data = Rc::new(Data { columns, sets });
    c.edit::<Perceptron>()?.data = Some(data.clone());
    Ok(data)
}

fn change(c: &Machine, work: impl FnOnce(&mut Perceptron)) -> Result<()> {
    let mut own = c.edit::<Perceptron>()?;
    work(&mut own);
    own.data = None;
    Ok(())
}

async fn set_data(c: &mut Machine) -> Result<()> {
    change(c, |own| own.tree = c.pointer(0))?;
    if !c.pointer(0).is_null() {
        let data = data(c).await?;
        c.edit::<Perceptron>()?.network.normalise(&data.columns);
    }
    Ok(())
}

async fn set_entries(c: &mut Machine) -> Result<()> {
    let (list, set, mut entries) = (c.pointer(0), usize::from(c.called().contains("Test")), Vec::new());
    for at in 0..c.call_method(list, "GetN", &[]).await?.number() as i64 {
        entries.push(c.call_method(list, "GetEntry", &[at.into()]).await?.number() as usize);
    }
    entries.sort_unstable();
    change(c, |own| own.sets[set] = Choice::Entries(entries))
}

async fn error(c: &mut Machine, rows: impl FnOnce(&Machine, &Data) -> Result<Vec<usize>>) -> Result<f64> {
    let (data, network) = (data(c).await?, c.get::<Perceptron>()?.network.clone());
    let (examples, driver) = (Examples::new(&network, &data.columns, rows(c, &data)?.into_iter())?, Driver::new(c));
    driver.run(examples.error(&network, &|| driver.pulse())).await
}

fn export(c: &mut Machine) -> Result<()> {
    let (path, network) = (c.text(0)?, c.get::<Perceptron>()?.network.clone());
    let name = path.rsplit('/').next().unwrap_or_default();
    match &*c.text(1)?.to_uppercase() {
        "C++" => {
            c.write_file(&format!("{path}.h"), network.export(name, Language::Cpp)?.into());
            c.write_file(&format!("{path}.cxx"), format!("#include \"{name}.h\"\n").into());
            c.print(&format!("{path}.h and {path}.cxx created.\n"));
        }
        "PYTHON" => {
            c.write_file(&format!("{path}.py"), network.export(name, Language::Python)?.into());
            c.print(&format!("{path}.py created.\n"));
        }
        other => fail!("A network is exported as C++ or Python, not as {other}"),
    }
    Ok(())
}

/// The number that a name such as SetEta or GetTau is about.
fn setting<'a>(learning: &'a mut Learning, name: &str) -> &'a mut f64 {
    match &name[3..] {
        "Eta" => &mut learning.eta,
        "Epsilon" => &mut learning.epsilon,
        "Delta" => &mut learning.delta,
        "EtaDecay" => &mut learning.eta_decay,
        _ => &mut learning.tau,
    }
}

table! {
    /// Only names the kinds of hidden neuron.
    NEURON = "class TNeuron";
    "enum ENeuronType { kOff, kLinear, kSigmoid, kTanh, kGauss, kSoftmax, kExternal };";
}

table! {
    /// A neural network that learns from a tree. A layout is like `@x,y:8:4:type!`: expressions for the inputs, the
    /// hidden layers, and the outputs. `@` normalises a value, and `!` makes the outputs probabilities.
    PERCEPTRON = "class TMultiLayerPerceptron : TObject";
    "enum ELearningMethod { kStochastic, kBatch, kSteepestDescent, kRibierePolak, kFletcherReeves, kBFGS };";
    "enum EDataSet { kTraining, kTest };";
    "TMultiLayerPerceptron(int __type, const char* layout)" => |c| Perceptron::new(c.text(1)?, c.int(0));
    /// The sets are cuts. An empty one for the test takes what the training does not.
    "TMultiLayerPerceptron(const char* layout, const char* weight, TTree* data = nullptr, \
        const char* training = \"Entry$%2==0\", const char* test = \"\", int type = 2) \
        : TMultiLayerPerceptron(type, layout) \
        { SetEventWeight(weight); SetTrainingDataSet(training); SetTestDataSet(test); SetData(data); }";
    "TMultiLayerPerceptron(const char* layout, TTree* data = nullptr, const char* training = \"Entry$%2==0\", \
        const char* test = \"\", int type = 2) : TMultiLayerPerceptron(layout, \"1\", data, training, test, type) {}";
    "TMultiLayerPerceptron(const char* layout, const char* weight, TTree* data, TEventList* training, \
        TEventList* test, \
        int type = 2) : TMultiLayerPerceptron(type, layout) \
        { SetEventWeight(weight); SetTrainingDataSet(training); SetTestDataSet(test); SetData(data); }";
    "TMultiLayerPerceptron(const char* layout, TTree* data, TEventList* training, TEventList* test, int type = 2) \
        : TMultiLayerPerceptron(layout, \"1\", data, training, test, type) {}";
    "void SetData(TTree* data)" => async |c| set_data(c).await;
    "void SetEventWeight(const char* weight)" => |c| {
        let weight = Some(c.text(0)?).filter(|weight| !weight.trim().is_empty());
        change(c, |own| own.weight = weight.unwrap_or("1".into()))
    };
    "void SetTrainingDataSet|SetTestDataSet(const char* cut)" => |c| {
        let cut = c.text(0)?;
        change(c, |own| own.sets[usize::from(c.called().contains("Test"))] = Choice::Cut(cut))
    };
    "void SetTrainingDataSet|SetTestDataSet(TEventList* entries)" => async |c| set_entries(c).await;
    "void SetLearningMethod(ELearningMethod method)"
        => |c| c.edit::<Perceptron>()?.learning.method = METHODS[c.index(0, 6)?];
    "ELearningMethod GetLearningMethod() const" => |c| {
        let method = c.get::<Perceptron>()?.learning.method;
        METHODS.iter().take_while(|&&own| own != method).count()
    };
    "void SetEta|SetEpsilon|SetDelta|SetEtaDecay|SetTau(double value)"
        => |c| *setting(&mut c.edit::<Perceptron>()?.learning, &c.called()) = c.number(0);
    "double GetEta|GetEpsilon|GetDelta|GetEtaDecay|GetTau() const"
        => |c| *setting(&mut c.edit::<Perceptron>()?.learning, &c.called());
    "void SetReset(int epochs)" => |c| c.edit::<Perceptron>()?.learning.reset = c.count(0)?;
    "int GetReset() const" => |c| c.get::<Perceptron>()?.learning.reset;
    "TString GetStructure() const" => |c| c.get::<Perceptron>()?.layout.clone();
    "void Randomize() const" => |c| c.edit::<Perceptron>()?.randomise();
    /// The options are text, graph, update=N, current, minErrorTrain, minErrorTest, and + to go on from the present
    /// weights.
    "void Train(int epochs, Option_t* option = \"text\", double minError = 0) \
        { TString lower = option; lower.ToLower(); \
        if (lower.Contains(\"graph\") && !lower.Contains(\"current\")) \
            new TCanvas(\"NNtraining\", \"Neural Net training\"); \
        __train(epochs, option, minError); }";
    "void __train(int epochs, Option_t* option, double minError)" => async |c| training::train(c).await;
    /// As in ROOT, an output with @ is normalised.
    "double Evaluate(int index, const double* inputs) const" => |c| {
        let own = c.get::<Perceptron>()?;
        own.output(&c.numbers(1, own.network.layers()[0])?, c.int(0))
    };
    /// The output for an entry of the tree.
    "double Result(int entry, int index = 0) const" => async |c| {
        let data = data(c).await?;
        let row = c.index(0, data.columns[0].len())?;
        c.get::<Perceptron>()?.output(&data.columns.iter().map(|column| column[row]).collect::<Vec<_>>(), c.int(1))
    };
    "double GetError(int entry) const"
        => async |c| error(c, |c, data| Ok(vec![c.index(0, data.columns[0].len())?])).await;
    "double GetError(EDataSet set) const" => async |c| error(c, |c, data| Ok(data.sets[c.index(0, 2)?].clone())).await;
    /// In ROOT's format. The name - prints them.
    "bool DumpWeights(Option_t* file = \"-\") const" => |c| {
        let (name, text) = (c.text(0)?, c.get::<Perceptron>()?.network.dump());
        if name == "-" { c.print(&text) } else { c.write_file(&name, text.into()) }
        true
    };
    "bool LoadWeights(Option_t* file)" => async |c| {
        let name = c.text(0)?;
        let Some(bytes) = c.read_file(&name).await? else { fail!("There is no file {name}") };
        c.edit::<Perceptron>()?.network.load(&String::from_utf8_lossy(&bytes))?;
        true
    };
    /// Writes a class that needs no library, in C++ or Python.
    "void Export(Option_t* name = \"NNfunction\", Option_t* language = \"C++\") const" => |c| export(c);
    /// Draws the structure, with each synapse as thick as its weight is large.
    "void Draw(Option_t* option = \"\")" => |c| {
        let picture = c.get::<Perceptron>()?.network.picture();
        let figure = c.make("TObject", Figure(picture))?;
        graphics::append(c, figure, "")
    };
    /// Draws an output against its target, for the set \"train\" or \"test\". With nocanv, it uses the current pad.
    "void DrawResult(int index = 0, Option_t* option = \"test\") const {
        TString lower = option;
        lower.ToLower();
        int set = lower.Contains(\"train\") ? 0 : 1, count = __size(set);
        if (!lower.Contains(\"nocanv\")) new TCanvas(\"NNresult\", \"Neural Net output\");
        auto outputs = new TH1D(Form(\"MLP_%s%d\", set ? \"test\" : \"train\", index), \"Neural Net Output\", 50, 0, 0);
        auto both = new TGraph(count);
        for (int i = 0; i < count; i++) {
            both->SetPoint(i, Result(__entry(set, i), index), __target(__entry(set, i), index));
            outputs->Fill(both->GetX()[i]);
        }
        both->SetTitle(\"Neural Net Output vs. Truth;Output;Truth\");
        if (lower.Contains(\"comp\")) both->Draw(\"ap\"); else outputs->Draw();
    }";
    "int __size(int set) const" => async |c| data(c).await?.sets[c.index(0, 2)?].len();
    "int __entry(int set, int i) const" => async |c| {
        let rows = &data(c).await?.sets[c.index(0, 2)?];
        rows[c.index(1, rows.len())?]
    };
    "double __input|__target(int entry, int index) const" => async |c| {
        let (data, network) = (data(c).await?, &c.get::<Perceptron>()?.network);
        let (inputs, is_target) = (network.layers()[0], &*c.called() == "__target");
        let at = if is_target { inputs + c.index(1, data.columns.len() - 1 - inputs)? } else { c.index(1, inputs)? };
        let [mean, spread] = network.scales().nth(at).filter(|_| is_target).unwrap_or([0.0, 1.0]);
        (data.columns[at][c.index(0, data.columns[at].len())?] - mean) / spread
    };
    "int __count(int side) const" => |c| c.get::<Perceptron>()?.network.expressions()[c.index(0, 2)?].len();
    "const char* __name(int side, int i) const" => |c| {
        let names = &c.get::<Perceptron>()?.network.expressions()[c.index(0, 2)?];
        names[c.index(1, names.len())?].clone()
    };
    "std::vector<double> __column(const char* expression) const" => async |c| {
        let tree = c.get::<Perceptron>()?.tree;
        trees::columns(c, tree, &[&c.text(0)?], "").await?.concat()
    };
}
