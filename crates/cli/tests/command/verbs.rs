use rootscope_fixtures::floats;

use crate::Folder;

#[test]
fn files_are_listed_dumped_and_scanned() {
    let folder = Folder::new();
    let keys = folder.json("ls *.root -r");
    assert!(
        ["Events", "mass", "detector/hits"].iter().all(|name| keys
            .as_array()
            .unwrap()
            .iter()
            .any(|key| key["name"] == *name))
    );
    assert!(folder.ends(0, "ls events.root Events")[0].contains("Jet_pt"));
    assert_eq!(folder.json("dump histograms.root mass")["fXaxis"]["fNbins"], 80);
    assert!(folder.ends(0, "dump histograms.root mass")[0].contains("fXaxis.fNbins = 80\n"));
    let [csv, _] = folder.ends(0, "scan events.root Events 2*Entry$ --cut Entry$%2 --first 2 --count 4 --csv");
    assert_eq!(csv, "entry,instance,2*Entry$\n3,0,6\n5,0,10\n");
    folder.write("a.csv", "x,name\n-1,=1+2\n2,\"a,b\"\n");
    assert_eq!(folder.ends(0, "scan a.csv table --csv")[0], "entry,instance,x,name\n0,0,-1,'=1+2\n1,0,2,\"a,b\"\n");
    assert_eq!(folder.json("scan a.csv table x:name")["rows"][0]["cells"][0], -1);
    assert_eq!(folder.json("scan a.csv table name:x/4")["rows"][1]["cells"], serde_json::json!(["a,b", 0.5]));
    assert_eq!(folder.json("scan events.root Events nJet --rows 3")["rows"].as_array().unwrap().len(), 3);
    assert!(folder.ends(0, "completion bash")[0].contains("--skip-unreadable"));
}

#[test]
fn faults_have_their_own_codes_and_leave_nothing_behind() {
    let folder = Folder::new();
    folder.fails(1, "query events.root Events nJett -o out.root", "nJet");
    folder.fails(2, "dump events.root", "missing");
    folder.fails(3, "query events.root absent.root Events nJet -o out.root", "absent.root");
    folder.fails(1, "query events.root events.root Events nJett", "looked up in /");
    folder.fails(3, "ls .", "error: .: This is a folder");
    folder.fails(3, "ls none*.root", "No file matches");
    folder.fails(3, "plot histograms.root nothing -o out.png", "nothing");
    folder.fails(1, "plot histograms.root mass -o out.gif", ".png");
    folder.fails(1, "plot histograms.root mass -o out.png --size 1e9x5", "--size");
    folder.fails(4, "plot histograms.root mass -o nowhere/out.png", "folder");
    assert_eq!(folder.count(), 2);

    folder.write("out.root", "mine");
    folder.fails(4, "query events.root Events nJet -o out.root", "--force");
    folder.fails(1, "query events.root Events nJett -o out.root --force", "nJet");
    assert_eq!((folder.read("out.root"), folder.count()), (b"mine".into(), 3));
    let answer =
        folder.json("query events.root absent.root Events nJet>>h(9,0,9) -o out.root --force --skip-unreadable");
    assert!(answer["skipped"][0]["file"].as_str().unwrap().ends_with("absent.root"));
    assert_eq!(folder.json("dump out.root h --data")["values"], answer["plots"][0]["values"]);
    assert!(folder.json("dump out.root skipped").to_string().contains("absent.root"));
}

#[test]
fn pictures_come_in_each_format() {
    let folder = Folder::new();
    for (ending, start) in [("png", &b"\x89PNG"[..]), ("pdf", b"%PDF"), ("eps", b"%!PS"), ("svg", b"<")] {
        let result =
            folder.json(&format!("plot histograms.root detector/hits --option colz --size 400x300 -o h.{ending}"));
        assert_eq!(result["notices"], serde_json::json!([]));
        assert!(folder.read(&format!("h.{ending}")).starts_with(start));
    }
    assert_eq!(folder.read("h.png")[16..24], [400u32, 300].map(u32::to_be_bytes).concat());
    folder.ends(0, "plot events.root events.root Events Jet_pt --cut nJet>1 -o q.svg");
    let svg = String::from_utf8(folder.read("q.svg")).unwrap();
    assert!(svg.contains("Jet_pt {nJet") && svg.len() < 100_000);
}

#[test]
fn a_peak_is_fitted() {
    let folder = Folder::new();
    let result = folder.json("fit histograms.root mass gaus --range 86:96 -o fit.root");
    assert!(result["converged"] == true && (floats(&result["values"])[1] - 91.0).abs() < 1.0, "{result}");
    assert_eq!(folder.json("ls fit.root")[0]["className"], "TFitResult");
    assert_eq!(folder.json("fit histograms.root mass gaus --range 86:96 --fix Mean=90")["values"][1], 90.0);
    let line = folder.json("fit events.root Events 3*Entry$+2:Entry$ pol1 --count 50");
    rootscope_fixtures::assert_close(&floats(&line["values"]), &[2.0, 3.0], 1e-6, "line");
    assert!(folder.ends(5, "fit histograms.root mass [0]+[1]")[0].contains("NOT converged"));
}

