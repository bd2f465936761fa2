//! Text tables, as people and their programs save them.

mod common;

use common::{open, refusal};

const WANT: [&str; 3] = ["run Int_t: 1|2|3", "mass Double_t: 91.25|-0.5|1200.0", "tag string: ee|µµ|ee"];
const PLAIN: &str = "run,mass,tag\n1,91.25,ee\n2,-0.5,µµ\n3,1200,ee\n";

#[track_caller]
fn check(text: &str, want: &[&str], notice: &str) {
    let opened = open(text, &[]).unwrap();
    assert_eq!(opened.columns("table"), want, "{text:?}");
    assert!(
        opened.notices.contains(notice) && opened.notices.is_empty() == notice.is_empty(),
        "{text:?}: {}",
        opened.notices
    );
}

#[test]
fn every_form_of_one_table_reads_the_same_without_a_notice() {
    for text in [
        PLAIN,
        "\u{feff}run,mass,tag\r\n1,91.25,ee\r\n2,-0.5,µµ\r\n3,1200,ee",
        "run,mass,tag\r1,91.25,ee\r2,-0.5,µµ\r3,1200,ee\r\x1a",
        "run;mass;tag\n1;91,25;ee\n2;−0,5;µµ\n3;1.200,00;ee\n",
        "run\tmass\ttag\n1\t91,25\tee\n2\t-,5\tµµ\n3\t1 200\tee\n",
        "sep=|\nrun|mass|tag\n1|91.25|ee\n2|-0.5|µµ\n3|1.2E+03|ee\n",
        "| run | mass | tag |\n|---|---|---|\n| 1 | 91.25 | ee |\n| 2 | -0.5 | µµ |\n| 3 | 1200 | ee |\n",
        "\"run\", \"mass\", \"tag\"\n\"1\", \"91.25\", \"ee\"\n2, -0.5, µµ\n3,\"1,200.0\",ee\n",
        "run,mass,tag\n1,\"91,25\",ee\n2,\"-0,5\",µµ\n3,1200,ee\n",
        "Z candidates, autumn 2026,,\nby A. N. Other\n,,\n\nrun,mass,tag,\n1,91.25,ee,\n\n2,-0.5,µµ,\n# a \"comment\n3,1200,ee,\n,,,\n",
        "# made by a program\n# run mass tag\n    1   91.25   ee # the first\n    2   -0.5    µµ\n\t3\t1.2D3\tee\n",
        "run  mass   tag\n---  -----  ---\n1    91.25  ee\n2    -.5    µµ\nrun  mass   tag\n3    +1200  \"ee\"\n",
        "run/I:mass/D:tag/C\n1 91.25 ee\n2 -0.5 µµ\n3 1200 ee\n",
        "run/I,mass/D,tag/C\n1,91.25,ee\n2,-0.5,µµ\n3,1200,ee\n",
    ] {
        check(text, &WANT, "");
    }
}

#[test]
fn encodings_are_told_or_chosen() {
    let wide =
        |mark: &str, unit: fn(u16) -> [u8; 2]| Vec::from_iter(format!("{mark}{PLAIN}").encode_utf16().flat_map(unit));
    for bytes in [
        wide("\u{feff}", u16::to_le_bytes),
        wide("\u{feff}", u16::to_be_bytes),
        wide("", u16::to_le_bytes),
        wide("", u16::to_be_bytes),
    ] {
        assert_eq!(open(bytes, &[]).unwrap().columns("table"), WANT);
    }
    let western = open(Vec::from_iter(PLAIN.chars().map(|own| own as u8)), &[]).unwrap();
    assert_eq!((western.columns("table"), western.doubts()), (WANT.map(String::from).into(), vec!["encoding"]));
    assert_eq!(
        open(*b"n,s\n1,\xe4\xe0\n", &[("encoding", "windows-1251")]).unwrap().columns("table")[1],
        "s string: да"
    );
}

