//! Canvases, pad by pad, against ROOT's pictures of them. A pad that fails is saved beside ROOT's.

mod common;

use common::{sheet, sheet_names};
use rootscope_export::{Fonts, encode_png, rasterize};
use rootscope_fixtures::{bytes, font_file};
use rootscope_scene::{Bitmap, Rgba};

const PAD: [usize; 2] = [400, 350];
/// Fonts and rounding differ, so ink counts as the same within this many pixels, and this much of each channel.
const REACH: usize = 2;
const SHADE: u8 = 70;
const LEAST_AGREEMENT: f64 = 0.9;

fn by_root(name: &str) -> Bitmap {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(bytes(&format!("sheets/{name}.png"))));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let mut data = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut data).unwrap().width as usize;
    Bitmap { left: 0, top: 0, width, pixels: data.as_chunks().0.to_vec() }
}

fn rows_of_pad(sheet: &Bitmap, pad: usize) -> Vec<&[Rgba]> {
    let rows = sheet.pixels.chunks(sheet.width).skip(pad / 3 * PAD[1]).take(PAD[1]);
    rows.map(|row| &row[pad % 3 * PAD[0]..][..PAD[0]]).collect()
}

/// The share of one picture's ink whose colour lies within the range of the other's pixels nearby.
fn found_in(one: &[&[Rgba]], other: &[&[Rgba]]) -> f64 {
    let near = |at: usize, end: usize| at.saturating_sub(REACH)..(at + REACH + 1).min(end);
    let (mut ink, mut found) = (0, 0);
    for (y, row) in one.iter().enumerate() {
        for (x, pixel) in row.iter().enumerate().filter(|(_, pixel)| pixel[..3].iter().any(|&value| value < 160)) {
            let around = || other[near(y, PAD[1])].iter().flat_map(|row| &row[near(x, PAD[0])]);
            let is_met = |channel: usize| {
                around().any(|there| there[channel].saturating_sub(SHADE) <= pixel[channel])
                    && around().any(|there| there[channel].saturating_add(SHADE) >= pixel[channel])
            };
            ink += 1;
            found += u32::from((0..3).all(is_met));
        }
    }
    f64::from(found) / f64::from(ink)
}

#[test]
fn every_pad_looks_like_roots() {
    let (names, mut unlike) = (sheet_names(), Vec::new());
    assert!(names.len() >= 19);
    for name in names {
        let picture = sheet(&name, &[]);
        let fonts: Fonts = picture.scene.fonts().into_iter().map(|font| (font, font_file(font.name()))).collect();
        let sheets = [by_root(&name), rasterize(&picture.scene, 1.0, &fonts).unwrap()];
        for pad in 0..6 {
            let [theirs, ours] = sheets.each_ref().map(|sheet| rows_of_pad(sheet, pad));
            let shares = [found_in(&theirs, &ours), found_in(&ours, &theirs)];
            if !shares.iter().all(|&share| share >= LEAST_AGREEMENT) {
                let pixels = theirs.iter().zip(&ours).flat_map(|(left, right)| [*left, *right].concat()).collect();
                let path = format!("{}/{name}-{pad}.png", env!("CARGO_TARGET_TMPDIR"));
                std::fs::write(&path, encode_png(&Bitmap { left: 0, top: 0, width: 2 * PAD[0], pixels }).unwrap())
                    .unwrap();
                unlike.push(format!("{shares:.3?} {path}"));
            }
        }
    }
    assert!(
        unlike.is_empty(),
        "The shares of ROOT's ink that we have, and of ours that ROOT has:\n{}",
        unlike.join("\n")
    );
}

#[test]
fn different_pads_do_not_pass_for_each_other() {
    for name in ["curves", "maps", "graphs", "pies"] {
        let sheet = by_root(name);
        let [first, second] = [0, 1].map(|pad| rows_of_pad(&sheet, pad));
        assert!(found_in(&first, &second).min(found_in(&second, &first)) < LEAST_AGREEMENT, "{name}");
    }
}
