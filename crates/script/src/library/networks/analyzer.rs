//! TMLPAnalyzer, which shows how a trained network does on its test set.

use super::*;

/// The network, and for each input how much the outputs change with it in each row of the test set.
struct Analyzer(Ref, Vec<Vec<f64>>);

impl Native for Analyzer {}

fn mean_and_spread(values: &[f64]) -> [f64; 2] {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    [mean, (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / values.len() as f64).sqrt()]
}

/// Each input is moved by a tenth of its spread to either side.
async fn gather(c: &mut Machine) -> Result<()> {
    let own = c.get_at::<Perceptron>(c.get::<Analyzer>()?.0)?.clone();
    let Some(data) = own.data.filter(|data| !data.sets[1].is_empty()) else { fail!("The network has no test set") };
    let mut all = Vec::new();
    for (input, column) in data.columns.iter().enumerate().take(own.network.layers()[0]) {
        let step = 0.1 * mean_and_spread(&data.sets[1].iter().map(|&row| column[row]).collect::<Vec<_>>())[1];
        let mut changes = Vec::new();
        for &row in &data.sets[1] {
            let [below, above] = [-step, step].map(|step| {
                let moved = |(at, own): (usize, &Vec<f64>)| own[row] + if at == input { step } else { 0.0 };
                own.network.raw_outputs(&data.columns.iter().enumerate().map(moved).collect::<Vec<_>>())
            });
            changes.push(below.iter().zip(above).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt());
            if changes.len() % 256 == 0 {
                c.pause().await?;
            }
        }
        all.push(changes);
    }
    c.edit::<Analyzer>()?.1 = all;
    Ok(())
}

fn check(c: &Machine) -> Result<()> {
    let analyzer = c.get::<Analyzer>()?;
    let own = c.get_at::<Perceptron>(analyzer.0)?;
    c.print(&format!("Network with structure: {}\n", own.layout));
    c.print("inputs with low values in the differences plot may not be needed\n");
    for (name, changes) in own.network.expressions()[0].iter().zip(&analyzer.1) {
        let [mean, spread] = mean_and_spread(changes).map(printf::general);
        c.print(&format!("{name} -> {mean} +/- {spread}\n"));
    }
    Ok(())
}

