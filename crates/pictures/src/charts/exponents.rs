//! The best exponent against the period.

use crate::geometry::{Point, point};
use crate::palette::{BLUE, INK, RUST, SHADE};
use crate::scene::{Anchor, Scene, Shape, text_width};
use crate::svg::render;
use crate::wording::shortened;

const AREA: Point = point(420.0, 220.0);
const FONT: f64 = 9.0;
/// Beyond this, ticks a step apart could not be told from one another in an `f64`.
const MAX_EXPONENT: f64 = 1e9;

/// A range that begins and ends on a tick. Tick `n` has the value `n * step`.
struct Axis {
    first: i64,
    last: i64,
    step: f64,
}

impl Axis {
    /// At most about ten ticks at round values, no closer than `least_step`, around `low..=high`.
    fn covering(low: f64, high: f64, least_step: f64) -> Self {
        let rough = ((high - low) / 8.0).max(least_step);
        let power = 10f64.powf(rough.log10().floor());
        let step = power * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= rough).unwrap_or(10.0);
        let first = (low / step).floor() as i64;
        Self { first, last: ((high / step).ceil() as i64).max(first + 1), step }
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        (self.first..=self.last).map(|n| n as f64 * self.step)
    }

    /// Where `value` lies, from 0 to 1.
    fn fraction(&self, value: f64) -> f64 {
        (value / self.step - self.first as f64) / (self.last - self.first) as f64
    }
}

fn extremes(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    values.map(|value| (value, value)).reduce(|(low, high), (value, _)| (low.min(value), high.max(value)))
}

/// A scatter plot of `(period, exponent)` as SVG, with the period on a logarithmic axis and a dashed
/// line at `limit`.
///
/// A point is left out if its period is not positive and finite, or its exponent is not a number
/// within ±10⁹. The line is left out for such a limit.
pub fn exponent_plot(title: &str, points: &[(f64, f64)], limit: f64, limit_label: &str) -> String {
    let fits = |exponent: &f64| exponent.abs() <= MAX_EXPONENT;
    let points: Vec<Point> =
        points.iter().map(|&(period, exponent)| point(period.log10(), exponent)).collect();
    let points: Vec<Point> = points.into_iter().filter(|p| p.x.is_finite() && fits(&p.y)).collect();
    let limit = Some(limit).filter(fits);
    let (left, right) = extremes(points.iter().map(|p| p.x)).unwrap_or((0.0, 1.0));
    let (low, high) = extremes(points.iter().map(|p| p.y).chain(limit)).unwrap_or((1.0, 2.0));
    let margin = ((high - low) * 0.03).max(0.001);
    let (across, up) = (Axis::covering(left.min(0.0), right, 1.0), Axis::covering(low, high + margin, 0.001));
    let place = |p: Point| point(across.fraction(p.x) * AREA.x, -up.fraction(p.y) * AREA.y);

    let mut scene = Scene::default();
    draw_axes(&mut scene, &across, &up);
    if let Some(limit) = limit {
        let y = -up.fraction(limit) * AREA.y;
        scene.shapes.push(Shape::Line {
            ends: [point(0.0, y), point(AREA.x, y)],
            colour: RUST,
            dashed: true,
        });
        // The label sits with a sample of the line above the plot, where no point can hide it.
        let label = shortened(limit_label, 70);
        let start = point(AREA.x - text_width(&label, FONT), -AREA.y - 10.0);
        let ends = [start - point(30.0, 0.0), start - point(5.0, 0.0)];
        scene.shapes.push(Shape::Line { ends, colour: RUST, dashed: true });
        scene.text(start, &label, FONT, Anchor::Start, RUST);
    }
    let dot = |&p: &Point| Shape::Circle { centre: place(p), radius: 1.5, fill: BLUE, outline: BLUE };
    scene.shapes.extend(points.iter().map(dot));
    render(&scene.captioned(title, &[]), title)
}

fn draw_axes(scene: &mut Scene, across: &Axis, up: &Axis) {
    for power in across.ticks() {
        let foot = point(across.fraction(power) * AREA.x, 0.0);
        let label = if (0.0..=6.0).contains(&power) {
            format!("{:.0}", 10f64.powf(power))
        } else {
            format!("1e{power}")
        };
        scene.line(foot, foot - point(0.0, AREA.y), SHADE);
        scene.line(foot, foot + point(0.0, 4.0), INK);
        scene.text(foot + point(0.0, 12.0), &label, FONT, Anchor::Middle, INK);
    }
    let decimals = (-up.step.log10() - 1e-9).ceil().max(0.0) as usize;
    for value in up.ticks() {
        let side = point(0.0, -up.fraction(value) * AREA.y);
        scene.line(side, side + point(AREA.x, 0.0), SHADE);
        scene.line(side, side - point(4.0, 0.0), INK);
        scene.text(side - point(7.0, 0.0), &format!("{value:.decimals$}"), FONT, Anchor::End, INK);
    }
    scene.line(point(0.0, 0.0), point(AREA.x, 0.0), INK);
    scene.line(point(0.0, 0.0), point(0.0, -AREA.y), INK);
    let name = "best exponent";
    let start = point(scene.bounds().min.x - 10.0, (text_width(name, FONT) - AREA.y) / 2.0);
    scene.text(start, name, FONT, Anchor::Rising, INK);
    scene.text(point(AREA.x / 2.0, 28.0), "period (logarithmic scale)", FONT, Anchor::Middle, INK);
}
