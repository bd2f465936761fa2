//! Links: what they restore, and what stays out of them.

use rootscope_view::{Brush, LinkedPlot, OtherTree, Pane, Ranges, TreeOption, TreeView, ViewState, has_secret};

#[test]
fn jsroots_parameters() {
    let (state, problems) =
        ViewState::from_link("?nobrowser&file=http://host/a%20b.root&item=ntuple;1&opt=px+py::pz%3E1&utm=1");
    let pane = Pane { item: "ntuple;1".into(), option: "px+py::pz>1".into(), ..Pane::default() };
    assert_eq!(state, ViewState { sources: vec!["http://host/a b.root".into()], pane: Some(pane), bare: true });
    assert!(problems.is_empty());
    assert_eq!(ViewState::from_link("?files=[a.root,'b.root']").0.sources, ["a.root", "b.root"]);
    assert!(ViewState::from_link("?file=a&layout=grid2x2").1[0].contains("layout"));
}

/// Links like this one are out in the world: it must open as long as the project lives.
#[test]
fn a_stored_link_of_version_1() {
    let (state, problems) = ViewState::from_link(
        "?file=b.root&item=dir/h&opt=colz#view=1.q1ZKSk3LL0pVsopWStQrys8vUYrVUUpMK0ktAgklw4UqgFxdQz1THSM9AyC3Esg10DPQAWIDQyA_M6-4IDW5RMmqpKg0tRYA",
    );
    let pane = Pane {
        source: 1,
        item: "dir/h".into(),
        option: "colz".into(),
        zooms: vec![Ranges { x: Some([-1.5, 2.0]), y: Some([0.0, 0.001]), ..Ranges::default() }],
        inspect: true,
        ..Pane::default()
    };
    assert_eq!(
        state,
        ViewState { sources: ["a.root", "b.root", "c.root"].map(String::from).into(), pane: Some(pane), bare: false }
    );
    assert!(problems.is_empty());
}

#[test]
fn a_stored_link_to_the_tree_viewer_opens_whole() {
    let (state, problems) = ViewState::from_link(
        "?file=a.root&item=t&opt=x#view=1.PY5BjsIwDEWvgv6CVYSmSGyqmblIlUVKDUSEGDmOVKhydwwdze5_W-_ZC8JJSdAPGHfCrPAOKkToF2gYkwWVSg6j1HJ5T4-cp6iRM3rMvz_dZrvdzN97OEjIZyrmGjq39y7XlHxzSDFfabLxAprvQqWs8MMQvv-ZyMqT-fbBhy93WPlV4v_Pv2uzynohKR9n4SpHe7NziEo3c6m5QorB9jhZjnmi2bLUjOZbewE",
    );
    let want = TreeView {
        table: true,
        brush: Some(Brush { condition: "x>=1 && x<2".into(), ranges: [Some([1.0, 2.0]), None] }),
        linked: vec![LinkedPlot {
            expression: "y".into(),
            option: "e".into(),
            zooms: vec![Ranges { x: Some([0.0, 5.0]), ..Ranges::default() }],
            brush: None,
        }],
        others: vec![OtherTree { source: 1, item: "t".into(), alias: Some("f".into()), index: "run".into() }],
    };
    assert_eq!((state.pane.unwrap().tree, problems.len()), (want, 0));
}

