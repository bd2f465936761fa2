//! Links: what they restore, and what stays out of them.

use rootscope_view::{
    Brush, Desk, LinkedPlot, OtherTree, Overlay, Pane, Ranges, Source, Tab, TreeOption, TreeView, ViewState, has_secret,
};

fn urls(urls: &[&str]) -> Vec<Source> {
    urls.iter().map(|&url| Source::Url(url.into())).collect()
}

fn of(sources: &[&str], pane: Pane) -> ViewState {
    ViewState { sources: urls(sources), desk: Desk::of(Some(pane)), ..ViewState::default() }
}

#[test]
fn jsroots_parameters() {
    let (state, problems) =
        ViewState::from_link("?nobrowser&file=http://host/a%20b.root&item=ntuple;1&opt=px+py::pz%3E1&utm=1");
    let pane = Pane { item: "ntuple;1".into(), option: "px+py::pz>1".into(), ..Pane::default() };
    assert_eq!(state, ViewState { bare: true, ..of(&["http://host/a b.root"], pane) });
    assert!(problems.is_empty());
    assert_eq!(ViewState::from_link("?files=[a.root,'b.root']").0.sources, urls(&["a.root", "b.root"]));
    assert!(ViewState::from_link("?file=a&layout=spiral").1[0].contains("spiral"));
    let watched = ViewState::from_link("?json=http://daq/h/root.json&opt=colz&monitoring=500").0;
    assert_eq!(
        watched,
        ViewState { monitoring: Some(500), ..of(&["http://daq/h/root.json"], Pane::new(0, "", "colz")) }
    );
}

#[test]
fn jsroots_layouts_and_overlays() {
    let link =
        "?path=data/&files=[a.root,b.root]&items=[a.root/h+b.root/h,b.root/t,c]&opts=[e+hist,x>>h(4,0,4)]&layout=";
    let shapes = |layout| {
        ViewState::from_link(&format!("{link}{layout}")).0.desk.tabs.iter().map(Tab::shape).collect::<Vec<_>>()
    };
    assert_eq!(["", "grid3x1", "vert3", "horiz21"].map(shapes), [[[2, 2]], [[3, 1]], [[1, 3]], [[2, 2]]]);
    assert_eq!((shapes("tabs").len(), shapes("grid1x2").len()), (3, 2));
    let state = ViewState::from_link(link).0;
    let first = Pane {
        overlays: vec![Overlay { source: 1, item: "h".into(), option: "hist".into() }],
        ..Pane::new(0, "h", "e")
    };
    assert_eq!(
        state.desk.tab().panes,
        [Some(first), Some(Pane::new(1, "t", "x>>h(4,0,4)")), Some(Pane::new(0, "c", "")), None]
    );
    assert_eq!(state.sources, urls(&["data/a.root", "data/b.root"]));
}

#[test]
fn a_stored_link_of_version_2() {
    let (state, problems) = ViewState::from_link(
        "?file=a.root&item=h&opt=e#view=2.fZBNqsMwDITvorUJSaEbX6V0oTqi8asTB9lpKcZ3f1JS-kOhGyNLo_nGLpDiwo4S2EOBhQNYwIZjzFBNgRAdauv0ajlk9tSDLTDhSDJ029DAX4qT3EuFWo8GekoXlWU8bfaZ0V20PHRNezTrKboZpwd_ywK2NeAzjeLVexbjM4ZAfAebeSEDLo4zsmbolIMu-6tuabwXo232pmv2vzjdk3MWSrwSB7x_SnZPiSrm7NcnDj7Jb4gno3S2XEr_fsDwvkbwnncNn4Z4m7Su_w",
    );
    let carried = Source::Carried { name: "c.root".into(), json: "{}".into() };
    assert_eq!(state.sources, [Source::Url("a.root".into()), Source::Local("b.root".into()), carried]);
    let overlays = vec![Overlay { source: 2, item: String::new(), option: "hist".into() }];
    let panes = vec![Some(Pane { overlays, ratio: true, ..Pane::new(1, "g", "") }), Some(Pane::new(0, "h", "e"))];
    let gallery = Pane { gallery: true, compared: Some(1), ..Pane::new(0, "dir", "") };
    let tabs = vec![
        Tab { panes: vec![Some(gallery)], ..Tab::default() },
        Tab { tracks: [vec![0.5, 1.5], vec![1.0]], panes, active: 1 },
    ];
    assert_eq!((state.desk, problems.len()), (Desk { tabs, shown: 1 }, 0));
}

