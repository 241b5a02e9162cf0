//! The machines that a script is given by name.

use super::exchange::is_identifier;
use crate::numbers::context::Context;
use crate::{Role, Subject};
use pellucid_automata::Kind;
use pellucid_core::files::has_extension;
use pellucid_core::{Cause, Error};
use pellucid_logic::Reading;
use pellucid_pipeline::values::require_function;
use pellucid_pipeline::{Folder, Proved, WalnutProof};

/// A machine with the name that a script calls it by: `NAME[n]` for a word, and otherwise `$NAME(x,y)`.
///
/// ```
/// use pellucid::{Given, Pellucid, ProverOptions, Role};
///
/// let mut options = ProverOptions::default();
/// options.given.push(Given::new("X", Role::Word, "x5"));
/// let script = r#"eval square "?msd_pell Ei X[i]=X[i+1]";"#;
/// assert_eq!(Pellucid::new().prove(script, &options)?.to_string(), "square: FALSE\n");
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug)]
pub struct Given {
    name: String,
    role: Role,
    subject: Subject,
}

impl Given {
    /// A function is refused unless it is proved to have at most one value at each index. Any machine may be given
    /// as a word, and is then what its file says. A predicate with no `?` takes the base of a `&Machine`.
    pub fn new(name: &str, role: Role, subject: impl Into<Subject>) -> Self {
        Given { name: name.into(), role, subject: subject.into() }
    }

    /// Whether it gives `name` to a machine of an earlier job, and not to a target or a file.
    pub(super) fn assigns(&self, name: &str) -> bool {
        self.name == name && self.subject.is_in_memory()
    }

    fn flag(&self) -> &'static str {
        match self.role {
            Role::Word => "--word",
            Role::Function => "--function",
            _ => "--relation",
        }
    }

    fn place(&self, error: Error) -> Error {
        error.within(format!("{} {}={}", self.flag(), self.name, self.subject))
    }

    fn clash(&self, earlier: &Given) -> Error {
        let (first, second, name) = (earlier.flag(), self.flag(), &self.name);
        Error::bad_input(match first == second {
            true => format!("{first} gives the name {name} twice"),
            false => format!("{first} and {second} both give the name {name}"),
        })
    }

    /// Walnut's text need not say whether outputs 0 and 1 are letters or verdicts.
    fn is_walnut_text(&self) -> bool {
        self.subject.file.as_deref().is_some_and(|path| !has_extension(path, "json"))
    }

    fn reading(&self, context: Context<'_>) -> Result<Reading, Error> {
        if !is_identifier(&self.name) {
            let source = if self.role == Role::Word { "TARGET" } else { "FILE" };
            return Err(Error::bad_input(format!("expected NAME={source}")));
        }
        // Its warnings are left for the commands that use it.
        let kind = (self.role == Role::Word && self.is_walnut_text()).then_some(Kind::Word);
        let machine = context.machine(&self.subject, kind)?;
        context.note_extent(&self.subject, &machine.record);
        let mut reading = machine.reading;
        if self.role != Role::Word && reading.kind() == Kind::Word {
            if !self.could_be_either(&reading) {
                let advice =
                    format!("this file holds a word; give it with --word, and write {}[n]", self.name);
                return Err(Error::bad_input(advice));
            }
            reading = context.machine(&self.subject, Some(Kind::Relation))?.reading;
        }
        if self.role == Role::Function {
            require_function(&reading, context.budget())?;
            reading = reading.into_function();
        }
        Ok(reading)
    }

    /// The proof of its machine, if that is the `reading` called `name`, and is learned from a target.
    pub(super) fn walnut_proof(
        &self,
        name: &str,
        reading: &Reading,
        context: Context<'_>,
    ) -> Result<Option<WalnutProof>, Error> {
        let is_meant = self.name == name && (self.role == Role::Word) == (reading.kind() == Kind::Word);
        if !is_meant || self.subject.is_stored() {
            return Ok(None);
        }
        let proved = match context.morphic_base(&self.subject)? {
            Some(base) => Proved::Adder(context.morphic_adder(&self.subject, &base)?),
            None => context.proved(&self.subject, &context.target(&self.subject)?)?,
        };
        Ok(Some(WalnutProof::of(&proved)))
    }

    fn could_be_either(&self, word: &Reading) -> bool {
        let is_two_valued = || word.automaton().letters().iter().all(|letter| matches!(letter, 0 | 1));
        word.kind() == Kind::Word && self.is_walnut_text() && is_two_valued()
    }

    /// A file that could be either serves as both, unless that would hide a relation of the library.
    fn also_as_relation(&self, context: Context<'_>, word: &Reading) -> Result<Option<Reading>, Error> {
        if !self.could_be_either(word) || context.catalog.find(Folder::Relations.name(), &self.name).is_some()
        {
            return Ok(None);
        }
        match context.machine(&self.subject, Some(Kind::Relation)) {
            Err(error) if error.cause == Cause::BadInput => Ok(None),
            other => other.map(|machine| Some(machine.reading)),
        }
    }
}

impl Context<'_> {
    /// Each machine with its name. Words and relations are named apart, so a name may come once for each.
    pub fn given(self, all: &[Given]) -> Result<Vec<(String, Reading)>, Error> {
        let (mut read, mut named) = (Vec::<(&Given, Kind)>::new(), Vec::new());
        for given in all {
            let reading = given.reading(self).map_err(|error| given.place(error))?;
            let is_rival = |(other, kind): &&(&Given, Kind)| {
                other.name == given.name && (other.role == given.role || *kind == reading.kind())
            };
            if let Some((earlier, _)) = read.iter().find(is_rival) {
                return Err(given.clash(earlier));
            }
            read.push((given, reading.kind()));
            if all.iter().filter(|other| other.name == given.name).count() == 1 {
                let relation = given.also_as_relation(self, &reading).map_err(|error| given.place(error))?;
                named.extend(relation.map(|relation| (given.name.clone(), relation)));
            }
            named.push((given.name.clone(), reading));
        }
        Ok(named)
    }
}
