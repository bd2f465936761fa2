//! The prompt: errors, Stop, commands, completion and help.

use crate::common::{Console, with_stack};

#[test]
fn values_are_shown_and_variables_stay() {
    let mut console = Console::new();
    assert_eq!(console.enter("int n = 3; x = 1.5"), "");
    assert_eq!(console.enter("n * x"), "(double) 4.5000000\n");
    assert_eq!(console.enter("n * x;"), "");
    assert_eq!(console.enter("double table[n]; sizeof table"), "(unsigned long) 24\n");
    assert_eq!(
        console.enter("map<string, vector<int>> m; m[\"a\"] = {1, 2}; m"),
        "(map<std::string, vector<int>>) { { \"a\", { 1, 2 } } }\n"
    );
    assert_eq!(console.enter("const char* n = \"again\"; n"), "(const char*) \"again\"\n");
    console.enter("int f() { return 1; } int g() { return f(); } int f() { return 2; }");
    assert_eq!(console.enter("g()"), "(int) 2\n");
    assert_eq!(console.enter("new TH1F(\"made\", \"\", 2, 0, 1); made->Fill(0.7)"), "(int) 2\n");
    assert_eq!(
        console.enter("auto own = TH1D(\"own\", \"\", 4, 0, 1); gDirectory->Get(\"own\") == &own"),
        "(bool) true\n"
    );
    assert!(console.enter(".g").contains("double x\n"));
}

#[test]
fn an_error_gives_its_place_and_cause() {
    let cases = [
        ("int a = 1\nint b;", "Line 1, column 10: Expected \";\" before \"int\""),
        ("\n  kept + nothing", "Line 2, column 10: nothing is not declared"),
        ("kpet", "Do you mean kept?"),
        ("RooRealVar x;", "RooRealVar is not declared, or not supported"),
        ("TH1F h; h.Teleport();", "column 11: TH1F::Teleport does not exist, or is not supported"),
        ("TH1F h; h.Fill();", "TH1::Fill cannot be called with ()"),
        ("union U { int a; };", "Unions are not supported"),
        ("TObject* o; TH1* h = o;", "Put (TH1*) before it"),
        (
            "int a[3];\nfor (int i = 0; i <= 3; i++) a[i] = i;",
            "Line 2, column 31: The index 3 is out of range for a length of 3",
        ),
        ("vector<int> v(2); v[-1]", "The index -1 is out of range for a length of 2"),
        ("vector<int> v; \nv.front()", "Line 2, column 3: front needs a vector that is not empty"),
        ("double* p = new double[2]; p[2]", "Element 2 is outside its array, which has 2"),
        ("int* p = new int; delete p; *p", "A dangling pointer"),
        ("int* p = new int; delete p; delete p;", "already been deleted"),
        ("int x; delete &x;", "Only what \"new\" gave"),
        ("int* leak() { int x = 1; return &x; } *leak()", "A dangling pointer"),
        ("vector<int> v(1); int& r = v[0]; v.resize(100); r", "A dangling pointer"),
        ("auto h = new TH1F(\"d\", \"\", 1, 0, 1); delete h; h->Fill(1)", "A dangling pointer"),
        ("TH1F* h = 0; h->Draw()", "A null pointer"),
        ("((TH1*)new TNamed)->GetEntries()", "cannot be applied to a TNamed"),
        ("char s[3]; sprintf(s, \"%d\", 1234)", "outside its array"),
        ("printf(\"%d\", 1.5)", "%d is given a floating-point number"),
        ("printf(\"%s\", TString())", "add .Data()"),
        ("1 / (kept - kept)", "divided by zero"),
        ("double f(int n) { if (n) return 1; } f(0)", "without returning a value"),
        ("int down(int n) { return down(n + 1) + 1; } down(0)", "The recursion is too deep"),
        ("void again() { gROOT->ProcessLine(\"again()\"); } again()", "The recursion is too deep"),
        ("new double[1L << 40]", "used up its memory"),
        ("int later(); later()", "later is declared, but not defined"),
        ("const int c = kept; c = 2;", "c is constant"),
        ("void f() { int x; [] { return x; }(); }", "x is not captured"),
        ("auto p = make_unique<int>(); auto q = p;", "is deleted"),
        (
            "struct S {}; vector<S> v(2);\nsort(v.begin(), v.end());",
            "Line 2, column 1: There is no operator < for S and S",
        ),
        ("throw std::runtime_error(\"bad\");", "An exception is not caught: bad"),
        ("puts(“a”);", "straight quotes"),
        ("#include \"mine.h\"", "\"mine.h\" is included, but it is not open"),
        (".x none.C", "There is no file none.C"),
    ];
    with_stack(|| {
        let mut console = Console::new();
        console.enter("int kept = 7;");
        let wrong = cases
            .iter()
            .map(|(text, wanted)| (text, wanted, console.error(text)))
            .filter(|(_, wanted, error)| !error.contains(**wanted));
        assert_eq!(wrong.collect::<Vec<_>>(), []);
        assert_eq!(console.enter("kept"), "(int) 7\n");
    });
}

