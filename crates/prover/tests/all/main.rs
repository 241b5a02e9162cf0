//! The language, from scripts.

mod arithmetic;
mod cliffs;
mod commands;
mod effort;
mod integers;
mod operations;
mod random;

use pellucid_pipeline::{Catalog, Settings, Workshop};

fn catalog() -> Catalog {
    Catalog::new(Workshop::new(Settings::default()), None).unwrap()
}
