//! The entry points.

use crate::compile::{Cache, Compiler, Leading};
use crate::linear::Var;
use crate::lower::{Lowered, Lowering};
use crate::plan::{Helpers, Printer, Scope};
use crate::stepwise::Stepwise;
use crate::survey::Survey;
use crate::syntax::{Node, parse};
use crate::{Binding, Cause, Error, Evaluation, Library, PlannedRoute, RangeGuesser, Step, Warning, Witness};
use pellucid_automata::{Budget, Kind, Limit, Machine};
use std::sync::Arc;
use std::time::Instant;

/// The decision procedure. It remembers subformulas from one predicate to the next.
#[derive(Default)]
pub struct Engine {
    pub(crate) cache: Cache,
    pub(crate) guesser: Option<Arc<dyn RangeGuesser>>,
    pub(crate) plain: bool,
    pub(crate) avoids_projection: bool,
    /// Whether each predicate is also compiled as it was written, beside its plan.
    pub(crate) races_plain: bool,
    pub(crate) helpers: Helpers,
    pub(crate) printer: Printer,
    pub(crate) plan: Vec<PlannedRoute>,
    /// When lowering and planning ended, for the last predicate or part of one that was compiled.
    pub(crate) milestones: Option<[Instant; 2]>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) steps: Vec<Step>,
    /// The steps that the latest error cut short, inner ones first.
    pub(crate) stopped: Vec<Step>,
}

impl Engine {
    /// An engine with every fast route but guessing.
    pub fn new() -> Self {
        Self::default()
    }

    /// An engine for any predicate that a user may write. It lets `guesser` propose automata for quantifiers
    /// over a range, and gives the route of [`plain`](Self::plain) a share of the work, so that it never takes
    /// twice as long as that.
    pub fn with_guesser(guesser: impl RangeGuesser + 'static) -> Self {
        Engine { guesser: Some(Arc::new(guesser)), races_plain: true, ..Self::default() }
    }

    /// An engine that compiles each connective and quantifier as written, by forward subsets. It is
    /// the reference for the others.
    pub fn plain() -> Self {
        Engine { plain: true, ..Self::default() }
    }

    /// The same engine, but where there is another route than projecting one variable at a time it takes that,
    /// however slow. This is for testing those routes on formulas that are small enough for brute force.
    #[doc(hidden)]
    pub fn avoiding_projection(self) -> Self {
        Engine { avoids_projection: true, races_plain: false, ..self }
    }

    /// The engine of a contestant on another thread.
    pub(crate) fn fork(&self) -> Engine {
        let Engine { plain, avoids_projection, races_plain, .. } = *self;
        let (cache, guesser) = (self.cache.fork(), self.guesser.clone());
        Engine { cache, guesser, plain, avoids_projection, races_plain, ..Engine::default() }
    }

    fn parse(&mut self, text: &str, library: &dyn Library) -> Result<Node, Error> {
        self.cache.trim();
        self.steps.clear();
        self.stopped.clear();
        self.plan.clear();
        self.printer.automata.clear();
        self.warnings.clear();
        parse(text, library, &mut self.warnings)
    }

    /// Decides a sentence, or builds the automaton of a predicate with free variables.
    pub fn evaluate(
        &mut self,
        text: &str,
        library: &dyn Library,
        budget: &Budget,
    ) -> Result<Evaluation, Error> {
        let started = Instant::now();
        let node = self.parse(text, library)?;
        let outcome = self.compile(&node, true, library, budget);
        if outcome.as_ref().is_err_and(|error| error.cause == Cause::Limit(Limit::Memory)) {
            (self.cache, self.helpers) = (Cache::default(), Helpers::default());
        }
        let (variables, machine, witness) = outcome.map_err(|error| error.at(node.span))?;
        let [lowered, planned] = self.milestones.unwrap_or([started; 2]);
        let phases = vec![
            ("reading the predicate and what it names", lowered - started),
            ("blocks with a choice of routes", planned - lowered),
            ("the rest of the formula", planned.elapsed()),
        ];
        Ok(Evaluation {
            phases,
            plan: std::mem::take(&mut self.plan),
            variables,
            machine,
            witness,
            warnings: std::mem::take(&mut self.warnings),
            steps: std::mem::take(&mut self.steps),
        })
    }

    /// Up to `wanted` counterexamples to a sentence that starts with `A`, short ones, and none
    /// only if it is true. The digits of one counterexample all have one length.
    pub fn counterexamples(
        &mut self,
        text: &str,
        wanted: usize,
        library: &dyn Library,
        budget: &Budget,
    ) -> Result<Vec<Vec<Binding>>, Error> {
        let node = self.parse(text, library)?;
        let survey = Survey::of(&node, library);
        let Some(leading) = node.leading().filter(|leading| survey.is_closed() && !leading.holds_if_solved())
        else {
            return Err(Error::bad_input("expected a sentence that starts with `A`").at(node.span));
        };
        if !survey.is_about_numbers() {
            return Stepwise::new(self, library, budget).solutions(&leading, wanted.max(1));
        }
        let Lowered { formula, sorts, leading, .. } = Lowering::run(&node, self, library, budget)?;
        let (leading, _) = leading.unwrap_or_default();
        Compiler::new(self, library, budget, sorts).solutions(&formula, &leading, wanted.max(1))
    }

    pub(crate) fn compile(
        &mut self,
        node: &Node,
        witnessed: bool,
        library: &dyn Library,
        budget: &Budget,
    ) -> Result<(Vec<String>, Machine, Option<Witness>), Error> {
        let (survey, started) = (Survey::of(node, library), Instant::now());
        for (at, warning) in survey.warnings(node.span).enumerate() {
            // It bears on what the answer means, so it goes first; and one is enough for one place.
            self.warnings.retain(|earlier| *earlier != warning);
            self.warnings.insert(at, warning);
        }
        if !survey.is_about_numbers() {
            let result = Stepwise::new(self, library, budget).evaluate(node, survey.is_closed())?;
            let (route, states) =
                ("on words, in Walnut's steps".into(), Some(result.1.automaton.state_count()));
            self.steps.push(Step { span: node.span, route, states, time: started.elapsed() });
            self.milestones = Some([started; 2]);
            return Ok(result);
        }
        let Lowered { formula: written, sorts, names, free, leading } =
            Lowering::run(node, self, library, budget)?;
        self.milestones = Some([Instant::now(); 2]);
        self.printer.variables = names;
        let (names, vars): (Vec<String>, Vec<Var>) = free.into_iter().unzip();
        let mut compiler = Compiler { shown: vars.clone(), ..Compiler::new(self, library, budget, sorts) };
        let leading = leading.as_ref().map(|(vars, truth)| Leading {
            shown: if witnessed { vars } else { &[] },
            truth: *truth,
            span: node.span,
        });
        let (relation, witness) = compiler.whole(&written, leading.as_ref())?;
        let automaton = compiler.arranged(relation, &vars)?;
        if compiler.may_rewrite(&written) {
            compiler.engine.helpers.remember(&written, &vars, &automaton, &mut Scope(&mut compiler.sorts));
        }
        let tracks = vars.iter().map(|var| compiler.sorts[var.0].label()).collect();
        let automaton = Arc::unwrap_or_clone(automaton.0);
        Ok((names, Machine { kind: Kind::Relation, tracks, automaton }, witness))
    }
}
