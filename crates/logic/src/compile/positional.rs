//! A linear constraint in base k, by its carry.

use crate::Base;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use pellucid_automata::{ACCEPT, Alphabet, Automaton, Budget, Limit, Order, Output, State, Symbol};
use std::collections::BTreeMap;

/// The values of Σ aᵢdᵢ on the digits of one symbol. There are far fewer of those than symbols.
struct Columns {
    values: Vec<BigInt>,
    /// For each symbol, the place of its value.
    of_symbol: Vec<u32>,
}

impl Columns {
    /// Adds one track at a time.
    fn new(radix: u32, coefficients: &[BigInt], budget: &Budget) -> Result<Self, Limit> {
        let mut columns = Columns { values: vec![BigInt::ZERO], of_symbol: vec![0] };
        for a in coefficients {
            let (sums, symbols) =
                (columns.values.len() * radix as usize, columns.of_symbol.len() * radix as usize);
            budget.charge(sums * size_of::<[BigInt; 3]>() + symbols * size_of::<u32>())?;
            let (mut places, mut values, mut extended) = (BTreeMap::new(), Vec::new(), Vec::new());
            for sum in columns.values.iter().flat_map(|value| (0..radix).map(move |digit| value + a * digit))
            {
                budget.spend(8)?;
                extended.push(*places.entry(sum).or_insert_with_key(|sum| {
                    values.push(sum.clone());
                    values.len() as u32 - 1
                }));
            }
            let longer = |&place: &u32| &extended[place as usize * radix as usize..][..radix as usize];
            columns =
                Columns { values, of_symbol: columns.of_symbol.iter().flat_map(longer).copied().collect() };
        }
        Ok(columns)
    }

    /// The minimal automaton of the carries that `step` reaches. It is found on the values, and then spelled out.
    fn explore(
        &self,
        alphabet: Alphabet,
        start: BigInt,
        step: impl Fn(&BigInt, &BigInt) -> Option<BigInt>,
        output: impl FnMut(&BigInt) -> Output,
        budget: &Budget,
    ) -> Result<Automaton, Limit> {
        let places = Alphabet::new(vec![self.values.len() as u32])?;
        let by_place = |carry: &BigInt, place: Symbol| step(carry, &self.values[place.index()]);
        let on_values = Automaton::explore(places, start, by_place, output, budget)?.minimized(budget)?;
        let mut targets = vec![None; self.values.len()];
        let moves = |&state: &State, row: &mut Vec<(Symbol, State)>| {
            targets.fill(None);
            on_values.edges(state).iter().for_each(|edge| targets[edge.symbol.index()] = Some(edge.target));
            let edge = |(&place, symbol): (&u32, u32)| Some((Symbol(symbol), targets[place as usize]?));
            row.extend(self.of_symbol.iter().zip(0..).filter_map(edge));
        };
        budget.charge_for::<(Symbol, State)>(alphabet.size())?;
        Automaton::explore_rows(alphabet, State::START, moves, |&state| on_values.output(state), budget)
    }
}

/// The classical automaton of Σ aᵢxᵢ + c = 0, or ≤ 0, in base k.
pub(super) fn carries(
    base: &Base,
    coefficients: &[BigInt],
    constant: &BigInt,
    equation: bool,
    budget: &Budget,
) -> Result<Automaton, Limit> {
    let alphabet = Alphabet::new(vec![base.radix(); coefficients.len()])?;
    let columns = Columns::new(base.radix(), coefficients, budget)?;
    let radix = BigInt::from(base.radix());
    let accepts = |total: &BigInt| ACCEPT.filter(|_| total.is_zero() || (!equation && total.is_negative()));
    let spread: BigInt = coefficients.iter().map(Signed::abs).sum();
    if base.order() == Order::Msd && constant.abs() <= &spread + 64 {
        // The state is the sum over the digits so far. Past `bound` its sign can no longer change.
        let bound: BigInt = spread + constant.abs();
        let step = |sum: &BigInt, column: &BigInt| {
            let next = sum * &radix + column;
            (next <= bound && !(equation && next < -&bound)).then(|| next.max(-&bound))
        };
        return columns.explore(alphabet, BigInt::ZERO, step, |sum| accepts(&(sum + constant)), budget);
    }
    // The state is the constant of the same constraint on the digits still to come.
    let step = |carry: &BigInt, column: &BigInt| {
        let total = carry + column;
        (!equation || total.is_multiple_of(&radix)).then(|| total.div_ceil(&radix))
    };
    let lsd = columns.explore(alphabet, constant.clone(), step, accepts, budget)?;
    if base.order() == Order::Lsd { Ok(lsd) } else { lsd.reversed(budget) }
}
