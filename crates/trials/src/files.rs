//! Trials of whole files. The seeds are not compressed, so that changes reach the parsers instead of a checksum.

use std::rc::Rc;

use rootscope_columns::{ChunkCache, Reading, Sources, Tree};
use rootscope_fixtures::{block_on, bytes, open};
use rootscope_io::{File, Key, Result, items_of};
use rootscope_store::{Compression, Folder, Memory, Settings, StoredTree, TreeWriter, Writer};

const MOST_KEYS: usize = 30;
const MOST_ENTRIES: u64 = 500;

async fn read_columns(file: &File, key: &Key) -> Result<()> {
    let tree = Tree::open(file, key).await?;
    let (sources, cache) = (Sources::default().with(0, file.source().clone()), ChunkCache::new(1 << 20));
    for place in (0..tree.fields().len().min(100)).filter_map(|field| tree.place(field).ok()) {
        for column in
            [Reading::Values, Reading::Json].into_iter().filter_map(|reading| tree.column(&place, reading, 0).ok())
        {
            let entries = 0..column.entries().min(MOST_ENTRIES);
            if let Ok(loaded) = cache.load(&sources, std::slice::from_ref(&column), &entries).await {
                _ = loaded[0].gather(&column.shape, &[entries]);
            }
        }
    }
    Ok(())
}

/// Opens a file of any format, reads what is in it, and copies its objects.
pub fn any(bytes: &[u8]) -> bool {
    let read = async {
        let (file, sink) =
            (Rc::new(rootscope_formats::open(bytes.to_vec(), &Default::default()).await?.0), Memory::default());
        let mut writer = Writer::new(&sink, Settings { compression: Some(Compression::NONE), ..Settings::default() });
        let (mut pending, mut keys) = (vec![String::new()], 0);
        while let Some(path) = pending.pop() {
            for key in file.directory(&path).await?.keys().iter().take(MOST_KEYS.saturating_sub(keys)) {
                keys += 1;
                if key.is_directory() {
                    pending.push(format!("{path}/{}", key.name));
                } else if key.class_name == "TTree" {
                    _ = read_columns(&file, key).await;
                } else if let Ok(document) = file.read_with_targets(key).await {
                    crate::objects::use_object(document.root(), file.schema());
                    items_of(document.root(), file.schema());
                    _ = writer.copy(Folder::TOP, "copy", &file, key).await;
                }
            }
        }
        Ok::<_, rootscope_io::Error>(())
    };
    block_on(read).is_ok()
}

/// Reads all the columns of the first key, and of a TTree, copies some entries and then all.
pub fn columns(bytes: &[u8]) -> bool {
    let read = async {
        let file = Rc::new(File::open(Rc::new(bytes.to_vec())).await?);
        let Some(key) = file.directory("").await?.keys().first().cloned() else { return Ok(false) };
        read_columns(&file, &key).await?;
        if key.class_name == "TTree" {
            let (sink, mut stored) = (Memory::default(), StoredTree::open(&file, &key, "").await?);
            let mut writer =
                Writer::new(&sink, Settings { compression: Some(Compression::NONE), ..Settings::default() });
            let mut tree = TreeWriter::like(Folder::TOP, "copy", &stored, &|_| true);
            tree.take(&mut writer, &mut stored, &[0, 2]).await?;
            tree.append(&mut writer, &mut stored, true).await?;
            tree.finish(&mut writer).await?;
        }
        Ok::<_, rootscope_io::Error>(true)
    };
    block_on(read).unwrap_or(false)
}

/// A file that has only the objects at these paths, or the first entries of the tree at one.
fn plain(name: &str, paths: &[&str]) -> Vec<u8> {
    let (file, sink) = (Rc::new(open(name)), Memory::default());
    let write = async {
        let mut writer = Writer::new(&sink, Settings { compression: Some(Compression::NONE), ..Settings::default() });
        for path in paths {
            let (key, (folder, name)) = (file.key(path).await?, writer.place(path)?);
            if key.class_name != "TTree" {
                writer.copy(folder, name, &file, &key).await?;
                continue;
            }
            let mut stored = StoredTree::open(&file, &key, "").await?;
            let mut tree = TreeWriter::like(Folder::TOP, name, &stored, &|_| true);
            tree.take(&mut writer, &mut stored, &[0, 1, 2]).await?;
            tree.finish(&mut writer).await?;
        }
        writer.finish().await
    };
    block_on(write).expect("a fixture can be copied");
    sink.0.take()
}

pub fn file_seeds() -> Vec<Vec<u8>> {
    let copies = [
        plain("directories.root", &["note", "outer/inner/deep"]),
        plain("references.root", &["list", "folder", "elsewhere/far"]),
    ];
    copies.into_iter().chain(["directories.root", "unclosed.root"].map(bytes)).collect()
}

pub fn tree_seeds() -> Vec<Vec<u8>> {
    let trees = |name: &'static str| {
        let keys = block_on(open(name).directory("")).expect("a fixture has keys").keys().to_vec();
        keys.into_iter().filter(|key| key.class_name == "TTree").map(move |key| (name, key.name))
    };
    let copies = ["trees.root", "objects.root"].into_iter().flat_map(trees).filter(|(name, tree)| {
        let file = Rc::new(open(name));
        block_on(async { StoredTree::open(&file, &file.key(tree).await?, "").await })
            .is_ok_and(|own| own.has_offsets() && own.entries() > 2)
    });
    copies.map(|(name, tree)| plain(name, &[&tree])).collect()
}

pub fn ntuple_seeds() -> Vec<Vec<u8>> {
    ["plain-ntuple.root", "ntuples.root"].map(bytes).into()
}

pub fn xml_seeds() -> Vec<Vec<u8>> {
    let short = |name| String::from_utf8_lossy(&bytes(name)).lines().map(str::trim).collect::<String>().into_bytes();
    ["twins.xml", "generic.xml"].map(short).into()
}

pub fn table_seeds() -> Vec<Vec<u8>> {
    let texts = [
        "run,mass,tag\n1,91.5,a\n2,,\"b,\"\"c\"\"\"\n",
        "\u{feff}Title;;\r\n\r\nx;y;z\r\nmm;s;\r\n1.234,5;1e3;true\r\n-2,5;NA;false\r\n",
        "# a b\n 1  2.5D0 # note\n 3\t4\n",
        "n/I:p[2]/F:s/C\n1 2 3 a\n",
        "sep=|\n1|2\r3|4",
    ];
    let wide = texts[0].encode_utf16().flat_map(u16::to_le_bytes).collect();
    texts.into_iter().map(Vec::from).chain([wide]).collect()
}

pub fn archive_seeds() -> Vec<Vec<u8>> {
    ["archive.zip", "table.csv.gz"].map(bytes).into()
}
