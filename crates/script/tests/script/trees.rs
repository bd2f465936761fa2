//! Files and trees: what ROOT cannot be asked about.

use rootscope_fixtures::block_on;
use rootscope_io::File;

use crate::common::Console;

const SAMPLE: &str = r#"
    TFile file("sample.root", "RECREATE");
    TTree* t = new TTree("t", "");
    int n; float e[4]; std::vector<double> v; char word[8] = "abc";
    struct { double x; int k; } list;
    t->Branch("n", &n); t->Branch("e", e, "e[n]/F"); t->Branch("v", &v); t->Branch("word", word, "word/C");
    t->Branch("list", &list, "x/D:k/I");
    for (n = 0; n < 4; n++) { e[n] = n; v.push_back(n); list.x = n; list.k = -n; t->Fill(); }
    t->Write();
"#;

fn with_sample() -> Console {
    let mut console = Console::new();
    console.enter(SAMPLE);
    console
}

#[test]
fn a_file_that_is_still_open_is_offered_as_far_as_it_is_written() {
    let mut console = with_sample();
    let keys = |console: &Console| {
        let file = block_on(File::open(console.desk.files.borrow()["sample.root"].clone())).unwrap();
        Vec::from_iter(block_on(file.directory("")).unwrap().keys().iter().map(|key| key.name.clone()))
    };
    assert_eq!(keys(&console), ["t"]);
    console.enter(r#"TNamed("note", "").Write();"#);
    assert_eq!(keys(&console), ["t", "note"]);
}

#[test]
fn the_prompt_knows_the_names_in_the_current_directory() {
    let mut console = with_sample();
    console.enter(r#"TH1F("stored", "a title", 1, 0, 1).Write(); file.Close(); TFile::Open("sample.root");"#);
    assert_eq!(console.enter("puts(stored->GetTitle());"), "a title\n");
}

#[test]
fn misuse_is_named() {
    let cases = [
        (r#"double d; t->Branch("d", &d, "d/F");"#, "holds Float_t, but is given Double_t"),
        (r#"t->Branch("a", e, "a[none]/F");"#, "no earlier leaf"),
        (r#"t->Branch("n", &n);"#, "has a branch n already"),
        (r#"TH1F h; t->Branch("h", &h);"#, "TH1F cannot be written"),
        ("n = 9; t->Fill();", "The branch e cannot be filled"),
        ("n = -1; t->Fill();", "cannot have the length -1"),
        (r#"float small[1]; t->SetBranchAddress("e", small); t->GetEntry(3);"#, "The branch e cannot be read into"),
        (r#"{ int gone; t->SetBranchAddress("n", &gone); } t->GetEntry(1);"#, "dangling"),
        (r#"t->Draw("none");"#, "no branch called none"),
        (r#"t->Scan("n", "", "wide");"#, "no option \"wide\""),
        (r#"TTreeReader r(t); TTreeReaderValue<float> x(r, "n"); r.Next();"#, "holds Int_t, but is given Float_t"),
        (r#"TTreeReader r(t); TTreeReaderValue<int> x(r, "n"); int y = *x;"#, "Call Next first"),
        ("file.Close(); t->GetEntries();", "deleted"),
        (r#"TFile other("a.root", "REWRITE");"#, "no option \"REWRITE\""),
        (r#"TChain chain("t"); chain.Draw("n");"#, "has no files"),
    ];
    for (text, cause) in cases {
        let error = with_sample().error(text);
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_fill_that_failed_leaves_no_part_of_its_entry() {
    let mut console = with_sample();
    console.error("n = 9; t->Fill();");
    let again = r#"n = 1; t->Fill(); printf("%lld %g %g\n", t->GetEntries(), t->GetMaximum("n"), t->GetMaximum("e"));"#;
    assert_eq!(console.enter(again), "5 3 2\n");
}

#[test]
fn any_leaf_list_gives_a_branch_or_an_error() {
    let (mut random, mut console) = (fastrand::Rng::with_seed(3), with_sample());
    let words = ["a", "n", "[", "]", "[2]", "[n]", "/", "/F", "/I", "/C", ":", "0", "-1", "99999999999", " "];
    let mut made = 0;
    for _ in 0..300 {
        let list = String::from_iter((0..random.usize(..6)).map(|_| words[random.usize(..words.len())]));
        let text = format!(
            r#"{{ TTree u("u", ""); float room[64] = {{}}; n = 2; u.Branch("n", &n); u.Branch("b", room, "{list}");
               u.Fill(); printf("%d", u.GetEntry(0) > 0); }}"#
        );
        if let Ok(output) = console.try_enter(&text) {
            assert_eq!(output, "1", "{list}");
            made += 1;
        }
    }
    assert!(made > 20);
}

#[test]
fn skeletons_run() {
    let mut console = with_sample();
    console.enter(r#"t->MakeClass("Plain"); t->MakeSelector("Chosen"); file.Close();"#);
    console.enter(".L Plain.C");
    let read = r#"Plain p; p.Loop(); printf("%d %g %g %s %d\n", p.n, p.e[2], p.v->back(), p.word, p.list_k);"#;
    assert_eq!(console.enter(read), "3 2 3 abc -3\n");
    console.enter(r#"p.fChain->Process("Chosen.C+");"#);
    let read = r#"Chosen s; p.fChain->Process(&s); printf("%d %g %g %d\n", *s.n, s.e[2], s.v[3], *s.k);"#;
    assert_eq!(console.enter(read), "3 2 3 -3\n");
}

#[test]
fn an_object_of_a_macros_own_class_is_written_whole() {
    let mut console = with_sample();
    console.enter("class Run : public TNamed { public: int number = 0; ClassDef(Run, 1); };");
    console.enter(r#"Run run; run.SetName("first"); run.number = 7; run.Write(); file.Close();"#);
    let read = r#"Run* read = (Run*)TFile::Open("sample.root")->Get("first"); printf("%s %d", read->GetName(), read->number);"#;
    assert_eq!(console.enter(read), "first 7");
}

#[test]
fn a_long_copy_can_be_stopped() {
    let mut console = with_sample();
    console.desk.patience.set(Some(0));
    assert!(console.try_enter(r#"t->CopyTree("n>0");"#).unwrap_err().is_stop());
    assert_eq!(console.enter(r#"printf("%lld", t->CopyTree("n>0")->GetEntries());"#), "3");
}
