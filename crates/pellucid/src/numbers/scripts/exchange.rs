//! Passing machines into a session and out of it, with no file.

use super::Prover;
use crate::numbers::context::Context;
use crate::{Event, Failure, Linear, Machine, Outcome, Role, Shown};
use pellucid_automata::Kind;
use pellucid_automata::format::record::Record;
use pellucid_core::Error;
use pellucid_linear::Count;
use pellucid_logic::Reading;
use pellucid_pipeline::values::require_function;

impl Prover {
    /// Makes `name` stand for a machine or a linear representation, as a script's `define` does. So it replaces
    /// what an earlier one gave that name, and a predicate with no `?` takes its base.
    ///
    /// ```
    /// let pellucid = pellucid::Pellucid::new();
    /// let mut prover = pellucid.prover(&Default::default())?;
    /// prover.assign("X", &pellucid.show("x5", &Default::default())?.value)?;
    /// assert_eq!(prover.eval("Ei X[i]=X[i+1]")?.truth, Some(false));
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn assign(&mut self, name: &str, value: &Shown) -> Result<Outcome<()>, Failure> {
        if !is_identifier(name) {
            let rule = "it must be a letter, and then letters, digits and `_`";
            return Err(Failure::bad_input(format!("`{name}` is not a name: {rule}")));
        }
        self.in_session(|context, session| {
            match value {
                Shown::Machine(machine) => {
                    context.note_extent(&machine.into(), &machine.record);
                    session.assign(name, as_named(machine, context)?);
                }
                Shown::Linear(linear) => {
                    context.note_extent(&linear.into(), &linear.record);
                    let extent = linear.record.claim.clone().unwrap_or_default();
                    session.assign_count(name, linear.representation.clone().into(), extent);
                }
                Shown::Model(_) => {
                    return Err(Error::bad_input("a model reads no numbers, so no predicate can use it"));
                }
            }
            Ok(())
        })
    }

    /// What `name` stands for, in the session or else in the library. A count, a relation and a word may share a
    /// name. The count is then meant, unless a `role` is given.
    ///
    /// ```
    /// let mut prover = pellucid::Pellucid::new().prover(&Default::default())?;
    /// prover.run(r#"def even "Ek n=2*k";"#)?;
    /// assert_eq!(prover.named("even", None)?.value.unwrap().name(), "even");
    /// assert!(prover.named("odd", None)?.is_none());
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn named(&mut self, name: &str, role: Option<Role>) -> Result<Outcome<Option<Shown>>, Failure> {
        self.in_session(|context, session| {
            if let Some((count, extent)) = session.count_named(name).filter(|_| role.is_none()) {
                let record = Record::new(None, extent.is_partial().then(|| extent.clone()));
                return linear(name, count, record, context).map(|linear| Some(Shown::Linear(linear)));
            }
            let kind = role.map(|role| if role == Role::Word { Kind::Word } else { Kind::Relation });
            let reading = if is_identifier(name) { session.reading_named(name, kind)? } else { None };
            // A sentence has a name too, but it reads nothing.
            let Some(reading) = reading.filter(|reading| !reading.tracks().is_empty()) else {
                return Ok(None);
            };
            if role == Some(Role::Function) {
                require_function(&reading, context.budget())?;
            }
            Ok(Some(Shown::Machine(machine(name, reading, role))))
        })
    }

    /// The relation that `predicate` is, with a track for each free variable in alphabetical order.
    ///
    /// ```
    /// let mut prover = pellucid::Pellucid::new().prover(&Default::default())?;
    /// assert_eq!(prover.relation("Ek n=3*k")?.states(), 3);
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn relation(&mut self, predicate: &str) -> Result<Outcome<Machine>, Failure> {
        self.in_session(|context, session| {
            let (reading, warnings) = session.relation_of(predicate)?;
            warnings.iter().for_each(|warning| context.job.tell(Event::Warning(warning)));
            Ok(machine(predicate, reading, None))
        })
    }

    /// The number of values of the other free variables of `predicate`, as a function of `indices`.
    ///
    /// ```
    /// let mut prover = pellucid::Pellucid::new().prover(&Default::default())?;
    /// assert_eq!(prover.count("j<i & i<n", &["n"])?.at(&[10u8.into()])?.to_string(), "45");
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn count(&mut self, predicate: &str, indices: &[&str]) -> Result<Outcome<Linear>, Failure> {
        if indices.is_empty() {
            return Err(Failure::bad_input("a count needs a variable to be counted by"));
        }
        self.in_session(|context, session| {
            let (count, warnings) = session.count(predicate, indices)?;
            warnings.iter().for_each(|warning| context.job.tell(Event::Warning(warning)));
            linear(predicate, &count, Record::default(), context)
        })
    }
}

pub(super) fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// A function may be written as a term, so it must be proved to be one. So is a relation of no known role, if it can be.
fn as_named(machine: &Machine, context: Context<'_>) -> Result<Reading, Error> {
    let (reading, budget) = (machine.reading.clone(), context.budget());
    let is_function = match machine.role {
        Some(Role::Function) => require_function(&reading, budget).map(|()| true)?,
        Some(_) => false,
        None => Role::of(&reading, budget)? == Role::Function,
    };
    Ok(if is_function { reading.into_function() } else { reading })
}

fn machine(title: &str, reading: Reading, role: Option<Role>) -> Machine {
    let own = match reading.kind() {
        Kind::Word => Role::Word,
        Kind::Relation if reading.is_function() => Role::Function,
        Kind::Relation => Role::Relation,
    };
    Machine { role: role.or(Some(own)), ..Machine::new(title, reading, None) }
}

fn linear(title: &str, count: &Count, record: Record, context: Context<'_>) -> Result<Linear, Error> {
    let budget = context.budget();
    if let Some(point) = count.first_infinite(budget)? {
        let point = crate::numbers::oracle::point(&point);
        return Err(Error::bad_input(format!(
            "the count is infinite, first at index {point}, so it has no matrices"
        )));
    }
    let minimal = count.minimized(budget)?.finite_part().clone();
    Linear::new(title.into(), minimal, record).explained(budget)
}
