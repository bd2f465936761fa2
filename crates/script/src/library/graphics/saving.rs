//! Saves a pad as a picture, a macro or a file.

use rootscope_model::Drawable;
use rustc_hash::FxHashMap;

use super::*;

/// Endings that are written as they are, and others with the nearest of those.
const FORMATS: [&str; 6] = ["svg", "pdf", "eps", "png", "root", "json"];
const STAND_INS: [(&str, &str); 8] = [
    ("ps", "eps"),
    ("gif", "png"),
    ("jpg", "png"),
    ("jpeg", "png"),
    ("tiff", "png"),
    ("bmp", "png"),
    ("xpm", "png"),
    ("tex", "pdf"),
];
const MACROS: [&str; 4] = ["C", "cxx", "cpp", "cc"];

/// How many pages each document that is open has.
#[derive(Default)]
struct Documents(FxHashMap<String, usize>);

/// The name for this page; nothing if the call only opens or closes a document.
fn page(c: &mut Machine, stem: &str, ending: &str, bracket: Option<char>) -> Option<String> {
    let (state, name) = (c.state::<Documents>(), format!("{stem}.{ending}"));
    let open = &mut state.borrow_mut().0;
    if matches!(bracket, Some('[' | '(')) && open.insert(name.clone(), 0).is_none() {
        c.warn(&format!(
            "Warning in <TPad::Print>: each page of {name} is a file of its own: {stem}_2.{ending} and so on"
        ));
    }
    let number = open.get_mut(&name).filter(|_| !matches!(bracket, Some('[' | ']'))).map(|pages| {
        *pages += 1;
        *pages
    });
    if matches!(bracket, Some(']' | ')')) {
        open.remove(&name);
    }
    match number {
        _ if matches!(bracket, Some('[' | ']')) => None,
        Some(number @ 2..) => Some(format!("{stem}_{number}.{ending}")),
        _ => Some(name),
    }
}

fn save(c: &mut Machine) -> Result<()> {
    let (given, option) = (c.text(0)?, c.text(1)?.to_lowercase());
    let bracket = given.chars().last().filter(|last| "[]()".contains(*last));
    let name = &given[..given.len() - usize::from(bracket.is_some())];
    let asked = FORMATS.into_iter().find(|format| option == *format).unwrap_or("ps");
    let (stem, ending) = name.rsplit_once('.').filter(|(_, ending)| !ending.contains('/')).unwrap_or((name, asked));
    let stem = if stem.is_empty() { objects::name_of(c, c.this())? } else { stem.into() };
    let lower = ending.to_lowercase();
    let own_ending = match STAND_INS.iter().find(|own| own.0 == lower) {
        Some((_, nearest)) => nearest,
        None if MACROS.contains(&ending) || FORMATS.contains(&&*lower) => ending,
        None => fail!("A pad cannot be saved as .{ending}: choose .{} or .C", FORMATS.join(", .")),
    };
    let Some(name) = page(c, &stem, own_ending, bracket) else { return Ok(()) };
    if own_ending != ending {
        c.warn(&format!("Warning in <TPad::Print>: there is no writer of .{ending}, so the file is {name}"));
    }
    canvas::paint(c, c.this())?;
    let mut model = pad::portrait(c, c.this(), true)?;
    model.place = rootscope_model::Pad::default().place;
    let canvas = Drawable::Pad(model.into());
    if MACROS.contains(&ending) {
        let shown = rootscope_save::Shown {
            object: canvas.clone(),
            option: String::new(),
            edited: Some(canvas),
            zooms: Vec::new(),
        };
        let (text, notices) = rootscope_save::as_macro(&name, &shown);
        notices.iter().for_each(|notice| c.warn(&format!("Warning in <TCanvas::SaveSource>: {notice}")));
        c.write_file(&name, text.into());
    } else {
        c.host().offer_picture(&name, canvas);
    }
    Ok(())
}

table! {
    /// Saving.
    pub(super) SAVING = "more TVirtualPad";
    /// Offers a download, by the name's ending: .svg, .pdf, .eps, .png, .root, .json, or .C for a macro that draws it.
    "void SaveAs(const char* name = \"\", Option_t* option = \"\") const" => |c| save(c);
    /// As SaveAs.
    "void Print(const char* name, Option_t* option) const" => |c| save(c);
    "void Print(const char* name = \"\") const { SaveAs(name); }";
}
