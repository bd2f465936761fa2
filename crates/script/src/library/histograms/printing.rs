//! A histogram as text.

use std::fmt::Write;

use super::printf::general;
use super::*;

fn described(own: &Booked, [base, range, all]: [bool; 3]) -> Result<String> {
    let (model, letters) = (&own.model, ["x", "y", "z"]);
    let total = general(own.inner_cells().fold(0.0, |sum, cell| sum + model.value(cell)));
    let mut text = format!("TH1.Print Name  = {}, Entries= {}, Total sum= {total}\n", model.name, model.entries as i64);
    if base {
        write!(text, "          Title = {}\n          ", model.title)?;
        for (axis, letter) in model.binned_axes().iter().zip(letters) {
            let ([low, high], comma) =
                ([axis.binning.min, axis.binning.max].map(general), if letter == "x" { "" } else { ", " });
            write!(
                text,
                "{comma}Nbins{}= {}, {letter}min= {low}, {letter}max={high}",
                letter.to_uppercase(),
                axis.bins()
            )?;
        }
        text.push('\n');
    } else if range || all {
        let chosen = model.axes.each_ref().map(|axis| all.then(|| 0..=axis.bins() + 1));
        for cell in model.cells_in(model.chosen(&chosen, false)) {
            let bins = &model.bins_of(cell)[..model.dimensions];
            text += " fSumw";
            bins.iter().try_for_each(|bin| write!(text, "[{bin}]"))?;
            write!(text, "={}", general(model.value(cell)))?;
            for ((axis, &bin), letter) in model.axes.iter().zip(bins).zip(letters) {
                write!(text, ", {letter}={}", general(axis.center(bin)))?;
            }
            if !model.squares.is_empty() {
                write!(text, ", error={}", general(model.error(cell)))?;
            }
            text.push('\n');
        }
    }
    Ok(text)
}

table! {
    pub(super) PRINTING = "more TH1";
    /// "base" adds the axes, "range" the shown bins, and "all" every bin.
    "virtual void Print(Option_t* option = \"\") const" => |c| {
        c.print(&described(&*this(c)?, words(c, &c.text(0)?, ["base", "range", "all"])?)?)
    };
}
