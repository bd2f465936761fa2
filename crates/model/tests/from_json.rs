//! ROOT's JSON gives the same objects as its files do.

use std::rc::Rc;

use rootscope_fixtures::{answers, assert_close, block_on, open, read};
use rootscope_io::{File, to_json};
use rootscope_model::{Drawable, Histogram};

fn first_of(bytes: impl Into<Vec<u8>>) -> Result<Drawable, String> {
    let file = block_on(File::open(Rc::new(bytes.into()))).map_err(|error| error.to_string())?;
    let key = block_on(file.directory("")).unwrap().keys()[0].clone();
    Drawable::from_root(block_on(file.read(&key)).unwrap().root(), file.schema()).map_err(|error| error.to_string())
}

fn histogram(object: &Drawable) -> &Histogram {
    let Drawable::Histogram(histogram) = object else { panic!("{object:?}") };
    histogram
}

/// The name of an object in plots.root, or of a canvas, and its JSON in one of ROOT's forms.
fn samples() -> Vec<(String, String)> {
    let text = |case: &serde_json::Value, field: &str| case[field].as_str().unwrap().to_owned();
    answers("served.json").as_array().unwrap().iter().map(|case| (text(case, "name"), text(case, "text"))).collect()
}

#[test]
fn every_compact_form_has_the_numbers_of_the_file() {
    let file = open("plots.root");
    for (name, text) in samples().into_iter().filter(|(name, _)| name != "canvas") {
        // ROOT prints seven digits of a single-precision number.
        let tolerance = if text.contains("\"TH1F\"") { 5e-7 } else { 1e-12 };
        let (got, want) =
            (first_of(text).unwrap(), Drawable::from_root(read(&file, &name).root(), file.schema()).unwrap());
        let [got, want] = [&got, &want].map(histogram);
        assert_close(&got.values(), &want.values(), tolerance, &name);
        assert_close(&got.errors(), &want.errors(), tolerance, &name);
        assert_eq!((&got.axes[0].labels, got.entries), (&want.axes[0].labels, want.entries));
    }
}

#[test]
fn an_object_that_a_canvas_has_twice_is_one() {
    let Ok(Drawable::Pad(canvas)) = first_of(samples().pop().unwrap().1) else { panic!() };
    let drawn: Vec<_> = canvas.layers.iter().filter(|layer| matches!(layer.object, Drawable::Histogram(_))).collect();
    assert_eq!((drawn[0].id, &*drawn[1].option), (drawn[1].id, "e same"));
    assert_eq!(histogram(&drawn[1].object).title, "\"\u{3bc}\" \\");
}

#[test]
fn what_we_write_reads_back_in_any_encoding() {
    let text = to_json(read(&open("plots.root"), "labelled").root()).replace("Cut flow", "\\ud834\\udd1e µ\\n");
    let wide = |order: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}\r\n").encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let plain = first_of(&*text).unwrap();
    assert_eq!(histogram(&plain).title, "\u{1d11e} µ\n");
    let marked = format!("\u{feff} [ {text} ]").into_bytes();
    for bytes in
        [marked, wide(u16::to_le_bytes, "\u{feff}"), wide(u16::to_be_bytes, "\u{feff}"), wide(u16::to_le_bytes, "")]
    {
        assert_eq!(first_of(bytes), Ok(plain.clone()));
    }
}

#[test]
fn bad_text_is_refused_with_its_cause() {
    let array = |members: &str| format!(r#"{{"_typename":"A","a":{{"$arr":"Int32",{members}}}}}"#);
    for (text, cause) in [
        (r#"{"status":"ok"}"#.into(), "no object with a \"_typename\""),
        ("{\"_typename\":\"A\",\n\"a\" 1}".into(), "a colon is missing, in line 2"),
        (r#"{"_typename":"A","a":{"$ref":1},"b":1}"#.into(), "no earlier object"),
        (format!(r#"{{"a":{}"#, "[".repeat(100_000)), "nested more than"),
        (array(r#""len":2000000000"#), "hundred million"),
        (array(r#""len":2,"p":1,"v":7,"n":2"#), "do not fit"),
    ] {
        assert!(first_of(text).unwrap_err().contains(cause), "{cause}");
    }
}

#[test]
fn cut_text_is_refused_and_altered_text_never_panics() {
    let mut random = fastrand::Rng::with_seed(9);
    for (_, text) in samples() {
        for _ in 0..40 {
            let cut = &text.as_bytes()[..random.usize(2..text.trim_end().len())];
            assert!(first_of(cut).unwrap_err().contains("cut short"), "{}", String::from_utf8_lossy(cut));
            let mut altered = text.clone().into_bytes();
            (0..3).for_each(|_| altered[random.usize(..text.len())] = random.choice(*b"{}[]\",:\\u0-9e\xff").unwrap());
            _ = first_of(altered);
        }
    }
}
