//! A discrimination tree (Kearns and Vazirani), with counterexamples analysed as Rivest and Schapire do.
//!
//! It differs from the learners of `pellucid-lstar` in that it never spells a query out: see `queries`.
//! It also asks nothing about a move that leaves the valid words.

use crate::meter::Stop;
use crate::queries::{Queries, Stored};
use pellucid_automata::{ACCEPT, Automaton, Budget, Limit, State, Symbol};

/// The state that accepts nothing. It has no access word, and no query is asked of it.
pub(crate) const DEAD: State = State(0);
const START: State = State(1);

/// A state is charged to the memory limit together with this many others.
const STATES_AT_ONCE: usize = 16;

#[derive(Clone, Copy)]
struct NodeId(u32);

const ROOT: NodeId = NodeId(0);

enum Node {
    Leaf(State),
    /// The children are for the prefixes that reject `suffix`, and for those that accept it.
    Inner {
        suffix: Stored,
        children: [NodeId; 2],
    },
}

#[derive(Clone, Copy)]
pub(crate) struct Transition {
    pub from: State,
    pub symbol: Symbol,
}

/// Two states that were one until `suffix` told them apart.
pub(crate) struct Split {
    pub states: [State; 2],
    pub suffix: Vec<Symbol>,
}

struct Known {
    access: Stored,
    accepting: bool,
    leaf: NodeId,
    /// The transitions that were sifted to this state.
    incoming: Vec<Transition>,
}

pub(crate) struct Learner<'a> {
    pub queries: Queries<'a>,
    budget: &'a Budget,
    states: Vec<Known>,
    nodes: Vec<Node>,
    /// By state, then by symbol.
    targets: Vec<State>,
    symbols: usize,
    transition_count: usize,
    /// The splits that have not been taken yet.
    splits: Vec<Split>,
}

/// One word that cannot be asked need not end the learning, since others may do.
fn unless_too_long<T>(outcome: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match outcome {
        Err(Stop::GaveUp) => Ok(None),
        outcome => outcome.map(Some),
    }
}

impl<'a> Learner<'a> {
    pub fn new(mut queries: Queries<'a>, budget: &'a Budget) -> Result<Self, Stop> {
        // The empty word spells an empty range, so it tells the start from the dead state.
        let leaves = [NodeId(1), NodeId(2)];
        let root = Node::Inner { suffix: queries.suffix(Vec::new())?, children: leaves };
        let mut learner = Learner {
            symbols: queries.alphabet.size(),
            queries,
            budget,
            states: Vec::new(),
            nodes: vec![root, Node::Leaf(DEAD), Node::Leaf(START)],
            targets: Vec::new(),
            transition_count: 0,
            splits: Vec::new(),
        };
        learner.push_state(Vec::new(), false, leaves[0])?;
        learner.push_state(Vec::new(), true, leaves[1])?;
        learner.sift_row(START)?;
        Ok(learner)
    }

