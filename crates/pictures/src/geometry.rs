//! Plane geometry, in printer's points with y growing downwards.
//!
//! Only arithmetic and square roots are used. IEEE 754 fixes their results, so a layout is the same
//! on every platform.

use std::ops::{Add, Mul, Sub};

/// A position or a displacement.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

pub(crate) const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Add for Point {
    type Output = Point;
    fn add(self, other: Point) -> Point {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;
    fn sub(self, other: Point) -> Point {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;
    fn mul(self, factor: f64) -> Point {
        point(self.x * factor, self.y * factor)
    }
}

impl Point {
    pub fn dot(self, other: Point) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The same direction with length 1. Zero stays zero.
    pub fn unit(self) -> Point {
        self * (1.0 / self.length().max(1e-9))
    }

    /// Turned by a right angle, anticlockwise on the page.
    pub fn left(self) -> Point {
        point(self.y, -self.x)
    }

    /// The square of the distance to the segment from `a` to `b`.
    pub fn squared_distance_to(self, a: Point, b: Point) -> f64 {
        let (along, offset) = (b - a, self - a);
        let gap = offset - along * (offset.dot(along) / along.dot(along).max(1e-9)).clamp(0.0, 1.0);
        gap.dot(gap)
    }
}

/// The point at `t`, from 0 to 1, on a cubic Bézier curve.
pub(crate) fn on_curve([a, b, c, d]: [Point; 4], t: f64) -> Point {
    let s = 1.0 - t;
    a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
}

/// Whether two segments cross at a point inside both.
pub(crate) fn crosses([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let (first, second) = ((b - a).left(), (d - c).left());
    (first.dot(c - a) * first.dot(d - a) < 0.0) & (second.dot(a - c) * second.dot(b - c) < 0.0)
}

/// A rectangle with level sides.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    pub fn new(corner: Point, size: Point) -> Self {
        Self { min: corner, max: corner + size }
    }

    pub fn around(centre: Point, size: Point) -> Self {
        Self::new(centre - size * 0.5, size)
    }

    /// The least rectangle that holds the points; the origin if there are none.
    pub fn holding(points: impl IntoIterator<Item = Point>) -> Self {
        let mut points = points.into_iter();
        let first = points.next().unwrap_or(point(0.0, 0.0));
        points.fold(Self { min: first, max: first }, |Self { min, max }, p| Self {
            min: point(min.x.min(p.x), min.y.min(p.y)),
            max: point(max.x.max(p.x), max.y.max(p.y)),
        })
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn centre(self) -> Point {
        (self.min + self.max) * 0.5
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min - point(margin, margin), max: self.max + point(margin, margin) }
    }

    pub fn overlaps(self, other: Rect) -> bool {
        self.min.x < other.max.x
            && other.min.x < self.max.x
            && self.min.y < other.max.y
            && other.min.y < self.max.y
    }

    pub fn distance_to(self, p: Point) -> f64 {
        (p - point(p.x.max(self.min.x).min(self.max.x), p.y.max(self.min.y).min(self.max.y))).length()
    }

    /// How far the rectangle reaches from its centre in the unit `direction`.
    pub fn reach(self, direction: Point) -> f64 {
        self.size().dot(point(direction.x.abs(), direction.y.abs())) / 2.0
    }

    /// Whether the segment from `a` to `b` enters the rectangle, by the separating axis theorem.
    pub fn meets(self, a: Point, b: Point) -> bool {
        let normal = (b - a).left();
        self.overlaps(Rect::holding([a, b])) && (self.centre() - a).dot(normal).abs() <= self.reach(normal)
    }
}
