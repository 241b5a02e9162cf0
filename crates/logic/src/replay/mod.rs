//! Predicates restated so that Walnut can repeat their proofs.
//!
//! Which route wins a race depends on timing, and suits our algorithms. So a replay looks at no race. It chooses again
//! for each quantifier, on one thread and by counted work, and for a program that has only forward subsets.
//!
//! `dialect` takes out what only we accept, and `choice` picks the form of each block. The relations that those forms call
//! come from `making`, are proved by `induction` and kept in `lemmas`. `tree` and `exact` write predicates as Walnut reads
//! them. No answer of ours rests on any of this.

mod choice;
mod dialect;
mod exact;
mod induction;
mod lemmas;
mod making;
mod tree;

use crate::compile::Compiler;
use crate::formula::Formula;
use crate::linear::Var;
use crate::lower::{Lowered, Lowering};
use crate::plan::Scope;
use crate::sort::{Shared, Sort};
use crate::survey::Survey;
use crate::syntax::{Comparison, Node, Operation, Quantifier, Shape, parse};
use crate::{Cause, Engine, Error, Library, on_one_thread};
use choice::Chooser;
use exact::Writer;
use lemmas::Lemmas;
use pellucid_automata::{Budget, Kind, Limit, Machine};
use std::collections::BTreeSet;

/// Lowering compiles some parts by themselves, such as the scope of `I`. It may do this much work on them.
const LOWERING: usize = 1 << 24;

/// What Walnut needs for one predicate.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Restated {
    /// The guessed automata that no earlier predicate needed, each with the name of its file.
    pub guesses: Vec<(String, Machine)>,
    /// The commands that prove them and define the relations that the predicate calls, with comments.
    pub lemmas: String,
    /// Comments on what is taken on trust.
    pub remarks: String,
    /// The predicate, unless it stays as it was written.
    pub predicate: Option<String>,
    /// The bases in force in it.
    pub bases: BTreeSet<String>,
}

/// Restates the predicates of one script, in order.
///
/// ```
/// use pellucid_automata::Budget;
/// use pellucid_logic::{Definitions, Engine, Restater};
///
/// let (mut library, budget) = (Definitions::default(), Budget::default());
/// let restated = Restater::new(Engine::new()).restate("Ex,unused x<n", &mut library, &budget)?;
/// assert_eq!(restated.predicate.unwrap(), "?msd_2 Ex x<n");
/// # Ok::<(), pellucid_logic::Error>(())
/// ```
pub struct Restater {
    engine: Engine,
    lemmas: Lemmas,
    /// The words and relations that predicates have named, each with whether it is a word.
    named: BTreeSet<(String, bool)>,
    /// The last predicate, in case it is a helper to be inlined.
    last: Option<Lowered>,
}

impl Restater {
    /// The start of each name that a replay makes up. The script must have no such name.
    pub const PREFIX: &'static str = "replay_";

    /// It guesses and proves with `engine`, which must be a new one.
    pub fn new(engine: Engine) -> Self {
        Restater { engine, lemmas: Lemmas::default(), named: BTreeSet::new(), last: None }
    }

    /// The predicate `text` for Walnut, where names mean what `library` says.
    pub fn restate<L: Library + Send>(
        &mut self,
        text: &str,
        library: &mut L,
        budget: &Budget,
    ) -> Result<Restated, Error> {
        on_one_thread(move || self.restate_here(text, library, budget))
    }

    /// Says that `result` is the automaton of the last predicate, so that a later call of it can be inlined.
    pub fn remember(&mut self, result: &Machine) {
        if let Some(Lowered { formula, mut sorts, free, .. }) = self.last.take() {
            let tracks: Vec<Var> = free.into_iter().map(|(_, var)| var).collect();
            let automaton = Shared::from(result.automaton.clone());
            self.engine.helpers.remember(&formula, &tracks, &automaton, &mut Scope(&mut sorts));
        }
    }

    fn restate_here(
        &mut self,
        text: &str,
        library: &dyn Library,
        budget: &Budget,
    ) -> Result<Restated, Error> {
        self.last = None;
        self.engine.cache.trim();
        self.engine.steps.clear();
        self.engine.warnings.clear();
        let mut node = parse(text, library, &mut Vec::new())?;
        let mut restated = Restated::default();
        for warning in Survey::of(&node, library).warnings(node.span) {
            restated.remarks += &format!("# Beware: {}.\n", warning.message);
        }
        // A defined name brings its base and may have other brackets, and a macro may be read otherwise.
        let mut is_respelled = text.contains('#');
        for part in tree::descendants(&node) {
            restated.bases.insert(part.base.name.to_string());
            if let Shape::Call(name, _) | Shape::Index(name, _) = &part.shape {
                let is_word = matches!(part.shape, Shape::Index(..));
                is_respelled |= library.is_defined(name, kind(is_word));
                self.named.insert((name.clone(), is_word));
            }
        }

        let changes = Vec::from_iter(dialect::translate(&mut node, library, &mut restated.remarks)?);
        if !changes.is_empty() {
            let before = Vec::from_iter(text.split_whitespace()).join(" ");
            restated.remarks += &remark(&changes.join("; "), &before, &tree::predicate(&node));
        }
        let last = if dialect::free_variables(&node).is_empty() {
            None
        } else {
            self.lowered(&node, library, budget)?
        };
        let is_rewritten = self.visit(&mut node, false, library, budget, &mut restated.remarks)?;
        restated.predicate =
            (is_respelled || is_rewritten || !changes.is_empty()).then(|| tree::predicate(&node));
        let predicate = restated.predicate.clone().unwrap_or_default();
        self.lemmas.hand_over(&predicate, &mut restated);
        self.last = last;
        Ok(restated)
    }

