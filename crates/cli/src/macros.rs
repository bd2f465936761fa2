//! `run`: a macro, with the files of this machine.

use std::cell::RefCell;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{SystemTime, UNIX_EPOCH};

use pollster::block_on;
use rootscope_engine::Packed;
use rootscope_io::Source;
use rootscope_model::Drawable;
use rootscope_native::{Error, Input, Result, expand, is_url, read_all};
use rootscope_save::{Item, Shown};
use rootscope_script::{Host, Picture, Session, Waiting};
use serde_json::json;

use crate::arguments::{Common, Run, Sheet};
use crate::terminal::{notice, print, print_json};
use crate::writing::{PICTURES_AND_OBJECTS, Target};

#[derive(Default)]
struct Computer {
    force: bool,
    /// With `--json`, what has been printed.
    held: Option<RefCell<String>>,
    /// These may be replaced, since the macro made them.
    written: RefCell<Vec<PathBuf>>,
    /// Stops the macro.
    failure: RefCell<Option<Error>>,
}

fn put_canvases(target: &mut Target, canvases: &[Drawable], sheet: &Sheet) -> Result<()> {
    if target.is_picture() {
        return target.draw(&canvases[if target.format == "pdf" { 0 } else { canvases.len() - 1 }..], sheet);
    }
    let item = |canvas: &Drawable| {
        let name = if let Drawable::Pad(pad) = canvas { pad.name.replace(['/', ';'], "_") } else { String::new() };
        let shown =
            Shown { object: canvas.clone(), option: String::new(), edited: Some(canvas.clone()), zooms: Vec::new() };
        (if name.is_empty() { "canvas".into() } else { name }, Item::Shown(Packed(shown.into()), None))
    };
    target.save(canvases.iter().map(item).collect(), &[], None)
}

impl Computer {
    fn write(&self, path: &Path, formats: &[&str], fill: impl FnOnce(&mut Target) -> Result<()>) {
        let is_own = self.written.borrow().iter().any(|own| own == path);
        let written = Target::claim(path, formats, self.force || is_own).and_then(|mut target| {
            fill(&mut target)?;
            target.commit()
        });
        match written {
            Ok(_) => self.written.borrow_mut().extend((!is_own).then(|| path.into())),
            Err(error) => _ = self.failure.borrow_mut().get_or_insert(error),
        }
    }
}

impl Host for Computer {
    fn print(&self, text: &str, is_warning: bool) {
        match &self.held {
            _ if is_warning => _ = std::io::stderr().write_all(text.as_bytes()),
            Some(held) => held.borrow_mut().push_str(text),
            None => print(text).unwrap_or_else(|error| _ = self.failure.borrow_mut().get_or_insert(error)),
        }
    }

    fn pause(&self) -> Waiting<'_, bool> {
        Box::pin(std::future::ready(self.failure.borrow().is_none()))
    }

    fn now(&self) -> f64 {
        SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64()
    }

    fn open<'a>(
        &'a self,
        name: &'a str,
        as_root: bool,
    ) -> Waiting<'a, std::result::Result<Option<Rc<dyn Source>>, String>> {
        let exists =
            is_url(name) || [name, name.split('#').next().unwrap_or(name)].iter().any(|own| Path::new(own).is_file());
        let source = || -> Result<Rc<dyn Source>> {
            if as_root {
                let input = Input::open(name)?;
                input.notices().iter().for_each(|own| notice(&format!("{name}: {own}")));
                return Ok(input.source());
            }
            Ok(Rc::new(
                read_all(name, 1 << 30)?.ok_or_else(|| Error::input(format!("{name} is too large to read whole")))?,
            ))
        };
        Box::pin(std::future::ready(
            exists.then(source).transpose().map_err(|error| error.message.trim_end_matches('.').into()),
        ))
    }

    fn files(&self) -> Vec<String> {
        self.files_beside("")
    }

    fn files_beside(&self, name: &str) -> Vec<String> {
        let folder = &name[..name.rfind('/').map_or(0, |at| at + 1)];
        let entries = std::fs::read_dir(if folder.is_empty() { "." } else { folder }).into_iter().flatten().flatten();
        entries.map(|entry| format!("{folder}{}", entry.file_name().to_string_lossy())).collect()
    }

    fn offer(&self, name: &str, bytes: Rc<Vec<u8>>) {
        self.write(Path::new(name), &[], |target| target.output.append(&bytes));
    }

    fn offer_picture(&self, name: &str, canvas: Drawable) {
        let mut path = PathBuf::from(name.trim_start_matches("./"));
        if path
            .extension()
            .is_some_and(|ending| ending.eq_ignore_ascii_case("jpg") || ending.eq_ignore_ascii_case("jpeg"))
        {
            path.set_extension("png");
            notice(&format!("There is no writer of JPEG, so {name} is saved as {}.", path.display()));
        }
        self.write(&path, &PICTURES_AND_OBJECTS, |target| {
            put_canvases(target, &[canvas], &Sheet { size: None, scale: None })
        });
    }
}

pub fn run(Run { call, files, output, sheet }: &Run, common: &Common) -> Result<()> {
    let name = call.split('(').next().unwrap_or(call).trim_end_matches('+');
    if !is_url(name) && !Path::new(name).is_file() && !Path::new(call).is_file() {
        return Err(Error::input(format!("{name}: There is no such file.")));
    }
    let target = output.as_ref().map(|path| Target::claim(path, &PICTURES_AND_OBJECTS, common.force)).transpose()?;
    let host =
        Rc::new(Computer { force: common.force, held: common.json.then(RefCell::default), ..Computer::default() });
    let (mut session, mut lines) = (Session::new(host.clone()), Vec::new());
    for (number, file) in expand(files)?.iter().enumerate() {
        Input::open(file)?;
        lines.push(format!("TFile *_file{number} = TFile::Open({file:?});"));
    }
    let ended = lines.into_iter().chain([format!(".x {call}")]).try_for_each(|line| block_on(session.enter(&line)));
    host.failure.take().map_or(Ok(()), Err)?;
    if let (Err(_), Some(held)) = (&ended, &host.held) {
        print_json(&json!({ "output": held.take() }))?;
    }
    ended.map_err(|error| Error::request(error.to_string()))?;
    if let Some(mut target) = target {
        let mut canvases = Vec::new();
        for picture in session.pictures().map_err(|error| Error::request(error.to_string()))? {
            match picture {
                Picture::Canvas { canvas, .. } => canvases.push(canvas),
                Picture::Geometry { name, .. } => {
                    notice(&format!("The geometry {name} is left out: only the app draws those."))
                }
            }
        }
        if canvases.is_empty() {
            return Err(Error::request("The macro has left no canvas to save."));
        }
        put_canvases(&mut target, &canvases, sheet)?;
        host.written.borrow_mut().push(target.output.path().into());
        target.commit()?;
    }
    let written: Vec<_> = host.written.take().iter().map(|path| path.display().to_string()).collect();
    host.held.as_ref().map_or(Ok(()), |held| print_json(&json!({ "output": held.take(), "files": written })))
}
