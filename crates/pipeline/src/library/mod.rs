//! Walnut homes and machine files: finding them, reading them, writing them and asking about them.

mod catalog;
mod changes;
mod crosscheck;
mod dumont_thomas;
mod exponents;
mod folder;
mod learned;
mod negative;
mod reading;
mod recheck;
mod suffix;
pub mod values;

pub use catalog::Catalog;
pub use changes::Sighting;
pub use folder::Folder;
pub use learned::regenerate;
pub use reading::Candidate;
pub use recheck::{
    WalnutProof, walnut_base_without_adder, walnut_home, walnut_home_of_adder, walnut_knows,
    walnut_negative_base,
};
pub use suffix::Suffix;
