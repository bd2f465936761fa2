//! Archives, XML, and files that are not whole.

mod common;

use common::{open, refusal};
use rootscope_fixtures::{bytes, read};
use rootscope_io::{Node, Value};

const TABLE: [&str; 2] = ["x Int_t: 1|3", "y Double_t: 2.5|4.5"];

#[test]
fn any_member_of_an_archive_opens() {
    let first = open(bytes("archive.zip"), &[]).unwrap();
    assert_eq!(
        (first.doubts(), &*first.notices),
        (vec!["member"], "The archive holds 4 files. This is a/stored.root.")
    );
    for member in ["a/stored.root", "packed.root", "3"] {
        let opened = open(bytes("archive.zip"), &[("member", member)]).unwrap();
        assert_eq!(
            (read(&opened.file, "outer/inner/deep").root().get("fTitle").text(), &*opened.notices),
            ("two levels down", "")
        );
    }
    assert_eq!(open(bytes("archive.zip"), &[("member", "table.csv.gz")]).unwrap().columns("table"), TABLE);
    assert_eq!(open(bytes("table.csv.gz"), &[]).unwrap().columns("table"), TABLE);
    assert!(
        refusal(bytes("archive.zip"), &[("member", "none")])
            .contains("has no \"none\". It starts with read me.txt, a/stored.root")
    );
}

#[test]
fn the_checksums_of_archives_are_verified() {
    let (mut zip, mut gzip) = (bytes("archive.zip"), bytes("table.csv.gz"));
    assert!(refusal(&zip[..zip.len() - 40], &[]).contains("damaged or cut short"));
    assert!(refusal(&gzip[..gzip.len() - 3], &[]).contains("damaged or cut short"));
    let (at, end) = (zip.windows(5).position(|word| word == b"Hello").unwrap(), gzip.len());
    (zip[at], gzip[end - 6]) = (b'1', !gzip[end - 6]);
    assert!(refusal(zip, &[("member", "read me.txt")]).contains("damaged"));
    assert!(refusal(gzip, &[]).contains("damaged"));
}

/// XML has seven digits of each number.
fn assert_alike(ours: Node, theirs: Node, path: &str, depth: usize) {
    let is_near = |a: f64, b: f64| (a - b).abs() <= 1e-6 * b.abs();
    match (theirs.value(), theirs.object()) {
        (_, Some(object)) if depth > 0 => {
            assert_eq!((ours.class(), ours.notice()), (theirs.class(), None), "{path}");
            let members = object.members.iter().filter(|(name, _)| &**name != "fBits");
            members.for_each(|(name, _)| {
                assert_alike(ours.get(name), theirs.get(name), &format!("{path}.{name}"), depth - 1)
            });
        }
        (Value::List(items), _) => {
            assert_eq!(ours.items().count(), items.len(), "{path}");
            ours.items().zip(theirs.items()).for_each(|(a, b)| assert_alike(a, b, path, depth));
        }
        (Value::Numbers(numbers), _) => {
            assert!(
                ours.floats().len() == numbers.len()
                    && ours.floats().into_iter().zip(numbers.to_f64()).all(|(a, b)| is_near(a, b)),
                "{path}"
            )
        }
        (Value::Float(_) | Value::Double(_), _) => {
            assert!(is_near(ours.float().unwrap(), theirs.float().unwrap()), "{path}")
        }
        (value, None) => assert_eq!(ours.value(), value, "{path}"),
        _ => {}
    }
}

#[test]
fn xml_has_the_objects_of_the_root_file_that_was_written_beside_it() {
    let twin = rootscope_fixtures::open("twins.root");
    let wide = Vec::from_iter(
        format!("\u{feff}{}", String::from_utf8(bytes("twins.xml")).unwrap()).encode_utf16().flat_map(u16::to_le_bytes),
    );
    for (xml, has_all) in [(bytes("twins.xml"), true), (wide, true), (bytes("generic.xml"), false)] {
        let opened = open(xml, &[]).unwrap();
        assert_eq!(opened.notices, "");
        for path in ["fitted", "inner/graph", "inner/canvas"].into_iter().chain(has_all.then_some("everything")) {
            assert_alike(read(&opened.file, path).root(), read(&twin, path).root(), path, 5);
        }
    }
}

