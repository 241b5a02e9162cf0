//! The automaton of one linear constraint.
//!
//! Order and constants come from the radix order alone. In a positional base any other constraint
//! is a carry automaton, and so it is in a base whose weights bound the carries. In the other bases it
//! is composed from the library's adder.

use super::block::Block;
use super::cache::Key;
use super::positional::carries;
use super::{Compiler, Factor, Relation};
use crate::linear::{Linear, Var};
use crate::sort::{Shared, Sort};
use crate::{Base, Error};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use pellucid_automata::{ACCEPT, Alphabet, Automaton, Budget, Limit, Order, Symbol, Track};
use std::cmp::Ordering;

impl Compiler<'_> {
    /// `linear = 0` if `equation`, and otherwise `linear ≤ 0`. The coefficients are coprime.
    pub fn constraint(&mut self, linear: &Linear, equation: bool) -> Result<Relation, Error> {
        // One spelling for each constraint: by falling coefficient, and of an equation's two signs
        // the one that comes first.
        let spell = |linear: &Linear| {
            let mut terms: Vec<(BigInt, Var)> =
                linear.terms.iter().map(|(&var, a)| (a.clone(), var)).collect();
            terms.sort_by(|a, b| b.0.cmp(&a.0));
            let (coefficients, vars): (Vec<BigInt>, Vec<Var>) = terms.into_iter().unzip();
            (coefficients, linear.constant.clone(), vars)
        };
        let (coefficients, constant, vars) =
            if equation { spell(linear).max(spell(&linear.negated())) } else { spell(linear) };
        let base = self.base(vars[0])?;
        let key = Key::Constraint(base.clone(), coefficients.clone(), constant.clone(), equation);
        let automaton = self.cached(key, |compiler| {
            compiler.routes.push("linear constraint");
            compiler.build_constraint(&base, &coefficients, &constant, equation)
        })?;
        Ok(Relation { automaton, vars })
    }

    fn build_constraint(
        &mut self,
        base: &Shared<Base>,
        coefficients: &[BigInt],
        constant: &BigInt,
        equation: bool,
    ) -> Result<Shared, Error> {
        let small: Vec<i64> = coefficients.iter().map(|a| a.to_i64().unwrap_or(i64::MAX)).collect();
        let budget = &self.budget.clone();
        let direct = match (&small[..], constant.to_i64(), equation) {
            ([sign], ..) => {
                let accepts =
                    |ordering: Ordering| ordering.is_eq() || (!equation && ordering.is_lt() == (*sign > 0));
                against_constant(base, &base.digits_of_rank(constant.magnitude())?, accepts, budget)?
            }
            ([1, -1], Some(0), true) => between_tracks(base, Ordering::is_eq, budget)?,
            ([1, -1], Some(0), false) => between_tracks(base, Ordering::is_le, budget)?,
            ([1, -1], Some(1), false) => between_tracks(base, Ordering::is_lt, budget)?,
            _ if base.is_positional() => {
                return Ok(carries(base, coefficients, constant, equation, budget)?.into());
            }
            _ if base.is_negative() => {
                return Err(Error::undecided(
                    "internal error: the adder of a negative base does not add ranks",
                ));
            }
            ([1, 1, -1], Some(0), true) => return self.adder(base),
            _ => return self.composed(base, coefficients, constant, equation),
        };
        Ok(direct.restricted(&vec![&**base.valid(); coefficients.len()], budget)?.into())
    }

    /// A constraint in parts, if it has large multiples or a long sum. In a block the parts let each
    /// `loose` variable go before the others are added to it.
    pub(super) fn in_parts(
        &mut self,
        linear: &Linear,
        equation: bool,
        loose: impl Fn(Var) -> bool,
    ) -> Result<Option<Block>, Error> {
        let (Some(&first), 3..) = (linear.terms.keys().next(), linear.terms.len()) else {
            return Ok(None);
        };
        let base = self.base(first)?;
        let multiples: Vec<Var> =
            linear.terms.iter().filter(|(_, a)| !a.abs().is_one()).map(|(&var, _)| var).collect();
        let tied = multiples.iter().filter(|&&var| !loose(var)).count();
        let large_multiples = !base.is_positional()
            && multiples.len() > 1
            && (tied <= 1 || self.by_carries(linear, equation)?.is_none());
        let loose_with =
            |sign: Sign| linear.terms.iter().filter(|&(&var, a)| a.sign() == sign && loose(var)).count();
        let long_sum = tied <= 1 && loose_with(Sign::Plus).max(loose_with(Sign::Minus)) > 2;
        if !large_multiples && !long_sum {
            return Ok(None);
        }
        let mut circuit = Circuit { compiler: self, base: &base, block: Block::default() };
        circuit.constrain(linear.terms.iter().map(|(&var, a)| (a, var)), &linear.constant, equation)?;
        Ok(Some(circuit.block))
    }

    fn composed(
        &mut self,
        base: &Shared<Base>,
        coefficients: &[BigInt],
        constant: &BigInt,
        equation: bool,
    ) -> Result<Shared, Error> {
        let vars: Vec<Var> = coefficients.iter().map(|_| self.fresh(Sort::Number(base.clone()))).collect();
        let terms = vars.iter().copied().zip(coefficients.iter().cloned()).collect();
        if let Some(constraint) = self.by_carries(&Linear { terms, constant: constant.clone() }, equation)? {
            let relation = self.carried(&constraint)?;
            return self.arranged(relation, &vars);
        }
        let mut circuit = Circuit { compiler: self, base, block: Block::default() };
        match (coefficients, equation) {
            ([one, minus_one], true) if one.is_one() && (-minus_one).is_one() && constant.is_one() => {
                circuit.successor(vars[0], vars[1])?
            }
            ([factor, minus_one], true) if (-minus_one).is_one() && constant.is_zero() => {
                circuit.multiple(factor, vars[0], vars[1])?
            }
            _ => circuit.constrain(coefficients.iter().zip(vars.iter().copied()), constant, equation)?,
        }
        let block = circuit.block;
        let relation = self.solve(block)?;
        self.arranged(relation, &vars)
    }
}

