//! Equivalence oracles that serve any target.

use crate::{EquivalenceOracle, Input, MembershipOracle, Moore, OracleError, Record, State, Value};
use hashbrown::HashMap;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Compares with a known machine over the same list of symbols. It finds a shortest counterexample,
/// and none only if there is none.
#[derive(Clone, Copy, Debug)]
pub struct Exact<'a, I, O>(pub &'a Moore<I, O>);

impl<I: Value, M: MembershipOracle<I>> EquivalenceOracle<I, M> for Exact<'_, I, M::Output> {
    fn counterexamples(
        &mut self,
        hypothesis: &Moore<I, M::Output>,
        _: &mut M,
    ) -> Result<Vec<Vec<I>>, OracleError> {
        if hypothesis.alphabet() != self.0.alphabet() {
            return Err("the reference machine has another alphabet".into());
        }
        let word = difference(hypothesis, hypothesis.start(), self.0, self.0.start());
        Ok(word.iter().map(|word| hypothesis.decode(word)).collect())
    }

    fn is_exact(&self) -> bool {
        true
    }
}

/// A shortest word on which `a` from state `p` and `b` from state `q` differ.
///
/// This is Hopcroft and Karp's test: a pair is skipped once earlier pairs imply it, so fewer pairs
/// are visited than the machines have states.
fn difference<I: Value, O: Value>(
    a: &Moore<I, O>,
    p: State,
    b: &Moore<I, O>,
    q: State,
) -> Option<Vec<Input>> {
    let mut parents: Vec<usize> = (0..a.state_count() + b.state_count()).collect();
    let mut unite = |p: State, q: State| {
        let [p, q] = [p.index(), a.state_count() + q.index()].map(|mut item| {
            while parents[item] != item {
                parents[item] = parents[parents[item]];
                item = parents[item];
            }
            item
        });
        parents[q] = p;
        p != q
    };
    unite(p, q);
    let mut queue = vec![(p, q, 0, Input(0))];
    let mut at = 0;
    while let Some(&(p, q, ..)) = queue.get(at) {
        if a.output(p) != b.output(q) {
            let path = std::iter::successors(Some(at), |&at| Some(queue[at].2)).take_while(|&at| at > 0);
            let mut word: Vec<Input> = path.map(|at| queue[at].3).collect();
            word.reverse();
            return Some(word);
        }
        let next = a.inputs().map(|input| (a.step(p, input), b.step(q, input), at, input));
        queue.extend(next.filter(|&(p, q, ..)| unite(p, q)));
        at += 1;
    }
    None
}

/// The word that `hypothesis` gets wrong, as a list of none or one.
fn test<I: Value, M: MembershipOracle<I>>(
    words: impl IntoIterator<Item = Vec<Input>>,
    hypothesis: &Moore<I, M::Output>,
    oracle: &mut M,
    record: Record<'_, I, M::Output>,
) -> Result<Vec<Vec<I>>, OracleError> {
    for word in words {
        let symbols = hypothesis.decode(&word);
        let answer = oracle.answer(&symbols)?;
        record(&symbols, &answer);
        if answer != *hypothesis.output(hypothesis.walk(hypothesis.start(), &word)) {
            return Ok(vec![symbols]);
        }
    }
    Ok(Vec::new())
}

/// Tests seeded random words. Passing proves nothing.
#[derive(Clone, Debug)]
pub struct RandomWords {
    random: ChaCha8Rng,
    count: usize,
    max_length: usize,
}

impl RandomWords {
    /// Tests each hypothesis on `count` new words of up to `max_length` symbols.
    pub fn new(seed: u64, count: usize, max_length: usize) -> Self {
        RandomWords { random: ChaCha8Rng::seed_from_u64(seed), count, max_length }
    }
}

