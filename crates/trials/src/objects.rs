//! Trials of single objects, as bytes and as JSON.

use std::rc::Rc;

use rootscope_fixtures::{block_on, bytes, open, read};
use rootscope_io::{Entry, File, Key, Node, Schema, to_json};
use rootscope_model::Drawable;

const FILES: [&str; 7] =
    ["classes.root", "plots.root", "fits.root", "operands.root", "sheets.root", "geometry.root", "objects.root"];
/// Longer seeds slow a fuzzer down more than they teach it.
const LONGEST_SEED: usize = 30_000;

thread_local! {
    /// The keys of the files, each with its file.
    static KEYS: Vec<(Key, Rc<File>, &'static str)> = FILES.into_iter().flat_map(|name| {
        let file = Rc::new(open(name));
        let keys = block_on(file.directory("")).expect("a fixture has keys").keys().to_vec();
        let objects = keys.into_iter().filter(|key| !key.is_directory() && key.object_len as usize <= LONGEST_SEED);
        objects.map(move |key| (key, file.clone(), name))
    }).collect();
}

pub fn use_object(node: Node, schema: &Schema) {
    to_json(node);
    _ = Drawable::from_root(node, schema);
}

/// The first byte chooses a key, and the rest stands for its contents.
pub fn streamers(bytes: &[u8]) -> bool {
    let [which, contents @ ..] = bytes else { return false };
    KEYS.with(|keys| {
        let (key, file, _) = &keys[usize::from(*which) % keys.len()];
        let document = Entry::Whole(key.class_name.clone()).read(contents, key.header_len.into(), &[], file.schema());
        document.map(|document| use_object(document.root(), file.schema())).is_ok()
    })
}

pub fn streamer_seeds() -> Vec<Vec<u8>> {
    let seed = |(which, (key, _, name)): (u8, &(Key, _, &str))| {
        let record = &bytes(name)[key.record.start as usize..key.record.end() as usize];
        [&[which], key.contents(record, &mut Default::default()).expect("a fixture is whole")].concat()
    };
    KEYS.with(|keys| (0..=255).zip(keys).map(seed).collect())
}

pub fn json(bytes: &[u8]) -> bool {
    let read = async {
        let file = File::open(Rc::new(bytes.to_vec())).await?;
        for key in file.directory("").await?.keys().iter().take(3) {
            use_object(file.read(key).await?.root(), file.schema());
        }
        Ok::<_, rootscope_io::Error>(())
    };
    block_on(read).is_ok()
}

pub fn json_seeds() -> Vec<Vec<u8>> {
    let own =
        KEYS.with(|keys| keys.iter().map(|(key, file, _)| to_json(read(file, &key.name).root())).collect::<Vec<_>>());
    let of_root = crate::texts::strings_in("served.json").into_iter().filter(|text| text.contains("_typename"));
    own.into_iter().chain(of_root).filter(|text| text.len() <= LONGEST_SEED).map(String::into_bytes).collect()
}