/// A constraint as a block of simpler ones.
struct Circuit<'c, 'a> {
    compiler: &'c mut Compiler<'a>,
    base: &'c Shared<Base>,
    block: Block,
}

impl Circuit<'_, '_> {
    fn wire(&mut self) -> Var {
        let var = self.compiler.fresh(Sort::Number(self.base.clone()));
        self.block.bound.push(var);
        var
    }

    fn require(&mut self, linear: &Linear, equation: bool) -> Result<(), Error> {
        self.block.factors.push(self.compiler.constraint(linear, equation)?.into());
        Ok(())
    }

    /// A new variable that equals `linear`, which is simpler than the constraint being built.
    fn named(&mut self, linear: &Linear) -> Result<Var, Error> {
        let var = self.wire();
        self.require(&linear.minus(&var.into()), true).map(|()| var)
    }

    fn add(&mut self, x: Var, y: Var, sum: Var) -> Result<(), Error> {
        if self.base.is_positional() {
            return self.require(&Linear::from(sum).minus(&x.into()).minus(&y.into()), true);
        }
        let automaton = self.compiler.adder(self.base)?;
        self.block.factors.push(Relation { automaton, vars: vec![x, y, sum] }.into());
        Ok(())
    }

    /// `next` is above `x`, and nothing lies between.
    fn successor(&mut self, x: Var, next: Var) -> Result<(), Error> {
        let between = self.compiler.fresh(Sort::Number(self.base.clone()));
        let mut less = |a: Var, b: Var| {
            self.compiler.constraint(&Linear::from(a).minus(&b.into()).plus(1), false).map(Factor::from)
        };
        let (above, chain) = (less(x, next)?, [less(x, between)?, less(between, next)?]);
        self.block.factors.extend([above, Factor::from(self.compiler.join(&chain, &[between])?).negated()]);
        Ok(())
    }

    fn multiple(&mut self, factor: &BigInt, x: Var, product: Var) -> Result<(), Error> {
        let smaller: BigInt = if factor.is_even() { factor / 2 } else { factor - 1 };
        let part = if smaller.is_one() { x } else { self.named(&Linear::from(x).times(&smaller))? };
        self.add(part, if factor.is_even() { part } else { x }, product)
    }

