//! How many tuples a relation has, for each value of some of its tracks.

use crate::{Matrix, Rational, Representation, Weighted};
use num_bigint::BigUint;
use num_traits::One;
use pellucid_automata::{Alphabet, Automaton, Budget, Kind, Limit, Machine, Order, State, Symbol, Track};
use pellucid_logic::{Base, Definitions, Engine, Error};
use std::fmt;
use std::sync::Arc;

/// If the other values may be longer than the index by this many digits, the count may well be infinite.
const USUAL_OVERHANG: usize = 64;

/// A count at one index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Amount {
    /// So many.
    Finite(Rational),
    /// Infinitely many.
    Infinite,
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Amount::Finite(value) => value.fmt(f),
            Amount::Infinite => f.write_str("∞"),
        }
    }
}

/// A sequence that has a linear representation, but for being infinite on an automatic set.
#[derive(Clone, Debug)]
pub struct Count {
    /// It is zero where the count is infinite.
    finite: Representation,
    /// The indices at which it is, most significant digit first, if there are any.
    infinite: Option<Automaton>,
    stage: Stage,
}

/// How much of the minimizing has been done to a representation.
#[derive(Clone, Copy, Debug)]
enum Stage {
    AsGiven,
    /// It allows padding, and is zero on words that are no representation.
    OnAllWords,
    /// It has the least rank among those.
    Least,
}

impl From<Representation> for Count {
    fn from(finite: Representation) -> Self {
        Count { finite, infinite: None, stage: Stage::AsGiven }
    }
}

impl Weighted {
    /// The function that counts the accepted words of `automaton` with given digits on the tracks `indices`.
    /// Its matrices are the incidence matrices of the automaton, and it counts no word longer than those digits.
    pub fn of_paths(automaton: &Automaton, indices: &[Track], budget: &Budget) -> Result<Self, Limit> {
        let (all, size) = (automaton.alphabet(), automaton.state_count());
        let own = Alphabet::new(indices.iter().map(|track| all.radices()[track.0]).collect())?;
        budget.charge(automaton.edge_count() * 64 + own.size() * size * 48)?;
        let mut targets = vec![vec![Vec::new(); size]; own.size()];
        for from in automaton.states() {
            budget.spend(8 * automaton.edges(from).len())?;
            for edge in automaton.edges(from) {
                let symbol = own.symbol(indices.iter().map(|&track| all.digit(edge.symbol, track)));
                targets[symbol.index()][from.index()].push(edge.target.index());
            }
        }
        let accepting = automaton.states().filter(|&state| automaton.output(state).is_some());
        Ok(Weighted {
            initial: Matrix::from_entries(1, size, [(0, State::START.index(), Rational::one())]),
            moves: targets.into_iter().map(Matrix::of_incidence).collect(),
            terminal: Matrix::from_entries(
                size,
                1,
                accepting.map(|state| (state.index(), 0, Rational::one())),
            ),
        })
    }

    /// The function that pads each word with zeros until that changes nothing, unless it takes over `most`.
    pub(crate) fn fully_padded(
        &self,
        order: Order,
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, Limit> {
        if order == Order::Lsd {
            return Ok(self
                .reversed()
                .fully_padded(Order::Msd, most, budget)?
                .map(|padded| padded.reversed()));
        }
        let mut initial = self.initial.clone();
        for _ in 0..=most {
            let next = initial.times(&self.moves[Symbol::ZERO.index()], budget)?;
            if next == initial {
                return Ok(Some(Weighted { initial, ..self.clone() }));
            }
            initial = next;
        }
        Ok(None)
    }
}

impl Count {
    /// The number of values of the other tracks, as a function of the tracks `indices`.
    ///
    /// `relation` reads one number in each of `bases`, which have one digit order. It must be blind to padding and
    /// reject words that are no representation, as every result of the decision procedure does.
    pub fn new(
        relation: &Automaton,
        bases: &[Arc<Base>],
        indices: &[Track],
        budget: &Budget,
    ) -> Result<Self, Error> {
        let radices = Vec::from_iter(bases.iter().map(|base| base.radix()));
        let order = bases
            .first()
            .map(|base| base.order())
            .filter(|&order| bases.iter().all(|base| base.order() == order));
        let is_fresh = |(at, track): (usize, &Track)| track.0 < bases.len() && !indices[..at].contains(track);
        let Some(order) = order
            .filter(|_| radices == relation.alphabet().radices() && indices.iter().enumerate().all(is_fresh))
        else {
            return Err(Error::bad_input(
                "a count needs numbers in one digit order, and distinct indices among them",
            ));
        };
        let own = Vec::from_iter(indices.iter().map(|track| bases[track.0].clone()));
        let counted = |relation: &Automaton, most: usize| -> Result<Option<Representation>, Error> {
            let padded = Weighted::of_paths(relation, indices, budget)?.fully_padded(order, most, budget)?;
            padded.map(|padded| Representation::new(own.clone(), padded)).transpose()
        };
        if let Some(finite) = counted(relation, USUAL_OVERHANG)? {
            return Ok(Count { finite, infinite: None, stage: Stage::OnAllWords });
        }
        let (endless, rest) = split_off_infinite(relation, bases, indices, budget)?;
        let finite = counted(&rest, rest.state_count() + 1)?;
        let finite =
            finite.ok_or_else(|| Error::undecided("a count that should be finite does not settle"))?;
        let endless = if order == Order::Msd { endless } else { endless.reversed(budget)? };
        Ok(Count { finite, infinite: (!endless.is_empty()).then_some(endless), stage: Stage::OnAllWords })
    }

