//! The container: codecs, directories, far offsets, and files that are not what they should be.

use std::cell::Cell;
use std::rc::Rc;

use rootscope_fixtures::{altered_readings, block_on, bytes, open, read};
use rootscope_io::{ByteRange, Error, File, Reading, Source, to_json};

fn open_bytes(bytes: Vec<u8>) -> Result<File, Error> {
    block_on(File::open(Rc::new(bytes)))
}

#[test]
fn every_codec_in_two_blocks() {
    let (file, raw) = (open("codecs.root"), bytes("codecs.root"));
    for (name, magic) in [("zlib", b"ZL"), ("lzma", b"XZ"), ("old", b"CS"), ("lz4", b"L4"), ("zstd", b"ZS")] {
        let key = block_on(file.key(name)).unwrap();
        assert!(key.object_len > 1 << 24);
        assert!(raw[key.record.start as usize + usize::from(key.header_len)..].starts_with(magic), "{name}");
        let contents = read(&file, name).root().get("fArray").floats();
        let filled: Vec<_> = contents.into_iter().enumerate().filter(|&(_, value)| value != 0.0).collect();
        assert_eq!(filled, [(1, 1.0), (1_000_000, 1e6), (2_100_000, 2.1e6)], "{name}");
    }
}

#[test]
fn a_changed_byte_fails_the_checksum() {
    for name in ["zlib", "lzma", "lz4"] {
        let key = block_on(open("codecs.root").key(name)).unwrap();
        let mut raw = bytes("codecs.root");
        raw[key.record.end() as usize - 1] ^= 0x10;
        let message = block_on(open_bytes(raw).unwrap().read(&key)).unwrap_err().to_string();
        assert!(message.contains(name) && message.contains("corrupt"), "{message}");
    }
}

#[test]
fn directories_and_cycles() {
    let file = open("directories.root");
    let title = |path| read(&file, path).root().get("fTitle").text().to_owned();
    assert_eq!([title("note"), title("note;1"), title("note;2")], ["second", "first", "second"]);
    assert_eq!([title("outer/inner/deep"), title("/outer;1/inner/deep;1")], ["two levels down"; 2]);
    assert_eq!(title("outer/inner/dE/dx"), "a slash in a name");
    assert_eq!(block_on(file.directory("outer/")).unwrap().keys()[0].name, "inner");
    assert!(block_on(file.directory("empty")).unwrap().keys().is_empty());
    assert_eq!(
        block_on(file.key("outer/gone")).unwrap_err().to_string(),
        "There is no \"gone\" in the directory \"outer\"."
    );
    assert!(matches!(block_on(file.key("note;3")), Err(Error::NotFound { .. })));
    assert_eq!(block_on(file.directory("note")).unwrap_err(), Error::NotDirectory("note".into()));
}

/// A file that is zeros but for its two ends.
struct Hollow {
    ends: Vec<u8>,
    bytes_read: Cell<u64>,
}

const FAR: u64 = 20_000_000_000;

impl Source for Hollow {
    fn size(&self) -> u64 {
        FAR + self.ends.len() as u64 - 1024
    }

    fn read<'a>(&'a self, ranges: &'a [ByteRange]) -> Reading<'a> {
        let byte = |at: u64| match at {
            ..1024 => self.ends[at as usize],
            FAR.. => self.ends[(at - FAR) as usize + 1024],
            _ => 0,
        };
        self.bytes_read.update(|read| read + ranges.iter().map(|range| u64::from(range.len)).sum::<u64>());
        Box::pin(async move { Ok(ranges.iter().map(|range| (range.start..range.end()).map(byte).collect()).collect()) })
    }
}

#[test]
fn a_20_gb_file_opens_from_its_index_alone() {
    let source = Rc::new(Hollow { ends: bytes("far.ends"), bytes_read: Cell::new(0) });
    let file = block_on(File::open(source.clone())).unwrap();
    assert!(source.bytes_read.get() < 10_000);
    assert!(block_on(file.key("beyond/tree")).unwrap().record.start > FAR);
    assert_eq!(read(&file, "beyond/tree").root().get("fEntries").int(), Some(100));
}

#[test]
fn what_is_not_a_whole_root_file_is_named() {
    let whole = bytes("plots.root");
    let cases: [(&[u8], &str); 8] = [
        (b"", "empty"),
        (b"x,y\n1,2\n", "not a ROOT file"),
        (b"root vegetables", "not a ROOT file"),
        (b"\n<!DOCTYPE html><title>Sign in", "web page"),
        (b"\x1f\x8b\x08", "an archive"),
        (b"version https://git-lfs.github.com/spec/v1", "git lfs pull"),
        (&whole[..20], "cut short"),
        (&whole[..whole.len() / 3], "cut short"),
    ];
    for (bytes, words) in cases {
        let message = open_bytes(bytes.to_vec()).err().unwrap().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_dictionary_serves_a_file_without_streamer_info() {
    let mut raw = bytes("plots.root");
    // The offset and length of the streamer info, in a header with 32-bit offsets.
    raw[37..45].fill(0);
    let (bare, whole) = (open_bytes(raw).unwrap(), open("plots.root"));
    for name in ["gauss", "blob", "profile", "asymmetric"] {
        assert_eq!(to_json(read(&bare, name).root()), to_json(read(&whole, name).root()));
    }
}

#[test]
fn a_class_described_nowhere_gives_its_name_and_a_notice() {
    let mut raw = bytes("classes.root");
    raw[37..45].fill(0);
    let document = read(&open_bytes(raw).unwrap(), "memberWise");
    assert_eq!(document.root().class(), "Everything");
    assert!(document.root().notice().unwrap().contains("does not describe version 3 of Everything"));
}

#[test]
fn altered_objects_give_an_answer_or_an_error() {
    let (mut answers, mut complaints) = (0, 0);
    for (name, path) in [("classes.root", "memberWise"), ("classes.root", "objectWise"), ("classes.root", "canvas")] {
        for reading in altered_readings(name, path, 7).take(300) {
            match reading {
                Ok(document) if document.objects().iter().all(|object| object.notice.is_none()) => {
                    serde_json::from_str::<serde::de::IgnoredAny>(&to_json(document.root())).unwrap();
                    answers += 1;
                }
                _ => complaints += 1,
            }
        }
    }
    assert!(answers > 50 && complaints > 50, "{answers} answers, {complaints} complaints");
}

#[test]
fn altered_indexes_give_an_answer_or_an_error() {
    let (mut random, raw) = (fastrand::Rng::with_seed(8), bytes("directories.root"));
    let mut found = 0;
    for _ in 0..3000 {
        let mut altered = raw.clone();
        for _ in 0..4 {
            altered[random.usize(..raw.len())] = random.u8(..);
        }
        let walk = async {
            let file = File::open(Rc::new(altered)).await?;
            file.read(&file.key("outer/inner/deep").await?).await
        };
        found += usize::from(block_on(walk).is_ok());
    }
    assert!((100..2900).contains(&found), "{found}");
}