#[test]
fn text_without_end_is_refused() {
    let doubling =
        |first: &str, step: fn(usize) -> String| (1..60).map(step).fold(first.to_string(), |all, next| all + &next);
    let cases = [
        "(".repeat(100_000),
        "{".repeat(100_000),
        "-".repeat(100_000),
        "1+".repeat(100_000) + "1",
        "a<".repeat(2000),
        "if (1) ".repeat(10_000),
        "int ".to_string() + &"*".repeat(10_000) + "p;",
        "int a".to_string() + &"[1]".repeat(10_000) + ";",
        "[]{".repeat(5000),
        doubling("#define A0 x\n", |n| format!("#define A{n} A{0} A{0}\n", n - 1)) + "A59",
        doubling("typedef int T0;", |n| format!("typedef pair<T{0}, T{0}> T{n};", n - 1)),
        doubling("struct B0 {};", |n| format!("struct L{n} : B{0} {{}}; struct B{n} : B{0}, L{n} {{}};", n - 1)),
        "template <int N> int up() { return up<N + 1>(); } up<0>()".into(),
        "template <class T> struct Deep { Deep<T*> inner; }; Deep<int> deep;".into(),
        "struct Own { Own inner; };".into(),
        "#include \"loop.h\"".into(),
    ];
    with_stack(|| {
        for text in cases {
            let mut console = Console::new();
            console.open("loop.h", "#include \"loop.h\"\n#include \"loop.h\"");
            assert!(console.try_enter(&text).is_err(), "{}", &text[..20]);
        }
    });
}

#[test]
fn stop_ends_a_loop_and_keeps_the_variables() {
    for endless in [
        "while (true) n++;",
        "{ back: n++; goto back; }",
        "void f() { TString s; for (;;) s = Form(\"%ld\", ++n); } f();",
    ] {
        let mut console = Console::new();
        console.enter("long n = 0;");
        console.desk.patience.set(Some(5));
        let error = console.try_enter(endless).unwrap_err();
        assert!(error.is_stop() && error.location().is_some(), "{error}");
        assert_eq!(console.enter("n > 10"), "(bool) true\n");
    }
}