#[test]
fn what_is_ambiguous_is_said_and_can_be_chosen() {
    let text = "a;b\n1,234;5\n2,500;6\n";
    check(
        text,
        &["a Double_t: 1.234|2.5", "b Int_t: 5|6"],
        "\"1,234\" in line 2 was read as 1.234, and could also be 1234",
    );
    let chosen = open(text, &[("decimal", "point")]).unwrap();
    assert_eq!(
        (&*chosen.columns("table")[0], &*chosen.notices, open(text, &[]).unwrap().doubts()),
        ("a Int_t: 1234|2500", "", vec!["decimal"])
    );
    // One value further down settles it.
    check(&format!("{text}0,5;7\n"), &["a Double_t: 1.234|2.5|0.5", "b Int_t: 5|6|7"], "");

    check("1,5\n2,25\n", &["column1 Int_t: 1|2", "column2 Int_t: 5|25"], "It could also have 1");
    assert_eq!(open("1,5\n2,25\n", &[("decimal", "comma")]).unwrap().columns("table"), ["column1 Double_t: 1.5|2.25"]);
    check("mass\n1,5\n2,25\n", &["mass Double_t: 1.5|2.25"], "");
    assert_eq!(
        open("2025,2026\n1,2\n", &[("header", "1")]).unwrap().columns("table"),
        ["_2025 Int_t: 1", "_2026 Int_t: 2"]
    );
    check("a,b\nc,d\ne,f\n", &["a string: c|e", "b string: d|f"], "it is a guess");
}

#[test]
fn gaps_and_faults_are_named() {
    check("x,y\n1,\n2,NA\n3,4\n", &["x Int_t: 1|2|3", "y Double_t: NaN|NaN|4.0"], "");
    check("x,y\n1,2\n2,oops\n3,4\n", &["x Int_t: 1|2|3", "y Double_t: 2.0|NaN|4.0"], "\"oops\" in line 3");
    check("x y\n1 2\n3 4\n5 6 7\n8 9\n", &["x Int_t: 1|3|8", "y Int_t: 2|4|9"], "left out: \"5 6 7\" in line 4");
    check("x,y\nmm,s\n1,2\n", &["x Int_t: 1", "y Int_t: 2"], "Line 2 was not taken for data");
    check("x,y,tag\n-,-,\n1,2,a\n", &["x Int_t: 1", "y Int_t: 2", "tag string: a"], "");
    assert!(refusal("run,mass\n", &[]).contains("but no rows"));
    assert!(refusal("// saved\n{\"a\": [1, 2, 3], \"b\": 4}\n", &[]).contains("no JSON, XML, GDML or table"));
    check("n/B:x\n1 2\n300 4\n", &["n Int_t: 1|300", "x Char_t: 2|4"], "do not fit the type");
    assert!(refusal("x,y\n1,\"open\n2,3\n", &[]).contains("line 2 has a quote that is never closed"));
    assert!(refusal("Dear colleague,\nthis is only a letter.\n", &[]).contains("no JSON, XML, GDML or table"));
    assert!(refusal("<!doctype html><td>1 2\n3 4", &[]).contains("web page"));
    assert!(refusal("1,".repeat(30_000), &[]).contains("more than 20000 columns"));
}

#[test]
fn types_and_names_suit_expressions() {
    let want = ["p_T_GeV Long64_t: 9007199254740993|1", "ok Bool_t: true|false", "ok_3 string: a,\"b\"\nc|=1+1"];
    check("p_T [GeV],ok,ok\n9007199254740993,TRUE,\"a,\"\"b\"\"\nc\"\n1,false,=1+1\n", &want, "");
    check("x:p[2]/D:q\n0.5 1 2 3\n", &["x Float_t: 0.5", "p Double_t[2]: 1.0|2.0", "q Double_t: 3.0"], "");
}

#[test]
fn random_tables_come_back_across_the_pieces_that_they_are_read_in() {
    let mut random = fastrand::Rng::with_seed(3);
    for round in 0..40 {
        let (separator, end) = ([",", ";", "\t", "  "][round % 4], ["\n", "\r\n", "\r"][round % 3]);
        let mark = if separator != "," && random.bool() { "," } else { "." };
        let rows = Vec::from_iter(
            (0..if round < 3 { 60_000 } else { random.usize(2..30) })
                .map(|_| (random.i32(..), f64::from(random.i16(..)) + 0.0625)),
        );
        let lines = rows
            .iter()
            .map(|(whole, real)| format!("{whole}{separator}{}{separator}é{end}", real.to_string().replace('.', mark)));
        let (wholes, reals): (Vec<_>, Vec<_>) =
            rows.iter().map(|(whole, real)| (whole.to_string(), format!("{real:?}"))).unzip();
        let want = [
            format!("a Int_t: {}", wholes.join("|")),
            format!("b Double_t: {}", reals.join("|")),
            format!("c string: {}", vec!["é"; rows.len()].join("|")),
        ];
        let opened = open(format!("a{separator}b{separator}c{end}{}", String::from_iter(lines)), &[]).unwrap();
        assert!(opened.columns("table") == want && opened.notices.is_empty(), "round {round}: {}", opened.notices);
    }
}
