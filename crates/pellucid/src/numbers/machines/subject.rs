//! What a job is about.

use super::{Linear, Machine};
use crate::Definition;
use crate::numbers::context::Context;
use pellucid_automata::Order;
use pellucid_core::Error;
use pellucid_logic::Base;
use pellucid_pipeline::{self as pipeline, Target};
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A target, which is a machine that can be learned from its definition; or the user's own [`Definition`]; or a
/// file; or a machine in memory. With one of the first two and one of the others, that one is judged against the definition.
///
/// A `&str` converts to a target, a `&Path` to a file, and a `&Machine` or a `&Linear` to itself.
///
/// ```
/// use pellucid::{Pellucid, Subject};
///
/// let mut adder = Subject::from("adder");
/// adder.base = Some("msd_fib".into());
/// assert_eq!(Pellucid::new().verify(adder, None)?.states, 16);
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Subject {
    /// `adder`, `c-alpha`, `x3` to `x10`, `sturmian` or `balanced`.
    pub target: Option<String>,
    /// A morphism or equations, in place of a target. A job takes the first name that they define.
    pub definition: Option<Definition>,
    /// A `.json` or `.txt` file.
    pub file: Option<PathBuf>,
    /// A machine that an earlier job gave.
    pub machine: Option<Machine>,
    /// A linear representation that an earlier job gave.
    pub linear: Option<Linear>,
    /// The base of an adder or a definition, or of a file's tracks that name only their digits.
    pub base: Option<String>,
    /// The digit order, where the name of the base has none.
    pub order: Option<Order>,
    /// The slope of a Sturmian or balanced word, as in `[0;1,3,1,(2)]`.
    pub slope: Option<String>,
    /// The constant-gap word that replaces the zeros of a balanced word.
    pub zeros: Option<String>,
    /// The one that replaces its ones.
    pub ones: Option<String>,
}

impl From<&str> for Subject {
    fn from(target: &str) -> Self {
        Subject { target: Some(target.into()), ..Self::default() }
    }
}

impl From<&Path> for Subject {
    fn from(file: &Path) -> Self {
        Subject { file: Some(file.into()), ..Self::default() }
    }
}

impl From<&Machine> for Subject {
    fn from(machine: &Machine) -> Self {
        Subject { machine: Some(machine.clone()), ..Self::default() }
    }
}

impl From<&Linear> for Subject {
    fn from(linear: &Linear) -> Self {
        Subject { linear: Some(linear.clone()), ..Self::default() }
    }
}

impl fmt::Display for Subject {
    /// The file, the machine's name, or the target as the command line writes it.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, &self.machine, &self.linear) {
            (Some(file), ..) => file.display().fmt(f),
            (_, Some(Machine { title, .. }), _) | (.., Some(Linear { title, .. })) => f.write_str(title),
            _ => {
                f.write_str(self.target.as_deref().unwrap_or_default())?;
                self.options().try_for_each(|(option, value)| write!(f, " {option} {value}"))
            }
        }
    }
}

impl Subject {
    /// Whether `name` is that of a target which needs no option.
    pub fn is_target(name: &str) -> bool {
        Target::named(name).is_ok()
    }

    /// Whether it brings a machine of its own.
    pub(crate) fn is_stored(&self) -> bool {
        self.file.is_some() || self.is_in_memory()
    }

    pub(crate) fn is_in_memory(&self) -> bool {
        self.machine.is_some() || self.linear.is_some()
    }

    fn options(&self) -> impl Iterator<Item = (&'static str, &String)> {
        let all = [
            ("--base", &self.base),
            ("--slope", &self.slope),
            ("--zeros", &self.zeros),
            ("--ones", &self.ones),
        ];
        all.into_iter().filter_map(|(option, value)| Some((option, value.as_ref()?)))
    }

    /// Fails on any option that is given but is not among `allowed`.
    pub(crate) fn allow_only(&self, allowed: &[&str]) -> Result<(), Error> {
        let name = self.target.as_deref().unwrap_or(if self.definition.is_some() {
            "a definition"
        } else {
            "a file"
        });
        let stray = self.options().find(|(option, _)| !allowed.contains(option));
        stray
            .map_or(Ok(()), |(option, _)| Err(Error::bad_input(format!("{option} does not apply to {name}"))))
    }

    /// Fails on any option, for a file that names its own bases.
    pub(crate) fn allow_none(&self) -> Result<(), Error> {
        self.allow_only(&[])?;
        let own_order = "--order does not apply to a file, which names its own bases";
        self.order.map_or(Ok(()), |_| Err(Error::bad_input(own_order)))
    }
}

impl Context<'_> {
    pub fn target(self, subject: &Subject) -> Result<Target, Error> {
        if subject.definition.is_some() {
            return Err(Error::bad_input("a definition cannot stand here; `define` gives its machines"));
        }
        let name = subject.target.as_deref().ok_or_else(|| {
            Error::bad_input(
                "name a target: adder, c-alpha, x3 … x10, sturmian or balanced; or give --define",
            )
        })?;
        let needed = |value: &Option<String>, option: &str| {
            value.clone().ok_or_else(|| Error::bad_input(format!("{name} needs {option}")))
        };
        let mut order = subject.order;
        let (definition, allowed): (_, &[&str]) = match (name, &subject.base) {
            ("adder", Some(base)) => {
                let (system, named) = self.catalog.system(base)?;
                if let Some((named, chosen)) = named.zip(order).filter(|(named, chosen)| named != chosen) {
                    let clash =
                        format!("the base is read {named} first, but the order asked for is {chosen}");
                    return Err(Error::bad_input(clash));
                }
                order = named.or(order);
                (pipeline::Subject::Adder(system), &["--base"])
            }
            ("sturmian", _) => {
                (pipeline::Subject::sturmian(&needed(&subject.slope, "--slope")?)?, &["--slope"])
            }
            ("balanced", _) => {
                let slope = needed(&subject.slope, "--slope")?;
                let (zeros, ones) = (needed(&subject.zeros, "--zeros")?, needed(&subject.ones, "--ones")?);
                (pipeline::Subject::balanced(&slope, &zeros, &ones)?, &["--slope", "--zeros", "--ones"])
            }
            _ => (Target::named(name)?.subject, &[]),
        };
        subject.allow_only(allowed)?;
        Ok(Target { subject: definition, order })
    }

    /// The base of the target, if that is an adder in a negative base.
    pub fn negative_base(self, subject: &Subject) -> Result<Option<Arc<Base>>, Error> {
        let is_adder = subject.target.as_deref() == Some("adder");
        let Some(name) = subject.base.as_deref().filter(|name| is_adder && name.contains("neg_")) else {
            return Ok(None);
        };
        subject.allow_only(&["--base"])?;
        let base = self.notation(name, subject.order)?.base().clone();
        Ok(base.is_negative().then_some(base))
    }
}
