//! A block of existential quantifiers over a conjunction, solved one variable at a time.

use super::guided::Constraint;
use super::known::{facts_among, facts_within};
use super::{Compiler, Condition, Factor, Relation};
use crate::Error;
use crate::formula::{Argument, Atom, Formula, Kind};
use crate::linear::{Linear, Var};
use crate::syntax::Comparison;
use num_traits::One;
use pellucid_automata::Join;

/// A Boolean combination of more automata than this is multiplied out before it joins a block.
const MAX_LAZY_READS: usize = 6;

/// A conjunction, and its variables that are quantified.
#[derive(Clone, Default)]
pub(super) struct Block {
    pub factors: Vec<Factor>,
    pub bound: Vec<Var>,
    /// The conjuncts that are too large to build before the others have narrowed them.
    pub deferred: Vec<Constraint>,
}

impl Block {
    /// Its variables, each once, in order of first occurrence.
    pub fn vars(&self) -> Vec<Var> {
        let mut vars = Factor::all(self.factors.iter().cloned()).vars();
        for var in self.deferred.iter().flat_map(Constraint::vars) {
            if !vars.contains(&var) {
                vars.push(var);
            }
        }
        vars
    }
}

/// The variable that stands for each compound argument of a block.
type Lifted = Vec<(Argument, Var)>;

