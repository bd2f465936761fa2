//! Trials of the parsers of text.

use std::collections::BTreeSet;

use rootscope_fixtures::{block_on, bytes, open, read};
use rootscope_formula::{Dialect, Expression, Kind, Model};
use rootscope_geometry::Geometry;
use rootscope_io::Value;
use rootscope_scene::{Anchor, Label, Notation, Point, Scene};
use rootscope_view::{Desk, Pane, Source, ViewState};

/// Every string in a JSON file of answers.
pub fn strings_in(name: &str) -> BTreeSet<String> {
    let (mut pending, mut strings) = (vec![rootscope_fixtures::answers(name)], BTreeSet::new());
    while let Some(value) = pending.pop() {
        strings.extend(value.as_str().map(String::from));
        pending.extend(value.as_array().into_iter().flatten().cloned());
        pending.extend(value.as_object().into_iter().flat_map(|members| members.values()).cloned());
    }
    strings
}

pub fn gdml(bytes: &[u8]) -> bool {
    let Ok(geometry) = Geometry::from_gdml(bytes, &[]) else { return false };
    _ = (geometry.nodes(), geometry.locate([0.1, 0.2, 0.3]), geometry.step([0.1, 0.2, 0.3], [0.6, 0.0, 0.8]));
    true
}

/// The whole fixture, and each of its solids in a file of its own.
pub fn gdml_seeds() -> Vec<Vec<u8>> {
    let whole = String::from_utf8(bytes("solids.gdml")).expect("GDML is text");
    let solids = whole.split("<solids>").nth(1).and_then(|rest| rest.split("</solids>").next()).unwrap_or_default();
    let alone = |solid: &str| {
        let name = solid.split("name=\"").nth(1)?.split('"').next()?;
        Some(format!(
            r#"<gdml><define><variable name="i" value="0"/><matrix name="m" coldim="2" values="1 2 3 4"/></define>
            <solids><box name="w" x="900*m[1,2]" y="900" z="900"/>{solid}</solids><structure>
            <volume name="v"><materialref ref="G4_Fe"/><solidref ref="{name}"/></volume>
            <volume name="top"><materialref ref="G4_AIR"/><solidref ref="w"/><loop for="i" from="0" to="1" step="1">
            <physvol><volumeref ref="v"/><position name="p" x="i*200"/></physvol></loop></volume></structure>
            <setup name="Default" version="1"><world ref="top"/></setup></gdml>"#
        ))
    };
    solids.lines().filter_map(alone).chain([whole.clone()]).map(String::into_bytes).collect()
}

pub fn formula(bytes: &[u8]) -> bool {
    let (text, xs) = (String::from_utf8_lossy(bytes), [-1.0, 0.0, 2.5]);
    let compiled = [Dialect::Tree, Dialect::Cpp].map(|dialect| {
        let expression = Expression::compile(&text, dialect, &mut |_| Ok(Expression::input(0, Kind::Double)));
        expression.map(|own| own.into_program().values(xs.len(), &mut |_, out| out.copy_from_slice(&xs))).is_ok()
    });
    let model = Model::new(&text).map(|model| {
        let (values, free) = (vec![0.5; model.names.len()], Vec::from_iter(0..model.names.len().min(4)));
        if !model.needs_range() {
            model.bind(&values, &free).evaluate(&[&xs[..]; 4][..model.dimensions().clamp(1, 4)]);
        }
    });
    model.is_ok() || compiled.contains(&true)
}

pub fn formula_seeds() -> Vec<Vec<u8>> {
    let files = ["formulas.json", "fits.json", "queries.json", "analyses.json", "precedence.json"];
    files.into_iter().flat_map(strings_in).map(String::into_bytes).collect()
}

pub fn latex(bytes: &[u8]) -> bool {
    for notation in [Notation::Latex, Notation::Tex] {
        let label = Label::new(&String::from_utf8_lossy(bytes), notation, 42, 20.0);
        label.place(
            &mut Scene { width: 100.0, height: 100.0, items: Vec::new() },
            Point::new(9.0, 9.0),
            Anchor::from_code(22),
            0.3,
            &|_| [0; 4],
        );
    }
    true
}

pub fn latex_seeds() -> Vec<Vec<u8>> {
    let (file, mut texts) = (open("sheets.root"), BTreeSet::new());
    for key in block_on(file.directory("")).expect("a fixture has keys").keys().iter().filter(|key| !key.is_directory())
    {
        let document = read(&file, &key.name);
        let values = document.objects().iter().flat_map(|object| &object.members);
        texts.extend(values.filter_map(|(_, value)| match value {
            Value::Text(text) if text.contains(['{', '\\']) => Some(text.clone().into_bytes()),
            _ => None,
        }));
    }
    let others = [
        r"#splitline{#font[12]{a}#scale[2]{#kern[.1]{b}}}{#lower[.2]{#color[2]{#hat{c}}}#[]{#sqrt[3]{#sum_{i}^{n}}}}",
        r"\left(\frac{a_i^2}{\sqrt[3]{\mathrm{b}}}\right]\int_0^\infty\overline{x}\text{ in }\hat{y}\,\binom{n}{k}",
    ];
    texts.into_iter().chain(others.map(Vec::from)).collect()
}

/// What follows a version and a zero byte is packed into the fragment, which a fuzzer could not do by chance.
pub fn link(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let link = match text.split_once('\0') {
        Some((start, json)) => {
            let packed = miniz_oxide::deflate::compress_to_vec(json.as_bytes(), 0);
            format!("{start}{}", base64::Engine::encode(&base64::engine::general_purpose::URL_SAFE_NO_PAD, packed))
        }
        None => text.into_owned(),
    };
    let (state, problems) = ViewState::from_link(&link);
    let is_known = |source: &usize| *source < state.sources.len();
    assert!(
        state.desk.panes().all(|pane| pane.sources().iter().all(is_known)),
        "a pane names a file that is not there"
    );
    _ = (state.desk.active(), ViewState::from_link(&state.to_link()));
    problems.is_empty()
}

pub fn link_seeds() -> Vec<Vec<u8>> {
    let pane = Pane { tools: r#"{"tab":"Fit"}"#.into(), inspect: true, ..Pane::new(0, "dir/h", "x::y>1;drawopt:e") };
    let plain =
        ViewState { sources: vec![Source::Url("a.root".into())], desk: Desk::of(Some(pane)), ..Default::default() };
    let grid =
        "?files=[a.root,'b.root']&items=[a.root/h+b.root/h,t/x]&opts=[e+hist,::y>0]&layout=grid2x2&monitoring=500";
    let mut carrying = ViewState::from_link(grid).0;
    carrying.sources[1] = Source::Carried { name: "b".into(), json: "{}".into() };
    carrying.desk.add_tab();
    let unpacked = |state: &ViewState| {
        let link = state.to_link();
        let (start, packed) = link.split_at(link.rfind('.').expect("a fragment has a version") + 1);
        let packed = base64::Engine::decode(&base64::engine::general_purpose::URL_SAFE_NO_PAD, packed).expect("Base64");
        [start.as_bytes(), &[0], &miniz_oxide::inflate::decompress_to_vec(&packed).expect("deflate")].concat()
    };
    let others = ["?json=h.json&nobrowser&path=dir/&layout=vert12_13", "?file=a%20b.root&item=h;1&opt=colz", grid];
    [unpacked(&plain), unpacked(&carrying), plain.to_link().into()].into_iter().chain(others.map(Vec::from)).collect()
}