#[test]
fn files_are_merged_and_converted() {
    let folder = Folder::new();
    let entries = |file: &str| folder.json(&format!("ls {file} Events"))[0]["entries"].as_u64().unwrap();
    folder.ends(0, "merge events.root events.root histograms.root histograms.root -o all.root");
    assert_eq!(entries("all.root"), 2 * entries("events.root"));
    let [once, twice] =
        ["histograms", "all"].map(|name| floats(&folder.json(&format!("dump {name}.root mass --data"))["values"]));
    assert_eq!(twice, Vec::from_iter(once.iter().map(|value| 2.0 * value)));
    folder.fails(1, "merge *.root -o all.root --force", "both an input and the output");
    assert_eq!(
        folder.json("merge events.root absent.root -o some.root --skip-unreadable")["skipped"][0]["file"],
        "absent.root"
    );

    folder.ends(0, "convert events.root --cut Entry$<7 --branches nJet,Jet_* -o skim.root");
    assert_eq!(entries("skim.root"), 7);
    folder.ends(0, "convert skim.root -o skim.arrow");
    assert!(folder.read("skim.arrow").starts_with(b"ARROW1"));
    folder.ends(0, "convert skim.root --branches nJ* -o skim.csv");
    folder.ends(0, "convert skim.csv -o back.root");
    let bins = |words: &str| folder.json(&format!("query {words} nJet>>h(9,0,9)"))["plots"][0]["values"].clone();
    assert_eq!(bins("back.root table"), bins("events.root Events --count 7"));
    folder.ends(0, "convert histograms.root mass -o mass.json");
    assert_eq!(floats(&folder.json("dump mass.json mass --data")["values"]), once);
    folder.ends(0, "plot mass.json -o a.png");
    folder.ends(0, "plot histograms.root mass -o b.png");
    assert!(folder.read("a.png") == folder.read("b.png"));
    folder.ends(0, "convert histograms.root mass -o mass.csv");
    let rows = String::from_utf8(folder.read("mass.csv")).unwrap();
    assert!(rows.lines().count() == 81 && rows.lines().nth(1).unwrap().contains(&format!(",{},", once[1])), "{rows}");
}

#[test]
fn a_macro_reads_writes_and_draws() {
    let folder = Folder::new();
    let text = r#"void m(int n) {
        printf("%d %d\n", n, ((TH1*)_file0->Get("mass"))->GetNbinsX());
        TFile f("made.root", "RECREATE");
        TH1D *h = new TH1D("h", "", 4, 0, 4);
        h->Fill(n); h->Write(); h->SetDirectory(0); h->Draw();
        gPad->SaveAs("saved.svg");
    }"#;
    folder.write("m.C", text);
    assert_eq!(folder.ends(0, "run m.C(2) histograms.root -o last.png")[0], "2 80\n");
    assert_eq!(floats(&folder.json("dump made.root h --data")["values"]), [0.0, 0.0, 0.0, 1.0, 0.0, 0.0]);
    assert!(folder.read("last.png").starts_with(b"\x89PNG") && folder.read("saved.svg").starts_with(b"<"));
    let before = folder.read("made.root");
    folder.fails(4, "run m.C(1) histograms.root", "--force");
    assert_eq!(folder.read("made.root"), before);
    assert_eq!(folder.json("run m.C(1) histograms.root --force")["output"], "1 80\n");
    folder.write("bad.C", "void bad() {\n  nothing();\n}");
    folder.fails(1, "run bad.C", "bad.C, line 2");
}

#[test]
fn an_entry_of_too_many_cells_is_refused() {
    let folder = Folder::new();
    let text = r#"{ TFile f("wide.root", "CREATE"); TTree t("t", ""); float a[20000]; t.Branch("a", a, "a[20000]/F"); t.Fill(); t.Write(); }"#;
    folder.write("wide.C", text);
    folder.ends(0, "run wide.C");
    let scan = format!("scan wide.root t a{} --csv", ":1".repeat(500));
    folder.fails(1, &scan, "Entry 0 has 20000 rows of 501 columns");
    assert_eq!(folder.ends(0, &format!("{scan} --cut Iteration$+0*a<3"))[0].lines().count(), 4);
}

#[test]
fn a_plan_is_read_as_editors_save_it() {
    let folder = Folder::new();
    let plan = r#"{"format": "rootscope-plan", "version": 1, "files": ["events.root"], "tree": "Events", "count": 7,
        "draw": {"expr": "Entry$>>h(2,0,10)"}}"#;
    let marked = format!("\u{feff}{}", plan.replace('\n', "\r\n"));
    folder.write("a.json", &marked);
    folder.write("B.JSON", Vec::from_iter(marked.encode_utf16().flat_map(u16::to_le_bytes)));
    for name in ["a.json", "B.JSON"] {
        assert_eq!(floats(&folder.json(&format!("query {name}"))["plots"][0]["values"]), [0.0, 5.0, 2.0, 0.0]);
    }
}
