//! How many tuples a minimized relation accepts, and the first of them.

use crate::sources::mark_ancestors;
use crate::{Automaton, Budget, Edge, Limit, Order, State, Symbol};
use hashbrown::HashSet;

impl Automaton {
    /// The minimal automaton of the accepted words that carry no padding.
    pub fn unpadded(&self, order: Order, budget: &Budget) -> Result<Automaton, Limit> {
        // The flag says that no symbol was read yet (msd), or that the last one was zero (lsd).
        let moves = |&(state, flag): &(State, bool), row: &mut Vec<_>| {
            budget.make_room(row, self.edges(state).len())?;
            for &Edge { symbol, target } in self.edges(state) {
                match order {
                    Order::Msd if flag && symbol == Symbol::ZERO => {}
                    Order::Msd => row.push((symbol, (target, false))),
                    Order::Lsd => row.push((symbol, (target, symbol == Symbol::ZERO))),
                }
            }
            Ok(())
        };
        let output =
            |&(state, flag): &(State, bool)| self.output(state).filter(|_| order == Order::Msd || !flag);
        let start = (State::START, order == Order::Msd);
        Self::explore_charged(self.alphabet.clone(), start, moves, output, budget)?.into_minimized(budget)
    }

    /// The number of accepted words, which saturates, or `None` if there are infinitely many.
    /// With an order, words that differ only in padding count once. The automaton must be minimized
    /// and, with an order, blind to padding.
    pub fn count(&self, padding: Option<Order>, budget: &Budget) -> Result<Option<u128>, Limit> {
        // A loop on a non-zero symbol settles the question without any table.
        let pumps = |q: State| self.edges(q).iter().any(|e| e.target == q && e.symbol != Symbol::ZERO);
        let mut meter = budget.meter();
        for state in self.states() {
            meter.visit(1 + self.edges(state).len() / 2)?;
            if pumps(state) {
                return Ok(None);
            }
        }
        let counted = |order: Order, edge: &Edge| padding != Some(order) || edge.symbol != Symbol::ZERO;
        let ends_word = |edge: &Edge| counted(Order::Lsd, edge) && self.output(edge.target).is_some();
        // A state has its marks, a count, and perhaps a place on the path.
        budget.charge(self.state_count() * (2 + size_of::<u128>() + size_of::<(State, &[Edge])>()))?;
        let mut useful = Vec::with_capacity(self.state_count());
        for state in self.states() {
            meter.visit(1 + self.edges(state).len())?;
            useful.push(self.edges(state).iter().any(ends_word));
        }
        mark_ancestors(&self.rows, &mut useful, budget)?;

        // Depth first, for the number of non-empty words from each state. It is zero until it is known.
        let (mut counts, mut entered) = (vec![0u128; self.state_count()], vec![false; self.state_count()]);
        let through = |edges: &[Edge], counts: &[u128]| {
            let each = |edge: &Edge| counts[edge.target.index()].saturating_add(ends_word(edge).into());
            edges.iter().map(each).fold(0, u128::saturating_add)
        };
        let first = self.edges(State::START);
        let first = &first[first.partition_point(|edge| !counted(Order::Msd, edge))..];
        let mut path: Vec<(Option<State>, &[Edge])> = vec![(None, first)];
        while let Some((state, rest)) = path.pop() {
            meter.visit(4)?;
            let Some((&Edge { target, .. }, rest)) = rest.split_first() else {
                state.inspect(|&state| counts[state.index()] = through(self.edges(state), &counts));
                continue;
            };
            path.push((state, rest));
            if useful[target.index()] && counts[target.index()] == 0 {
                if std::mem::replace(&mut entered[target.index()], true) {
                    return Ok(None);
                }
                path.push((Some(target), self.edges(target)));
            }
        }
        meter.finish()?;
        Ok(Some(through(first, &counts).saturating_add(self.output(State::START).is_some().into())))
    }