    fn target(&self, from: State, symbol: Symbol) -> State {
        self.targets[from.index() * self.symbols + symbol.index()]
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The number of moves that stay within the valid words.
    pub fn transition_count(&self) -> usize {
        self.transition_count
    }

    pub fn state_after(&self, word: &[Symbol]) -> State {
        word.iter().fold(START, |state, &symbol| self.target(state, symbol))
    }

    pub fn access(&self, state: State) -> &[Symbol] {
        &self.states[state.index()].access.word
    }

    pub fn incoming(&self, state: State) -> &[Transition] {
        &self.states[state.index()].incoming
    }

    /// The newest split that was not taken before.
    pub fn take_split(&mut self) -> Option<Split> {
        self.splits.pop()
    }

    /// The hypothesis. It need not be minimal.
    pub fn hypothesis(&self) -> Result<Automaton, Limit> {
        let moves = |state: &State, row: &mut Vec<(Symbol, State)>| {
            let targets = &self.targets[state.index() * self.symbols..][..self.symbols];
            let all = self.queries.alphabet.symbols().zip(targets.iter().copied());
            row.extend(all.filter(|&(_, target)| target != DEAD));
        };
        let output = |state: &State| ACCEPT.filter(|_| self.states[state.index()].accepting);
        self.budget.spend(self.targets.len() / 16)?;
        Automaton::explore_rows(self.queries.alphabet.clone(), START, moves, output, self.budget)
    }

    /// Makes the hypothesis right on each of `suspects` in turn. It must be wrong on one of them.
    pub fn refine(&mut self, suspects: &[Vec<Symbol>]) -> Result<(), Stop> {
        let before = self.states.len();
        for word in suspects {
            self.correct(word, |_, _, _| true)?;
        }
        if self.states.len() > before { Ok(()) } else { Err(Stop::GaveUp) }
    }

    /// Makes the hypothesis right on `word`, unless that takes a long access word or suffix.
    pub fn test(&mut self, word: &[Symbol]) -> Result<(), Stop> {
        self.correct(word, Self::is_modest)
    }

    /// Tests can drift to ever longer words, which the induction's own do not. Words within these bounds
    /// leave room for all the queries that join them.
    fn is_modest(&self, from: State, suffix: &[Symbol]) -> bool {
        let longest = self.queries.longest();
        self.access(from).len() < longest / 2 && suffix.len() <= longest / 3
    }

    /// Splits `state` if the transitions into it do not all agree with it on `suffix`.
    pub fn test_incoming(&mut self, state: State, suffix: Vec<Symbol>) -> Result<(), Stop> {
        if self.incoming(state).len() < 2 || !self.is_modest(state, &suffix) {
            return Ok(());
        }
        let own = self.queries.ask(&self.states[state.index()].access.word, &suffix)?;
        for at in 0..self.incoming(state).len() {
            let transition = self.incoming(state)[at];
            if self.is_modest(transition.from, &suffix) {
                let word = [self.access(transition.from), &[transition.symbol]].concat();
                if self.queries.ask(&word, &suffix)? != own {
                    return self.split(transition, &suffix, !own);
                }
            }
        }
        Ok(())
    }

    /// Splits states until the hypothesis is right on `word`, or a split is not `allowed`.
    fn correct(&mut self, word: &[Symbol], allowed: fn(&Self, State, &[Symbol]) -> bool) -> Result<(), Stop> {
        let Some(expected) = unless_too_long(self.queries.ask(word, &[]))? else { return Ok(()) };
        while self.states[self.state_after(word).index()].accepting != expected {
            match unless_too_long(self.breakpoint(word, expected))? {
                Some((from, at)) if allowed(self, from, &word[at + 1..]) => {
                    self.split(Transition { from, symbol: word[at] }, &word[at + 1..], expected)?;
                }
                _ => break,
            }
        }
        Ok(())
    }

    /// The source and the place of a wrong transition in a counterexample. With the first k symbols of
    /// `word` replaced by the access word of their state, the answer is `expected` for k = 0 and is not at
    /// the end. So it changes at some transition, and the last such one gives the shortest suffix.
    fn breakpoint(&mut self, word: &[Symbol], expected: bool) -> Result<(State, usize), Stop> {
        let run = word
            .iter()
            .scan(START, |state, &symbol| Some(std::mem::replace(state, self.target(*state, symbol))));
        for (at, from) in run.collect::<Vec<State>>().into_iter().enumerate().rev() {
            let answer =
                from != DEAD && self.queries.ask(&self.states[from.index()].access.word, &word[at..])?;
            if answer == expected {
                return Ok((from, at));
            }
        }
        Err(Stop::GaveUp)
    }

    /// Makes a state of `transition`, which gives `answer` on `suffix` though its target does not.
    fn split(&mut self, transition: Transition, suffix: &[Symbol], answer: bool) -> Result<(), Stop> {
        let Transition { from, symbol } = transition;
        if from == DEAD {
            return Err(Stop::GaveUp);
        }
        let old = self.target(from, symbol);
        let (leaf, accepting) = (self.states[old.index()].leaf, self.states[old.index()].accepting);
        let first = u32::try_from(self.nodes.len() + 2).map_err(|_| Limit::States)? - 2;
        let (old_leaf, new_leaf) = (NodeId(first), NodeId(first + 1));
        let access = [&self.states[from.index()].access.word[..], &[symbol]].concat();
        let new = self.push_state(access, accepting, new_leaf)?;
        self.states[old.index()].leaf = old_leaf;
        self.nodes.extend([Node::Leaf(old), Node::Leaf(new)]);
        self.nodes[leaf.0 as usize] = Node::Inner {
            suffix: self.queries.suffix(suffix.to_vec())?,
            children: if answer { [old_leaf, new_leaf] } else { [new_leaf, old_leaf] },
        };
        for incoming in std::mem::take(&mut self.states[old.index()].incoming) {
            self.sift(incoming, leaf)?;
        }
        if self.target(from, symbol) != new {
            return Err(Stop::GaveUp);
        }
        self.splits.push(Split { states: [old, new], suffix: suffix.to_vec() });
        self.sift_row(new)
    }

    /// Adds a state whose moves all lead to the dead state.
    fn push_state(&mut self, access: Vec<Symbol>, accepting: bool, leaf: NodeId) -> Result<State, Stop> {
        if self.states.len().is_multiple_of(STATES_AT_ONCE) {
            self.budget.charge(STATES_AT_ONCE * self.queries.stored_bytes())?;
        }
        // Each move is also in a list of incoming ones, which may be half empty.
        self.budget.charge_for::<[Transition; 2]>(self.symbols)?;
        self.budget.make_room(&mut self.targets, self.symbols)?;
        self.targets.resize(self.targets.len() + self.symbols, DEAD);
        self.states.push(Known {
            access: self.queries.prefix(access)?,
            accepting,
            leaf,
            incoming: Vec::new(),
        });
        Ok(State(self.states.len() as u32 - 1))
    }

    fn sift_row(&mut self, from: State) -> Result<(), Stop> {
        let symbols = self.queries.continuations(&self.states[from.index()].access.word)?;
        self.transition_count += symbols.len();
        symbols.into_iter().try_for_each(|symbol| self.sift(Transition { from, symbol }, ROOT))
    }

    /// Takes `transition` from `node` down to a leaf, and points it at the state there.
    fn sift(&mut self, transition: Transition, mut node: NodeId) -> Result<(), Stop> {
        let Transition { from, symbol } = transition;
        let access = &self.states[from.index()].access;
        let target = loop {
            match &self.nodes[node.0 as usize] {
                Node::Leaf(state) => break *state,
                Node::Inner { suffix, children } => {
                    node = children[usize::from(self.queries.ask_stored(access, symbol, suffix)?)];
                }
            }
        };
        self.targets[from.index() * self.symbols + symbol.index()] = target;
        self.states[target.index()].incoming.push(transition);
        Ok(())
    }
}
