//! Pure arithmetic, settled in base 2 whatever base it was written in.
//!
//! A formula without atoms speaks only of numbers, so its truth does not depend on how they are written,
//! and base 2 has the smallest carry automata. A sentence needs nothing more. If the free variables occur
//! only through one linear form, the values of that form which satisfy it are ultimately periodic. The
//! threshold and the period are guessed from the first values, and proved on the automaton in base 2. That
//! set is then written in the real base, from the ranks of its words.

use super::{Compiler, Factor, Relation};
use crate::formula::{Argument, Formula, Kind};
use crate::linear::{Linear, Var};
use crate::sort::{Shared, Sort};
use crate::syntax::Comparison;
use crate::{Base, Error};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};
use pellucid_automata::{ACCEPT, Alphabet, Automaton, Budget, Order, State, Symbol};
use std::collections::BTreeSet;
use std::sync::Arc;

/// How many values are looked at for a period, in each try.
const SAMPLES: [usize; 4] = [1 << 9, 1 << 12, 1 << 16, 1 << 20];
/// Constraints whose coefficients add up to no more than this are small in every base.
const SMALL_SPREAD: u32 = 3;

/// A set of numbers that repeats with `period` from `threshold` on.
struct Periodic {
    threshold: usize,
    period: usize,
    /// Whether each number is in it, for one period past the threshold at least.
    members: Vec<bool>,
}

fn constraints(formula: &Formula) -> impl Iterator<Item = &Linear> {
    formula.descendants().filter_map(|part| match &part.kind {
        Kind::Zero(linear) | Kind::NonPositive(linear) => Some(linear),
        _ => None,
    })
}

fn is_pure(formula: &Formula) -> bool {
    !formula.descendants().any(|part| matches!(part.kind, Kind::Atom(_)))
}

/// `formula` with `t` for the one linear form through which its free variables occur, and that form.
fn through_one_form(formula: &Formula, t: &Linear) -> Option<(Formula, Linear)> {
    let free = formula.free();
    let free_part = |linear: &Linear| {
        let terms = linear.terms.iter().filter(|(var, _)| free.contains(var));
        Linear { terms: terms.map(|(&var, a)| (var, a.clone())).collect(), constant: BigInt::ZERO }
    };
    let mut form = constraints(formula).map(free_part).find(|part| !part.terms.is_empty())?;
    let (&lead, first) = form.terms.first_key_value()?;
    let divisor = form.terms.values().fold(BigInt::ZERO, |gcd, a| gcd.gcd(a)) * first.signum();
    form.terms.values_mut().for_each(|a| *a /= &divisor);
    let multiple = |linear: &Linear| linear.split(lead).0 / &form.terms[&lead];
    if constraints(formula).any(|linear| form.times(&multiple(linear)) != free_part(linear)) {
        return None;
    }
    let replaced = |linear: &Linear| linear.plus_times(&multiple(linear), &t.minus(&form));
    let rewritten = formula.map_leaves(&mut |leaf| match &leaf.kind {
        Kind::Zero(linear) => {
            let zero = Linear::default();
            Formula::compare(&replaced(linear), Comparison::Equal, &zero, leaf.span)
        }
        Kind::NonPositive(linear) => Formula::non_positive(replaced(linear), leaf.span),
        _ => leaf.clone(),
    });
    Some((rewritten, form))
}

