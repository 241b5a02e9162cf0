//! Colours. None carries a meaning that the text beside it does not, so a figure survives grey print.

/// Red, green and blue as `0xRRGGBB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Colour(pub u32);

pub(crate) const INK: Colour = Colour(0x111111);
pub(crate) const NOTE: Colour = Colour(0x555555);
pub(crate) const RULE: Colour = Colour(0xbbbbbb);
pub(crate) const SHADE: Colour = Colour(0xf0f0f0);
pub(crate) const PAPER: Colour = Colour(0xffffff);
pub(crate) const BLUE: Colour = Colour(0x0060a8);
pub(crate) const RUST: Colour = Colour(0xc04a00);

/// Colours for lines and text.
pub(crate) const STRONG: [Colour; 5] = [INK, BLUE, RUST, Colour(0x00795a), Colour(0x8e3a80)];

/// A background for the `rank`th letter, light enough to write on. After twelve they repeat.
pub(crate) fn tint(rank: usize) -> Colour {
    const TINTS: [u32; 12] = [
        0xbfdcf5, 0xffd9a0, 0xbfe8c8, 0xf7c6d4, 0xf7f2a0, 0xd7c9f0, 0xa8e6e2, 0xe0c9b0, 0xd9d9d9, 0xffb39c,
        0xd3e58c, 0xa9b9f0,
    ];
    Colour(TINTS[rank % TINTS.len()])
}