impl Compiler<'_> {
    /// On failure the block keeps its meaning, and the progress made.
    pub(super) fn eliminate_all(&mut self, block: &mut Block) -> Result<(), Error> {
        while !block.bound.is_empty() {
            self.eliminate(block)?;
        }
        Ok(())
    }

    pub(super) fn solve(&mut self, mut block: Block) -> Result<Relation, Error> {
        self.eliminate_all(&mut block)?;
        while !block.deferred.is_empty() {
            self.impose(&mut block, 0)?;
        }
        self.conjoin(block.factors)
    }

    /// The formula as factors. Each compound argument becomes a bound variable with a definition.
    pub(super) fn flatten(&mut self, formula: &Formula) -> Result<Block, Error> {
        let mut block = self.open(formula, &[], &[])?;
        for constraint in std::mem::take(&mut block.deferred) {
            block.factors.push(self.unguided(&constraint)?.into());
        }
        Ok(block)
    }

    /// Like [`flatten`](Self::flatten) with `hidden` quantified too, but large constraints are put off.
    /// The variables in `shown` stay, though only some values of them are wanted.
    pub(super) fn open(&mut self, formula: &Formula, hidden: &[Var], shown: &[Var]) -> Result<Block, Error> {
        let mut block = Block { bound: hidden.to_vec(), ..Block::default() };
        let conjuncts = formula.conjuncts(&mut block.bound).into_iter().cloned().collect();
        let conjuncts = self.without_arithmetic(conjuncts, &mut block.bound)?;
        let conjuncts: Vec<&Formula> = conjuncts.iter().flat_map(Formula::and_parts).collect();
        block.bound.extend(shown);
        let facts: Vec<Formula> = facts_among(conjuncts.iter().copied()).cloned().collect();
        let mut lifted = Lifted::new();
        for conjunct in &conjuncts {
            if self.take_apart(conjunct, &conjuncts, &mut block)? {
                continue;
            }
            let factor = match (&conjunct.kind, conjunct.children()) {
                (Kind::Atom(atom), _) => self.atom(atom, &mut lifted),
                (Kind::Not(_), [Formula { kind: Kind::Atom(atom), .. }]) => {
                    self.atom(atom, &mut lifted).negated()
                }
                _ if conjunct.is_quantifier_free() => self.factor(conjunct)?,
                _ => self.assuming(facts.clone(), |compiler| compiler.factor(conjunct))?,
            };
            block.factors.push(factor);
        }
        for (argument, var) in lifted {
            block.bound.push(var);
            let definition = definition(&argument, var, &conjuncts, formula);
            match self.large_constraint(&definition)? {
                Some(constraint) => block.deferred.push(constraint),
                None => block.factors.push(self.build(&definition)?.into()),
            }
        }
        Ok(block)
    }

    /// Adds `conjunct` to the block in parts, or puts it off, if it is a large constraint.
    fn take_apart(&mut self, conjunct: &Formula, all: &[&Formula], block: &mut Block) -> Result<bool, Error> {
        let (Kind::Zero(linear) | Kind::NonPositive(linear)) = &conjunct.kind else {
            return Ok(false);
        };
        let equation = matches!(conjunct.kind, Kind::Zero(_));
        let ties = |var: Var, other: &Formula| {
            let free = other.free();
            let shared = free.iter().filter(|var| linear.terms.contains_key(var)).count();
            !std::ptr::eq(other, conjunct) && shared > 1 && free.contains(&var)
        };
        let loose = |var: Var| block.bound.contains(&var) && !all.iter().any(|other| ties(var, other));
        let parts =
            self.step(conjunct.span, |_| None, |compiler| compiler.in_parts(linear, equation, loose))?;
        if let Some(parts) = parts {
            block.factors.extend(parts.factors);
            block.bound.extend(parts.bound);
            return Ok(true);
        }
        let large = self.large_constraint(conjunct)?;
        Ok(large.map(|constraint| block.deferred.push(constraint)).is_some())
    }

    fn atom(&mut self, atom: &Atom, lifted: &mut Lifted) -> Factor {
        let mut variable = |argument: &Argument| {
            let known = lifted.iter().find(|(known, _)| known == argument).map(|&(_, var)| var);
            argument.as_variable().or(known).unwrap_or_else(|| {
                let var = self.fresh(argument.sort.clone());
                lifted.push((argument.clone(), var));
                var
            })
        };
        let reads = atom.reads.iter().map(|read| {
            (
                Relation {
                    automaton: read.automaton.clone(),
                    vars: read.arguments.iter().map(&mut variable).collect(),
                },
                read.total,
            )
        });
        let condition = match &atom.test {
            Some((comparison, sides)) => {
                Condition::Letters(*comparison, Box::new(sides.clone()), (0..atom.reads.len()).collect())
            }
            None => Condition::Has(0),
        };
        Factor::all([Factor { reads: reads.collect(), condition }])
    }

    /// One factor for `formula`, with as little as possible multiplied out.
    pub fn factor(&mut self, formula: &Formula) -> Result<Factor, Error> {
        let mut parts = |parts: &[Formula]| {
            self.assuming(facts_within(formula), |compiler| {
                parts.iter().map(|part| compiler.factor(part)).collect::<Result<Vec<_>, _>>()
            })
        };
        let factor = match &formula.kind {
            Kind::Atom(atom) if formula.arguments().all(|argument| argument.as_variable().is_some()) => {
                return Ok(self.atom(atom, &mut Lifted::new()));
            }
            Kind::Not(inner) => self.factor(inner)?.negated(),
            Kind::And(each) => Factor::all(parts(each)?),
            Kind::Or(each) => Factor::any(parts(each)?),
            Kind::Same(same, sides) => {
                Factor::same(*same, [self.factor(&sides[0])?, self.factor(&sides[1])?])
            }
            _ => return self.relation(formula).map(Factor::from),
        };
        let small = factor.reads.len() <= MAX_LAZY_READS
            && Join::fits([], factor.reads.iter().map(|(read, _)| read.automaton.state_count() * 4));
        if small { Ok(factor) } else { self.relation(formula).map(Factor::from) }
    }

    /// Projects away the bound variable that looks cheapest, and gives the factors that this
    /// replaced. On failure the block keeps its meaning.
    pub(super) fn eliminate(&mut self, block: &mut Block) -> Result<Vec<Factor>, Error> {
        let cost = |var: &Var| {
            let factor = Factor::all(block.factors.iter().filter(|factor| factor.has(*var)).cloned());
            let deferred = block.deferred.iter().filter(|constraint| constraint.has(*var));
            self.cost(&factor) + deferred.map(|constraint| constraint.work() as f64).map(f64::ln).sum::<f64>()
        };
        let costs: Vec<f64> = block.bound.iter().map(cost).collect();
        let cheapest = (0..costs.len()).min_by(|&a, &b| costs[a].total_cmp(&costs[b])).unwrap_or(0);
        let var = block.bound[cheapest];
        while let Some(index) = block.deferred.iter().position(|constraint| constraint.has(var)) {
            self.impose(block, index)?;
        }
        // A factor that ties some of the same variables together makes the product sparser for free.
        let tracks: Vec<Var> =
            block.factors.iter().filter(|factor| factor.has(var)).flat_map(Factor::vars).collect();
        let ties =
            |factor: &Factor| factor.vars().len() > 1 && factor.vars().iter().all(|var| tracks.contains(var));
        let (bucket, mut rest): (Vec<_>, Vec<_>) =
            block.factors.iter().cloned().partition(|factor| factor.has(var) || ties(factor));
        if !bucket.is_empty() {
            rest.push(self.join(&bucket, &[var])?.into());
        }
        block.factors = rest;
        block.bound.remove(cheapest);
        Ok(bucket)
    }

    /// A rough logarithm of the work in projecting a variable out of `factor`.
    fn cost(&self, factor: &Factor) -> f64 {
        let states: f64 =
            factor.reads.iter().map(|(read, _)| (read.automaton.state_count() as f64).ln()).sum();
        let symbols: f64 = factor.vars().iter().map(|var| f64::from(self.sorts[var.0].radix()).ln()).sum();
        states + 2.0 * symbols
    }
}

/// The formula that makes `var` the value of `argument`, given that `conjuncts` hold.
fn definition(argument: &Argument, var: Var, conjuncts: &[&Formula], whole: &Formula) -> Formula {
    let (span, linear, value) = (whole.span, &argument.linear, Linear::from(var));
    let compare = |left: &Linear, comparison, right: &Linear| Formula::compare(left, comparison, right, span);
    let floor = value.times(&argument.divisor);
    let exact = if argument.divisor.is_one() {
        compare(&value, Comparison::Equal, linear)
    } else {
        Formula::and(
            [
                compare(&floor, Comparison::AtMost, linear),
                compare(linear, Comparison::Less, &floor.plus(argument.divisor.clone())),
            ],
            span,
        )
    };
    let guarded = |conjunct: &&Formula| matches!(&conjunct.kind, Kind::NonPositive(guard) if guard.minus(&linear.negated()).is_natural());
    if conjuncts.iter().any(guarded) {
        return exact;
    }
    let clamped = [
        compare(linear, Comparison::Less, &Linear::default()),
        compare(&value, Comparison::Equal, &Linear::default()),
    ];
    Formula::or([exact, Formula::and(clamped, span)], span)
}
