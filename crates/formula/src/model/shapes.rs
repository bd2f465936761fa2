//! TFormula's built-in shapes, and the functions that are written out so that their derivatives are exact.

use super::graph::{Graph, Id};

/// What a parameter does in its shape, which tells where a fit should start it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    Unknown,
    /// Multiplies a shape.
    Scale,
    /// Where a peak is along a coordinate, with the parameter that is its width there, if there is one.
    Position(usize, Option<usize>),
    /// With about how many of it make a standard deviation.
    Width(usize, f64),
    /// The logarithm of an exponential's height at 0.
    Exponent,
    /// Of an exponential, along a coordinate.
    Slope(usize),
    /// Shapes a peak's tail or tilt, and is usually about this.
    Usually(f64),
    /// Another parameter does the same, so that this one is best held at this value.
    Redundant(f64),
}

pub(super) struct Shape {
    /// In the variables x, y and z, and the parameters p0, p1 and so on; or the family of a polynomial.
    text: &'static str,
    /// The coordinates that the variables stand for, unless others are given.
    pub coordinates: Vec<usize>,
    /// Empty names stand for numbered ones. Positions refer to their widths by their place here.
    pub parameters: Vec<(&'static str, Role)>,
}

const MOST_DEGREE: usize = 30;

const fn peak(axis: usize, names: [&'static str; 2], first: usize, ratio: f64) -> [(&'static str, Role); 2] {
    [(names[0], Role::Position(axis, Some(first + 1))), (names[1], Role::Width(axis, ratio))]
}

impl Shape {
    pub fn named(name: &str) -> Option<Self> {
        let (constant, plain) = ([("Constant", Role::Scale)], [("", Role::Scale)]);
        let [x, y, z] = [(0, ["MeanX", "SigmaX"]), (1, ["MeanY", "SigmaY"]), (2, ["MeanZ", "SigmaZ"])]
            .map(|(axis, names)| peak(axis, names, 1 + 2 * axis, 1.0));
        let landaus = |first| [peak(0, [""; 2], first, 0.5), peak(1, [""; 2], first + 2, 0.5)].concat();
        let (text, variables, parameters): (_, usize, &[&[_]]) = match name {
            "xygaus" => ("p0*exp(-0.5*((x-p1)/p2)^2-0.5*((y-p3)/p4)^2)", 2, &[&constant, &x, &y]),
            "xyzgaus" => {
                ("p0*exp(-0.5*((x-p1)/p2)^2-0.5*((y-p3)/p4)^2-0.5*((z-p5)/p6)^2)", 3, &[&constant, &x, &y, &z])
            }
            "bigaus" => {
                let tilt = [("Rho", Role::Usually(0.0))];
                return Some(Self::of(
                    "p0*ROOT::Math::bigaussian_pdf(x,y,p2,p4,p5,p1,p3)",
                    2,
                    &[&constant, &x, &y, &tilt],
                ));
            }
            "xyexpo" => {
                ("exp(p0+p1*x+p2*y)", 2, &[&[("", Role::Exponent), ("", Role::Slope(0)), ("", Role::Slope(1))]])
            }
            "xylandau" => ("p0*TMath::Landau(x,p1,p2)*TMath::Landau(y,p3,p4)", 2, &[&plain, &landaus(1)]),
            "xylandaun" => ("TMath::Landau(x,p0,p1,1)*TMath::Landau(y,p2,p3,1)", 2, &[&landaus(0)]),
            _ => {
                let along = name.chars().next().and_then(|first| "xyz".find(first));
                let shape = Self::of_one_variable(&name[usize::from(along.is_some())..])?;
                return Some(Self { coordinates: vec![along.unwrap_or(0)], ..shape });
            }
        };
        Some(Self::of(text, variables, parameters))
    }

