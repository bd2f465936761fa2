//! The command as a user runs it, in a folder of its own.

mod links;
mod serving;
mod verbs;

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// It starts with the site's samples.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let (folder, samples) =
            (tempfile::tempdir().unwrap(), Path::new(env!("CARGO_MANIFEST_DIR")).join("../../static/samples"));
        for name in ["events.root", "histograms.root"] {
            std::fs::copy(samples.join(name), folder.path().join(name)).unwrap();
        }
        Self(folder)
    }

    /// The words are parted by spaces.
    fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rootscope"));
        command.args(words.split(' ')).current_dir(self.0.path()).env("NO_PROXY", "*");
        command
    }

    /// Gives the standard output and the standard error.
    #[track_caller]
    fn ends(&self, code: i32, words: &str) -> [String; 2] {
        let output = self.command(words).output().unwrap();
        let texts = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(code), "{words}: {}", texts[1]);
        texts
    }

    #[track_caller]
    fn fails(&self, code: i32, words: &str, cause: &str) {
        let [_, told] = self.ends(code, words);
        assert!(told.contains(cause), "{words}: {told}");
    }

    #[track_caller]
    fn json(&self, words: &str) -> Value {
        serde_json::from_str(&self.ends(0, &format!("{words} --json"))[0]).unwrap()
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn count(&self) -> usize {
        self.0.path().read_dir().unwrap().count()
    }
}
