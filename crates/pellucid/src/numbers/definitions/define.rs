//! `learn --define`.

use super::Definition;
use super::text::Text;
use crate::numbers::context::Context;
use crate::numbers::json;
use crate::numbers::machines::linear::dialect;
use crate::numbers::machines::machine::Format;
use crate::running::painted;
use crate::{
    Failure, LearnOptions, Linear, Machine, Obligation, Order, Outcome, Pellucid, Role, Shown, Status,
    Subject,
};
use num_bigint::BigUint;
use pellucid_automata::format::json::Provenance;
use pellucid_automata::format::record::{Claim, Record};
use pellucid_core::{Error, counted};
use pellucid_logic::Reading;
use pellucid_pipeline::Catalog;
use pellucid_solver::{Form, Part, Solution};
use serde::{Serialize, Serializer};
use std::fmt;
use std::path::Path;

/// The options of [`define`](Pellucid::define).
///
/// ```
/// let mut options = pellucid::DefineOptions::default();
/// options.base = Some("lsd_3".into());
/// assert_eq!(pellucid::Pellucid::new().define("a(n)=n mod 2", &options)?.base, "lsd_3");
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DefineOptions {
    /// The base. By default it is taken from the definition, or else searched for.
    pub base: Option<String>,
    /// The digit order, where the name of the base has none.
    pub order: Option<Order>,
    /// The learner, and the file for the first name.
    pub learner: LearnOptions,
}

/// The result of [`define`](Pellucid::define): a proved machine for each name. The word of a morphism is `W`.
///
/// ```
/// let stern = "s(0)=0; s(1)=1; s(2n)=s(n); s(2n+1)=s(n)+s(n+1)";
/// let defined = pellucid::Pellucid::new().define(stern, &Default::default())?;
/// assert_eq!(Vec::from_iter(defined.names()), ["s"]);
/// assert!(defined.machine("s").is_none());
/// assert_eq!(defined.linear("s").unwrap().rank(), 2);
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Defined {
    /// The base of every index.
    pub base: String,
    /// The steps of the proof.
    pub obligations: Vec<Obligation>,
    /// There is at least one.
    pub(super) entries: Vec<Entry>,
}

/// One name of a definition.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Entry {
    pub name: String,
    pub kind: &'static str,
    #[serde(flatten)]
    pub size: Size,
    #[serde(serialize_with = "json::numeric")]
    pub first: Vec<BigUint>,
    #[serde(skip)]
    pub shown: Shown,
    #[serde(skip)]
    pub provenance: Provenance,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Size {
    States(usize),
    Rank(usize),
}

impl Pellucid {
    /// Learns the machines of a morphism or of equations, and proves that they are its only solution.
    ///
    /// ```
    /// let defined = pellucid::Pellucid::new().define("G(0)=0; G(n)=n-G(G(n-1))", &Default::default())?;
    /// let g = defined.machine("G").unwrap();
    /// assert_eq!((g.states(), defined.base.as_str()), (5, "msd_fib"));
    /// assert_eq!(g.at(&[1_000_000u32.into()])?, Some(618_034.into()));
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn define(
        &self,
        definition: impl Into<Definition>,
        options: &DefineOptions,
    ) -> Result<Outcome<Defined>, Failure> {
        let subject =
            Subject { base: options.base.clone(), order: options.order, ..definition.into().into() };
        let out = options.learner.out.as_deref();
        // A wrong extension should not cost the whole run.
        out.filter(|path| dialect(path).is_err()).map(Format::of).transpose()?;
        self.run(|job| options.learner.run(job, |context| Ok(learn(context, &subject, out)?)))
    }
}

fn learn(context: Context<'_>, subject: &Subject, out: Option<&Path>) -> Result<Defined, Error> {
    let defined = context.job.found(context.defined(subject)?);
    let written = if out.is_some() { &defined.entries[..1] } else { &defined.entries };
    for Entry { name, shown, .. } in written {
        let stem = format!("definition_{name}");
        match shown {
            Shown::Linear(linear) => {
                let paths = context.job.destinations(out, &stem, &["json"]).into_iter();
                let files = paths.map(|path| linear.text(&path).map(|text| (path, text)));
                context.job.write(&files.collect::<Result<_, _>>()?)?;
            }
            Shown::Machine(machine) => {
                let paths = context.job.destinations(out, &stem, &["json", "txt"]);
                context.job.write(&machine.files(paths.clone())?)?;
                context.note_extra_letter(machine, &paths);
            }
            Shown::Model(_) => {}
        }
    }
    Ok(defined)
}

impl Context<'_> {
    /// The proved machines of the definition of `subject`.
    pub fn defined(self, subject: &Subject) -> Result<Defined, Error> {
        Text::of(self, subject)?.defined()
    }
}

impl Text<'_> {
    pub fn defined(&self) -> Result<Defined, Error> {
        Defined::new(&self.solve(None)?, self.source.text(), self.context.catalog)
    }
}

