//! What must hold for any histogram, on seeded random ones.

use super::*;

fn random_map(random: &mut fastrand::Rng, grows: bool) -> (Booked, Vec<([f64; 2], f64)>) {
    let axes = [(); 2].map(|()| Axis::new(Binning { bins: random.usize(1..9), min: -random.f64(), max: 1.0 }));
    let mut map = Booked::new("map", "", &axes, None).unwrap();
    (0..2).for_each(|axis| map.set_extends(axis, grows));
    let rows: Vec<_> = (0..60).map(|_| ([(); 2].map(|()| 6.0 * random.f64() - 3.0), random.f64())).collect();
    for &(row, weight) in &rows {
        map.fill(row, weight);
    }
    (map, rows)
}

fn assert_close(a: &[f64], b: &[f64]) {
    assert!(a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-9), "{a:?} against {b:?}");
}

#[test]
fn new_bins_hold_what_filling_them_would() {
    let random = &mut fastrand::Rng::with_seed(1);
    for round in 0..200 {
        let (mut map, rows) = random_map(random, false);
        let axis = round % 2;
        map.group(axis, random.usize(map.model.axes[axis].inner()) as i64).unwrap();
        let mut fresh = Booked::new("fresh", "", map.model.binned_axes(), None).unwrap();
        rows.into_iter().for_each(|(row, weight)| _ = fresh.fill(row, weight));
        assert_close(&map.model.sums, &fresh.model.sums);
        assert_close(&map.model.squares, &fresh.model.squares);
    }
}

#[test]
fn axes_that_grow_lose_no_row() {
    let random = &mut fastrand::Rng::with_seed(2);
    for _ in 0..200 {
        let (map, rows) = random_map(random, true);
        let inner = map.inner_cells().map(|cell| map.model.sums[cell]).sum();
        assert_close(&[inner, map.statistics().weight], &[rows.iter().map(|(_, weight)| weight).sum(); 2]);
    }
}

#[test]
fn random_points_lie_in_filled_cells() {
    let random = &mut fastrand::Rng::with_seed(3);
    for _ in 0..200 {
        let (mut map, _) = random_map(random, true);
        assert!(map.is_distribution().unwrap());
        let point = map.random([(); 3].map(|()| random.f64()));
        let bins = [map.find(0, point[0]), map.find(1, point[1]), 0];
        assert!(map.model.sums[map.model.cell(bins)] > 0.0);
    }
}

#[test]
fn rows_that_are_not_finite_find_a_cell() {
    for min in [0.0, 1.0] {
        let mut line = Booked::new("line", "", &[Axis::new(Binning { bins: 4, min, max: 1.0 })], None).unwrap();
        line.set_extends(0, true);
        [f64::NAN, f64::INFINITY, f64::MIN, f64::MAX, 0.5].into_iter().for_each(|x| _ = line.fill([x], 1.0));
        line.settle();
        assert_eq!((line.model.entries, line.model.sums.iter().sum()), (5.0, 5.0));
    }
}