    /// The count where it is finite, and zero elsewhere.
    pub fn finite_part(&self) -> &Representation {
        &self.finite
    }

    /// The least indices at which it is infinite.
    pub fn first_infinite(&self, budget: &Budget) -> Result<Option<Vec<BigUint>>, Error> {
        let Some(infinite) = &self.infinite else { return Ok(None) };
        Ok(infinite
            .first_words(Some(Order::Msd), 1, budget)?
            .first()
            .and_then(|word| self.finite.indices(word)))
    }

    /// The count at `indices`.
    pub fn at(&self, indices: &[BigUint], budget: &Budget) -> Result<Amount, Error> {
        let word = self.finite.word(indices)?;
        match self.infinite.as_ref().and_then(|infinite| infinite.run(word)) {
            Some(_) => Ok(Amount::Infinite),
            None => self.finite.at(indices, budget).map(Amount::Finite),
        }
    }

    /// The same, with a [minimized](Representation::minimized) finite part.
    pub fn minimized(&self, budget: &Budget) -> Result<Self, Error> {
        let least = self.of_least_rank(budget)?;
        Ok(Count { finite: least.finite.canonical(budget)?, ..least })
    }

    /// The same, with a finite part of the rank that [`minimized`](Self::minimized) gives. It takes less work,
    /// since its coordinates are left as they come.
    pub fn of_least_rank(&self, budget: &Budget) -> Result<Self, Error> {
        let finite = self.finite.with(match self.stage {
            Stage::AsGiven => self.finite.on_all_words(budget)?.minimized(budget)?,
            Stage::OnAllWords => self.finite.msd.minimized(budget)?,
            Stage::Least => self.finite.msd.clone(),
        });
        Ok(Count { finite, infinite: self.infinite.clone(), stage: Stage::Least })
    }

    /// The same count at the indices that `domain` accepts, in the order of the bases, and zero elsewhere.
    pub fn restricted(&self, domain: &Automaton, budget: &Budget) -> Result<Self, Error> {
        let finite = self.finite.restricted(domain, budget)?;
        let domain = if finite.order() == Order::Msd { domain.clone() } else { domain.reversed(budget)? };
        let both = |infinite: &Automaton| {
            Automaton::combined(
                domain.alphabet(),
                &[infinite, &domain],
                |outputs| outputs[0].and(outputs[1]),
                budget,
            )
        };
        let infinite = self.infinite.as_ref().map(both).transpose()?.filter(|infinite| !infinite.is_empty());
        Ok(Count { finite, infinite, stage: Stage::AsGiven })
    }

    /// As [`Representation::first_difference`]. Infinite counts are equal to each other.
    pub fn first_difference(&self, other: &Count, budget: &Budget) -> Result<Option<Vec<BigUint>>, Error> {
        let finite = self.finite.first_difference(&other.finite, budget)?;
        let nowhere = Automaton::constant(self.finite.alphabet().clone(), None);
        let [own, other] = [self, other].map(|count| count.infinite.as_ref().unwrap_or(&nowhere));
        let words = finite.map(|indices| self.finite.word(&indices)).transpose()?;
        let words = words.into_iter().chain(own.try_first_difference(other, budget)?);
        Ok(words.min_by(|a, b| (a.len(), a).cmp(&(b.len(), b))).and_then(|word| self.finite.indices(&word)))
    }
}

/// The indices with infinitely many tuples, and the relation without those tuples.
fn split_off_infinite(
    relation: &Automaton,
    bases: &[Arc<Base>],
    indices: &[Track],
    budget: &Budget,
) -> Result<(Automaton, Automaton), Error> {
    let mut names = Definitions::default();
    bases.iter().for_each(|base| names.add_base(base.clone(), None));
    let relation_of = |bases: &mut dyn Iterator<Item = &Arc<Base>>, automaton: &Automaton| Machine {
        kind: Kind::Relation,
        tracks: bases.map(|base| base.label()).collect(),
        automaton: automaton.clone(),
    };
    names.define("all", relation_of(&mut bases.iter(), relation));
    // Tracks are in alphabetical order, so these names put the indices in theirs.
    let name = |track: Track| match indices.iter().position(|&index| index == track) {
        Some(at) => format!("i{at:02}"),
        None => format!("x{:02}", track.0),
    };
    let tracks = || relation.alphabet().tracks();
    let others = Vec::from_iter(tracks().filter(|track| !indices.contains(track)).map(name)).join(",");
    let endless = format!("I{others} $all({})", Vec::from_iter(tracks().map(name)).join(","));
    let endless = Engine::new().evaluate(&endless, &names, budget)?.machine.automaton;

    names.define("endless", relation_of(&mut indices.iter().map(|track| &bases[track.0]), &endless));
    let variables = |tracks: &mut dyn Iterator<Item = Track>| {
        Vec::from_iter(tracks.map(|track| format!("x{:02}", track.0))).join(",")
    };
    let rest = format!(
        "$all({}) & ~$endless({})",
        variables(&mut tracks()),
        variables(&mut indices.iter().copied())
    );
    Ok((endless, Engine::new().evaluate(&rest, &names, budget)?.machine.automaton))
}
