//! Reading other people's machines, in the bases that a catalog knows.

use crate::catalog::BASES;
use crate::{Catalog, Error, Subject, Target, files};
use pellucid_automata::{ACCEPT, Automaton, Kind, Machine, Order, TrackLabel};
use pellucid_logic::Base;
use pellucid_verifier::{Verified, Word, on_valid_inputs, verify_word, with_one_value_at_zero};
use std::path::Path;
use std::sync::Arc;

impl Catalog {
    /// Reads a machine whose bases this catalog knows.
    pub fn read_machine(&self, path: &Path, kind: Option<Kind>) -> Result<Machine, Error> {
        let radix = |name: &str| self.base(name).map(|base| base.radix()).map_err(|error| error.message);
        files::read_machine(path, kind, &radix, self.workshop().budget()).or_else(|error| {
            // A limit that struck while a base was being made is not the file's fault.
            self.workshop().budget().spend(0)?;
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
        let base = self.workshop().representations(&target.subject.system())?.base(order).clone();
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
        let budget = self.workshop().budget();
        let automaton = match target.subject {
            Subject::Sturmian(_) => with_one_value_at_zero(&machine.automaton, budget)?,
            _ => machine.automaton,
        };
        Ok((order, on_valid_inputs(&automaton, &base, budget)?))
    }

    /// A word with no definition. All that is verified is that it has one letter at each index.
    pub fn word(&self, path: &Path) -> Result<Verified<Word>, Error> {
        let (machine, budget) = (self.read_machine(path, Some(Kind::Word))?, self.workshop().budget());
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
                .restricted(&domains.iter().collect::<Vec<_>>(), self.workshop().budget())?,
            ..machine
        })
    }
}
