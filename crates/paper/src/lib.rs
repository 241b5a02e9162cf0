//! A. R. Baranwal and J. Shallit, *Critical exponent of infinite balanced words via the Pell number
//! system* (arXiv:1902.00503), from nothing: each claim beside what is computed.

mod desk;
mod machines;
mod repetitions;
mod report;

pub use report::html;

use pellucid_automata::Machine;
use pellucid_logic::Error;
use pellucid_pipeline::{Catalog, Outcome, Settings, Workshop};
use std::sync::Arc;

/// One statement, and what became of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// What the paper, or for the extended claims the literature, says.
    pub statement: String,
    /// What was computed.
    pub computed: String,
    /// Whether the two agree.
    pub holds: bool,
}

/// Everything that a reproduction found.
#[derive(Clone, Debug, Default)]
pub struct Reproduction {
    /// The claims, in the paper's order.
    pub claims: Vec<Claim>,
    /// Each learned machine under its name.
    machines: Vec<(String, Outcome)>,
    /// Relations that the report draws, with their captions.
    relations: Vec<(&'static str, Arc<Machine>)>,
}

impl Reproduction {
    fn claim(&mut self, statement: impl Into<String>, computed: impl Into<String>, holds: bool) {
        self.claims.push(Claim { statement: statement.into(), computed: computed.into(), holds });
    }

    fn append(&mut self, later: Reproduction) {
        self.claims.extend(later.claims);
        self.machines.extend(later.machines);
        self.relations.extend(later.relations);
    }
}

/// A catalog that reads no file, so that everything is learned anew.
fn fresh_catalog(settings: &Settings) -> Result<Catalog, Error> {
    Catalog::new(Workshop::new(Settings { store: None, ..settings.clone() }), None)
}

/// Learns, proves and decides all that the paper claims. With `extended`, also the critical exponents
/// of x4 and of x6 to x10.
pub fn reproduce(settings: &Settings, extended: bool) -> Result<Reproduction, Error> {
    let catalog = &fresh_catalog(settings)?;
    let mut all = machines::learn(catalog)?;
    let (x5, rest) = rayon::join(
        || repetitions::x5(catalog),
        || Ok::<_, Error>([repetitions::exponent_of_x5(catalog)?, repetitions::x3(catalog)?]),
    );
    all.append(x5?);
    rest?.into_iter().for_each(|part| all.append(part));
    if extended {
        all.append(repetitions::larger_alphabets(catalog)?);
    }
    Ok(all)
}
