//! Points and curves.

#[derive(Clone, Copy, Default, derive_more::Display)]
#[display("{x:.1},{y:.1}")]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub(super) fn moved(self, angle: f64, distance: f64) -> Self {
        Self { x: self.x + distance * angle.cos(), y: self.y + distance * angle.sin() }
    }

    pub fn angle_to(self, other: Self) -> f64 {
        (other.y - self.y).atan2(other.x - self.x)
    }

    pub(super) fn distance(self, other: Self) -> f64 {
        (other.y - self.y).hypot(other.x - self.x)
    }

    pub(super) fn towards(self, other: Self, part: f64) -> Self {
        Self { x: self.x + (other.x - self.x) * part, y: self.y + (other.y - self.y) * part }
    }
}

/// A cubic Bézier curve. It displays as an SVG path.
#[derive(Clone, Copy, derive_more::Display)]
#[display("M{} C{} {} {}", _0[0], _0[1], _0[2], _0[3])]
pub(crate) struct Curve(pub(super) [Point; 4]);

impl Curve {
    /// The parabola that sets out for `corner`, and arrives from there.
    pub(super) fn round(from: Point, corner: Point, to: Point) -> Self {
        Self([from, from.towards(corner, 2.0 / 3.0), to.towards(corner, 2.0 / 3.0), to])
    }

    pub fn at(self, part: f64) -> Point {
        let [a, b, c] = [0, 1, 2].map(|at| self.0[at].towards(self.0[at + 1], part));
        a.towards(b, part).towards(b.towards(c, part), part)
    }

    /// Points that lie close together along it.
    pub(super) fn points(self) -> impl Iterator<Item = Point> {
        (0..=32).map(move |step| self.at(f64::from(step) / 32.0))
    }
}
