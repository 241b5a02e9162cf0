//! Charts for reports, as SVG.

mod exponents;
mod hankel;

pub use exponents::exponent_plot;
pub use hankel::heat_map;