#[test]
fn a_stored_link_carries_the_state_of_the_panels() {
    let (state, problems) = ViewState::from_link(
        "?file=a.root&item=h#view=1.ZU87DsIwDL2LJxAVogUGOAATN2g6BGqgUppEiYsKKHcnNiCB2J7fx35-ADlnImzhoYD0QcFWwa4jBYWCSOhjZuqsWd2jiAEPnRX51KFpWc_yKFol_E2wwPsbptRIgF7u3rVoRDrrIU4W0xmO3k2WUwn1SBfXirwXImh75uN1XRabprCDMbzO65BLEYa_jr6U3FWbgYm13B6Rd1IYMBU_5urHvJivuAP_mHHJWPN3lbxwdL13Fi3F9y7ukft8jTnqvsY22z93E6Qn",
    );
    assert!(state.pane.unwrap().tools.starts_with(r#"{"tab":"Fit","steps":[{"name":"rebin""#) && problems.is_empty());
}

fn random_state(random: &mut fastrand::Rng) -> ViewState {
    let mut text = || {
        (0..random.usize(1..12))
            .map(|_| random.choice(Vec::from_iter("ab&=#?%+ /:;[,\"<µ".chars())).unwrap())
            .collect::<String>()
    };
    let (sources, item, option) = ([text(), text(), text()], text(), text());
    let mut range = || {
        let low = (random.f64() - 0.5) * 10f64.powi(random.i32(-20..20));
        random.bool().then(|| [low, low + low.abs() * (0.1 + random.f64())])
    };
    let mut zooms: Vec<_> = (0..3)
        .map(|_| Ranges {
            x: range(),
            y: range(),
            z: range(),
            angles: range(),
            slice: range().map(|[_, at]| [1.0, at]),
        })
        .collect();
    zooms.truncate(random.usize(..=3));
    while zooms.pop_if(|last| *last == Ranges::default()).is_some() {}
    let sources = sources[..random.usize(1..=3)].to_vec();
    let brush =
        random.bool().then(|| Brush { condition: option.clone(), ranges: [Some([0.5, random.f64() + 1.0]), None] });
    let linked =
        LinkedPlot { expression: item.clone(), option: option.clone(), zooms: zooms.clone(), brush: brush.clone() };
    let other = OtherTree {
        source: random.usize(..sources.len()),
        item: item.clone(),
        alias: random.bool().then(|| item.clone()),
        index: option.clone(),
    };
    let tree = TreeView {
        table: random.bool(),
        brush,
        linked: vec![linked; random.usize(..3)],
        others: vec![other; random.usize(..3)],
    };
    let tools = [r#"{"steps":[]}"#, ""][random.usize(..2)].into();
    let pane = Pane { source: random.usize(..sources.len()), item, option, zooms, inspect: random.bool(), tree, tools };
    ViewState { sources, pane: random.bool().then_some(pane), bare: random.bool() }
}

#[test]
fn every_state_survives_its_link() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        let state = random_state(&mut random);
        assert_eq!(ViewState::from_link(&state.to_link()), (state, Vec::new()));
    }
}

#[test]
fn a_damaged_or_newer_fragment_is_reported_and_the_rest_restored() {
    let pane =
        Pane { item: "h".into(), zooms: vec![Ranges { x: Some([1.0, 2.0]), ..Ranges::default() }], ..Pane::default() };
    let link = ViewState { sources: vec!["a.root".into()], pane: Some(pane), bare: false }.to_link();
    let cuts = (link.find("view=").unwrap() + 5..link.len() - 2).map(|end| (link[..end].to_owned(), "cut short"));
    for (link, words) in cuts.chain([(link.replace("view=1", "view=2"), "newer version")]) {
        let (state, problems) = ViewState::from_link(&link);
        assert!(problems[0].contains(words), "{link}");
        assert_eq!(state.pane.map(|pane| (pane.item, pane.zooms)), Some(("h".into(), Vec::new())));
    }
}

#[test]
fn secrets_in_urls() {
    for url in [
        "https://user:word@host/f.root",
        "https://host/f.root?X-Amz-Signature=ab&X-Amz-Expires=1",
        "https://host/f.root?sv=1&sig=a%2Fb",
        "https://host/f.root?authz=Bearer%20x",
        "https://host/f.root#access_token=x",
        "https://host/f.root?t=9f86d081884c7d659a2feaa0c55ad015",
    ] {
        assert!(has_secret(url), "{url}");
    }
    for url in [
        "samples/events.root",
        "https://host/signal@13TeV/f.root?download=1",
        "https://host/get?name=Run2012BC_DoubleMuParked.root",
    ] {
        assert!(!has_secret(url), "{url}");
    }
}

#[test]
fn tree_options() {
    let parts = |text| {
        let TreeOption { expression, cut, option } = TreeOption::parse(text);
        [expression, cut, option]
    };
    assert_eq!(parts("TMath::Abs(y):x::TMath::Abs(z)>1;drawopt:colz"), ["TMath::Abs(y):x", "TMath::Abs(z)>1", "colz"]);
    assert_eq!(parts("x::y>1>>h(10,0,1)"), ["x>>h(10,0,1)", "y>1", ""]);
    assert_eq!(parts("x::(bits>>n)"), ["x", "(bits>>n)", ""]);
    for text in ["x", "x>>h(5,0,1)::y>0", "::y>0", ";drawopt:e1", ""] {
        assert_eq!(TreeOption::parse(text).to_string(), text);
    }
}