#[test]
fn macros_are_loaded_and_run_however_they_were_saved() {
    let text = "// Größe\n#ifndef ONCE\n#define ONCE \\\n  2\n#include \"part.h\"\nvoid m(int n = 1) { printf(\"%d\", ONCE * part(n)); }\n#endif\n";
    let wide: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = text.chars().map(|letter| letter as u8).collect();
    let mut console = Console::new();
    console.open("part.h", "#pragma once\nint part(int n) { return n + 10; }");
    for bytes in [
        text.into(),
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        text.replace('\n', "\r").into(),
        wide,
        latin,
    ] {
        console.open("m.C", bytes);
        assert_eq!(console.enter(".x m.C") + &console.enter(".x m.C+(5)"), "2230");
    }
    console.open("part.h", "\nint part(int n) { return 1 / n; }");
    assert_eq!(console.enter(".L m.C"), "");
    assert_eq!(console.error("m(0)"), "part.h, line 2, column 28: A whole number is divided by zero.");
    console.open("m.C", "void m(double x = 0.5) { cout << x; }");
    assert_eq!(console.enter(".x m.C") + &console.enter("m(3)"), "0.53");
    console.open("plain.C", "{ int stays = 4; if (stays) return; puts(\"no\"); }");
    assert_eq!(console.enter(".x plain.C") + &console.enter("stays"), "(int) 4\n");
    console.open("other.C", "void named() {}");
    assert!(console.error(".x other.C").contains("has no function other()"));
}

#[test]
fn completion_and_help_come_from_the_tables() {
    let mut console = Console::new();
    console.enter("auto h = new TH1F(\"stored\", \"\", 2, 0, 1); struct P { int mass; } p;");
    console.open("macro.C", "");
    let mut names =
        |text: &str| console.session.complete(text).suggestions.into_iter().map(|each| each.name).collect::<Vec<_>>();
    assert_eq!(names("x = 1 + h->GetXaxis()->GetBinLowE"), ["GetBinLowEdge"]);
    assert_eq!(names("f(p."), ["mass"]);
    assert_eq!(names("stored->GetMeanE"), ["GetMeanError"]);
    assert_eq!(names("TMath::TwoP"), ["TwoPi"]);
    assert_eq!(names("new TLorentzV"), ["TLorentzVector"]);
    assert_eq!(names(".x ma"), ["macro.C"]);
    assert_eq!(names("é(->"), [""; 0]);
    let found = console.session.complete("TString::Forma");
    assert_eq!(
        (found.replaces, &*found.suggestions[0].declaration),
        (5, "static TString Format(const char* format, ...)")
    );
    assert!(console.enter(".help TH1F::Fill").contains("Fill(double x"));
    assert!(console.enter(".help TTask").contains("override `Exec`"));
}

#[test]
fn the_reference_page_is_that_of_the_tables() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/macro-classes.md")).unwrap();
    assert!(page == rootscope_script::reference(), "Run `cargo run -p rootscope-script --example reference`.");
}

/// The same random expression is folded by the compiler, run by the machine, and worked out here.
#[test]
fn whole_numbers_wrap_as_in_cpp() {
    let (mut random, mut console) = (fastrand::Rng::with_seed(3), Console::new());
    for _ in 0..300 {
        let (a, b) = (random.i32(..) >> random.u32(..32), random.u32(1..) >> random.u32(..31) | 1);
        let (operator, wanted) = [
            ("+", (a as u32).wrapping_add(b)),
            ("-", (a as u32).wrapping_sub(b)),
            ("*", (a as u32).wrapping_mul(b)),
            ("/", a as u32 / b),
            ("%", a as u32 % b),
            ("^", a as u32 ^ b),
            ("<", u32::from((a as u32) < b)),
        ][random.usize(..7)];
        let text = format!(
            "{{ int a = {a}; unsigned b = {b}u; short c = a {operator} b; cout << (a {operator} b) << ' ' << ((int){a} {operator} {b}u) << ' ' << c; }}"
        );
        assert_eq!(console.enter(&text), format!("{wanted} {wanted} {}", wanted as i16), "{text}");
    }
}

#[test]
fn printed_numbers_read_back() {
    let (mut random, mut console) = (fastrand::Rng::with_seed(4), Console::new());
    for value in std::iter::repeat_with(|| f64::from_bits(random.u64(..))).filter(|value| value.is_finite()).take(200) {
        let output = console.enter(&format!(
            "{{ double x = {value:e}; printf(\"%.17g %.16e %d\", x, x, atof(Form(\"%.17g\", x)) == x); }}"
        ));
        assert_eq!(output.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<f64>>(), [value, value, 1.0]);
    }
}
