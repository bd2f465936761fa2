//! Tooltips, gestures, and the table of what is plotted.

mod common;

use common::{VIEWPORT, picture, place, sheet, stored, texts};
use rootscope_fixtures::{answers, assert_close, floats};
use rootscope_model::{Binning, Drawable, Histogram};
use rootscope_paint::{Zoom, paint};
use rootscope_scene::Point;

fn along_x(range: [f64; 2]) -> Zoom {
    Zoom { x: Some(range), ..Zoom::default() }
}

#[test]
fn statistics_follow_the_zoom() {
    let all = answers("histograms.json");
    let (want, gauss) = (&all[0], stored("gauss"));
    let shown_mean = |zoom| {
        let picture = paint(&gauss, "", &[], &[zoom], VIEWPORT);
        let texts = texts(&picture);
        texts[texts.iter().position(|&text| text == "Mean").unwrap() + 1..].concat().replace('−', "-")
    };
    let number = |text: String| text[..text.find("Std").unwrap()].trim().parse::<f64>().unwrap();
    assert_close(&[number(shown_mean(Zoom::default()))], &floats(&want["mean"]), 5e-4, "whole");
    assert_close(&[number(shown_mean(along_x([-3.75, -3.4])))], &floats(&want["zoomed"][0]), 5e-4, "bins 2 and 3");
}

#[test]
fn the_pointer_finds_bins_and_points() {
    let lines = |name, option, x, y| {
        let picture = picture(&stored(name), option);
        picture.hit(place(&picture, 0, x, y)).map(|hit| hit.lines)
    };
    assert_eq!(lines("byHand", "logy", 2.5, 50.0).unwrap(), ["bin 2", "x = [2, 3)", "content = 100 ± 10"]);
    assert_eq!(lines("byHand", "hbar", 50.0, 2.5).unwrap(), ["bin 2", "x = [2, 3)", "content = 100 ± 10"]);
    assert_eq!(lines("labelled", "", 1.5, 1.0).unwrap()[1], "x = trigger");
    assert_eq!(lines("blob", "colz", 0.1, -0.1).unwrap()[..3], ["bin 7, 5", "x = [0, 0.5)", "y = [-0.4, 0)"]);
    assert_eq!(lines("asymmetric", "ap", 2.0, 30.1).unwrap(), ["point 1", "x = 2 ± 0.2", "y = 30 +2 −0.2"]);
    assert_eq!([lines("graph", "ap", 4.0, 20.0), lines("gauss", "", 5.0, 1.0)], [None, None]);
}

#[test]
fn the_wheel_zooms_about_the_pointer_and_back_out() {
    let (picture, mut zooms) = (picture(&stored("gauss"), ""), Vec::new());
    let at = place(&picture, 0, 2.0, 10.0);
    picture.stretch(&mut zooms, at, [0.5; 2]);
    assert_close(&zooms[0].x.unwrap(), &[-1.0, 3.0], 1e-12, "zoomed in");
    assert_eq!(zooms[0].y, None, "the contents follow the bins on show");
    picture.stretch(&mut zooms, at, [2.0; 2]);
    assert_eq!(zooms, []);
}

#[test]
fn panning_keeps_the_span_and_stops_at_the_end() {
    let mut zooms = vec![along_x([-1.0, 1.0])];
    let picture = paint(&stored("gauss"), "", &[], &zooms, VIEWPORT);
    let (middle, width) = (Point::new(350.0, 250.0), picture.regions[0].frame.rect().width());
    picture.pan(&mut zooms, middle, Point::new(width / 4.0, 30.0));
    assert_eq!(zooms, [along_x([-1.5, 0.5])]);
    picture.pan(&mut zooms, middle, Point::new(-9.0 * width, 0.0));
    assert_eq!(zooms, [along_x([2.0, 4.0])]);
}

#[test]
fn a_gesture_is_about_the_axis_or_palette_of_its_own_pad() {
    let (whole, mut zooms) = (sheet("maps", &[]), Vec::new());
    let (frame, (bar, scale)) = (whole.regions[4].frame, whole.regions[0].palette.unwrap());
    let beside = |share: f64| frame.rect().at(0.0, share) - Point::new(10.0, 0.0);
    whole.zoom_to_selection(&mut zooms, beside(0.0), beside(0.5));
    assert_eq!((&zooms[..4], zooms[4].x), (&[Zoom::default(); 4][..], None));
    assert_close(&zooms[4].y.unwrap(), &[frame.y.min, (frame.y.min + frame.y.max) / 2.0], 1e-12, "y");

    whole.zoom_to_selection(&mut zooms, bar.at(0.5, 0.5), bar.at(0.5, 2.0));
    let zoomed = sheet("maps", &zooms);
    let colors = zoomed.regions[0].palette.unwrap().1;
    assert_close(&[colors.min, colors.max], &[(scale.min + scale.max) / 2.0, scale.max], 1e-12, "palette");
    assert_eq!(zoomed.regions[1].frame, whole.regions[1].frame);

    zoomed.reset(&mut zooms, frame.rect().at(0.5, 0.5));
    assert_eq!((zooms.len(), zooms[0].z.is_some()), (1, true));
    zoomed.reset(&mut zooms, Point::new(600.0, 2.0));
    assert_eq!(zooms, []);
}

#[test]
fn the_table_has_the_numbers_on_show() {
    let csv = |name, zoom| paint(&stored(name), "", &[], &[zoom], VIEWPORT).to_csv();
    assert_eq!(
        csv("byHand", along_x([2.0, 3.0])),
        "object,x,x_low,x_high,y,y_low,y_high\r\nbyHand,2.5,2,3,100,90,110\r\n"
    );
    assert_eq!(csv("graph", along_x([1.5, 3.5])), "object,x,y\r\ngraph,2,30\r\ngraph,3,5\r\n");
}

#[test]
fn names_in_the_table_stay_text() {
    let histogram = Histogram { entries: 1.0, ..Histogram::new("=1+1,\"a\"", "", &[Binning::UNIT]) };
    let csv = picture(&Drawable::Histogram(histogram.into()), "").to_csv();
    assert!(csv.lines().nth(1).unwrap().starts_with("\"'=1+1,\"\"a\"\"\",0.5,"), "{csv}");
}
