//! `show`.

use super::linear::dialect;
use super::machine::{Format, is_unclaimed};
use super::{Linear, Machine, Subject};
use crate::numbers::context::Context;
use crate::{Assumptions, Event, Failure, Model, ModelKind, ModelSubject, Outcome, Pellucid, Role};
use pellucid_automata::Kind;
use pellucid_core::Error;
use pellucid_core::files::has_extension;
use serde::Serialize;
use std::fmt;
use std::path::{Path, PathBuf};

/// Only the names of the tracks depend on whether a relation is a function, so that is not worth a long proof.
const MOST_MOVES_OF_FUNCTION: usize = 2000;

/// The options of [`show`](Pellucid::show).
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// let mut options = pellucid::ShowOptions::default();
/// options.out = Some(folder.path().join("x3.svg"));
/// assert_eq!(pellucid::Pellucid::new().show("x3", &options)?.files.len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ShowOptions {
    /// What a Walnut file holds, where it could be a word or a relation.
    pub role: Option<Role>,
    /// What a DOT file holds, where it could be several.
    pub model_kind: Option<ModelKind>,
    /// What a DOT file leaves open.
    pub assumptions: Assumptions,
    /// The file to write.
    pub out: Option<PathBuf>,
}

/// What a file or a target turned out to be.
///
/// ```
/// use pellucid::{Pellucid, Shown};
///
/// let Shown::Machine(x3) = Pellucid::new().show("x3", &Default::default())?.value else { unreachable!() };
/// assert_eq!(x3.states(), 6);
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Shown {
    /// A word, a function or a relation.
    Machine(Machine),
    /// A linear representation.
    Linear(Linear),
    /// A machine over text.
    Model(Model),
}

impl Shown {
    /// What pictures and messages call it.
    pub fn name(&self) -> &str {
        match self {
            Shown::Machine(Machine { title, .. }) | Shown::Linear(Linear { title, .. }) => title,
            Shown::Model(model) => model.name(),
        }
    }

    /// What a file with this extension would hold.
    ///
    /// ```
    /// assert!(pellucid::Pellucid::new().show("x3", &Default::default())?.to_text("svg")?.contains("<svg"));
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn to_text(&self, extension: &str) -> Result<String, Failure> {
        let path = Path::new("machine").with_extension(extension);
        match self {
            Shown::Machine(machine) => Ok(machine.text(&path)?),
            Shown::Linear(linear) => Ok(linear.text(&path)?),
            Shown::Model(model) => model.to_text(extension),
        }
    }
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Shown::Machine(machine) => machine.fmt(f),
            Shown::Linear(linear) => linear.fmt(f),
            Shown::Model(model) => model.fmt(f),
        }
    }
}

impl Pellucid {
    /// Opens any of our files, or the machine of a target, and writes it in another format if that is asked for.
    ///
    /// ```
    /// let table = pellucid::Pellucid::new().show("c-alpha", &Default::default())?.to_string();
    /// assert!(table.contains("msd_pell"));
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn show(
        &self,
        subject: impl Into<Subject>,
        options: &ShowOptions,
    ) -> Result<Outcome<Shown>, Failure> {
        let (subject, out) = (&subject.into(), options.out.as_deref());
        if options.assumptions != Assumptions::default()
            && !subject.file.as_deref().is_some_and(pellucid_model_files::is_model)
        {
            return Err(Failure::bad_input("--start and --complete apply to a model in a .dot file"));
        }
        self.run_on_numbers(|context| {
            if subject.definition.is_some() && !subject.is_stored() {
                return show_defined(context, subject, out);
            }
            if subject.is_stored() {
                subject.allow_none()?;
            }
            if let Some(linear) = context.linear(subject)? {
                if options.role.is_some() || options.model_kind.is_some() {
                    return Err(Error::bad_input("--kind does not apply to a linear representation"));
                }
                out.map(dialect).transpose()?;
                let linear = if out.is_some() { linear } else { linear.explained(context.budget())? };
                return context.job.show_or_write(linear, out, Linear::text).map(Shown::Linear);
            }
            match (
                subject.file.as_deref().filter(|path| pellucid_model_files::is_model(path)),
                options.model_kind,
            ) {
                (Some(path), _) if options.role.is_some() => {
                    Err(Error::bad_input("the --kind of a model is dfa, moore or mealy")
                        .within(path.display()))
                }
                (Some(path), kind) => Model::show(
                    context.job,
                    &ModelSubject::file(path, kind, options.assumptions.clone()),
                    out,
                )
                .map(Shown::Model),
                (None, Some(kind)) => Err(Error::bad_input(format!(
                    "--kind {kind} needs a model: a .dot file, or a model's .json"
                ))),
                (None, None) => show_machine(context, subject, options).map(Shown::Machine),
            }
        })
    }
}

fn show_defined(context: Context<'_>, subject: &Subject, out: Option<&Path>) -> Result<Shown, Error> {
    let text = |shown: &Shown, path: &Path| match shown {
        Shown::Linear(linear) => linear.text(path),
        Shown::Machine(machine) => machine.text(path),
        Shown::Model(_) => Err(Error::bad_input("a definition has no model")),
    };
    context.job.show_or_write(context.defined(subject)?.into_first(), out, text)
}

fn show_machine(context: Context<'_>, subject: &Subject, options: &ShowOptions) -> Result<Machine, Error> {
    let out = options.out.as_deref();
    out.map(Format::of).transpose()?;
    let kind = options.role.map(|role| if role == Role::Word { Kind::Word } else { Kind::Relation });
    let says_its_kind = subject.file.as_deref().is_some_and(|path| has_extension(path, "json"));
    let mut machine = context.machine_with_warnings(subject, kind.filter(|_| !says_its_kind))?;
    if kind.is_some_and(|kind| kind != machine.reading.kind()) {
        let (held, asked) =
            if kind == Some(Kind::Word) { ("relation", "word") } else { ("word", "relation") };
        return Err(Error::bad_input(format!("{} is a {held}, but --kind says {asked}", machine.title)));
    }
    if subject.is_stored() && machine.reading.automaton().edge_count() <= MOST_MOVES_OF_FUNCTION {
        machine.role = machine.role.or_else(|| Role::of(&machine.reading, context.budget()).ok());
    }
    let machine = context.job.show_or_write(machine, out, Machine::text)?;
    context.note_extra_letter(&machine, options.out.as_slice());
    if out.is_none() && is_unclaimed(&machine.record) {
        context.job.tell(Event::Warning(&format!(
            "{subject} says `verified`, but not from which index; the release that wrote it said so also where \
             uniqueness was not established, so learn it again with its script"
        )));
    }
    Ok(machine)
}
