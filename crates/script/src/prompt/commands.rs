//! The commands that start with a dot.

use super::*;

const COMMANDS: &str = "\
.x FILE(ARGUMENTS)  Runs a macro
.L FILE             Declares what a file has, and runs nothing
.ls                 Lists the current directory
.pwd                Names the current directory
.g                  Lists your variables
.help NAME          Describes a class, a method such as TH1::Fill, or a function
";

/// The file and the arguments in `file.C+(1, 2)`. A `+`, which has ROOT compile the file, changes nothing here.
fn split_call(text: &str) -> (&str, &str) {
    let text = text.trim().trim_end_matches(';');
    let (name, arguments) = text.strip_suffix(')').and_then(|call| call.split_once('(')).unwrap_or((text, ""));
    let name = name.trim().trim_matches('"');
    (name.split_once('+').filter(|(file, _)| file.contains('.')).map_or(name, |(file, _)| file), arguments)
}

impl Machine {
    pub(super) async fn command(&mut self, command: &str) -> Result<i64> {
        let (word, rest) = command.split_once(char::is_whitespace).unwrap_or((command, ""));
        match (word, rest.trim()) {
            ("x" | "X" | "L", "") => fail!(".{word} needs the name of a file"),
            ("x" | "X" | "L", call) => {
                let (name, arguments) = split_call(call);
                let Some(text) = self.source(name).await? else { fail!("There is no file {name}. Open it first") };
                return if word == "L" {
                    self.load_text(&text, name).await.map(|_| 0)
                } else {
                    self.execute(&text, Some(name), arguments).await
                };
            }
            ("ls" | "pwd", option) => {
                let option = if option.is_empty() { String::new() } else { format!("{option:?}") };
                return self.process_line(&format!("gDirectory->{word}({option});")).await.map_err(Error::nowhere);
            }
            ("g", _) => self.print(&self.variables()),
            ("help" | "?" | "h", "") => self.print(COMMANDS),
            ("help" | "?" | "h" | "class", name) => self.help(name).map(|text| self.print(&text))?,
            ("q", _) => fail!("There is nothing to quit: close the console, or the page"),
            _ => fail!("The command .{word} is not supported. Try .help"),
        }
        Ok(0)
    }

    fn variables(&self) -> String {
        let line = |(name, entity): (&Name, &Entity)| match *entity {
            Entity::Global(global) if global.0 >= self.library_globals && !name.starts_with("__") => {
                Some(format!("{} {name}\n", self.spell(self.program[global].ty)))
            }
            _ => None,
        };
        let mut lines: Vec<_> = self.program[GLOBAL].names.iter().filter_map(line).collect();
        lines.sort();
        lines.concat()
    }
}
