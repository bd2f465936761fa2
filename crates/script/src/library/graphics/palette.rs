//! The palette, and the commands in a pad that change it.

use super::colors::{Colors, bytes, shares};
use super::*;
use rootscope_model::Drawable;

/// The colours of the palettes numbered up to 50, which are a start of this list.
const CLASSIC: [i32; 50] = [
    19, 18, 17, 16, 15, 14, 13, 12, 11, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 8, 31, 32, 33, 34, 35, 36, 37, 38,
    39, 40, 9, 41, 42, 43, 44, 45, 47, 48, 49, 46, 50, 2, 7, 6, 5, 4, 3, 2, 1,
];

fn choose(c: &mut Machine) -> Result<()> {
    let (number, alpha, colors) = (c.int(0), c.number(2) as f32, c.state::<Colors>());
    let mut colors = colors.borrow_mut();
    colors.palette = match number {
        ..=0 => CLASSIC.into(),
        _ if !c.pointer(1).is_null() => c.numbers(1, c.count(0)?)?.into_iter().map(|own| own as i32).collect(),
        1 => (51..=100).collect(),
        2..=50 => CLASSIC[..number as usize].into(),
        _ => {
            let key = (number, bytes([alpha; 4])[3]);
            if !colors.palettes.contains_key(&key) {
                let Some(listed) = rootscope_paint::named_palette(&number.to_string()) else {
                    fail!("There is no palette {number}: the last is 113")
                };
                let add = |[red, green, blue, _]: [f32; 4]| colors.add([red, green, blue, alpha]);
                let made = listed.into_iter().map(shares).map(add).collect::<Result<_>>()?;
                colors.palettes.insert(key, made);
            }
            colors.palettes[&key].clone()
        }
    };
    Ok(())
}

fn gradient(c: &mut Machine) -> Result<i32> {
    let (count, wanted) = (c.count(0)?, c.count(5)? as f64);
    let [stops, red, green, blue] =
        [c.numbers(1, count)?, c.numbers(2, count)?, c.numbers(3, count)?, c.numbers(4, count)?];
    if count < 2 || wanted < 1.0 || !stops.is_sorted() || stops.iter().any(|stop| !(0.0..=1.0 + 1e-9).contains(stop)) {
        fail!("A gradient needs some colours, and two or more stops that rise from 0 to 1");
    }
    let (colors, mut made) = (c.state::<Colors>(), Vec::new());
    for at in 1..count {
        let steps = (wanted * stops[at]).floor() - (wanted * stops[at - 1]).floor();
        for step in 0..steps as usize {
            let mix = |own: &Vec<f64>| (own[at - 1] + (own[at] - own[at - 1]) * step as f64 / steps) as f32;
            made.push(colors.borrow_mut().add([mix(&red), mix(&green), mix(&blue), c.number(6) as f32])?);
        }
    }
    let Some(&first) = made.first() else { fail!("The stops of the gradient leave no room for a colour") };
    if c.flag(7) {
        colors.borrow_mut().palette = made;
    }
    Ok(first)
}

table! {
    /// The palette.
    pub(super) PALETTE = "more TColor";
    /// One of ROOT's, such as kViridis, or so many colours of an array.
    "static void SetPalette(int number, int* colors = nullptr, float alpha = 1)" => |c| choose(c);
    "static void InvertPalette()" => |c| c.state::<Colors>().borrow_mut().palette.reverse();
    "static int GetNumberOfColors()" => |c| c.state::<Colors>().borrow().palette.len();
    "static int GetColorPalette(int index)" => |c| {
        let colors = c.state::<Colors>();
        let palette = &colors.borrow().palette;
        palette[(c.int(0) % palette.len() as i64).max(0) as usize]
    };
    "static TArrayI GetPalette() {
        TArrayI all(GetNumberOfColors());
        for (int i = 0; i < all.GetSize(); i++) all[i] = GetColorPalette(i);
        return all;
    }";
    /// Adds colours that are graded between stops, and gives the number of the first.
    "static int CreateGradientColorTable(unsigned count, double* stops, double* red, double* green, double* blue,
        unsigned colors, float alpha = 1, bool as_palette = true)" => |c| gradient(c);
}

#[derive(Clone)]
pub(super) struct Exec {
    pub name: String,
    pub action: String,
}

impl Native for Exec {
    fn copy(&self) -> Option<Box<dyn Native>> {
        Some(Box::new(self.clone()))
    }

    fn name(&mut self) -> Option<&mut String> {
        Some(&mut self.name)
    }

    fn title(&mut self) -> Option<&mut String> {
        Some(&mut self.action)
    }

    fn portrait(&self) -> Option<Portrait> {
        Some(run_for_painting)
    }
}

/// A command that fails must not take the whole canvas with it.
fn run_for_painting(c: &mut Machine, object: Ref) -> Result<Drawable> {
    let Exec { name, action } = c.get_at::<Exec>(object)?.clone();
    let before = style::theme(c)?;
    if let Err(error) = c.hurry(async |c| c.process_line(&action).await) {
        return Ok(Drawable::Unpainted(format!("what the command \"{name}\" does ({})", error.cause())));
    }
    let after = style::theme(c)?;
    if after != (rootscope_model::Theme { palette: after.palette.clone(), colors: after.colors.clone(), ..before }) {
        c.warn(&format!(
            "Warning in <TExec::Paint>: of what \"{name}\" changes in gStyle, only the palette follows it"
        ));
    }
    let colors = c.state::<Colors>().borrow().palette_colors();
    Ok(Drawable::Palette(
        colors.iter().map(|[red, green, blue, _]| format!("#{red:02x}{green:02x}{blue:02x}")).collect(),
    ))
}

table! {
    /// A line of C++ that is run whenever its pad is painted. What is drawn after it has the palette that it leaves.
    pub(super) EXEC = "class TExec : TNamed";
    "TExec(const char* name = \"\", const char* action = \"\")" => |c| Exec { name: c.text(0)?, action: c.text(1)? };
    "void SetAction(const char* action) { SetTitle(action); }";
    "void Exec(const char* action = \"\")" => async |c| {
        let action = Some(c.text(0)?).filter(|own| !own.is_empty()).unwrap_or(objects::title_of(c, c.this())?);
        c.process_line(&action).await.map(drop)
    };
}
