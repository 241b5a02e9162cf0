//! A machine as one text that needs no library, for sending it to another process.
//!
//! A file names its bases, and leaves it to a Walnut home to say what they are. A snapshot is the machine's `.json`
//! file, with the representations of each base beside it.

use super::{Linear, Machine, Shown};
use crate::numbers::context::Context;
use crate::{Failure, Model, Outcome, Pellucid, Role};
use pellucid_automata::format::json;
use pellucid_automata::{self as automata, Kind, TrackLabel};
use pellucid_core::Error;
use pellucid_core::json::compact;
use pellucid_logic::{Base, Reading};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
struct Snapshot {
    name: String,
    content: Content,
    /// The text of its `.json` file, which has a version of its own.
    file: String,
    /// The automaton of each base's representations. A negative base is known by its name alone.
    bases: BTreeMap<String, String>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Content {
    /// A machine whose role is not known.
    Machine,
    Word,
    Function,
    Relation,
    Linear,
    Model,
}

fn representations<'a>(bases: impl IntoIterator<Item = &'a Arc<Base>>) -> BTreeMap<String, String> {
    let written = |base: &Arc<Base>| {
        let (tracks, automaton) = (vec![TrackLabel::digits_below(base.radix())], (**base.valid()).clone());
        (
            base.name().into(),
            json::write(&automata::Machine { kind: Kind::Relation, tracks, automaton }, None),
        )
    };
    bases.into_iter().filter(|base| !base.is_negative()).map(written).collect()
}

impl Shown {
    /// The text from which [`restore`](Pellucid::restore) makes it again, in this release or a later one.
    pub fn snapshot(&self) -> Result<String, Failure> {
        let (content, bases) = match self {
            Shown::Machine(machine) => {
                let content = match machine.role {
                    Some(Role::Word) => Content::Word,
                    Some(Role::Function) => Content::Function,
                    Some(Role::Relation) => Content::Relation,
                    _ => Content::Machine,
                };
                (content, representations(machine.reading.bases().iter().flatten()))
            }
            Shown::Linear(linear) => (Content::Linear, representations(linear.representation.bases())),
            Shown::Model(_) => (Content::Model, BTreeMap::new()),
        };
        Ok(compact(&Snapshot { name: self.name().into(), content, file: self.to_text("json")?, bases }))
    }
}

impl Pellucid {
    /// Reads a [`snapshot`](Shown::snapshot). As of a file, nothing that it says is taken for proved.
    ///
    /// ```
    /// let pellucid = pellucid::Pellucid::new();
    /// let x5 = pellucid.show("x5", &Default::default())?.value;
    /// assert_eq!(pellucid.restore(&x5.snapshot()?)?.to_string(), x5.to_string());
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn restore(&self, snapshot: &str) -> Result<Outcome<Shown>, Failure> {
        let snapshot: Snapshot = serde_json::from_str(snapshot).map_err(damaged)?;
        self.run_on_numbers(|context| snapshot.restore(context))
    }
}

fn damaged(cause: impl ToString) -> Error {
    Error::bad_input(cause.to_string()).within("the stored machine is damaged, or from a later release")
}

impl Snapshot {
    fn restore(&self, context: Context<'_>) -> Result<Shown, Error> {
        let mut own = BTreeMap::new();
        for (name, text) in &self.bases {
            let (valid, _) =
                json::read(text, &|track| Err(format!("{track} is not a set of digits"))).map_err(damaged)?;
            own.insert(name.as_str(), Arc::new(Base::new(name, &valid.automaton, context.budget())?));
        }
        let base =
            |name: &str| own.get(name).map_or_else(|| context.catalog.base(name), |base| Ok(base.clone()));
        let (title, file) = (self.name.clone(), &self.file);
        let role = match self.content {
            Content::Model => {
                return Model::from_json(&title, file).map(Shown::Model).map_err(damaged);
            }
            Content::Linear => {
                return Linear::read(title, file, &base)?.explained(context.budget()).map(Shown::Linear);
            }
            Content::Machine => None,
            Content::Word => Some(Role::Word),
            Content::Function => Some(Role::Function),
            Content::Relation => Some(Role::Relation),
        };
        let radix = |name: &str| base(name).map(|base| base.radix()).map_err(|error| error.message);
        let saved = json::read_saved(file, &radix).map_err(damaged)?;
        let reading = Reading::new(&saved.machine, &base, context.budget())?;
        Ok(Shown::Machine(Machine { title, reading, role, record: saved.record }))
    }
}