#[test]
fn damaged_xml_is_refused_or_its_object_left_out() {
    let text = String::from_utf8(bytes("twins.xml")).unwrap();
    assert!(refusal(&text[..text.len() / 2], &[]).contains("damaged or cut short"));
    assert!(
        refusal(format!("<root setup='2xoo'>{}", "<a b='/>'>".repeat(100_000)), &[]).contains("nested more than 400")
    );
    assert!(refusal(text.replacen("cnt=\"2\"", "cnt=\"9000000000\"", 1), &[]).contains("more than 1 GiB"));
    let opened = open(text.replacen("<fNpoints v=\"2\"", "<fNpoints v=\"two\"", 1), &[]).unwrap();
    assert_eq!(opened.names("inner"), ["canvas;1"]);
    assert!(opened.notices.contains("The TGraphErrors \"graph\" is left out: \"two\" is no number"));
}

fn lengths(entries: usize) -> String {
    format!("n Int_t: {}", Vec::from_iter((0..entries).map(|entry| (entry % 3 + entry / 10).to_string())).join("|"))
}

#[test]
fn a_file_that_was_never_closed_gives_its_keys_and_its_later_baskets() {
    let opened = open(bytes("unclosed.root"), &[]).unwrap();
    assert!(opened.notices.starts_with("The file was never closed"), "{}", opened.notices);
    assert!(
        opened.notices.contains("last saved with 120 entries. With its later baskets it has 250."),
        "{}",
        opened.notices
    );
    assert_eq!(opened.names(""), ["inner;1", "first;2", "first;1"]);
    assert_eq!(
        ["first", "first;1", "inner/last"].map(|path| read(&opened.file, path).root().get("fTsumwx").float().unwrap()),
        [1.0, 3.0, 7.0]
    );
    let (columns, tree) = (opened.columns("inner/events"), read(&opened.file, "inner/events"));
    assert_eq!(columns[0], lengths(250));
    assert!(
        columns[1].ends_with("|254.75")
            && columns[2].ends_with("|247.0|249.0")
            && columns[3].ends_with(&"x".repeat(24))
    );
    let maxima = Vec::from_iter(tree.root().get("fLeaves").items().filter_map(|leaf| leaf.get("fMaximum").int()));
    assert_eq!(maxima, [26, 25]);
}

#[test]
fn wherever_a_file_is_cut_what_it_gives_is_right() {
    let (whole, mut seen) = (bytes("unclosed.root"), std::collections::BTreeSet::new());
    for len in (0..whole.len()).step_by(97) {
        let Ok(opened) = open(&whole[..len], &[]) else { continue };
        assert!(opened.notices.contains("is missing"), "{len}");
        if rootscope_fixtures::block_on(opened.file.key("inner/events")).is_ok() {
            let column = opened.columns("inner/events").remove(0);
            assert_eq!(column, lengths(column.split('|').count()));
            seen.insert(column.split('|').count());
        }
    }
    assert!([120, 150, 200, 250].iter().all(|entries| seen.contains(entries)), "{seen:?}");
}

#[test]
fn a_closed_file_that_is_cut_or_has_lost_its_index_says_what_is_missing() {
    let (mut whole, file) = (bytes("run1.root"), rootscope_fixtures::open("run1.root"));
    let tree = rootscope_fixtures::block_on(file.key("inner/run")).unwrap().record;
    let cut = open(&whole[..tree.end() as usize - 9], &[]).unwrap();
    assert_eq!(
        (cut.names("inner"), read(&cut.file, "plain").root().get("fEntries").float()),
        (vec!["plain;1".into(), "only1;1".into()], Some(30.0))
    );
    for part in
        ["is cut short", "in the middle of \"run\"", "baskets of \"run\", but no description", "class descriptions"]
    {
        assert!(cut.notices.contains(part), "{}", cut.notices);
    }
    assert_eq!(open([&whole[..], &[0; 300]].concat(), &[]).unwrap().notices, "");
    whole[100..300].fill(0xff);
    let damaged = open(whole, &[]).unwrap();
    assert!(damaged.notices.starts_with("The file's index is damaged"), "{}", damaged.notices);
    assert_eq!(damaged.columns("inner/run").len(), 5);
}
