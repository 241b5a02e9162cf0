//! `transduce`: the image of a word under a transducer of the home.

use crate::Session;
use crate::operation::{Reference, filled_with_zero, listed};
use crate::split::{Piece, name};
use pellucid_automata::{Automaton, Kind, Machine, Order, TransduceError};
use pellucid_logic::Error;

#[derive(Debug)]
pub(crate) struct Transduce<'a> {
    pub name: Piece<'a>,
    pub transducer: Piece<'a>,
    input: Reference<'a>,
}

impl<'a> Transduce<'a> {
    pub fn parse(keyword: &str, operands: &[Piece<'a>]) -> Result<Option<Self>, Error> {
        let ("transduce", [new, transducer, input]) = (keyword, operands) else { return Ok(None) };
        Ok(Some(Transduce {
            name: name(new)?,
            transducer: name(transducer)?,
            input: Reference::parse(input)?,
        }))
    }
}

impl Session<'_> {
    pub(crate) fn transduce(&mut self, command: &Transduce<'_>) -> Result<Machine, Error> {
        let (name, budget) = (command.transducer, self.budget());
        let transducer = self.names.transducer(name.text).map_err(|error| error.at(name.span))?;
        let reading = self.as_numbers(command.input)?;
        let [Some(base)] = reading.bases() else {
            let tracks = listed(reading.tracks());
            return Err(command
                .input
                .error(format!("reads {tracks}, but `transduce` needs one track, in a base")));
        };
        let letters = match reading.kind() {
            Kind::Word => reading.automaton().try_clone(budget)?,
            Kind::Relation => {
                filled_with_zero(reading.automaton(), budget)?.restricted(&[base.valid()], budget)?
            }
        };
        let mirrored_if_lsd = |automaton: Automaton| match base.order() {
            Order::Msd => Ok(automaton),
            Order::Lsd => automaton.reversed(budget),
        };
        let image = transducer.image(&mirrored_if_lsd(letters)?, budget).map_err(|error| match error {
            TransduceError::Limit(limit) => limit.into(),
            unfit => Error::bad_input(format!("the transducer `{}` does not fit: {unfit}", name.text))
                .at(name.span),
        })?;
        Ok(Machine {
            kind: Kind::Word,
            tracks: reading.tracks().to_vec(),
            automaton: mirrored_if_lsd(image)?,
        })
    }
}
