//! Reads the colours, the palette and the style that are saved in a canvas's list.

use rootscope_io::Node;

use super::members::{bit, color, flag, float, int, line, listed, pair, text};
use super::pave;
use crate::{Content, FillStyle, Lines, Pave, Theme};

const COLOR_LISTS: [&str; 2] = ["ListOfColors", "CurrentColorPalette"];

pub(super) fn is_color_list(node: Node) -> bool {
    COLOR_LISTS.contains(&node.get("name").text())
}

fn rgba(color: Node) -> [u8; 4] {
    ["fRed", "fGreen", "fBlue", "fAlpha"].map(|member| (float(color, member, 1.0) as f32 * 255.0) as u8)
}

pub(super) fn read(canvas: Node) -> Theme {
    let items = || listed(canvas.get("fPrimitives"));
    let [colors, palette] =
        COLOR_LISTS.map(|name| items().filter(move |item| item.get("name").text() == name).flat_map(listed));
    let mut colors: Vec<_> = colors.map(|color| (int(color, "fNumber", -1), rgba(color))).collect();
    colors.sort_by_key(|&(number, _)| number);
    let style = items().find(|item| item.class() == "TStyle").map(style).unwrap_or_default();
    Theme { colors, palette: palette.map(rgba).collect(), grey: bit(canvas, 22), ..style }
}

fn style(node: Node) -> Theme {
    let usual = Theme::default();
    let pave = |prefix: &str, corners, content| {
        let member = |end: &str| format!("f{prefix}{end}");
        let mut pave = Pave::new(&prefix.to_ascii_lowercase(), corners, content);
        pave.style.fill =
            FillStyle { color: color(node, &member("Color"), 0), pattern: int(node, &member("Style"), 1001) };
        pave.border = int(node, &member("BorderSize"), 1);
        pave.text.color = color(node, &member("TextColor"), 1);
        (pave.text.font, pave.text.size) = (int(node, &member("Font"), 42), float(node, &member("FontSize"), 0.0));
        pave
    };
    let title = [pair(node, "fTitleX", "fTitleY"), pair(node, "fTitleW", "fTitleH")];
    let ([x, y], [width, height]) = (pair(node, "fStatX", "fStatY"), pair(node, "fStatW", "fStatH"));
    let statistics = Content::Statistics(pave::statistics(node), Lines { margin: 0.05, ..Lines::default() });
    // Lengths of dashes are written in quarters of a pixel.
    let dashes =
        |style: Node| style.text().split_whitespace().filter_map(|len| Some(len.parse::<f64>().ok()? / 4.0)).collect();
    Theme {
        dashes: node.get("fLineStyle").items().map(dashes).collect(),
        title: flag(node, "fOptTitle").then(|| pave("Title", title, Content::Lines(Lines::default()))),
        title_align: int(node, "fTitleAlign", 13),
        statistics: pave("Stat", [[x - width, y - height], [x, y]], statistics),
        grid: line(node, "fGrid"),
        contours: int(node, "fNumberContours", 20).clamp(1, 999) as usize,
        end_error_size: float(node, "fEndErrorSize", usual.end_error_size),
        error_x: float(node, "fErrorX", usual.error_x),
        bar_width: float(node, "fBarWidth", usual.bar_width),
        hatch_spacing: float(node, "fHatchesSpacing", usual.hatch_spacing),
        hatch_width: float(node, "fHatchesLineWidth", usual.hatch_width),
        top_margin: float(node, "fHistTopMargin", usual.top_margin),
        bars_from_zero: flag(node, "fHistMinimumZero"),
        strip_decimals: flag(node, "fStripDecimals"),
        text_format: text(node, "fPaintTextFormat"),
        time_offset: float(node, "fTimeOffset", usual.time_offset),
        candle_ranges: [float(node, "fCandleBoxRange", 0.5), float(node, "fCandleWhiskerRange", 1.0)],
        candles_scaled: [flag(node, "fCandleScaled"), int(node, "fViolinScaled", 1) != 0],
        ..usual
    }
}
