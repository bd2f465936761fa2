//! Every kind of pave, legends among them.

use rootscope_io::Value;
use rootscope_model::{Content, Figure, Legend, Lines, Pave, PaveOutline, Xy};

use super::Builder;
use crate::Result;

impl Builder {
    pub fn place_pave(
        &mut self,
        own: &Value,
        corners @ [[x1, y1], [x2, y2]]: [Xy; 2],
        in_pad_shares: bool,
        option: &str,
    ) {
        self.corners(own, corners);
        set!(self, own, "fX1NDC" => x1, "fY1NDC" => y1, "fX2NDC" => x2, "fY2NDC" => y2, "fInit" => i32::from(in_pad_shares));
        set!(self, own, "fOption" => format!("{option}{}", if in_pad_shares { "NDC" } else { "" }));
    }

    pub fn pave(&mut self, pave: &Pave, own: Option<Value>) -> Result<Option<Value>> {
        let class = match (&pave.content, pave.outline) {
            // ROOT makes this when it draws.
            (Content::Palette, _) if own.is_none() => return Ok(None),
            (Content::Palette, _) => "TPaletteAxis",
            (Content::Label(_), _) => "TPaveLabel",
            (Content::Statistics(..), _) => "TPaveStats",
            (Content::Legend(_), _) => "TLegend",
            (_, PaveOutline::Diamond) => "TDiamond",
            (_, PaveOutline::Pile(_)) => "TPavesText",
            _ => "TPaveText",
        };
        let (own, mut corners) = (own.map_or_else(|| self.blank(class), Ok)?, pave.corners);
        match &pave.content {
            Content::Label(text) => set!(self, &own, "fLabel" => &**text),
            Content::Lines(lines) => self.lines(&own, lines)?,
            Content::Statistics(choice, lines) => {
                self.lines(&own, lines)?;
                set!(self, &own, "fOptStat" => choice.statistics, "fOptFit" => choice.fit);
                set!(self, &own, "fStatFormat" => &*choice.statistics_format, "fFitFormat" => &*choice.fit_format);
                if corners[0] == corners[1] {
                    let rows =
                        choice.statistics.to_string().matches(['1', '2']).count() + if choice.fit > 0 { 4 } else { 0 };
                    corners[0] =
                        [corners[1][0] - if choice.fit > 0 { 0.36 } else { 0.2 }, corners[1][1] - 0.04 * rows as f64];
                }
            }
            Content::Legend(legend) => self.legend(&own, legend)?,
            Content::Palette => {}
        }
        let sides =
            [if pave.shadow_sides[1] < 0.0 { "b" } else { "t" }, if pave.shadow_sides[0] < 0.0 { "l" } else { "r" }]
                .concat();
        let is_unplaced = matches!(pave.content, Content::Legend(Legend { unplaced: Some(_), .. }));
        self.place_pave(
            &own,
            corners,
            pave.in_pad_shares,
            &(sides + if matches!(pave.outline, PaveOutline::Rounded(_)) { "ARC" } else { "" }),
        );
        match pave.outline {
            _ if is_unplaced => set!(self, &own, "fInit" => 0),
            PaveOutline::Rounded(radius) => set!(self, &own, "fCornerRadius" => radius),
            PaveOutline::Pile(sheets) => set!(self, &own, "fNpaves" => sheets),
            _ => {}
        }
        set!(self, &own, "fName" => &*pave.name, "fBorderSize" => pave.border);
        self.update_color(&own, "fShadowColor", pave.shadow_color);
        self.style(&own, pave.style);
        self.text_style(&own, pave.text);
        Ok(Some(own))
    }

    fn lines(&mut self, own: &Value, Lines { items, margin, heading }: &Lines) -> Result<()> {
        let (mut listed, mut longest) = (Vec::new(), 0);
        for item in items {
            let line = self.primitive(item, None)?;
            if let Figure::Text(text) = &item.figure {
                self.inherit_color(&line, text.style.color);
                longest = text.text.len().max(longest);
            }
            listed.push((line, String::new()));
        }
        if self.document.node(own).has("fLines") {
            set!(self, own, "fLines" => self.list("TList", listed), "fLongest" => longest, "fMargin" => *margin, "fLabel" => &**heading);
        }
        Ok(())
    }

    /// An entry has the look of its object, and so need not point to it.
    fn legend(&mut self, own: &Value, legend: &Legend) -> Result<()> {
        let mut entries = Vec::new();
        for entry in &legend.entries {
            let made = self.blank("TLegendEntry")?;
            set!(self, &made, "fLabel" => &*entry.label, "fOption" => &*entry.option);
            self.style(&made, entry.style);
            self.text_style(&made, entry.text);
            self.inherit_color(&made, entry.text.color);
            entries.push((made, String::new()));
        }
        set!(self, own, "fPrimitives" => self.list("TList", entries), "fNColumns" => legend.columns, "fMargin" => legend.margin);
        set!(self, own, "fEntrySeparation" => legend.row_gap, "fColumnSeparation" => legend.column_gap);
        Ok(())
    }
}