impl<I: Value, M: MembershipOracle<I>> EquivalenceOracle<I, M> for RandomWords {
    fn counterexamples(
        &mut self,
        hypothesis: &Moore<I, M::Output>,
        oracle: &mut M,
    ) -> Result<Vec<Vec<I>>, OracleError> {
        self.counterexamples_recorded(hypothesis, oracle, &mut |_, _| ())
    }

    fn counterexamples_recorded(
        &mut self,
        hypothesis: &Moore<I, M::Output>,
        oracle: &mut M,
        record: Record<'_, I, M::Output>,
    ) -> Result<Vec<Vec<I>>, OracleError> {
        let symbols = hypothesis.alphabet().len() as u32;
        let longest = if symbols == 0 { 0 } else { self.max_length };
        let word = |_| {
            (0..self.random.random_range(0..=longest))
                .map(|_| Input(self.random.random_range(0..symbols)))
                .collect()
        };
        test((0..self.count).map(word), hypothesis, oracle, record)
    }
}

/// The partial W-method of Fujiwara and others. Passing proves the hypothesis right if the target
/// has at most `extra_states` states more than it. The tests grow exponentially in that number.
#[derive(Clone, Copy, Debug)]
pub struct WpMethod {
    /// How many states the hypothesis may lack.
    pub extra_states: usize,
}

impl<I: Value, M: MembershipOracle<I>> EquivalenceOracle<I, M> for WpMethod {
    fn counterexamples(
        &mut self,
        hypothesis: &Moore<I, M::Output>,
        oracle: &mut M,
    ) -> Result<Vec<Vec<I>>, OracleError> {
        self.counterexamples_recorded(hypothesis, oracle, &mut |_, _| ())
    }

    fn counterexamples_recorded(
        &mut self,
        hypothesis: &Moore<I, M::Output>,
        oracle: &mut M,
        record: Record<'_, I, M::Output>,
    ) -> Result<Vec<Vec<I>>, OracleError> {
        let cover = hypothesis.access_words();
        let identifiers = identifiers(hypothesis, cover.iter().map(|&(state, _)| state).collect());
        let mut all: Vec<Vec<Input>> = identifiers.iter().flatten().cloned().collect();
        all.sort_unstable();
        all.dedup();
        // Short middles are followed by every suffix, the longest by those of the state reached.
        for length in 0..=self.extra_states + 1 {
            let mut middle = vec![Input(0); length];
            let mut more = length == 0 || !hypothesis.alphabet().is_empty();
            while more {
                for (state, access) in &cover {
                    let own = &identifiers[hypothesis.walk(*state, &middle).index()];
                    let suffixes = if length <= self.extra_states { &all } else { own };
                    let found = test(
                        suffixes.iter().map(|suffix| [&access[..], &middle, suffix].concat()),
                        hypothesis,
                        oracle,
                        record,
                    )?;
                    if !found.is_empty() {
                        return Ok(found);
                    }
                }
                more = middle.iter_mut().any(|input| {
                    input.0 = (input.0 + 1) % hypothesis.alphabet().len() as u32;
                    input.0 > 0
                });
            }
        }
        Ok(Vec::new())
    }
}

/// For each of `states`, suffixes that together tell it from all the others.
fn identifiers<I: Value, O: Value>(machine: &Moore<I, O>, states: Vec<State>) -> Vec<Vec<Vec<Input>>> {
    let mut suffixes = vec![vec![Vec::new()]; machine.state_count()];
    let mut blocks = vec![states];
    while let Some(block) = blocks.pop() {
        let Some(suffix) = block[1..].iter().find_map(|&other| difference(machine, block[0], machine, other))
        else {
            continue;
        };
        let mut parts: HashMap<&O, usize> = HashMap::new();
        for state in block {
            suffixes[state.index()].extend((!suffix.is_empty()).then(|| suffix.clone()));
            let part = *parts.entry(machine.output(machine.walk(state, &suffix))).or_insert_with(|| {
                blocks.push(Vec::new());
                blocks.len() - 1
            });
            blocks[part].push(state);
        }
    }
    suffixes
}
