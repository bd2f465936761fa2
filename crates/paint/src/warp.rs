//! Maps from a plot's own coordinates to those of its frame: polar ones, and projections of the sphere.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

use rootscope_model::Xy;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum Warp {
    #[default]
    None,
    /// x and y change places.
    Sideways,
    /// The range of x that makes a full turn, and that of y from the centre to the rim, which is an ellipse that
    /// touches the ends of two more ranges.
    Polar {
        angles: [f64; 2],
        radii: [f64; 2],
        ellipse: [[f64; 2]; 2],
    },
    /// These take longitude and latitude in degrees.
    Aitoff,
    Mercator,
    Sinusoidal,
    Parabolic,
    Mollweide,
}

impl Warp {
    #[inline]
    pub fn apply(self, [x, y]: Xy) -> Xy {
        let latitude = y.to_radians();
        match self {
            Self::None => [x, y],
            Self::Sideways => [y, x],
            Self::Polar { angles, radii, ellipse } => {
                let (sin, cos) = (TAU * (x - angles[0]) / (angles[1] - angles[0])).sin_cos();
                let radius = (y - radii[0]) / (radii[1] - radii[0]);
                [(0, cos), (1, sin)].map(|(axis, part)| {
                    ellipse[axis][0] + (ellipse[axis][1] - ellipse[axis][0]) * (1.0 + radius * part) / 2.0
                })
            }
            Self::Aitoff => {
                let half = x.to_radians() / 2.0;
                let scale = 90.0 / (1.0 + latitude.cos() * half.cos()).sqrt();
                [2.0 * scale * latitude.cos() * half.sin(), scale * latitude.sin()]
            }
            Self::Mercator => [x, (FRAC_PI_4 + latitude.clamp(-1.569, 1.569) / 2.0).tan().ln()],
            Self::Sinusoidal => [x * latitude.cos(), y],
            Self::Parabolic => [x * (2.0 * (2.0 * latitude / 3.0).cos() - 1.0), 180.0 * (latitude / 3.0).sin()],
            Self::Mollweide => {
                let closer =
                    |angle: f64, _| angle - (angle + angle.sin() - PI * latitude.sin()) / (1.0 + angle.cos()).max(1e-9);
                let angle = ((0..12).fold(latitude, closer) / 2.0).clamp(-FRAC_PI_2, FRAC_PI_2);
                [x * angle.cos(), 90.0 * angle.sin()]
            }
        }
    }

    /// Whether straight lines stay straight.
    pub fn is_straight(self) -> bool {
        matches!(self, Self::None | Self::Sideways)
    }

    /// The outline of a rectangle, with this many points along each side.
    pub fn outline(self, x: [f64; 2], y: [f64; 2], steps: u32) -> impl Iterator<Item = Xy> {
        let corners = [[x[0], y[0]], [x[1], y[0]], [x[1], y[1]], [x[0], y[1]], [x[0], y[0]]];
        (0..4 * steps).map(move |step| {
            let (side, share) = ((step / steps) as usize, f64::from(step % steps) / f64::from(steps));
            self.apply([0, 1].map(|axis| corners[side][axis] + share * (corners[side + 1][axis] - corners[side][axis])))
        })
    }
}
