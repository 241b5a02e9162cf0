//! Bases and automata by name: from a Walnut home if there is one, and otherwise our own.

use crate::workshop::Memo;
use crate::{Error, Subject, Target, Workshop, files};
use pellucid_automata::format::walnut::full_base_name;
use pellucid_automata::{ACCEPT, Automaton, Kind, Machine, Order, TrackLabel};
use pellucid_logic::{Base, Cause, nearest};
use pellucid_numeration::System;
use pellucid_verifier::{
    Adder, Failure, Representations, Verified, Word, on_valid_inputs, verify_adder, verify_representations,
    verify_word, with_one_value_at_zero,
};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const BASES: &str = "Custom Bases";

/// A workshop, and a Walnut home that is only ever read.
pub struct Catalog {
    workshop: Workshop,
    home: Option<PathBuf>,
    bases: Memo<String, Arc<Base>>,
    adders: Memo<String, Arc<Verified<Adder>>>,
}

impl Catalog {
    /// A catalog over `home`, which must be a folder.
    pub fn new(workshop: Workshop, home: Option<PathBuf>) -> Result<Self, Error> {
        match home {
            Some(home) if !home.is_dir() => {
                Err(Error::bad_input(format!("the library {} is not a folder", home.display())))
            }
            _ => Ok(Catalog { workshop, home, bases: Memo::default(), adders: Memo::default() }),
        }
    }

    /// The workshop.
    pub fn workshop(&self) -> &Workshop {
        &self.workshop
    }

    /// The Walnut home.
    pub fn home(&self) -> Option<&Path> {
        self.home.as_deref()
    }

    /// The file `name.txt` in a folder of the home, if it exists.
    pub fn find(&self, folder: &str, name: &str) -> Option<PathBuf> {
        Some(self.home.as_ref()?.join(folder).join(format!("{name}.txt"))).filter(|path| path.is_file())
    }

    /// The names of the `.txt` files in a folder of the home.
    pub fn names(&self, folder: &str) -> Vec<String> {
        let entries =
            self.home.iter().flat_map(|home| std::fs::read_dir(home.join(folder))).flatten().flatten();
        entries
            .filter_map(|entry| Some(entry.file_name().to_str()?.strip_suffix(".txt")?.to_owned()))
            .collect()
    }

    /// Reads a machine whose bases this catalog knows.
    pub fn read_machine(&self, path: &Path, kind: Option<Kind>) -> Result<Machine, Error> {
        let radix = |name: &str| self.base(name).map(|base| base.radix()).map_err(|error| error.message);
        files::read_machine(path, kind, &radix, self.workshop.budget()).or_else(|error| {
            // A limit that struck while a base was being made is not the file's fault.
            self.workshop.budget().spend(0)?;
            Err(error)
        })
    }

    /// Anyone's file for `target`, cut down to what is judged: its digit order, and its outputs on valid
    /// words.
    pub fn candidate(&self, target: &Target, path: &Path) -> Result<(Order, Automaton), Error> {
        let machine = self.read_machine(path, Some(target.subject.kind()))?;
        let wrong = |cause: String| Error::bad_input(format!("{}: {cause}", path.display()));
        // An adder for `Custom Bases` shows its order in the name of its file only.
        let by_name = path.file_name().and_then(|name| Some(Order::split_name(name.to_str()?)?.0));
        let order = target.order.or(machine.order()).or(by_name).unwrap_or(Order::Msd);
        let tracks = if let Subject::Adder(_) = target.subject { 3 } else { 1 };
        if machine.tracks.len() != tracks {
            return Err(wrong(format!(
                "{target} has {tracks} track(s), but this automaton has {}",
                machine.tracks.len()
            )));
        }
        let base = self.workshop.representations(&target.subject.system())?.base(order).clone();
        for track in &machine.tracks {
            let suits = match track {
                TrackLabel::Base { name, .. } => self.base(name)?.is_same(&base),
                TrackLabel::Set(_) => *track == TrackLabel::digits_below(base.radix()),
            };
            if !suits {
                return Err(wrong(format!(
                    "the automaton reads {track}, but {target} reads {}",
                    base.name()
                )));
            }
        }
        let budget = self.workshop.budget();
        let automaton = match target.subject {
            Subject::Sturmian(_) => with_one_value_at_zero(&machine.automaton, budget)?,
            _ => machine.automaton,
        };
        Ok((order, on_valid_inputs(&automaton, &base, budget)?))
    }

    /// A word with no definition. All that is verified is that it has one letter at each index.
    pub fn word(&self, path: &Path) -> Result<Verified<Word>, Error> {
        let (machine, budget) = (self.read_machine(path, Some(Kind::Word))?, self.workshop.budget());
        let [TrackLabel::Base { name, .. }] = &machine.tracks[..] else {
            return Err(Error::bad_input(format!(
                "{}: expected a word with one track, in a named base",
                path.display()
            )));
        };
        let base = self.base(name)?;
        let automaton = on_valid_inputs(&with_one_value_at_zero(&machine.automaton, budget)?, &base, budget)?;
        verify_word(&automaton, &base, budget).map_err(|failure| {
            Error::from(failure).within(format!("{} is not an infinite word", path.display()))
        })
    }

