//! The shapes that an arrow can take.

use crate::geometry::{Point, Rect, crosses, on_curve, point};
use crate::scene::ARROWHEAD;

const SEGMENTS: usize = 12;

/// The outline of a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Disc {
    pub centre: Point,
    pub radius: f64,
}

impl Disc {
    fn rim(self, direction: Point) -> Point {
        self.centre + direction * self.radius
    }
}

/// An arrow without its label.
#[derive(Clone, Debug)]
pub(super) struct Stroke {
    /// The shaft, which ends where the head begins.
    pub controls: [Point; 4],
    pub tip: Point,
    /// The shaft and the head as a broken line.
    pub points: [Point; SEGMENTS + 2],
    pub bounds: Rect,
}

impl Stroke {
    fn new(controls: [Point; 4], tip: Point) -> Self {
        let mut points = std::array::from_fn(|at| on_curve(controls, at as f64 / SEGMENTS as f64));
        points[SEGMENTS + 1] = tip;
        Self { controls, tip, points, bounds: Rect::holding(points) }
    }

    /// The mark of the start state.
    pub fn entry(disc: Disc) -> Self {
        let tip = disc.rim(point(-1.0, 0.0));
        Self::new([20.0, 15.0, 10.0, ARROWHEAD].map(|back| tip - point(back, 0.0)), tip)
    }

    /// A parabola whose middle lies about `bend` to the left of the straight way.
    pub fn arc(from: Disc, to: Disc, bend: f64) -> Self {
        let apex = (from.centre + to.centre) * 0.5 + (to.centre - from.centre).unit().left() * (1.6 * bend);
        let (leave, enter) = ((apex - from.centre).unit(), (apex - to.centre).unit());
        let (start, tip) = (from.rim(leave), to.rim(enter));
        let end = tip + enter * ARROWHEAD;
        let pulled = |p: Point| p + (apex - p) * (2.0 / 3.0);
        Self::new([start, pulled(start), pulled(end), end], tip)
    }

    /// A loop that sticks out in the unit `direction`.
    pub fn ring(disc: Disc, direction: Point) -> Self {
        let [leave, enter] = [0.45, -0.45].map(|side| (direction + direction.left() * side).unit());
        let (start, tip) = (disc.rim(leave), disc.rim(enter));
        Self::new([start, start + leave * 24.0, tip + enter * 26.0, tip + enter * ARROWHEAD], tip)
    }

    fn segments(&self) -> impl Iterator<Item = [Point; 2]> + '_ {
        self.points.windows(2).map(|ends| [ends[0], ends[1]])
    }

    /// The middle of the arrowhead.
    pub fn head(&self) -> Point {
        (self.controls[3] + self.tip) * 0.5
    }

    /// Whether the stroke passes within `distance` of `p`.
    pub fn nears(&self, p: Point, distance: f64) -> bool {
        self.bounds.grown(distance).overlaps(Rect::holding([p]))
            && self.segments().any(|[a, b]| p.squared_distance_to(a, b) < distance * distance)
    }

    pub fn enters(&self, area: Rect) -> bool {
        self.bounds.overlaps(area) && self.segments().any(|[a, b]| area.meets(a, b))
    }

    pub fn crossings(&self, other: &Stroke) -> usize {
        let near = self.segments().filter(|&ends| Rect::holding(ends).grown(0.1).overlaps(other.bounds));
        near.map(|ends| other.segments().filter(|&theirs| crosses(ends, theirs)).count()).sum()
    }

    /// About how much of the stroke's length lies within `distance` of `other`.
    pub fn length_beside(&self, other: &Stroke, distance: f64) -> f64 {
        let beside = self.segments().filter(|&[a, b]| other.nears((a + b) * 0.5, distance));
        beside.map(|[a, b]| (b - a).length()).sum()
    }
}
