//! What a script's `define` does.

use super::define::{Defined, Entry};
use super::text::Parsed;
use super::walnut_home::walnut_proof;
use crate::{Role, Shown};
use pellucid_core::Error;
use pellucid_definition::Definition;
use pellucid_pipeline::Catalog;
use pellucid_prover::{Definer, Solved};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// For a session that runs each command once.
pub(crate) fn definer() -> Definer {
    Arc::new(solve)
}

/// For a check, which is replayed many times in one library.
pub(crate) fn remembering_definer() -> Definer {
    let known = Mutex::new(HashMap::<_, Solved>::new());
    Arc::new(move |catalog, name, text, base| {
        let known = || known.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (name.to_owned(), text.to_owned(), base.map(str::to_owned));
        let earlier = known().get(&key).cloned();
        earlier.map_or_else(|| solve(catalog, name, text, base), Ok).inspect(|solved| {
            known().insert(key, solved.clone());
        })
    })
}

fn solve(catalog: &Catalog, name: &str, text: &str, base: Option<&str>) -> Result<Solved, Error> {
    let parsed = Parsed::new(catalog, text, base, None)?;
    let solution = parsed.solve(catalog, None)?;
    let Defined { base, mut entries, .. } = Defined::new(&solution, text, catalog)?;
    if entries.iter().all(|entry| entry.name != name) {
        entries.insert(0, Entry { name: name.into(), ..entries[0].clone() });
    }
    entries.sort_by_key(|entry| entry.name != name);
    if matches!(parsed.definition, Definition::Morphic(_)) {
        entries.truncate(1);
    }

    let mut solved = Solved::default();
    solved.summary = entries[0].summary(&base, "proved");
    solved.summary.extend(
        entries[1..].iter().map(|entry| format!("\n{}: {}", entry.name, entry.summary(&base, "proved"))),
    );
    solved.summary.extend(solution.notes.iter().map(|note| format!("\n  {note}")));
    for Entry { name, shown, .. } in entries {
        match shown {
            Shown::Machine(machine) if machine.role == Some(Role::Function) => {
                solved.machines.push((name, machine.reading.into_function()))
            }
            Shown::Machine(machine) => solved.machines.push((name, machine.reading)),
            Shown::Linear(linear) => {
                solved.extents.extend(linear.record.claim.map(|claim| (name.clone(), claim)));
                solved.counts.push((name, linear.representation.into()));
            }
            Shown::Model(_) => {}
        }
    }
    solved.proof = walnut_proof(text, &solution).ok();
    (solved.base, solved.warnings) = (base, parsed.warnings());
    Ok(solved)
}
