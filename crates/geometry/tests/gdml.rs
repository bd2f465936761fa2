//! GDML as people write and save it, and faults in it.

mod common;

use common::*;
use rootscope_geometry::Geometry;

fn refusal(text: &str) -> String {
    read(text).unwrap_err().0
}

fn volume_at(geometry: &Geometry, x: f64) -> String {
    geometry.locate([x, 0.0, 0.0]).unwrap().unwrap().volume
}

#[test]
fn expressions_have_units_functions_and_matrices() {
    let defines =
        r#"<matrix name="m2" coldim="2" values="1 2 3 4*cm"/><expression name="far">pow(2,3)*cm/2</expression>"#;
    for (expression, x) in [
        ("1/2*m", 50.0),
        ("m2[2,2]+far", 8.0),
        ("-2^2*10*cos(180*deg)", 4.0),
        (" 1.e2 ", 10.0),
        ("max(3,010)*cm", 10.0),
    ] {
        let geometry = read(&text(defines, "", "", &placed("cube", expression))).unwrap();
        assert!((geometry.details("/world_1/cube_0").unwrap().matrix[9] - x).abs() < 1e-12, "{expression}");
    }
}

#[test]
fn loops_make_names_with_indices() {
    let each = |within: &str| format!(r#"<loop for="i" from="3" to="1" step="-1">{within}</loop>"#);
    let volumes = each(r#"<volume name="ball[i]"><materialref ref="G4_Fe"/><solidref ref="orb[i]"/></volume>"#);
    let geometry =
        read(&text("", &each(r#"<orb name="orb[i]" r="10*i"/>"#), &volumes, &each(&placed("ball[i]", "100*i"))))
            .unwrap();
    assert_eq!([10.9, 11.1, 32.9].map(|x| volume_at(&geometry, x)), ["ball_0", "world", "ball_2"]);
}

#[test]
fn a_division_in_angle_starts_at_its_offset() {
    let solids = r#"<tube name="arc" rmax="500" z="100" startphi="20" deltaphi="250" aunit="deg"/>"#;
    let volumes = r#"<volume name="cell"><solidref ref="arc"/></volume><volume name="arc"><solidref ref="arc"/>
        <divisionvol axis="kPhi" width="60" offset="15" unit="deg"><volumeref ref="cell"/></divisionvol></volume>"#;
    let geometry = read(&text("", solids, volumes, &placed("arc", "0"))).unwrap();
    let path = |degrees: f64| {
        geometry.locate([degrees.to_radians().cos(), degrees.to_radians().sin(), 0.0]).unwrap().unwrap().path
    };
    let ends = [34.0, 36.0, 96.0, 214.0, 216.0].map(|degrees| path(degrees).replace("/world_1/arc_0", ""));
    assert_eq!(ends, ["", "/cell_0", "/cell_1", "/cell_2", ""]);
}

#[test]
fn of_overlapping_sisters_the_last_is_found() {
    let volume = r#"<volume name="twin_refl0x1f"><solidref ref="small"/></volume>"#;
    let geometry = read(&text("", "", volume, &(placed("cube", "0") + &placed("twin_refl0x1f", "50")))).unwrap();
    assert_eq!([-1.0, 1.0].map(|x| volume_at(&geometry, x)), ["cube", "twin"]);
}

#[test]
fn files_read_the_same_however_they_are_saved() {
    let volume = r#"<volume name="tür0x7f3a"><materialref ref="G4_Fe"/><solidref ref="small"/></volume>"#;
    let clean = format!("<?xml version=\"1.0\"?>\n{}", text("", "", volume, &placed("tür0x7f3a", "0")));
    let marked = format!("\u{feff}{clean}");
    let saved = [
        clean.replace('\n', "\r\n").into_bytes(),
        format!("\n  {clean}\n\n").into_bytes(),
        clean.chars().map(|letter| letter as u8).collect(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into_bytes(),
    ];
    saved.iter().for_each(|bytes| assert_eq!(volume_at(&Geometry::from_gdml(bytes, &[]).unwrap(), 0.0), "tür"));
}

#[test]
fn includes_resolve_only_among_the_files_given() {
    let main = r#"<!DOCTYPE gdml [<!ENTITY sizes SYSTEM "../parts/sizes.xml">]>"#.to_owned()
        + &text(
            "&sizes;",
            "",
            "",
            r#"<physvol><file name="parts/part.gdml" volname="cube"/><position name="p" x="far"/></physvol>"#,
        );
    let others = [
        ("sizes.xml".into(), br#"<constant name="far" value="500"/>"#.into()),
        ("part.gdml".into(), text("", "", "", "").into()),
    ];
    assert_eq!(volume_at(&Geometry::from_gdml(main.as_bytes(), &others).unwrap(), 50.0), "cube");
    assert!(refusal(&main).contains("includes ../parts/sizes.xml, which was not opened with it"));
    assert!(Geometry::from_gdml(main.as_bytes(), &others[..1]).unwrap_err().0.contains("includes parts/part.gdml"));
    let circular = text("", "", "", r#"<physvol><file name="a.gdml"/></physvol>"#).into_bytes();
    assert!(
        Geometry::from_gdml(&circular, &[("a.gdml".into(), circular.clone())])
            .unwrap_err()
            .0
            .contains("a.gdml includes itself")
    );
}

#[test]
fn faults_are_refused_with_their_name_and_line() {
    let within = |contents: &str| refusal(&text("", "", "", contents));
    assert_eq!(within(&placed("world", "0")), "Line 4 of the GDML file (world): the volume world contains itself.");
    assert_eq!(
        within(&placed("ghost", "0")),
        "Line 4 of the GDML file (world): the volume ghost has not been defined."
    );
    assert!(within(&placed("cube", "2*gap")).ends_with("in x, gap is not defined."));
    assert!(within(&placed("cube", "1,5")).contains("\"1,5\" is not an expression"));
    assert!(within(&placed("cube", "1/0")).contains("not a finite number"));
    assert!(within(r#"<loop for="i" to="5" step="0"/>"#).ends_with("the loop over i never ends."));
    assert!(
        within(r#"<loop for="i" to="9999"><loop for="j" from="0" to="9999"/></loop>"#)
            .contains("more than 1000000 times")
    );
    assert!(within(&"<a>".repeat(100_000)).contains("nest more than 200 deep"));
    assert!(within("<physvol>").contains("its XML is faulty"));
    let chain =
        (0..200).map(|at| format!(r#"<assembly name="v{}">{}</assembly>"#, at + 1, placed(&format!("v{at}"), "0")));
    assert!(
        refusal(&text("", "", &format!(r#"<assembly name="v0"/>{}"#, chain.collect::<String>()), ""))
            .contains("100 deep at v101")
    );
}

#[test]
fn unusable_solids_are_named_and_skipped() {
    let solids = r#"<blob name="odd"/><tube name="flat" rmin="5" rmax="2" z="1" deltaphi="1"/>
        <union name="both"><first ref="small"/><second ref="flat"/></union>"#;
    let volume =
        |name: &str| format!(r#"<volume name="{name}"><materialref ref="steel"/><solidref ref="{name}"/></volume>"#);
    let geometry =
        read(&text("", solids, &(volume("odd") + &volume("both")), &(placed("odd", "0") + &placed("cube", "0"))))
            .unwrap();
    let notices = [
        "The material steel is not defined, so its density and radiation length are not known.",
        "The solid odd (blob) is skipped: its kind is not known.",
        "The solid both (union) is skipped: in flat (tube), its radii are out of order.",
    ];
    assert_eq!((geometry.notices(), volume_at(&geometry, 0.0)), (notices.map(String::from).into(), "cube".into()));
}

#[test]
fn altered_files_are_read_or_refused() {
    let (clean, mut random) = (rootscope_fixtures::bytes("solids.gdml"), fastrand::Rng::with_seed(2));
    let digits: Vec<_> = (0..clean.len()).filter(|&at| clean[at].is_ascii_digit() && clean[at - 1] == b'"').collect();
    let outcomes = (0..150).map(|_| {
        let mut altered = clean.clone();
        (0..4).for_each(|_| altered[digits[random.usize(..digits.len())]] = b"0-9.0-9["[random.usize(..8)]);
        Geometry::from_gdml(&altered, &[]).and_then(|geometry| geometry.trace([-190.0, -160.0, 0.0], [1.0, 0.0, 0.0]))
    });
    assert!((20..140).contains(&outcomes.filter(Result::is_ok).count()));
}
