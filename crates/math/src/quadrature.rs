//! Integration, by Gauss-Legendre rules on panels that are halved until they agree with their halves.

/// The positive nodes of the eight-point rule, with their weights.
const NODES: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_3),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_5),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_3),
];
const PER_PANEL: usize = 2 * NODES.len();
const TOLERANCE: f64 = 1e-12;
const MOST_HALVINGS: usize = 100;
const MOST_PANELS_ADDED: usize = 20_000;

/// Gives a function's values at many points.
type Integrand<'a> = &'a mut dyn FnMut(&[f64]) -> Vec<f64>;

/// Points and weights for the integrals over several intervals.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Rule {
    pub nodes: Vec<f64>,
    pub weights: Vec<f64>,
    /// The interval that each node belongs to.
    pub owners: Vec<usize>,
    /// Halving stopped while some integral was still uncertain in its seventh digit.
    pub is_rough: bool,
}

impl Rule {
    /// A fixed rule, with each interval cut into equal panels.
    pub fn even(intervals: &[[f64; 2]], panels: usize) -> Self {
        Self::on(&cut(intervals, panels))
    }

    /// A rule that suits a function, starting from equal panels.
    pub fn fitted_to(function: Integrand, intervals: &[[f64; 2]], panels: usize) -> Self {
        let mut estimate = |panels: &[(usize, [f64; 2])]| -> Vec<f64> {
            let rule = Self::on(panels);
            let terms: Vec<_> = function(&rule.nodes).iter().zip(rule.weights).map(|(y, weight)| y * weight).collect();
            terms.chunks(PER_PANEL).map(|terms| terms.iter().sum()).collect()
        };
        let (mut open, mut done) = (cut(intervals, panels), Vec::new());
        let (mut coarse, most) = (estimate(&open), 4 * open.len() + MOST_PANELS_ADDED);
        let (mut sizes, mut is_rough) = (vec![0.0; intervals.len()], false);
        open.iter().zip(&coarse).for_each(|((owner, _), value)| sizes[*owner] += value.abs());
        for halvings in 1..=MOST_HALVINGS {
            let halves = |&(owner, [low, high]): &(usize, [f64; 2])| {
                [(owner, [low, low.midpoint(high)]), (owner, [low.midpoint(high), high])]
            };
            let parts: Vec<_> = open.iter().flat_map(halves).collect();
            let (fine, is_last) = (estimate(&parts), halvings == MOST_HALVINGS || done.len() + parts.len() > most);
            let wholes = std::mem::take(&mut coarse);
            open.clear();
            for ((parts, fine), whole) in parts.chunks(2).zip(fine.chunks(2)).zip(wholes) {
                let ((owner, [low, high]), change) = (parts[0], (fine[0] + fine[1] - whole).abs());
                sizes[owner] = (fine[0].abs() + fine[1].abs()).max(sizes[owner]);
                if change > TOLERANCE * sizes[owner] + 1e-300 && !is_last && (high - low).abs() > 1e-13 * low.abs() {
                    open.extend(parts);
                    coarse.extend(fine);
                } else {
                    is_rough |= change > 1e-7 * sizes[owner] + 1e-300;
                    done.extend(parts);
                }
            }
            if open.is_empty() {
                break;
            }
        }
        Self { is_rough, ..Self::on(&done) }
    }

    fn on(panels: &[(usize, [f64; 2])]) -> Self {
        let mut rule = Self::default();
        for &(owner, [low, high]) in panels {
            let half = (high - low) / 2.0;
            for (node, weight) in NODES {
                rule.nodes.extend([low + half * (1.0 - node), low + half * (1.0 + node)]);
                rule.weights.extend([half * weight; 2]);
                rule.owners.extend([owner; 2]);
            }
        }
        rule
    }

    /// The integral over each of `count` intervals, from the values at the nodes.
    pub fn sums(&self, values: &[f64], count: usize) -> Vec<f64> {
        let mut sums = vec![0.0; count];
        for ((&owner, weight), value) in self.owners.iter().zip(&self.weights).zip(values) {
            sums[owner] += weight * value;
        }
        sums
    }
}

fn cut(intervals: &[[f64; 2]], panels: usize) -> Vec<(usize, [f64; 2])> {
    let parts = |(owner, &[low, high]): (usize, &[f64; 2])| {
        let edge = move |index: usize| low + (high - low) * index as f64 / panels as f64;
        (0..panels).map(move |index| (owner, [edge(index), edge(index + 1)]))
    };
    intervals.iter().enumerate().flat_map(parts).collect()
}

/// The integral between two ends, which may be infinite; nothing if it does not converge.
pub fn integral(function: Integrand, [from, to]: [f64; 2]) -> Option<f64> {
    let (is_finite, anchor) = (from.is_finite() && to.is_finite(), [from, to].into_iter().find(|end| end.is_finite()));
    // An infinite range is drawn in by x = anchor + scale·u/(1 - u²), which keeps every decade in sight.
    let (anchor, scale) = (anchor.unwrap_or(0.0), anchor.map_or(1.0, |end| end.abs().max(1.0)));
    let mut drawn_in = |us: &[f64]| {
        if is_finite {
            return function(us);
        }
        let xs: Vec<_> = us.iter().map(|u| anchor + scale * u / (1.0 - u * u)).collect();
        function(&xs).iter().zip(us).map(|(y, u)| y * scale * (1.0 + u * u) / (1.0 - u * u).powi(2)).collect()
    };
    let ends = [from, to].map(|end| if is_finite { end } else { end.signum() * f64::from(!end.is_finite()) });
    let rule = Rule::fitted_to(&mut drawn_in, &[ends], 128);
    (!rule.is_rough).then(|| rule.sums(&drawn_in(&rule.nodes), 1)[0])
}