impl Compiler<'_> {
    /// Whether `formula` is pure arithmetic that is cheaper in base 2, in bases that have arithmetic.
    pub(super) fn prefers_base_two(&self, formula: &Formula) -> bool {
        let is_costly = |linear: &Linear| {
            let base = linear.terms.keys().next().and_then(|var| self.sorts[var.0].base());
            base.is_some_and(|base| !base.is_positional())
                && linear.terms.values().map(BigInt::magnitude).sum::<BigUint>() > SMALL_SPREAD.into()
        };
        let has_arithmetic = |var: &Var| {
            self.sorts[var.0].base().is_some_and(|base| self.library.allow_arithmetic(base).is_ok())
        };
        constraints(formula).any(is_costly)
            && is_pure(formula)
            && self.may_rearrange(formula)
            && formula.variables().iter().all(has_arithmetic)
    }

    /// Runs `job` while `vars` are written in base 2.
    pub(super) fn in_base_two<T>(
        &mut self,
        vars: impl IntoIterator<Item = Var>,
        job: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let binary = Sort::Number(self.engine.cache.base(Arc::new(Base::positional(2, Order::Msd)?)));
        let real: Vec<(Var, Sort)> = vars
            .into_iter()
            .map(|var| (var, std::mem::replace(&mut self.sorts[var.0], binary.clone())))
            .collect();
        self.routes.push("arithmetic in base 2");
        // What is known may read automata in the real base.
        let known = std::mem::take(&mut self.known);
        let result = job(self);
        self.known = known;
        real.into_iter().rev().for_each(|(var, sort)| self.sorts[var.0] = sort);
        result
    }

    /// The same conjunction, without those of the `bound` variables that only pure arithmetic speaks of,
    /// wherever they can be settled in base 2. They are taken off the list.
    pub(super) fn without_arithmetic(
        &mut self,
        mut conjuncts: Vec<Formula>,
        bound: &mut Vec<Var>,
    ) -> Result<Vec<Formula>, Error> {
        if !conjuncts.iter().any(|conjunct| self.prefers_base_two(conjunct)) {
            return Ok(conjuncts);
        }
        let read: BTreeSet<Var> =
            conjuncts.iter().filter(|part| !is_pure(part)).flat_map(Formula::free).collect();
        let mut waiting: Vec<Var> = bound.iter().copied().filter(|var| !read.contains(var)).collect();
        while let Some(first) = waiting.pop() {
            // The variables that conjuncts link to the first, and those conjuncts.
            let (mut vars, mut group, mut rest) = (vec![first], Vec::new(), conjuncts.clone());
            while let Some(at) = rest.iter().position(|part| part.free().iter().any(|var| vars.contains(var)))
            {
                let free = rest[at].free();
                vars.extend(waiting.iter().filter(|var| free.contains(var)));
                waiting.retain(|var| !free.contains(var));
                group.push(rest.remove(at));
            }
            let Some(span) = group.first().map(|part| part.span) else { continue };
            let formula = Formula::exists(vars.clone(), Formula::and(group, span), span);
            // One quotient is better built from its carries, unless it is all there is.
            let is_quotient = formula.variables().len() == formula.free().len() + 1;
            if !self.prefers_base_two(&formula)
                || (is_quotient && (!rest.is_empty() || formula.free().len() > 1))
            {
                continue;
            }
            if let Some(settled) = self.settled(&formula)? {
                rest.push(settled);
                conjuncts = rest;
                bound.retain(|var| !vars.contains(var));
            }
        }
        Ok(conjuncts)
    }

    /// A formula without quantifiers that means the same as `formula`, which is pure arithmetic.
    fn settled(&mut self, formula: &Formula) -> Result<Option<Formula>, Error> {
        let span = formula.span;
        let Some(&var) = formula.free().first() else {
            let relation = self.in_base_two(formula.variables(), |compiler| compiler.relation(formula))?;
            return Ok(Some(Formula::constant(!relation.automaton.is_empty(), span)));
        };
        let (sort, base) = (self.sorts[var.0].clone(), self.base(var)?);
        let t = self.fresh(sort.clone());
        // The form is t where it is at least zero, and −t where it is at most zero.
        let mut cases = Vec::new();
        for sign in [1, -1].map(BigInt::from) {
            let Some((of_t, form)) = through_one_form(formula, &Linear::from(t).times(&sign)) else {
                return Ok(None);
            };
            let form = form.times(&sign);
            if form.negated().is_natural() {
                continue;
            }
            let vars = of_t.variables().into_iter().chain([t]);
            let Some(set) = self.in_base_two(vars, |compiler| compiler.periodic(&of_t, t))? else {
                return Ok(None);
            };
            let automaton = Shared::from(set.written_in(&base, &self.budget)?);
            let guard = Formula::non_positive(form.negated(), span);
            let call = Formula::call(automaton, vec![Argument::new(form, sort.clone())], span);
            cases.push(Formula::and([guard, call], span));
        }
        Ok(Some(Formula::or(cases, span)))
    }

    /// The values of `t`, in base 2, that satisfy `formula`. `None` if they take too long to repeat.
    fn periodic(&mut self, formula: &Formula, t: Var) -> Result<Option<Periodic>, Error> {
        let relation = self.relation(formula)?;
        let automaton = self.arranged(relation, &[t])?;
        let later = self.fresh(self.sorts[t.0].clone());
        for samples in SAMPLES {
            self.budget.spend(samples)?;
            let guess = Periodic::guess(&automaton, samples);
            let member = |var| Factor::from(Relation { automaton: automaton.clone(), vars: vec![var] });
            let mut defect = vec![
                Factor::same(false, [member(t), member(later)]),
                self.constraint(&Linear::from(t).plus(guess.period).minus(&later.into()), true)?.into(),
            ];
            let past_threshold = Linear::constant(guess.threshold).minus(&t.into());
            defect.push(self.build(&Formula::non_positive(past_threshold, formula.span))?.into());
            if self.search(&defect, &[], 1)?.is_empty() {
                return Ok(Some(guess));
            }
        }
        Ok(None)
    }
}

