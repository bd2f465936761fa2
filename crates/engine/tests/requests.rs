//! The requests that a browser of files makes.

use rootscope_engine::{Engine, Error, Members, Outline, Packed, Reply, Request, Sources};
use rootscope_fixtures::{block_on, source};
use rootscope_model::Kind;

fn ask(file: &str, request: Request) -> Result<Reply, Error> {
    block_on(Engine::default().serve(0, &Sources::default().with(0, source(file)), request))
}

fn outline(file: &str, path: &str) -> Vec<Outline> {
    let Ok(Reply::Outline(Packed(outline))) = ask(file, Request::Outline(path.into())) else {
        panic!("no outline of {path}")
    };
    outline
}

fn inspect(file: &str, path: &str, trail: &[usize], first: usize) -> Members {
    let request = Request::Inspect { path: path.into(), trail: trail.to_vec(), first };
    let Ok(Reply::Members(Packed(members))) = ask(file, request) else { panic!("no members of {path}") };
    members
}

#[test]
fn only_older_cycles_carry_their_number() {
    let names: Vec<_> = outline("directories.root", "").into_iter().map(|key| (key.name, key.kind)).collect();
    assert_eq!(
        names[..3],
        [("note".into(), Kind::Other), ("note;1".into(), Kind::Other), ("outer".into(), Kind::Directory)]
    );
}

#[test]
fn every_branch_of_an_outline_can_be_got_by_its_path() {
    let fields = outline("trees.root", "kinds");
    for field in &fields {
        let Ok(Reply::Description(got)) = ask("trees.root", Request::Get(format!("kinds;1/{}", field.path))) else {
            panic!("{field:?}")
        };
        assert_eq!((&got.name, got.tree.as_deref(), got.entries), (&field.path, Some("kinds;1"), Some(300.0)));
    }
    let described = |path: &str| {
        let field = fields.iter().find(|field| field.path == path).unwrap_or_else(|| panic!("no {path}"));
        (&*field.name, &*field.class_name, field.kind, field.parent.map(|parent| &*fields[parent].name))
    };
    assert_eq!(described("pairs"), ("pairs", "Float_t[][2]", Kind::Branch, None));
    assert_eq!(described("leaves.list"), ("list", "Float_t[]", Kind::Branch, Some("leaves")));
    assert_eq!(described("collision.tracks.chi2"), ("chi2", "Float16_t[]", Kind::Branch, Some("tracks")));
    assert_eq!(described("word"), ("word", "string", Kind::Branch, None));
}

#[test]
fn the_inspector_pages_through_members_and_numbers() {
    let top = inspect("codecs.root", "zlib", &[], 0);
    let array = top.page.iter().position(|member| member.name == "fArray").unwrap();
    assert_eq!(top.page[array].summary, "Double_t[2100002] 0, 1, 0, 0, 0, 0, …");
    let far = inspect("codecs.root", "zlib", &[array], 2_100_000);
    let shown: Vec<_> = far.page.iter().map(|member| (&*member.name, &*member.summary)).collect();
    assert_eq!((far.total, shown), (2_100_002, vec![("[2100000]", "2100000"), ("[2100001]", "0")]));
    assert_eq!(inspect("classes.root", "string", &[], 0).page[0].summary, "\"plain\"");
    assert!(inspect("classes.root", "map", &[99, 99], 0).page.is_empty());
}

#[test]
fn wrong_paths_are_named() {
    let message = |request| ask("trees.root", request).unwrap_err().to_string();
    assert_eq!(message(Request::Get("kinds/nope".into())), "There is no \"nope\" in \"kinds\".");
    assert!(message(Request::Drawable("kinds".into())).contains("TTree"));
    let Ok(Reply::Description(folder)) = ask("directories.root", Request::Get("outer".into())) else { panic!() };
    assert_eq!(folder.kind, Kind::Directory);
}

#[test]
fn members_are_outlined_whether_their_objects_are_split_or_whole() {
    for (file, tree, path, type_name) in [
        ("objects.root", "split", "crossing.fShowers.fP4.fP.fX", "Double_t[]"),
        ("objects.root", "whole", "crossing.fH.fXaxis.fXmax", "Double_t"),
        ("ntuples.root", "kinds", "points.x", "float"),
    ] {
        let fields = outline(file, tree);
        let field = fields.iter().find(|field| field.path == path).unwrap_or_else(|| panic!("no {path}"));
        assert_eq!((&*field.class_name, field.kind), (type_name, Kind::Branch));
        assert_eq!(format!("{}.{}", fields[field.parent.unwrap()].path, field.name), path);
        assert!(fields[0].stored_bytes > 0);
        let Ok(Reply::Description(got)) = ask(file, Request::Get(format!("{tree}/{path}"))) else { panic!("{path}") };
        assert_eq!((&*got.name, got.tree.as_deref()), (path, Some(tree)));
    }
}

#[test]
fn collections_folders_and_tasks_are_browsed_and_references_followed() {
    let names =
        |path| Vec::from_iter(outline("references.root", path).into_iter().map(|item| (item.name, item.has_more)));
    let items =
        [("near", false), ("far", false), ("pointers", true), ("twice", false), ("twice;2", false), ("a/b", false)];
    assert_eq!(names("list"), items.map(|(name, has_more)| (name.to_owned(), has_more)));
    // The third target was never written.
    assert_eq!(names("list/pointers"), [("near".into(), false), ("far".into(), false)]);
    assert_eq!(
        [names("folder"), names("task"), names("map")],
        [[("sub".into(), true)], [("step".into(), true)], [("key".into(), false)]]
    );
    let mean = |path: &str| match ask("references.root", Request::Data(rootscope_engine::Target::Stored(path.into()))) {
        Ok(Reply::Data(rootscope_engine::Data::Histogram { mean, .. })) => mean,
        other => panic!("{path}: {other:?}"),
    };
    let paths = ["list/far", "list/pointers/far;1", "list/twice;2", "list/a/b", "folder/sub/twice", "map/key"];
    assert_eq!(paths.map(mean), [2.5, 2.5, 3.5, 1.5, 0.5, 1.5]);
    let Ok(Reply::Description(axis)) = ask("references.root", Request::Get("list/near/fXaxis".into())) else {
        panic!()
    };
    assert_eq!(axis.class_name, "TAxis");
    assert!(ask("references.root", Request::Get("list/lost".into())).unwrap_err().to_string().contains("no \"lost\""));
}
