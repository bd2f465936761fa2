use rootscope_view::{Desk, Pane, Ranges, Source, ViewState};

use crate::Folder;

fn link(sources: Vec<Source>, desk: Desk) -> String {
    ViewState { sources, desk, ..ViewState::default() }.to_link()
}

#[test]
fn a_link_draws_as_its_file_does() {
    let folder = Folder::new();
    folder.ends(0, "plot histograms.root mass --option e1 -o a.png");
    folder.ends(0, "plot index.html?file=samples/histograms.root&item=mass&opt=e1 -o b.png");
    assert!(folder.read("a.png") == folder.read("b.png"));
    folder.fails(3, "plot ?file=other.root&item=mass -o c.png", "needs the file other.root");
    folder.fails(1, "plot ?file=histograms.root&item=mass events.root -o c.png", "no file called events.root");
}

#[test]
fn a_workspace_keeps_its_layout_zooms_operations_fits_and_edits() {
    let folder = Folder::new();
    let tools = r#"{"steps":[{"name":"scale","fields":{"factor":"1"}},{"name":"rebin","fields":{}},{"name":"integral","fields":{}}],
        "fit":{"model":"gaus","method":"L","range":[[84,98],null],"parameters":[{"name":"Mean","value":90.125,"fixed":true}],"done":true},
        "edits":{"pad/new1":{"add":"text","text":"Preliminary"}}}"#;
    let zooms = vec![Ranges { x: Some([80.0, 100.0]), ..Ranges::default() }];
    let mut desk = Desk::of(Some(Pane { tools: tools.into(), zooms, ..Pane::new(0, "mass", "optfit=111") }));
    desk.reshape([3, 1]);
    desk.tab_mut().panes[1] = Some(Pane::new(1, "Events", "Jet_eta::nJet>1"));
    desk.tab_mut().panes[2] = Some(Pane { inspect: true, ..Pane::new(0, "momentum", "") });
    let sources = ["histograms.root", "events.root"].map(|name| Source::Local(name.into()));
    folder.write("w.rootscope", format!("Rootscope workspace\n{}\n", link(sources.into(), desk)));

    let notices = folder.json("plot w.rootscope -o w.svg")["notices"].to_string();
    assert!(notices.contains("the members of momentum") && notices.contains("integral"), "{notices}");
    let svg = String::from_utf8(folder.read("w.svg")).unwrap();
    for text in [">Preliminary<", "90.1", "Jet_eta {nJet", ">84<", "2100"] {
        assert!(svg.contains(text), "{text}");
    }
    assert!(!svg.contains(">130<"));
}
