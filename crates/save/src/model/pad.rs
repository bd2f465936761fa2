//! Canvases and pads.

use rootscope_io::Value;
use rootscope_model::{Pad, Theme};
use rootscope_paint::palette_number;

use super::Builder;
use crate::Result;

/// What a pad lists without drawing it, and so has no layer for.
const UNSEEN: [&str; 6] = ["TFrame", "TView3D", "TStyle", "TFitResult", "TNamed", "TObjString"];
const COLOR_LISTS: [&str; 2] = ["ListOfColors", "CurrentColorPalette"];

impl Builder {
    /// `before` is the theme that the canvas was stored with.
    pub fn canvas(&mut self, name: &str, canvas: &Pad, before: Option<&Theme>) -> Result<Value> {
        let stored = self.lone.take_if(|lone| self.document.node(lone).class() == "TCanvas");
        let own =
            self.pad(&super::prepare::with_titles(canvas, before, !self.recoloured.is_empty()), stored, "TCanvas")?;
        set!(self, &own, "fName" => name);
        self.bits(&own, &[(22, self.theme.grey)]);

        let mut colors = Vec::new();
        for (number, rgba) in self.colors.take().unwrap_or_default() {
            let color = self.blank("TColor")?;
            set!(self, &color, "fNumber" => number, "fName" => format!("Color{number}"));
            // ROOT rounds down on the way back.
            for (member, channel) in ["fRed", "fGreen", "fBlue", "fAlpha"].into_iter().zip(rgba) {
                set!(self, &color, member => ((f64::from(channel) + 0.001) / 255.0).min(1.0));
            }
            colors.push(color);
        }
        let list = self.document.node(&own).get("fPrimitives");
        let earlier = list.items().find(|item| item.get("name").text() == COLOR_LISTS[0]);
        let (list, earlier) = (list.value().clone(), earlier.map(|own| own.value().clone()));
        match earlier {
            Some(earlier) => self.append(&earlier, "arr", colors),
            None if colors.is_empty() => {}
            None => {
                let colors =
                    self.document.add("TObjArray", vec![("name", COLOR_LISTS[0].into()), ("arr", colors.into())]);
                self.append(&list, "arr", vec![colors]);
                self.append(&list, "opt", vec!["".into()]);
            }
        }
        Ok(own)
    }

    fn append(&mut self, holder: &Value, member: &str, more: Vec<Value>) {
        let earlier = self.document.node(holder).get(member).items().map(|item| item.value().clone());
        set!(self, holder, member => Vec::from_iter(earlier.chain(more)));
    }

    pub fn pad(&mut self, pad: &Pad, own: Option<Value>, class: &str) -> Result<Value> {
        let own = own.map_or_else(|| self.blank(class), Ok)?;
        let listed = self.document.node(&own).get("fPrimitives").items();
        let kept =
            listed.filter(|item| UNSEEN.contains(&item.class()) || COLOR_LISTS.contains(&item.get("name").text()));
        let mut items: Vec<_> = kept.map(|item| (item.value().clone(), String::new())).collect();
        for (item, _) in &items {
            match self.document.node(item).class() {
                "TFrame" => {
                    self.style(item, pad.frame.style);
                    self.bevel(item, "fBorder", pad.frame.bevel);
                }
                "TView3D" => {
                    set!(self, item, "fLongitude" => -90.0 - pad.angles[1], "fLatitude" => 90.0 - pad.angles[0])
                }
                _ => {}
            }
        }
        self.layers(&pad.layers, &mut items)?;
        let ([[left, bottom], [right, top]], [[x1, y1], [x2, y2]]) = (pad.margins, pad.place);
        set!(self, &own,
            "fName" => &*pad.name, "fTitle" => &*pad.title, "fPrimitives" => self.list("TList", items), "fModified" => true,
            "fXlowNDC" => x1, "fYlowNDC" => y1, "fXUpNDC" => x2, "fYUpNDC" => y2, "fWNDC" => x2 - x1, "fHNDC" => y2 - y1,
            "fLeftMargin" => left, "fBottomMargin" => bottom, "fRightMargin" => right, "fTopMargin" => top,
            "fLogx" => i32::from(pad.log[0]), "fLogy" => i32::from(pad.log[1]), "fLogz" => i32::from(pad.log[2]),
            "fGridx" => pad.grid[0], "fGridy" => pad.grid[1], "fTickx" => pad.ticks[0], "fTicky" => pad.ticks[1],
            "fTheta" => pad.angles[0], "fPhi" => pad.angles[1],
        );
        self.corners(&own, pad.range);
        self.style(&own, pad.background.style);
        self.bevel(&own, "fBorder", pad.background.bevel);
        self.line(&own, "fFrameLine", pad.frame.style.line);
        self.fill(&own, "fFrameFill", pad.frame.style.fill);
        self.bevel(&own, "fFrameBorder", pad.frame.bevel);
        Ok(own)
    }

    /// ROOT has one palette for everything, which a command in a pad's list can change.
    pub fn palette(&mut self, name: &str) -> Result<Value> {
        let own = self.blank("TExec")?;
        set!(self, &own, "fName" => "palette", "fTitle" => format!("gStyle->SetPalette({});", palette_number(name).unwrap_or("57")));
        Ok(own)
    }
}
