//! Lines, shapes, markers and text.

use rootscope_io::Value;
use rootscope_model::{Figure, Primitive, Sector, TextKind};

use super::Builder;
use crate::Result;

impl Builder {
    pub fn primitive(
        &mut self,
        Primitive { figure, style, in_pad_shares }: &Primitive,
        own: Option<Value>,
    ) -> Result<Value> {
        let class = match figure {
            Figure::Line(_) => "TLine",
            Figure::Arrow { .. } => "TArrow",
            // A plain box knows only the values on the axes.
            Figure::Box(..) if *in_pad_shares => "TPaveText",
            Figure::Box(_, bevel) if bevel.mode != 0 => "TWbox",
            Figure::Box(..) => "TBox",
            Figure::Ellipse { .. } | Figure::Crown { .. } if *in_pad_shares => "TPolyLine",
            Figure::Ellipse { .. } => "TEllipse",
            Figure::Crown { .. } => "TCrown",
            Figure::Markers(points) if points.len() == 1 => "TMarker",
            Figure::Markers(_) => "TPolyMarker",
            Figure::Polyline(_) => "TPolyLine",
            Figure::Text(text) if text.kind == TextKind::Plain => "TText",
            Figure::Text(text) if text.kind == TextKind::Tex => "TMathText",
            Figure::Text(_) => "TLatex",
        };
        let own = own.filter(|own| self.is(own, class)).map_or_else(|| self.blank(class), Ok)?;
        self.style(&own, *style);
        self.bits(&own, &[(14, *in_pad_shares)]);
        match figure {
            Figure::Line(ends) => self.corners(&own, *ends),
            Figure::Arrow { ends, size, angle, heads } => {
                self.corners(&own, *ends);
                set!(self, &own, "fArrowSize" => *size, "fAngle" => *angle, "fOption" => &**heads);
            }
            Figure::Box(corners, _) if *in_pad_shares => {
                self.place_pave(&own, *corners, true, "");
                set!(self, &own, "fBorderSize" => 1);
            }
            Figure::Box(corners, bevel) => {
                self.corners(&own, *corners);
                self.bevel(&own, "fBorder", *bevel);
            }
            Figure::Ellipse { sector, tilt, .. } if *in_pad_shares => self.outline(&own, sector, *tilt),
            Figure::Crown { sector, .. } if *in_pad_shares => {
                self.outline(&own, &Sector { radii: [sector.radii[1]; 2], ..*sector }, 0.0)
            }
            Figure::Ellipse { sector, tilt, with_radii } => {
                self.sector(&own, sector);
                self.bits(&own, &[(9, !with_radii)]);
                set!(self, &own, "fTheta" => *tilt);
            }
            Figure::Crown { sector, height_to_width } => {
                self.sector(&own, sector);
                self.update(&own, "fYXRatio", *height_to_width);
            }
            Figure::Markers(points) if points.len() == 1 => {
                set!(self, &own, "fX" => points[0][0], "fY" => points[0][1])
            }
            Figure::Markers(points) | Figure::Polyline(points) => self.path(&own, points.iter().copied()),
            Figure::Text(text) => {
                self.text_style(&own, text.style);
                set!(self, &own, "fTitle" => &*text.text, "fX" => text.at[0], "fY" => text.at[1]);
            }
        }
        Ok(own)
    }

    fn sector(&mut self, own: &Value, Sector { center, radii, angles }: &Sector) {
        set!(self, own, "fX1" => center[0], "fY1" => center[1], "fR1" => radii[0], "fR2" => radii[1], "fPhimin" => angles[0], "fPhimax" => angles[1]);
    }

    fn path(&mut self, own: &Value, points: impl Iterator<Item = [f64; 2]>) {
        let (x, y): (Vec<_>, Vec<_>) = points.map(<(f64, f64)>::from).unzip();
        set!(self, own, "fN" => x.len(), "fLastPoint" => x.len() as i64 - 1, "fX" => x, "fY" => y);
    }

    /// ROOT cannot place an ellipse by shares of the pad, as it can a line of many points.
    fn outline(&mut self, own: &Value, Sector { center, radii, angles }: &Sector, tilt: f64) {
        let (sine, cosine) = tilt.to_radians().sin_cos();
        self.path(
            own,
            (0..=120).map(|step| {
                let angle = (angles[0] + (angles[1] - angles[0]) * f64::from(step) / 120.0).to_radians();
                let [x, y] = [radii[0] * angle.cos(), radii[1] * angle.sin()];
                [center[0] + x * cosine - y * sine, center[1] + x * sine + y * cosine]
            }),
        );
        if self.document.node(own).get("fFillStyle").int() != Some(0) {
            self.notices.push("ROOT fills an ellipse only if it is tied to the axes.".into());
        }
    }
}