    fn of_one_variable(name: &str) -> Option<Self> {
        let (constant, gauss) = ([("Constant", Role::Scale)], peak(0, ["Mean", "Sigma"], 1, 1.0));
        let (landau, tail) =
            (peak(0, ["MPV", "Sigma"], 1, 0.5), [("Alpha", Role::Usually(1.5)), ("N", Role::Usually(3.0))]);
        let (text, parameters): (_, &[&[_]]) = match name {
            "gaus" => ("p0*TMath::Gaus(x,p1,p2)", &[&constant, &gauss]),
            "gausn" => ("p0*TMath::Gaus(x,p1,p2,1)", &[&constant, &gauss]),
            "landau" => ("p0*TMath::Landau(x,p1,p2)", &[&constant, &landau]),
            "landaun" => ("p0*TMath::Landau(x,p1,p2,1)", &[&constant, &landau]),
            "expo" => ("exp(p0+p1*x)", &[&[("Constant", Role::Exponent), ("Slope", Role::Slope(0))]]),
            "breitwigner" => ("p0*TMath::BreitWigner(x,p1,p2)", &[&[("", Role::Scale)], &peak(0, [""; 2], 1, 2.0)]),
            "crystalball" => ("p0*ROOT::Math::crystalball_function(x,p3,p4,p2,p1)", &[&constant, &gauss, &tail]),
            "crystalballn" => ("p0*ROOT::Math::crystalball_pdf(x,p3,p4,p2,p1)", &[&constant, &gauss, &tail]),
            _ => return Self::series(name),
        };
        Some(Self::of(text, 1, parameters))
    }

    fn series(name: &str) -> Option<Self> {
        let (family, degree) = name.split_at(name.find(|next: char| next.is_ascii_digit())?);
        let degree = degree.parse::<usize>().ok().filter(|&degree| degree <= MOST_DEGREE)?;
        let text = ["pol", "cheb"].into_iter().find(|known| *known == family)?;
        Some(Self::of(text, 1, &[&vec![("", Role::Unknown); degree + 1]]))
    }

    pub fn build(&self, graph: &mut Graph, variables: &[Id], parameters: &[Id]) -> Id {
        let variables_named = ["x", "y", "z"].into_iter().zip(variables.iter().copied());
        let names = ["p0", "p1", "p2", "p3", "p4", "p5", "p6"].into_iter().zip(parameters.iter().copied());
        match self.text {
            "pol" => graph.polynomial(variables[0], parameters),
            "cheb" => graph.chebyshev(variables[0], parameters),
            text => graph.template(text, &names.chain(variables_named).collect::<Vec<_>>()),
        }
    }

    fn of(text: &'static str, variables: usize, parameters: &[&[(&'static str, Role)]]) -> Self {
        Self { text, coordinates: (0..variables).collect(), parameters: parameters.concat() }
    }
}

/// Functions of the arguments a, b, c and so on, with the defaults filled in.
pub(super) const WRITTEN_OUT: &[(&str, &str)] = &[
    ("pow", "a^b"),
    ("sq", "a*a"),
    ("TMath::Gaus", "exp(-0.5*((a-b)/c)^2)/(d?sqrt(2*pi)*c:1.)"),
    ("::gaussian_pdf", "TMath::Gaus(a,c,abs(b),1)"),
    ("::gaussian_cdf", "TMath::Freq((a-c)/b)"),
    ("::gaussian_cdf_c", "TMath::Freq((c-a)/b)"),
    ("TMath::BreitWigner", "c/(2*pi*((a-b)^2+c*c/4))"),
    ("::breitwigner_pdf", "TMath::BreitWigner(a,c,b)"),
    ("TMath::CauchyDist", "TMath::BreitWigner(a,b,2*c)"),
    ("::cauchy_pdf", "TMath::BreitWigner(a,c,2*b)"),
    ("::exponential_pdf", "a<c?0.:b*exp(-b*(a-c))"),
    ("::bigaussian_pdf", "exp(-(((a-f)/c)^2-2*e*((a-f)/c)*((b-g)/d)+((b-g)/d)^2)/(2*(1-e*e)))/(2*pi*c*d*sqrt(1-e*e))"),
    (
        "::crystalball_function",
        "d<0?0.:(a-e)/d*sign(b)>-abs(b)?exp(-0.5*((a-e)/d)^2):exp(-0.5*b*b)*(c/(c-b*b-b*((a-e)/d)))^c",
    ),
    (
        "::crystalball_pdf",
        "c>1?ROOT::Math::crystalball_function(a,b,c,d,e)\
         /(d*(c/(abs(b)*(c-1))*exp(-0.5*b*b)+sqrt(pi/2)*(1+erf(abs(b)/sqrt2)))):TMath::QuietNaN()",
    ),
];