impl Periodic {
    /// From the numbers below `samples` that `automaton` accepts in msd base 2.
    fn guess(automaton: &Automaton, samples: usize) -> Periodic {
        let mut states = vec![Some(State::START)];
        for n in 1..samples {
            states.push(states[n / 2].and_then(|state| automaton.step(state, Symbol(n as u32 % 2))));
        }
        let members: Vec<bool> =
            states.iter().map(|state| state.is_some_and(|state| automaton.output(state).is_some())).collect();
        let period = least_period(&members[samples / 2..]);
        let last_defect = (0..samples - period).rfind(|&n| members[n] != members[n + period]);
        Periodic { threshold: last_defect.map_or(0, |n| n + 1), period, members }
    }

    /// The minimal automaton of the set in `base`.
    ///
    /// A word stands for the number of valid words of its length that are below it. So the state counts the
    /// smaller prefixes that lead to each state of the valid words: exactly while the word is no longer than
    /// the threshold, and modulo the period from then on.
    fn written_in(&self, base: &Base, budget: &Budget) -> Result<Automaton, Error> {
        #[derive(Clone, PartialEq, Eq, Hash)]
        struct Prefix {
            state: State,
            smaller: Vec<BigUint>,
            /// Without padding, or `None` if it has more digits than the threshold.
            length: Option<usize>,
        }
        let (valid, longest) = (base.valid_msd(), base.digits_of_rank(&self.threshold.into())?.len());
        let step = |prefix: &Prefix, digit: Symbol| {
            let state = valid.step(prefix.state, digit)?;
            let mut smaller = vec![BigUint::ZERO; valid.state_count()];
            for (from, count) in valid.states().zip(&prefix.smaller) {
                valid.edges(from).iter().for_each(|edge| smaller[edge.target.index()] += count);
            }
            for edge in valid.edges(prefix.state).iter().filter(|edge| edge.symbol < digit) {
                smaller[edge.target.index()] += 1u32;
            }
            let length = prefix.length.map(|length| length + usize::from(length > 0 || !digit.0.is_zero()));
            let length = length.filter(|&length| length <= longest);
            if length.is_none() {
                smaller.iter_mut().for_each(|count| *count %= self.period);
            }
            Some(Prefix { state, smaller, length })
        };
        let output = |prefix: &Prefix| {
            valid.output(prefix.state)?;
            let complete =
                valid.states().zip(&prefix.smaller).filter(|&(state, _)| valid.output(state).is_some());
            let rank: BigUint = complete.map(|(_, count)| count).sum();
            let index = if prefix.length.is_some() && rank < self.threshold.into() {
                rank
            } else {
                (rank + (self.period - self.threshold % self.period)) % self.period + self.threshold
            };
            ACCEPT.filter(|_| index.to_usize().is_some_and(|index| self.members[index]))
        };
        let start = Prefix {
            state: State::START,
            smaller: vec![BigUint::ZERO; valid.state_count()],
            length: Some(0),
        };
        let msd = Automaton::explore(Alphabet::new(vec![base.radix()])?, start, step, output, budget)?
            .minimized(budget)?;
        Ok(if base.order() == Order::Msd { msd } else { msd.reversed(budget)? })
    }
}

/// The length of a word that is not empty, less that of its longest border.
fn least_period(word: &[bool]) -> usize {
    let mut borders = vec![0; word.len()];
    for end in 1..word.len() {
        let mut border = borders[end - 1];
        while border > 0 && word[border] != word[end] {
            border = borders[border - 1];
        }
        borders[end] = border + usize::from(word[border] == word[end]);
    }
    word.len() - borders[word.len() - 1]
}
