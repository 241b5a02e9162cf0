//! The tree of a search, level by level.

use super::axes::{AREA, Axis, draw_axes};
use crate::geometry::point;
use crate::palette::BLUE;
use crate::scene::{Scene, Shape};
use crate::svg::render;

/// A plot of the number of words of each length as SVG, on a logarithmic axis. `counts` starts at length 1,
/// and a length with no word has no point.
pub fn search_plot(title: &str, counts: &[u64]) -> String {
    let most = counts.iter().copied().fold(1, u64::max);
    let across = Axis::covering(0.0, counts.len() as f64 + 1.0, 1.0);
    let up = Axis::of_powers(0.0, (most as f64).log10());
    let mut scene = Scene::default();
    draw_axes(&mut scene, (&across, "length"), (&up, "words (logarithmic scale)"));
    for (length, &count) in (1u32..).zip(counts).filter(|&(_, &count)| count > 0) {
        let centre =
            point(across.fraction(length.into()) * AREA.x, -up.fraction((count as f64).log10()) * AREA.y);
        scene.shapes.push(Shape::Circle { centre, radius: 1.5, fill: BLUE, outline: BLUE });
    }
    render(&scene.captioned(title, &[]), title)
}
