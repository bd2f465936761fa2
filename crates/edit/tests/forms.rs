//! What holds for every object and every field.

mod common;

use common::{VIEWPORT, all_of, edit};
use rootscope_edit::{Control, Edits, Field, Value};
use rootscope_model::Drawable;
use rootscope_paint::{Picture, paint};
use rootscope_scene::{Item, Point};

/// With each marker as an item of its own.
fn flat(picture: &Picture) -> Vec<Item> {
    let split = |item: &Item| match item {
        Item::Markers(shape, points) => points.iter().map(|&at| Item::Markers(shape.clone(), vec![at])).collect(),
        _ => vec![item.clone()],
    };
    picture.scene.items.iter().flat_map(split).collect()
}

#[test]
fn without_edits_everything_looks_as_it_did() {
    let mut count = 0;
    for (name, object) in all_of("plots.root").into_iter().chain(all_of("sheets.root")).chain(all_of("fits.root")) {
        let is_canvas = matches!(object, Drawable::Pad(_));
        let options = [
            "",
            "logy gridx ticks",
            "nostat notitle",
            "optstat=111111 optfit=1",
            "colz palette=rose",
            "e1 same",
            "lego2 theta=10",
            "slip",
        ];
        for option in options.into_iter().take(if is_canvas { 2 } else { 9 }) {
            let (plain, (edited, picture)) =
                (paint(&object, option, &[], &[], VIEWPORT), edit(&object, option, &Edits::new(), "pad"));
            let mut items = flat(&picture);
            if !is_canvas {
                // The background of the canvas that it is put in.
                items.remove(1);
            }
            assert!(items == flat(&plain), "{name} with {option}");
            assert_eq!([edited.notices, picture.notices].concat(), plain.notices, "{name} with {option}");
            count += 1;
        }
    }
    assert!(count > 100, "{count}");
}

fn any_value(field: &Field, random: &mut fastrand::Rng) -> (String, Value) {
    let mut numbers =
        |count: usize| Value::Numbers((0..count).map(|index| index as f64 * 0.2 + 0.15 * random.f64()).collect());
    let value = match (&field.control, &field.value) {
        (Control::Points { count }, _) => return (format!("point.{}", count / 2), numbers(2)),
        (Control::Range, _) => numbers(2),
        (Control::Place, Value::Numbers(own)) => numbers(own.len()),
        (Control::Flag | Control::Tie, own) => Value::Flag(*own == Value::Flag(false)),
        (&Control::Number { min, max, step }, _) => Value::Number((min + step * f64::from(random.u8(..4))).min(max)),
        (Control::Choice { choices }, _) => choices[random.usize(..choices.len())].0.clone(),
        (Control::Color, _) => Value::Text(format!("#{:08x}", random.u32(..))),
        (Control::Words { suggestions }, _) => Value::Text(random.choice(*suggestions).copied().unwrap_or("p").into()),
        (Control::Object, _) => Value::Text("again".into()),
        _ => Value::Text("#alpha_{s}".into()),
    };
    (field.key.clone(), value)
}

#[test]
fn a_field_shows_what_was_entered_in_it() {
    let mut random = fastrand::Rng::with_seed(8);
    for (name, object) in all_of("plots.root").into_iter().chain(all_of("sheets.root")) {
        let parts = edit(&object, "", &Edits::new(), "").0.parts;
        for _ in 0..if matches!(object, Drawable::Pad(_)) { 3 } else { 25 } {
            let selected = &parts[random.usize(..parts.len())].address;
            let (edited, picture) = edit(&object, "", &Edits::new(), selected);
            let fields = edited.selection(&picture).fields;
            assert!(!fields.is_empty(), "{name}: {selected}");
            let field = &fields[random.usize(..fields.len())];
            let (key, value) = any_value(field, &mut random);
            let edits = Edits::from([(field.address.clone(), [(key.clone(), value.clone())].into())]);
            let (edited, picture) = edit(&object, "", &edits, selected);
            let is_expected = |notice: &String| notice.contains("by hand") || notice.contains("own bins");
            assert!(
                edited.notices.iter().all(is_expected) || matches!(field.control, Control::Points { count: 0 }),
                "{name}: {edits:?} {:?}",
                edited.notices
            );
            // Ranges and places are read back from the picture, which rounds them.
            let shown = edited
                .selection(&picture)
                .fields
                .into_iter()
                .find(|own| (&own.address, &own.key) == (&field.address, &key));
            if !matches!(value, Value::Numbers(_)) {
                assert_eq!(shown.map(|own| own.value), Some(value), "{name}: {edits:?}");
            }
        }
    }
}

#[test]
fn no_edit_panics() {
    let mut random = fastrand::Rng::with_seed(9);
    let odd = [0.0, -1.0, 1e-300, 1e299, -1e299, 9999.0, -9999.0, 0.5, 3.0];
    for (_, object) in all_of("plots.root") {
        let mut edits = Edits::new();
        for _ in 0..25 {
            let parts = edit(&object, "", &edits, "").0.parts;
            let selected = &parts[random.usize(..parts.len())].address;
            let (edited, picture) = edit(&object, "", &edits, selected);
            let at = Point::new(700.0 * random.f64(), 500.0 * random.f64());
            let found = edited.part_at(&picture, at);
            assert!(parts.iter().any(|part| part.address == found), "{found}");
            edited.hold(&picture).inspect(|drag| _ = drag.edit(at, false));
            for field in
                edited.selection(&picture).fields.iter().filter(|field| !["rows", "columns"].contains(&&*field.key))
            {
                let value = match (random.u8(..8), any_value(field, &mut random)) {
                    (0, (_, Value::Numbers(own))) => {
                        Value::Numbers(own.iter().map(|_| odd[random.usize(..odd.len())]).collect())
                    }
                    (0, _) => Value::Number(odd[random.usize(..odd.len())]),
                    (1, (_, value)) => value,
                    _ => continue,
                };
                edits.entry(field.address.clone()).or_default().insert(field.key.clone(), value);
            }
            let kind = ["text", "note", "legend", "line", "arrow", "box", "ellipse", "marker", "?"][random.usize(..9)];
            edits.insert(format!("pad/new{}", random.u8(..4)), [("add".into(), Value::Text(kind.into()))].into());
        }
    }
}
