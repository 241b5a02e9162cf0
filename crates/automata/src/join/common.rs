//! The joins that come up all the time, as methods.

use super::{Join, Operand};
use crate::{Alphabet, Automaton, Budget, Limit, Output, Symbol, Track};

impl Automaton {
    /// The same function on the words whose track `t` is accepted by `domains[t]`, a one-track
    /// automaton, and no output on other words. The result is minimal.
    pub fn restricted(&self, domains: &[&Automaton], budget: &Budget) -> Result<Automaton, Limit> {
        // One track at a time, since the domains' states can multiply where the result's do not.
        let mut result = self.minimized(budget)?;
        for (&domain, track) in domains.iter().zip(self.alphabet.tracks()) {
            if domain.edge_count() < domain.state_count() * domain.alphabet.size()
                || domain.outputs.contains(&None)
            {
                let operands = result.beside(domain, track, true);
                result = Join::try_new(
                    self.alphabet.radices(),
                    &operands,
                    &|outputs: &[Output]| outputs[0],
                    budget,
                )?
                .product(budget)?;
            }
        }
        Ok(result)
    }

    fn beside<'a>(&'a self, domain: &'a Automaton, track: Track, required: bool) -> [Operand<'a>; 2] {
        [
            Operand { automaton: self, tracks: self.alphabet.tracks().collect(), required: true },
            Operand { automaton: domain, tracks: vec![track], required },
        ]
    }

    /// A word with an output, whose track `t` is not accepted by `domains[t]` for some `t`.
    pub fn outside(&self, domains: &[&Automaton], budget: &Budget) -> Result<Option<Vec<Symbol>>, Limit> {
        for (&domain, track) in domains.iter().zip(self.alphabet.tracks()) {
            let operands = self.beside(domain, track, false);
            let rejected = |outputs: &[Output]| outputs[0].filter(|_| outputs[1].is_none());
            if let Some(tracks) =
                Join::try_new(self.alphabet.radices(), &operands, &rejected, budget)?.search(1, budget)?.pop()
            {
                return Ok(Some(self.alphabet.zip(&tracks)));
            }
        }
        Ok(None)
    }

    /// The minimal automaton that gives `combine` of the outputs of `automata`, which all read
    /// `alphabet`.
    pub fn combined(
        alphabet: &Alphabet,
        automata: &[&Automaton],
        combine: impl Fn(&[Output]) -> Output,
        budget: &Budget,
    ) -> Result<Automaton, Limit> {
        let everything = Automaton::try_constant(alphabet.clone(), crate::ACCEPT, budget)?;
        let operand =
            |automaton, required| Operand { automaton, tracks: alphabet.tracks().collect(), required };
        let mut operands: Vec<Operand<'_>> =
            automata.iter().map(|&automaton| operand(automaton, false)).collect();
        operands.push(operand(&everything, true));
        let condition = |outputs: &[Output]| combine(&outputs[..automata.len()]);
        Join::try_new(alphabet.radices(), &operands, &condition, budget)?.product(budget)
    }
}