table! {
    /// Shows how a network does on its test set.
    pub(super) ANALYZER = "class TMLPAnalyzer : TObject";
    "TMLPAnalyzer(TMultiLayerPerceptron* network)" => |c| Analyzer(c.pointer(0), Vec::new());
    "TMLPAnalyzer(TMultiLayerPerceptron& network)" => |c| Analyzer(c.pointer(0), Vec::new());
    "TMultiLayerPerceptron* __network() const" => |c| c.get::<Analyzer>()?.0;
    "void __gather()" => async |c| gather(c).await;
    "std::vector<double> __changes(int input) const" => |c| {
        let Analyzer(_, all) = &*c.get()?;
        if all.is_empty() { fail!("Call GatherInformations first") }
        all[c.index(0, all.len())?].clone()
    };
    /// Works out how much the outputs change with each input.
    "void GatherInformations() { __network()->__size(1); __gather(); }";
    "void CheckNetwork()" => |c| check(c);
    "TH1F* __histogram(const char* name, double low, double high, int bins) \
        { auto h = new TH1F(); h->SetName(name); h->SetBins(bins, low, high); return h; }";
    "void DrawDInputs() {
        auto stack = new THStack(\"differences\", \"differences (impact of variables on ANN)\");
        auto legend = new TLegend(0.75, 0.75, 0.95, 0.95);
        double most = 1e-9;
        for (int i = 0; i < __network()->__count(0); i++) for (double change : __changes(i)) most = fmax(most, change);
        for (int i = 0; i < __network()->__count(0); i++) {
            TH1F* h = __histogram(Form(\"tmp%d\", i), 0, 1.05 * most, 100);
            for (double change : __changes(i)) h->Fill(change);
            h->SetLineColor(i + 1);
            stack->Add(h);
            legend->AddEntry(h, __network()->__name(0, i), \"l\");
        }
        stack->Draw(\"nostack\");
        legend->Draw();
    }";
    /// The distributions of an output where each of two cuts is passed.
    "void DrawNetwork(int output, const char* signal, const char* background) {
        auto net = __network();
        auto stack = new THStack(\"__NNout_TMLPA\", Form(\"Neural net output (neuron %d)\", output));
        auto legend = new TLegend(0.75, 0.80, 0.95, 0.95);
        for (int kind = 0; kind < 2; kind++) {
            std::vector<double> passes = net->__column(kind ? signal : background);
            TH1F* h = __histogram(kind ? \"__sigh_TMLPA\" : \"__bgh_TMLPA\", -0.5, 1.5, 50);
            for (int i = 0; i < net->__size(1); i++)
                if (passes[net->__entry(1, i)]) h->Fill(net->Result(net->__entry(1, i), output));
            h->SetLineColor(kind ? kRed : kBlue);
            h->SetFillColor(kind ? kRed : kBlue);
            h->SetFillStyle(kind ? 3003 : 3008);
            stack->Add(h);
            legend->AddEntry(h, kind ? \"Signal\" : \"Background\");
        }
        stack->Draw(\"nostack\");
        legend->Draw();
    }";
    "TProfile* __deviation(int input, int output) {
        auto net = __network();
        std::vector<double> xs;
        double low = 1e300, high = -1e300;
        for (int i = 0; i < net->__size(1); i++) {
            int entry = net->__entry(1, i);
            xs.push_back(input < 0 ? net->__target(entry, output) : net->__input(entry, input));
            low = fmin(low, xs[i]);
            high = fmax(high, xs[i]);
        }
        const char* along = input < 0 ? net->__name(1, output) : net->__name(0, input);
        double margin = high > low ? 0.05 * (high - low) : 1;
        auto h = new TProfile(Form(\"MLP_truthDev_i%d_o%d\", input, output), \"\", 40, low - margin, high + margin);
        h->SetDirectory(nullptr);
        h->SetTitle(Form(\"#Delta(output - truth) vs. %s;%s;#Delta(output - truth)\", along, along));
        for (int i = 0; i < net->__size(1); i++)
            h->Fill(xs[i], net->Result(net->__entry(1, i), output) - net->__target(net->__entry(1, i), output));
        return h;
    }";
    "THStack* __deviations(int output, Option_t* option) {
        auto stack = new THStack(\"MLP_TruthDeviation\",
            Form(\"Deviation of MLP output from truth;%s;Output - truth\", output < 0 ? \"Truth\" : \"Input\"));
        auto legend = new TLegend(0.4, 0.8, 0.95, 0.95);
        for (int i = 0; i < __network()->__count(output < 0); i++) {
            TProfile* h = output < 0 ? __deviation(-1, i) : __deviation(i, output);
            h->SetLineColor(1 + i);
            stack->Add(h, option);
            legend->AddEntry(h, __network()->__name(output < 0, i), \"l\");
        }
        stack->Draw(\"nostack\");
        legend->Draw();
        return stack;
    }";
    /// The mean distance of an output from its target, against the target.
    "TProfile* DrawTruthDeviation(int output = 0, Option_t* option = \"\") \
        { return DrawTruthDeviationInOut(-1, output, option); }";
    /// The same against an input.
    "TProfile* DrawTruthDeviationInOut(int input, int output = 0, Option_t* option = \"\") \
        { TProfile* h = __deviation(input, output); h->Draw(option); return h; }";
    "THStack* DrawTruthDeviations(Option_t* option = \"\") { return __deviations(-1, option); }";
    "THStack* DrawTruthDeviationInsOut(int output = 0, Option_t* option = \"\") \
        { return __deviations(output, option); }";
    /// A new tree of the test set, with the branches In, True and Out.
    "TTree* GetIOTree() const {
        auto net = __network();
        auto tree = new TTree(\"MLP_iotree\", \"MLP_iotree\");
        tree->SetDirectory(nullptr);
        const char* names[3] = {\"In\", \"True\", \"Out\"};
        std::vector<double> values[3];
        for (int k = 0; k < 3; k++) {
            TString leaves;
            values[k].resize(net->__count(k > 0));
            for (int i = 0; i < values[k].size(); i++) leaves += Form(\"%s%s%d/D\", i ? \":\" : \"\", names[k], i);
            tree->Branch(names[k], values[k].data(), leaves.Data());
        }
        for (int row = 0; row < net->__size(1); row++) {
            int entry = net->__entry(1, row);
            for (int i = 0; i < values[0].size(); i++) values[0][i] = net->__input(entry, i);
            for (int i = 0; i < values[1].size(); i++) values[1][i] = net->__target(entry, i);
            for (int i = 0; i < values[2].size(); i++) values[2][i] = net->Result(entry, i);
            tree->Fill();
        }
        tree->ResetBranchAddresses();
        return tree;
    }";
}
