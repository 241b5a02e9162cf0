//! The legend under a picture.

use crate::geometry::point;
use crate::palette::{BLUE, INK};
use crate::scene::{Anchor, LEADING, Scene, text_width, widest, wrapped};

const FONT: f64 = 8.0;
/// The least width that a line may fill, however narrow the picture.
const MIN_WIDTH: f64 = 460.0;
const INDENT: f64 = 10.0;

/// A key that the picture shows, and the lines that it stands for.
pub(super) struct Entry {
    pub key: String,
    pub lines: Vec<String>,
}

/// Adds the entries below what `scene` holds.
pub(super) fn append(scene: &mut Scene, entries: &[Entry]) {
    let area = scene.bounds();
    let keys = entries.iter().map(|entry| text_width(&entry.key, FONT)).fold(0.0, f64::max);
    let room = area.size().x.max(MIN_WIDTH) - keys - 2.0 * INDENT;
    let wrap = |entry: &Entry| entry.lines.iter().map(|line| wrapped(line, FONT, room)).collect();
    let blocks: Vec<Vec<Vec<String>>> = entries.iter().map(wrap).collect();
    let width = blocks.iter().flatten().map(|pieces| widest(pieces, FONT)).fold(0.0, f64::max);
    let left = area.centre().x - (width - keys - INDENT) / 2.0;
    let mut y = area.max.y + 16.0;
    for (entry, block) in entries.iter().zip(blocks) {
        scene.text(point(left - INDENT, y), &entry.key, FONT, Anchor::End, BLUE);
        for (index, piece) in block.iter().flat_map(|pieces| pieces.iter().enumerate()) {
            let x = if index == 0 { left } else { left + INDENT };
            scene.text(point(x, y), piece, FONT, Anchor::Start, INK);
            y += FONT * LEADING;
        }
        y += 2.0;
    }
}
