//! All that a macro can reach outside itself.

use std::pin::Pin;
use std::rc::Rc;

use rootscope_io::Source;
use rootscope_model::Drawable;
use serde::Serialize;

pub type Waiting<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;

pub trait Host {
    /// Text from `printf` or `cout`, or with `is_warning`, from `cerr` and ROOT's notices.
    fn print(&self, text: &str, is_warning: bool);

    /// Is called about every millisecond of work, and may let other things happen. False stops the macro.
    fn pause(&self) -> Waiting<'_, bool>;

    /// Seconds since 1970.
    fn now(&self) -> f64;

    /// The bytes of a file, by its name or URL; `None` if there is no such file. An error is a cause for the user.
    /// With `as_root`, a table, an archive or XML may be given as the ROOT file that it converts to.
    fn open<'a>(&'a self, name: &'a str, as_root: bool) -> Waiting<'a, Result<Option<Rc<dyn Source>>, String>>;

    /// The names that `open` knows, for wildcards and completion.
    fn files(&self) -> Vec<String>;

    /// Those that may be, or match, this name. A host with folders gives the names in the same one.
    fn files_beside(&self, _name: &str) -> Vec<String> {
        self.files()
    }

    /// A file that the macro has written. It replaces any earlier one of that name.
    fn offer(&self, name: &str, bytes: Rc<Vec<u8>>);

    /// A picture that the macro has saved. The ending of the name gives its format.
    fn offer_picture(&self, name: &str, canvas: Drawable);

    /// Whether enough time has passed since the last `show` for another to be worth making. Asking uses up the turn.
    fn wants_pictures(&self) -> bool {
        false
    }

    /// How a canvas looks while the macro is still running.
    fn show(&self, _picture: Picture) {}
}

/// What a macro has drawn. An `id` stays the same for as long as its canvas or geometry lives.
#[derive(Debug, Clone, PartialEq)]
pub enum Picture {
    Canvas {
        id: u64,
        name: String,
        title: String,
        canvas: Drawable,
    },
    /// `file` opens like any other, and has the geometry under the key `item`.
    Geometry {
        id: u64,
        name: String,
        file: Rc<Vec<u8>>,
        item: String,
        option: String,
    },
}

/// A control bar, or the buttons and sliders of one canvas.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Control {
    pub title: String,
    pub is_vertical: bool,
    pub widgets: Vec<Widget>,
}

/// An `id` is for [`crate::Session::operate`].
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Widget {
    Button {
        id: u32,
        label: String,
        hint: String,
    },
    /// `range` is the part between 0 and 1 that is chosen.
    Slider {
        id: u32,
        label: String,
        range: [f64; 2],
    },
}