impl Defined {
    pub(super) fn new(solution: &Solution, text: &str, catalog: &Catalog) -> Result<Self, Error> {
        let (base, first) = (solution.base.name(), &solution.parts[0].name);
        let entries = solution.parts.iter().map(|part| Entry::new(part, base, text, catalog));
        Ok(Defined {
            base: base.into(),
            obligations: solution.obligations.iter().map(|each| Obligation::new(first, each)).collect(),
            entries: entries.collect::<Result<_, _>>()?,
        })
    }

    /// The names, in the order of the text.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| entry.name.as_str())
    }

    /// The automaton of `name`, if it has one.
    pub fn machine(&self, name: &str) -> Option<&Machine> {
        if let Shown::Machine(machine) = self.named(name)? { Some(machine) } else { None }
    }

    /// The linear representation of `name`, if it has one in place of an automaton.
    pub fn linear(&self, name: &str) -> Option<&Linear> {
        if let Shown::Linear(linear) = self.named(name)? { Some(linear) } else { None }
    }

    /// What `name` stands for, be it an automaton or a linear representation.
    pub fn named(&self, name: &str) -> Option<&Shown> {
        self.entries.iter().find(|entry| entry.name == name).map(|entry| &entry.shown)
    }

    /// What the first name stands for.
    pub(crate) fn into_first(mut self) -> Shown {
        self.entries.swap_remove(0).shown
    }
}

impl Entry {
    fn new(part: &Part, base: &str, text: &str, catalog: &Catalog) -> Result<Self, Error> {
        // The second word is that of the `learn` which makes such a machine from terms. A file is known by it.
        let (kind, learned_as, role) = match part.form {
            Form::Word(_) => ("word", "sequence", Some(Role::Word)),
            Form::Function(_) => ("function", "function", Some(Role::Function)),
            Form::Relation(_) => ("relation", "relation", Some(Role::Relation)),
            Form::Regular(_) => ("regular", "regular", None),
        };
        let provenance =
            Provenance { target: format!("{learned_as} --base {base}"), ..part.provenance.clone() };
        let mut claim = Claim::default();
        (claim.proved, claim.statement) = (true, Some(text.trim().into()));
        (claim.from_index, claim.starts_at) =
            (part.first.iter().max().cloned().unwrap_or_default(), part.first.clone());
        let (record, title) = (Record::new(Some(provenance.clone()), Some(claim)), part.name.clone());
        let budget = catalog.workshop().budget();
        let (size, shown) = match &part.form {
            Form::Regular(matrices) => {
                let linear = Linear::new(title, (**matrices).clone(), record).explained(budget)?;
                (Size::Rank(linear.rank()), Shown::Linear(linear))
            }
            Form::Word(machine) | Form::Function(machine) | Form::Relation(machine) => {
                let reading = Reading::new(machine, &|name| catalog.base(name), budget)?;
                let machine = Machine { title, reading, role, record };
                (Size::States(machine.states()), Shown::Machine(machine))
            }
        };
        Ok(Entry { name: part.name.clone(), kind, size, first: part.first.clone(), shown, provenance })
    }

    /// What is said of it after its name, where `proved` is that word.
    pub fn summary(&self, base: &str, proved: &str) -> String {
        let kind = if let Size::Rank(_) = self.size { "regular sequence" } else { self.kind };
        let extent = match &self.first[..] {
            first if first.iter().all(|index| *index == BigUint::ZERO) => String::new(),
            [first] => format!(" from index {first}"),
            first => {
                format!(" from indices {}", Vec::from_iter(first.iter().map(BigUint::to_string)).join(", "))
            }
        };
        format!("a {kind}, {} in {base}, {proved}{extent}", self.size)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Size::States(states) => f.write_str(&counted(states, "state", "states")),
            Size::Rank(rank) => write!(f, "rank {rank}"),
        }
    }
}

impl fmt::Display for Defined {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let proved = painted(f, Status::Proved, true);
        for entry in &self.entries {
            writeln!(f, "{}: {}", entry.name, entry.summary(&self.base, &proved))?;
        }
        self.obligations.iter().try_for_each(|obligation| writeln!(f, "  {}", obligation.meaning))
    }
}

impl Serialize for Defined {
    fn serialize<S: Serializer>(&self, sink: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Keys<'a> {
            status: Status,
            base: &'a str,
            #[serde(flatten)]
            size: Size,
            #[serde(flatten)]
            provenance: &'a Provenance,
            names: &'a [Entry],
            obligations: &'a [Obligation],
        }
        let (Defined { base, obligations, entries }, first) = (self, &self.entries[0]);
        Keys {
            status: Status::Proved,
            base,
            size: first.size,
            provenance: &first.provenance,
            names: entries,
            obligations,
        }
        .serialize(sink)
    }
}