    /// `node` as a formula, if it is about natural numbers. A sentence must not start with a quantifier.
    fn lowered(
        &mut self,
        node: &Node,
        library: &dyn Library,
        budget: &Budget,
    ) -> Result<Option<Lowered>, Error> {
        let library = &self.lemmas.before(library);
        let survey = Survey::of(node, library);
        if !survey.is_about_numbers() || survey.reads_a_set() {
            return Ok(None);
        }
        let lowered = Lowering::run(node, &mut self.engine, library, &budget.allowing(LOWERING));
        let is_natural = |sort: &Sort| sort.base().is_some_and(|base| !base.is_negative());
        Ok(if_it_fits(lowered, budget)?.filter(|lowered| lowered.sorts.iter().all(is_natural)))
    }

    /// Replaces the parts of `node` that have a better form, inner ones first, and says whether there are any.
    fn visit(
        &mut self,
        node: &mut Node,
        is_in_block: bool,
        library: &dyn Library,
        budget: &Budget,
        remarks: &mut String,
    ) -> Result<bool, Error> {
        let is_block = matches!(node.shape, Shape::Quantify(Quantifier::Exists | Quantifier::ForAll, ..));
        let mut has_changed = false;
        for child in node.shape.children_mut() {
            has_changed |= self.visit(child, is_in_block || is_block, library, budget, remarks)?;
        }
        let is_refused = dialect::has_foreign_terms(node);
        // Walnut settles a closed block by one test for emptiness.
        if !is_refused
            && (!(is_block || is_equation_with_factors(node)) || dialect::free_variables(node).is_empty())
        {
            return Ok(has_changed);
        }
        let Some((rewrites, text)) = self.better_form(node, is_in_block, is_refused, library, budget)? else {
            if is_refused {
                *remarks += &format!("# Beware: Walnut may refuse the terms in {}.\n", tree::predicate(node));
            }
            return Ok(has_changed);
        };
        *remarks += &remark(&rewrites.join(", "), &tree::predicate(node), &text);
        *node = parse(&text, &self.lemmas.before(library), &mut Vec::new())?;
        Ok(true)
    }

    /// The rewrites that lead to a better form of `node`, and its text. A node that `is_refused` by Walnut is better
    /// in any form.
    fn better_form(
        &mut self,
        node: &Node,
        is_in_block: bool,
        is_refused: bool,
        library: &dyn Library,
        budget: &Budget,
    ) -> Result<Option<(Vec<&'static str>, String)>, Error> {
        let Some(lowered) = self.lowered(node, library, budget)? else { return Ok(None) };
        let Some(writer) = Writer::new(&lowered, self.automata(library)) else { return Ok(None) };
        let Lowered { formula, sorts, free, .. } = lowered;
        let compiler = Compiler::new(&mut self.engine, library, budget, sorts);
        let mut chooser = Chooser { compiler, writer, lemmas: &mut self.lemmas, rewrites: Vec::new() };
        let better: Option<Formula> = if is_refused {
            chooser.rewrites.push("terms");
            Some(formula)
        } else {
            chooser.outermost(&formula, is_in_block)?
        };
        let tracks: Vec<Var> = free.into_iter().map(|(_, var)| var).collect();
        let text =
            better.and_then(|better| chooser.writer.predicate(&better, &tracks, &chooser.compiler.sorts));
        Ok(text.map(|text| (chooser.rewrites, text)))
    }

    /// The automata that Walnut can be asked for now, each with its name in a predicate.
    fn automata(&self, library: &dyn Library) -> Vec<(Shared, String)> {
        let current = |(name, is_word): &(String, bool)| {
            let reading = library.reading(name, kind(*is_word)).ok()??;
            let name = if *is_word { tree::word(name) } else { name.clone() };
            Some((Shared(reading.automaton().clone()), name))
        };
        self.named.iter().filter_map(current).chain(self.lemmas.automata()).collect()
    }
}

fn is_equation_with_factors(node: &Node) -> bool {
    let is_product = |part: &Node| matches!(part.shape, Shape::Arithmetic(Operation::Multiply, _));
    matches!(node.shape, Shape::Compare(Comparison::Equal, _))
        && node.shape.children().iter().all(Node::has_variable_operand)
        && tree::descendants(node).any(is_product)
}

fn kind(is_word: bool) -> Kind {
    if is_word { Kind::Word } else { Kind::Relation }
}

fn remark(rewrites: &str, before: &str, after: &str) -> String {
    format!("# On trust: {rewrites}.\n#   before: {before}\n#   after:  {after}\n")
}

/// `None` for work that failed for any reason but the user's own limits.
fn if_it_fits<T>(outcome: Result<T, Error>, budget: &Budget) -> Result<Option<T>, Error> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(error) if matches!(error.cause, Cause::Limit(Limit::Time | Limit::Interrupted)) => Err(error),
        Err(_) => Ok(budget.spend(0).map(|()| None)?),
    }
}