    /// The minimal machine of a file on valid words. Without `kind`, a file that could be either is a
    /// word if it lies among Walnut's words, or has one track and an output on every valid word.
    pub fn machine(&self, path: &Path, kind: Option<Kind>) -> Result<Machine, Error> {
        let kind = kind.or(match path.parent().and_then(|folder| folder.file_name()?.to_str()) {
            Some("Word Automata Library") => Some(Kind::Word),
            Some("Automata Library" | BASES) => Some(Kind::Relation),
            _ => None,
        });
        let says_kind = files::has_extension(path, "json");
        let machine =
            self.restricted(self.read_machine(path, kind.filter(|_| !says_kind))?, &|name| self.base(name))?;
        if kind.is_none()
            && !says_kind
            && machine.kind == Kind::Word
            && machine.automaton.letters().iter().all(|letter| matches!(letter, 0 | 1))
        {
            let everywhere = Machine {
                automaton: Automaton::constant(machine.automaton.alphabet().clone(), ACCEPT),
                ..machine.clone()
            };
            let valid = self.restricted(everywhere, &|name| self.base(name))?.automaton;
            if machine.automaton.map_letters(|_| ACCEPT).first_difference(&valid).is_some() {
                return self.machine(path, Some(Kind::Relation));
            }
        }
        Ok(machine)
    }

    /// The minimal machine that is `machine` on the valid words of the bases that `base` resolves, and
    /// has no output on other words.
    pub fn restricted(
        &self,
        machine: Machine,
        base: &dyn Fn(&str) -> Result<Arc<Base>, Error>,
    ) -> Result<Machine, Error> {
        let domain = |track: &TrackLabel| match track {
            TrackLabel::Base { name, .. } => base(name).map(|base| (**base.valid()).clone()),
            TrackLabel::Set(_) => {
                Ok(Automaton::constant(TrackLabel::alphabet(std::slice::from_ref(track))?, ACCEPT))
            }
        };
        let domains = machine.tracks.iter().map(domain).collect::<Result<Vec<_>, _>>()?;
        Ok(Machine {
            automaton: machine
                .automaton
                .restricted(&domains.iter().collect::<Vec<_>>(), self.workshop.budget())?,
            ..machine
        })
    }

    /// A file of a custom base and its automaton. Like Walnut, this mirrors the file of the other
    /// digit order if the base has none of its own.
    fn custom(&self, name: &str, suffix: &str) -> Result<Option<(PathBuf, Automaton)>, Error> {
        let Some((order, rest)) = Order::split_name(name) else {
            return Ok(None);
        };
        let file = |order: Order| Some((order, self.find(BASES, &format!("{order}_{rest}{suffix}"))?));
        let Some((own, path)) = file(order).or_else(|| file(order.flipped())) else {
            return Ok(None);
        };
        let budget = self.workshop.budget();
        let positional = |name: &str| {
            name[4..].parse().map_err(|_| format!("a base is defined over a set of digits, not over {name}"))
        };
        let machine = files::read_machine(&path, Some(Kind::Relation), &positional, budget)?;
        if let Some(track) = machine.tracks.iter().find(|track| {
            matches!(track, TrackLabel::Set(_)) && **track != TrackLabel::digits_below(track.radix())
        }) {
            return Err(Error::bad_input(format!(
                "{}: the digits {track} do not count up from 0, so {name} is not supported",
                path.display()
            )));
        }
        Ok(Some((path, if own == order { machine.automaton } else { machine.automaton.reversed(budget)? })))
    }

    /// Whether the base's adder is a file of the home.
    pub fn is_custom(&self, name: &str) -> bool {
        Order::split_name(name).is_some_and(|(_, rest)| {
            ["msd", "lsd"].iter().any(|order| self.find(BASES, &format!("{order}_{rest}_addition")).is_some())
        })
    }

    /// The base with a full name such as `msd_fib`.
    pub fn base(&self, name: &str) -> Result<Arc<Base>, Error> {
        self.bases.get(name.into(), || {
            let (order, rest) =
                Order::split_name(name).ok_or_else(|| Error::bad_input(format!("unknown base `{name}`")))?;
            if rest.starts_with("neg_") {
                return Err(Error::bad_input(format!(
                    "{name} is a negative base, which is not supported: its numbers are not in radix order"
                )));
            }
            let budget = self.workshop.budget();
            let (path, valid) = match self.custom(name, "")? {
                Some(found) => found,
                None => match self.custom(name, "_addition")? {
                    // With no file of representations, Walnut takes every word to be one.
                    Some((path, adder)) => {
                        let radix = adder.alphabet().radices().first().copied().unwrap_or(1);
                        (path, Base::positional(radix, order)?.valid_msd().clone())
                    }
                    None => {
                        return Ok(self
                            .workshop
                            .representations(&self.built_in(name, rest)?)?
                            .base(order)
                            .clone());
                    }
                },
            };
            let base =
                Arc::new(Base::new(name, &valid, budget).map_err(|error| error.within(path.display()))?);
            self.check_order(&base)?;
            Ok(base)
        })
    }

