//! The frame of a plot.

use crate::geometry::{Point, point};
use crate::palette::{INK, SHADE};
use crate::scene::{Anchor, Scene, text_width};

pub(super) const AREA: Point = point(420.0, 220.0);
pub(super) const FONT: f64 = 9.0;

/// A range that begins and ends on a tick. Tick `n` has the value `n * step`.
pub(super) struct Axis {
    first: i64,
    last: i64,
    step: f64,
    /// Whether a value stands for that power of ten.
    logarithmic: bool,
}

impl Axis {
    /// At most about ten ticks at round values, no closer than `least_step`, around `low..=high`.
    pub fn covering(low: f64, high: f64, least_step: f64) -> Self {
        let rough = ((high - low) / 8.0).max(least_step);
        let power = 10f64.powf(rough.log10().floor());
        let step = power * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= rough).unwrap_or(10.0);
        let first = (low / step).floor() as i64;
        Self { first, last: ((high / step).ceil() as i64).max(first + 1), step, logarithmic: false }
    }

    /// The same for values that are logarithms, with ticks at powers of ten.
    pub fn of_powers(low: f64, high: f64) -> Self {
        Self { logarithmic: true, ..Self::covering(low, high, 1.0) }
    }

    fn label(&self, value: f64) -> String {
        if !self.logarithmic {
            let decimals = (-self.step.log10() - 1e-9).ceil().max(0.0) as usize;
            format!("{value:.decimals$}")
        } else if (0.0..=6.0).contains(&value) {
            format!("{:.0}", 10f64.powf(value))
        } else {
            format!("1e{value}")
        }
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        (self.first..=self.last).map(|n| n as f64 * self.step)
    }

    /// Where `value` lies, from 0 to 1.
    pub fn fraction(&self, value: f64) -> f64 {
        (value / self.step - self.first as f64) / (self.last - self.first) as f64
    }
}

/// Draws the grid, and each axis with its name.
pub(super) fn draw_axes(scene: &mut Scene, (across, below): (&Axis, &str), (up, beside): (&Axis, &str)) {
    for value in across.ticks() {
        let foot = point(across.fraction(value) * AREA.x, 0.0);
        scene.line(foot, foot - point(0.0, AREA.y), SHADE);
        scene.line(foot, foot + point(0.0, 4.0), INK);
        scene.text(foot + point(0.0, 12.0), &across.label(value), FONT, Anchor::Middle, INK);
    }
    for value in up.ticks() {
        let side = point(0.0, -up.fraction(value) * AREA.y);
        scene.line(side, side + point(AREA.x, 0.0), SHADE);
        scene.line(side, side - point(4.0, 0.0), INK);
        scene.text(side - point(7.0, 0.0), &up.label(value), FONT, Anchor::End, INK);
    }
    scene.line(point(0.0, 0.0), point(AREA.x, 0.0), INK);
    scene.line(point(0.0, 0.0), point(0.0, -AREA.y), INK);
    let start = point(scene.bounds().min.x - 10.0, (text_width(beside, FONT) - AREA.y) / 2.0);
    scene.text(start, beside, FONT, Anchor::Rising, INK);
    scene.text(point(AREA.x / 2.0, 28.0), below, FONT, Anchor::Middle, INK);
}
