//! Charts for reports, as SVG.

mod axes;
mod exponents;
mod hankel;
mod search;

pub use exponents::exponent_plot;
pub use hankel::heat_map;
pub use search::search_plot;
