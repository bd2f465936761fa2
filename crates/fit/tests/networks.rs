//! The perceptron learns by every method, and its weights survive as text.

use rootscope_fit::{Activation, Examples, Learning, Method, Network, Training};
use rootscope_fixtures::block_on;

/// Points far from the origin, whether each is inside a circle, and whether it is outside.
fn circle() -> Vec<Vec<f64>> {
    let mut random = fastrand::Rng::with_seed(2);
    let [x, y] = [(); 2].map(|()| (0..400).map(|_| 99.0 + 2.0 * random.f64()).collect::<Vec<_>>());
    let inside: Vec<_> = x.iter().zip(&y).map(|(x, y)| f64::from((x - 100.0).hypot(y - 100.0) < 0.75)).collect();
    let outside = inside.iter().map(|inside| 1.0 - inside).collect();
    vec![x, y, inside, outside]
}

fn trained(layout: &str, activation: Activation, learning: Learning, epochs: usize) -> (Network, Vec<[f64; 2]>) {
    let mut network = Network::new(layout, activation).unwrap();
    let columns = &circle()[..network.scales().count()];
    network.normalise(columns);
    network.randomise(1);
    let sets = [0, 1].map(|first| Examples::new(&network, columns, (first..400).step_by(2)).unwrap());
    let mut training = Training::new(&network, learning, [&sets[0], &sets[1]], &|| None).unwrap();
    let errors = (0..epochs).map(|_| block_on(training.epoch(&mut network)).unwrap()).collect();
    (network, errors)
}

fn right(network: &Network) -> usize {
    let columns = circle();
    let is_right =
        |&row: &usize| (network.outputs(&[columns[0][row], columns[1][row]])[0] - columns[2][row]).abs() < 0.5;
    (1..400).step_by(2).filter(is_right).count()
}

#[test]
fn every_method_learns_a_circle() {
    use Method::*;
    for method in [Stochastic, Batch, SteepestDescent, RibierePolak, FletcherReeves, Bfgs] {
        let [eta, epsilon, eta_decay] = if method == Batch { [0.2, 0.9, 1.0] } else { [0.03, 0.5, 0.99] };
        let learning = Learning { method, eta, epsilon, eta_decay, ..Learning::default() };
        let epochs = if matches!(method, Batch | SteepestDescent) { 1000 } else { 300 };
        let (network, errors) = trained("@x,@y:6:inside", Activation::Tanh, learning, epochs);
        assert!(right(&network) > 175, "{method:?} has {} of 200 right", right(&network));
        assert!(matches!(method, Stochastic | Batch) || errors.is_sorted_by(|a, b| a[0] >= b[0]), "{method:?}");
    }
}

#[test]
fn every_kind_of_neuron_learns_it() {
    for (layout, activation) in [
        ("@x,@y:6:inside!", Activation::Sigmoid),
        ("@x,@y:5:3:inside,outside!", Activation::Tanh),
        ("@x,@y:4:@inside", Activation::Gauss),
    ] {
        let network = trained(layout, activation, Learning::default(), 80).0;
        assert!(right(&network) > 180, "{layout} has {} of 200 right", right(&network));
        let mut copy = Network::new(layout, activation).unwrap();
        copy.load(&network.dump()).unwrap();
        assert_eq!(copy, network);
    }
}

#[test]
fn layouts_are_read_or_refused() {
    let network = Network::new(" @TMath::Max(a,b), c[0] :4:2: (d>0?1:0)! ", Activation::Sigmoid).unwrap();
    assert_eq!(network.expressions(), [vec!["TMath::Max(a,b)", "c[0]"], vec!["(d>0?1:0)"]]);
    assert_eq!(network.layers(), [2, 4, 2, 1]);
    assert_eq!(Network::new("a,b::c", Activation::Sigmoid).unwrap().layers(), [2, 1]);
    for layout in ["", "x", "x:0:y", "x:many:y", "x,:3:y", "x:9999:9999:y", "x:3:@y!"] {
        assert!(Network::new(layout, Activation::Sigmoid).is_err(), "{layout}");
    }
    let (mut random, pieces) = (fastrand::Rng::with_seed(1), ["x", ":", ",", "@", "!", "3", "(", ")", "é", " "]);
    for _ in 0..5000 {
        let layout: String = (0..random.usize(..10)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        if let Ok(mut network) = Network::new(&layout, Activation::Tanh) {
            assert_eq!(Some(&network.outputs(&vec![1.0; network.layers()[0]]).len()), network.layers().last());
            assert!(network.load("1 0 2").is_err());
        }
    }
}