    fn built_in(&self, name: &str, rest: &str) -> Result<System, Error> {
        rest.parse().map_err(|error: pellucid_numeration::Invalid| {
            if rest.starts_with(|c: char| c.is_ascii_digit())
                || rest.starts_with("ost_")
                || rest.starts_with("rec_")
            {
                return Error::bad_input(format!("{name}: {error}"));
            }
            let known =
                System::short_names().map(|short| format!("{}{short}", &name[..4])).chain(self.names(BASES));
            Error::bad_input(format!("unknown base `{name}`{}", nearest(name, known)))
        })
    }

    /// A base that brings its own order is supported only if that is the radix order.
    fn check_order(&self, base: &Arc<Base>) -> Result<(), Error> {
        let Some((path, less)) = self.custom(base.name(), "_less_than")? else {
            return Ok(());
        };
        let budget = self.workshop.budget();
        let names = pellucid_logic::Definitions::order_only(base.clone());
        let radix_order = pellucid_logic::Engine::new()
            .evaluate(&format!("?{} x<y", base.name()), &names, budget)?
            .machine
            .automaton;
        if on_valid_inputs(&less, base, budget).map_err(|error| error.within(path.display()))? == radix_order
        {
            return Ok(());
        }
        Err(Error::bad_input(format!(
            "{}: {} is not in radix order, so its adder cannot be verified and it is not supported",
            path.display(),
            base.name()
        )))
    }

    /// The verified adder of `base`: the home's file if there is one, and otherwise our own.
    pub fn adder(&self, base: &Base) -> Result<Arc<Verified<Adder>>, Error> {
        self.adders.get(base.name().into(), || {
            let Some((path, candidate)) = self.custom(base.name(), "_addition")? else {
                return self.workshop.adder(&self.representations(base)?.system, base.order());
            };
            let (base, budget) = (self.base(base.name())?, self.workshop.budget());
            let verify = || verify_adder(&on_valid_inputs(&candidate, &base, budget)?, &base, budget);
            verify().map(Arc::new).map_err(|failure: Failure| {
                let error = Error::from(failure);
                let verdict = if error.cause == Cause::Refuted {
                    " is not addition, or its base is not in radix order"
                } else {
                    ""
                };
                error.within(format!("{}{verdict}", path.display()))
            })
        })
    }

    /// The system whose greedy representations `base` has. The weights are guessed from the numbers of
    /// valid words, and then proved.
    pub fn representations(&self, base: &Base) -> Result<Arc<Verified<Representations>>, Error> {
        let not_greedy = || {
            Error::bad_input(format!(
                "{} is not the greedy system of any weights that we can recognize",
                base.name()
            ))
        };
        if let Some(system) = Order::split_name(base.name()).and_then(|(_, rest)| rest.parse().ok())
            && let Some(own) =
                self.workshop.representations(&system).ok().filter(|own| own.base(base.order()).is_same(base))
        {
            return Ok(own);
        }
        let system = System::recognize(&base.word_counts((4 * base.valid().state_count() + 24).min(200)))
            .ok_or_else(not_greedy)?;
        verify_representations(base.valid_msd(), &system, self.workshop.budget()).map(Arc::new).map_err(
            |failure| match failure {
                Failure::Stopped(error) if error.cause != Cause::BadInput => error,
                _ => not_greedy(),
            },
        )
    }

    /// Reads `--base`: a Walnut name, `ost:SLOPE` or `rec:…`, with the order if the name has one.
    pub fn system(&self, text: &str) -> Result<(System, Option<Order>), Error> {
        let (order, rest) = Order::split_name(text).map_or((None, text), |(order, rest)| (Some(order), rest));
        if rest.contains(':') {
            return Ok((
                rest.parse()
                    .map_err(|error: pellucid_numeration::Invalid| Error::bad_input(error.to_string()))?,
                order,
            ));
        }
        let name = full_base_name(text);
        let order = Order::split_name(&name)
            .map(|(order, _)| order)
            .filter(|order| text.starts_with(&order.to_string()));
        if name.contains("_neg_") || self.custom(&name, "")?.is_some() {
            return Ok((self.representations(&*self.base(&name)?)?.system.clone(), order));
        }
        Ok((self.built_in(&name, &name[4..])?, order))
    }
}