    fn constrain<'t>(
        &mut self,
        terms: impl Iterator<Item = (&'t BigInt, Var)> + Clone,
        constant: &BigInt,
        equation: bool,
    ) -> Result<(), Error> {
        let side = |sign: i32| -> Vec<_> {
            terms.clone().map(|(a, var)| (a * sign, var)).filter(|(a, _)| a.is_positive()).collect()
        };
        // A strict order takes up one unit of the constant for nothing.
        let strict = !equation && constant.is_positive();
        let constant = constant - i32::from(strict);
        let left = self.sum(&side(1), &constant.clone().max(BigInt::ZERO))?;
        let right = self.sum(&side(-1), &(-constant).max(BigInt::ZERO))?;
        self.compare(left, right, equation, strict)
    }

    fn sum(&mut self, terms: &[(BigInt, Var)], constant: &BigInt) -> Result<Var, Error> {
        let mut parts = Vec::new();
        for (factor, var) in terms {
            parts.push(if factor.is_one() { *var } else { self.named(&Linear::from(*var).times(factor))? });
        }
        let by_successor = constant.is_one() && !parts.is_empty();
        if !by_successor && (parts.is_empty() || !constant.is_zero()) {
            parts.insert(0, self.named(&Linear::constant(constant.clone()))?);
        }
        let mut total = parts[0];
        for &part in &parts[1..] {
            let sum = self.wire();
            self.add(total, part, sum)?;
            total = sum;
        }
        if by_successor { self.named(&Linear::from(total).plus(1)) } else { Ok(total) }
    }

    fn compare(&mut self, left: Var, right: Var, equation: bool, strict: bool) -> Result<(), Error> {
        let Some(at) = self.block.bound.iter().position(|&wire| equation && (wire == left || wire == right))
        else {
            return self.require(&Linear::from(left).minus(&right.into()).plus(i32::from(strict)), equation);
        };
        let wire = self.block.bound.remove(at);
        let other = if wire == left { right } else { left };
        self.block.factors.iter_mut().for_each(|factor| *factor = factor.renamed(&[wire], &[other]));
        Ok(())
    }
}

/// The comparison so far, after one more pair of digits.
fn then(order: Order, so_far: Ordering, digits: Ordering) -> Ordering {
    if order == Order::Msd { so_far.then(digits) } else { digits.then(so_far) }
}

fn between_tracks(
    base: &Base,
    accepts: impl Fn(Ordering) -> bool,
    budget: &Budget,
) -> Result<Automaton, Limit> {
    let alphabet = Alphabet::new(vec![base.radix(); 2])?;
    let step = |&so_far: &Ordering, symbol| {
        Some(then(
            base.order(),
            so_far,
            alphabet.digit(symbol, Track(0)).cmp(&alphabet.digit(symbol, Track(1))),
        ))
    };
    Automaton::explore(
        alphabet.clone(),
        Ordering::Equal,
        step,
        |&ordering| ACCEPT.filter(|_| accepts(ordering)),
        budget,
    )
}

/// The state counts the digits read, without msd padding, and compares them with those of `digits`.
fn against_constant(
    base: &Base,
    digits: &[u32],
    accepts: impl Fn(Ordering) -> bool,
    budget: &Budget,
) -> Result<Automaton, Limit> {
    let step = |&(read, so_far): &(usize, Ordering), Symbol(digit)| {
        Some(match (base.order(), digits.get(read)) {
            (Order::Msd, _) if read == 0 && digit == 0 => (0, so_far),
            (order, Some(expected)) => (read + 1, then(order, so_far, digit.cmp(expected))),
            (Order::Lsd, None) if digit == 0 => (read, so_far),
            (_, None) => (digits.len().max(1), Ordering::Greater),
        })
    };
    let output = |&(read, so_far): &(usize, Ordering)| {
        ACCEPT.filter(|_| accepts(if read < digits.len() { Ordering::Less } else { so_far }))
    };
    Automaton::explore(Alphabet::new(vec![base.radix()])?, (0, Ordering::Equal), step, output, budget)
}
