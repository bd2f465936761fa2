//! Opens files of any format, and reads their columns as text.
#![allow(dead_code, reason = "each test program uses a part")]

use rootscope_columns::{ChunkCache, Item, Reading, Sources, Tree};
use rootscope_fixtures::block_on;
use rootscope_formats::Choice;
use rootscope_io::{Error, File};

pub struct Opened {
    pub file: File,
    pub notices: String,
    pub choices: Vec<Choice>,
}

pub fn open(bytes: impl Into<Vec<u8>>, chosen: &[(&str, &str)]) -> Result<Opened, Error> {
    let chosen = chosen.iter().map(|&(name, value)| (name.into(), value.into())).collect();
    block_on(rootscope_formats::open(bytes.into(), &chosen)).map(|(file, notices, choices)| Opened {
        file,
        notices: notices.join(" "),
        choices,
    })
}

pub fn refusal(bytes: impl Into<Vec<u8>>, chosen: &[(&str, &str)]) -> String {
    open(bytes, chosen).err().expect("it is refused").to_string()
}

impl Opened {
    pub fn names(&self, directory: &str) -> Vec<String> {
        block_on(self.file.directory(directory))
            .unwrap()
            .keys()
            .iter()
            .map(|key| format!("{};{}", key.name, key.cycle))
            .collect()
    }

    pub fn doubts(&self) -> Vec<&str> {
        self.choices.iter().filter(|choice| choice.doubtful).map(|choice| choice.name).collect()
    }

    /// Each as `name Type: values`.
    pub fn columns(&self, path: &str) -> Vec<String> {
        let tree = block_on(async { Tree::open(&self.file, &self.file.key(path).await?).await }).unwrap();
        let (sources, cache, all) =
            (Sources::default().with(0, self.file.source().clone()), ChunkCache::new(1 << 24), 0..tree.entries);
        let describe = |field| {
            let column = tree.column(&tree.place(field).unwrap(), Reading::Values, 0).unwrap();
            let loaded = block_on(cache.load(&sources, std::slice::from_ref(&column), &all)).unwrap();
            let chunk = loaded[0].gather(&column.shape, std::slice::from_ref(&all)).unwrap();
            let text = |ends: &[u32]| rootscope_io::text(&chunk.values.as_bytes()[ends[0] as usize..ends[1] as usize]);
            let values: Vec<_> = match column.shape.item {
                Item::Text => chunk.offsets[0].windows(2).map(text).collect(),
                _ => (0..chunk.values.len())
                    .map(|at| format!("{:?}", chunk.values.get(at).unwrap()).split(['(', ')']).nth(1).unwrap().into())
                    .collect(),
            };
            format!("{} {}: {}", column.name, column.shape.spelled(None), values.join("|"))
        };
        (0..tree.fields().len()).map(describe).collect()
    }
}