#[test]
fn a_desk_that_cannot_be_is_mended_and_a_bomb_refused() {
    use base64::Engine;
    let from = |json: &[u8]| {
        let packed =
            base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec(json, 1));
        ViewState::from_link(&format!("#view=2.{packed}"))
    };
    let (state, problems) = from(br#"{"sources":[{"url":"a"}],"desk":{"shown":9,"tabs":[{"tracks":[[-1,0],[]],"active":7,"panes":[{"item":"h"},{"source":1}]}]}}"#);
    assert_eq!(
        (&state.desk.tab().panes[..], state.desk.tab().shape()),
        (&[Some(Pane::new(0, "h", "")), None][..], [2, 1])
    );
    assert!(problems[0].contains("left out"));
    assert_eq!(from(br#"{"desk":{"tabs":[]}}"#).0, ViewState::default());
    assert!(from(&vec![b' '; 65 << 20]).1[0].contains("64 MiB"));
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
    assert_eq!(state, of(&["a.root", "b.root", "c.root"], pane));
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
    assert_eq!((state.desk.active().clone().unwrap().tree, problems.len()), (want, 0));
}

#[test]
fn a_stored_link_carries_the_state_of_the_panels() {
    let (state, problems) = ViewState::from_link(
        "?file=a.root&item=h#view=1.ZU87DsIwDL2LJxAVogUGOAATN2g6BGqgUppEiYsKKHcnNiCB2J7fx35-ADlnImzhoYD0QcFWwa4jBYWCSOhjZuqsWd2jiAEPnRX51KFpWc_yKFol_E2wwPsbptRIgF7u3rVoRDrrIU4W0xmO3k2WUwn1SBfXirwXImh75uN1XRabprCDMbzO65BLEYa_jr6U3FWbgYm13B6Rd1IYMBU_5urHvJivuAP_mHHJWPN3lbxwdL13Fi3F9y7ukft8jTnqvsY22z93E6Qn",
    );
    assert!(
        state.desk.active().clone().unwrap().tools.starts_with(r#"{"tab":"Fit","steps":[{"name":"rebin""#)
            && problems.is_empty()
    );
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
    let pane =
        Pane { zooms, inspect: random.bool(), tree, tools, ..Pane::new(random.usize(..sources.len()), &item, &option) };
    let mut state = ViewState {
        sources: sources.iter().cloned().map(Source::Url).collect(),
        desk: Desk::of(random.bool().then(|| pane.clone())),
        bare: random.bool(),
        monitoring: random.bool().then(|| random.u32(200..)),
    };
    for _ in 0..random.usize(..8).saturating_sub(2) {
        let source = random.usize(..sources.len());
        let overlays = vec![Overlay { source, item: item.clone(), option: option.clone() }; random.usize(..3)];
        match random.u8(..8) {
            0 => state.desk.add_tab(),
            1 => state.desk.close_tab(random.usize(..3)),
            2 => state.desk.reshape([random.usize(..4), random.usize(..4)]),
            3 => state.desk.tab_mut().tracks[0][0] = 0.1 + random.f64(),
            4 => state.sources[source] = Source::Local(item.clone()),
            5 => state.sources[source] = Source::Carried { name: item.clone(), json: option.clone() },
            6 => *state.desk.active_mut() = Some(Pane { overlays, ratio: random.bool(), ..pane.clone() }),
            _ => *state.desk.active_mut() = Some(Pane { gallery: true, compared: Some(source), ..Pane::default() }),
        }
    }
    state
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
    let link = of(&["a.root"], pane).to_link();
    let cuts = (link.find("view=").unwrap() + 5..link.len() - 2).map(|end| (link[..end].to_owned(), "cut short"));
    for (link, words) in cuts.chain([(link.replace("view=1", "view=3"), "newer version")]) {
        let (state, problems) = ViewState::from_link(&link);
        assert!(problems[0].contains(words), "{link}");
        assert_eq!(state.desk.active().clone().map(|pane| (pane.item, pane.zooms)), Some(("h".into(), Vec::new())));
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
