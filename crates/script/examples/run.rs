//! Runs a macro with the files of the current folder, and draws its last canvas: `run MACRO.C [OUT.png]`.
//! With `--check`, it lists what is wrong in the library's tables instead.

use std::rc::Rc;
use std::time::{SystemTime, UNIX_EPOCH};

use rootscope_io::Source;
use rootscope_model::Drawable;
use rootscope_script::{Host, Picture, Session, Waiting};

#[path = "../tests/script/pictures.rs"]
mod pictures;

struct Folder;

impl Host for Folder {
    fn print(&self, text: &str, is_warning: bool) {
        if is_warning { eprint!("{text}") } else { print!("{text}") }
    }

    fn pause(&self) -> Waiting<'_, bool> {
        Box::pin(async { true })
    }

    fn now(&self) -> f64 {
        SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64()
    }

    fn open<'a>(&'a self, name: &'a str, _as_root: bool) -> Waiting<'a, Result<Option<Rc<dyn Source>>, String>> {
        Box::pin(async move { Ok(std::fs::read(name).ok().map(|bytes| Rc::new(bytes) as Rc<dyn Source>)) })
    }

    fn files(&self) -> Vec<String> {
        let entries = std::fs::read_dir(".").into_iter().flatten().flatten();
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }

    fn offer(&self, name: &str, bytes: Rc<Vec<u8>>) {
        let name = name.rsplit('/').next().unwrap_or(name);
        std::fs::write(name, &*bytes).unwrap_or_else(|error| eprintln!("{name}: {error}"));
    }

    fn offer_picture(&self, name: &str, _canvas: Drawable) {
        eprintln!("The picture {name} is not saved.");
    }
}

fn run(arguments: &[String]) -> Result<(), String> {
    let mut session = Session::new(Rc::new(Folder));
    let Some(name) = arguments.first().filter(|name| *name != "--check") else {
        return Some(session.library_faults().join("\n")).filter(|faults| !faults.is_empty()).map_or(Ok(()), Err);
    };
    rootscope_fixtures::block_on(session.enter(&format!(".x {name}"))).map_err(|error| error.to_string())?;
    let canvas = |picture| if let Picture::Canvas { canvas, .. } = picture { Some(canvas) } else { None };
    match (
        arguments.get(1),
        session.pictures().map_err(|error| error.to_string())?.into_iter().filter_map(canvas).next_back(),
    ) {
        (Some(path), Some(canvas)) => std::fs::write(path, pictures::png(&canvas)?).map_err(|error| error.to_string()),
        (Some(_), None) => Err("The macro has no canvas.".into()),
        (None, _) => Ok(()),
    }
}

fn main() -> std::process::ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let thread = std::thread::Builder::new()
        .stack_size(256 << 20)
        .spawn(move || run(&arguments).map_err(|error| eprintln!("{error}")));
    if matches!(thread.map(|thread| thread.join()), Ok(Ok(Ok(())))) { 0 } else { 1 }.into()
}