    /// The first `wanted` accepted words: shorter ones first, then by their symbols from the most
    /// significant. With an order, padded words are left out. The demands of
    /// [`count`](Self::count) hold here too.
    pub fn first_words(
        &self,
        padding: Option<Order>,
        wanted: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<Symbol>>, Limit> {
        let total = self.count(padding, budget)?.unwrap_or(u128::MAX);
        let wanted = wanted.min(usize::try_from(total).unwrap_or(usize::MAX));
        let mut words: Vec<Vec<Symbol>> = Vec::new();
        if wanted > 0 && self.output(State::START).is_some() {
            words.push(Vec::new());
        }
        // Layer k holds the moves that can be taken after exactly k symbols.
        let mut layers: Vec<Vec<Move>> = Vec::new();
        let mut reached = vec![State::START];
        while words.len() < wanted {
            let leads = |edge: &&Edge| {
                !(layers.is_empty() && padding == Some(Order::Msd) && edge.symbol == Symbol::ZERO)
            };
            // The layer is held with its targets, and with those of its moves that end a word.
            let moves: usize = reached.iter().map(|&from| self.edges(from).len()).sum();
            budget.charge_for::<(Move, State, Move)>(moves)?;
            let layer: Vec<Move> = (reached.iter())
                .flat_map(|&from| {
                    self.edges(from).iter().filter(leads).map(move |e| (e.symbol, from, e.target))
                })
                .collect();
            budget.spend(1 + layer.len())?;
            reached = layer.iter().map(|&(.., to)| to).collect();
            reached.sort_unstable();
            reached.dedup();
            let ends = |&&(symbol, _, to): &&Move| {
                self.output(to).is_some() && !(padding == Some(Order::Lsd) && symbol == Symbol::ZERO)
            };
            let last: Vec<Move> = layer.iter().filter(ends).copied().collect();
            if !last.is_empty() {
                budget.charge_for::<Move>(layers.iter().map(Vec::len).sum())?;
                let order = padding.unwrap_or(Order::Msd);
                let found =
                    first_paths(&from_most_significant(&layers, last, order), wanted - words.len(), budget)?;
                words.extend(found.into_iter().map(|word| order.arrange(word)));
            }
            layers.push(layer);
        }
        Ok(words)
    }
}

/// A symbol, the state before it and the state after it.
type Move = (Symbol, State, State);

/// The moves that lie on a path into `last`, turned so that the most significant layer is first.
fn from_most_significant(layers: &[Vec<Move>], last: Vec<Move>, order: Order) -> Vec<Vec<Move>> {
    let mut kept = vec![last];
    for layer in layers.iter().rev() {
        let useful: HashSet<State> = kept[kept.len() - 1].iter().map(|&(_, from, _)| from).collect();
        kept.push(layer.iter().filter(|(.., to)| useful.contains(to)).copied().collect());
    }
    match order {
        Order::Msd => kept.reverse(),
        Order::Lsd => kept.iter_mut().flatten().for_each(|(_, from, to)| std::mem::swap(from, to)),
    }
    kept.iter_mut().for_each(|layer| layer.sort_unstable());
    kept
}

/// The least `wanted` words through layers in which every move lies on a full path.
fn first_paths(layers: &[Vec<Move>], wanted: usize, budget: &Budget) -> Result<Vec<Vec<Symbol>>, Limit> {
    let starts: HashSet<State> = layers[0].iter().map(|&(_, from, _)| from).collect();
    let mut prefixes = vec![(Vec::new(), starts)];
    for layer in layers {
        let mut longer = Vec::new();
        for (prefix, states) in &prefixes {
            budget.spend(layer.len())?;
            for same in layer.chunk_by(|a, b| a.0 == b.0) {
                let next: HashSet<State> =
                    same.iter().filter(|m| states.contains(&m.1)).map(|m| m.2).collect();
                if !next.is_empty() && longer.len() < wanted {
                    longer.push(([&prefix[..], &[same[0].0]].concat(), next));
                }
            }
        }
        prefixes = longer;
    }
    Ok(prefixes.into_iter().map(|(word, _)| word).collect())
}
