//! `learn sequence`, `learn function` and `learn relation`.

use super::{Guess, LearnOptions, RunnerUp, regular};
use crate::numbers::context::{Context, Part};
use crate::numbers::definitions::script::remembering_definer;
use crate::numbers::machines::machine::Format;
use crate::numbers::oracle::{Opened, Origin};
use crate::{Failure, Given, Hint, Machine, Oracle, Outcome, Pellucid, Role, Script};
use pellucid_automata::format::record::Record;
use pellucid_automata::{Kind, Order};
use pellucid_conjecture::{self as conjecture, BaseSearch, Candidate, Conjecture, Doubt, NoGuess, Notation};
use pellucid_conjecture::{Problem, Strength, Subject};
use pellucid_core::{Cause, Error, files};
use pellucid_logic::Reading;
use pellucid_prover::Source;
use serde::Serialize;

/// The options of [`learn_sequence`](Pellucid::learn_sequence) and its like.
///
/// ```
/// use pellucid::{GuessOptions, Oracle, Pellucid};
///
/// let mut options = GuessOptions::default();
/// options.base = Some("lsd_3".into());
/// assert_eq!(Pellucid::new().learn_function(Oracle::terms((0..200).map(|n| n / 3)), &options)?.summary.base, "lsd_3");
/// # Ok::<(), pellucid::Failure>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GuessOptions {
    /// The base of the indices. By default it is the one that the script names, or else it is searched for.
    pub base: Option<String>,
    /// The digit order, where the name of the base has none.
    pub order: Option<Order>,
    /// The base of a function's value: by default that of its index, or for negative values its opposite.
    pub value_base: Option<String>,
    /// An induction in Walnut's language about `guess[n]`, `$guess(n,x)` or `$guess(x,y)`.
    pub check: Option<Script>,
    /// Other machines that it names.
    pub given: Vec<Given>,
    /// The learner, and the file to write.
    pub learner: LearnOptions,
}

impl Pellucid {
    /// Guesses the automaton of a sequence that has finitely many values, and proves it if there is a script.
    ///
    /// ```
    /// let thue_morse = pellucid::Oracle::function(|n| n.count_ones() % 2);
    /// let guess = pellucid::Pellucid::new().learn_sequence(thue_morse, &Default::default())?;
    /// assert_eq!((guess.machine.states(), guess.is_proved()), (2, false));
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn learn_sequence(&self, oracle: Oracle, options: &GuessOptions) -> Result<Outcome<Guess>, Failure> {
        self.learn_own(Subject::Sequence, oracle, options)
    }

    /// The same for a function, whose automaton reads the value beside the index.
    ///
    /// ```
    /// let thirds = pellucid::Oracle::terms((0..300).map(|n| n / 3));
    /// let guess = pellucid::Pellucid::new().learn_function(thirds, &Default::default())?;
    /// assert_eq!(guess.machine.at(&[3000u32.into()])?, Some(1000.into()));
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn learn_function(&self, oracle: Oracle, options: &GuessOptions) -> Result<Outcome<Guess>, Failure> {
        self.learn_own(Subject::Function, oracle, options)
    }

    /// The same for a set of tuples. A file lists its members, and any other oracle gives 1 or 0.
    ///
    /// ```
    /// let less = pellucid::Oracle::try_function(|pair| Ok(Some(u8::from(pair[0] < pair[1]).into())));
    /// let mut options = pellucid::GuessOptions::default();
    /// options.base = Some("msd_2".into());
    /// assert_eq!(pellucid::Pellucid::new().learn_relation(less, &options)?.summary.states, 2);
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn learn_relation(&self, oracle: Oracle, options: &GuessOptions) -> Result<Outcome<Guess>, Failure> {
        self.learn_own(Subject::Relation, oracle, options)
    }

    fn learn_own(
        &self,
        subject: Subject,
        oracle: Oracle,
        options: &GuessOptions,
    ) -> Result<Outcome<Guess>, Failure> {
        // A wrong extension should not cost the whole run.
        options.learner.out.as_deref().map(Format::of).transpose()?;
        if subject != Subject::Function && options.value_base.is_some() {
            return Err(Failure::bad_input("--value-base applies to `function` only"));
        }
        if options.check.is_none() && !options.given.is_empty() {
            return Err(Failure::bad_input(
                "--word, --function and --relation name machines for --check, which is missing",
            ));
        }
        self.run(|job| options.learner.run(job, |context| learn(context, subject, oracle, options)))
    }
}

/// The search for a guess.
struct Guessing<'a> {
    context: Context<'a>,
    subject: Subject,
    options: &'a GuessOptions,
    check: Option<Source>,
    given: Vec<(String, Reading)>,
    origin: Origin,
    runners_up: Option<Vec<RunnerUp>>,
}

type Attempt<'a> = Result<conjecture::Guess<'a>, NoGuess>;

fn learn(
    context: Context<'_>,
    subject: Subject,
    oracle: Oracle,
    options: &GuessOptions,
) -> Result<Guess, Failure> {
    let (job, stem) = (context.job, oracle.file_stem(&subject.to_string()));
    let check = options.check.as_ref().map(|script| script.source(job)).transpose()?;
    let given = context.given(&options.given)?;
    let base = options.base.clone().or_else(|| only_base_in(check.as_ref()?));
    let index = base.map(|base| context.notation(&base, options.order)).transpose()?;
    let Opened { origin, read } = oracle.open(context, subject == Subject::Relation)?;
    if matches!(origin, Origin::Data(_)) && (options.learner.algorithm.is_some() || options.learner.trace) {
        job.note("no query can be put to a list of terms, so --algorithm and --trace do not apply");
    }
    let mut guessing = Guessing { context, subject, options, check, given, origin, runners_up: None };
    let (guess, advice) = guessing.run(index)?;

    let Guessing { check, runners_up, .. } = guessing;
    let record = |of: &Conjecture| Record::new(Some(of.provenance.clone()), Some(of.claim(check.as_ref())));
    let reading =
        Reading::new(&guess.conjecture().machine, &|name| context.catalog.base(name), context.budget())?;
    let role = Some(match subject {
        Subject::Sequence => Role::Word,
        Subject::Function => Role::Function,
        _ => Role::Relation,
    });
    let paths = job.destinations(options.learner.out.as_deref(), &stem, &["json", "txt"]);
    let mut machine = Machine { title: stem, reading, role, record: record(guess.conjecture()) };
    // Uniqueness may take long, and a run that is ended there should leave these behind.
    if check.is_some() {
        announce_sentences(context, &guess.conjecture().sentences);
        files::write(&machine.files(paths.clone())?)?;
        job.status("deciding uniqueness");
    }
    let conjecture = guess.weighed();
    machine.record = record(&conjecture);
    let advice = advice.filter(|_| !conjecture.provenance.verified);
    conjecture.notes.iter().chain(&advice).for_each(|note| job.note(note));
    if let Some(Doubt::Stopped(limit)) = conjecture.doubt {
        job.fall_short(Error::from(limit).within("uniqueness undecided"));
    }
    let mut guess = Guess::new(subject, machine, conjecture);
    (guess.read, guess.runners_up) = (read, runners_up);
    let guess = job.found(guess);
    job.write(&guess.machine.files(paths.clone())?)?;
    context.note_extra_letter(&guess.machine, &paths);
    Ok(guess)
}

/// The base that a script names with `?`, if it names just one.
fn only_base_in(script: &Source) -> Option<String> {
    let mut names = script.bases_named();
    names.pop_first().filter(|_| names.is_empty())
}

fn announce_sentences(context: Context<'_>, sentences: &[String]) {
    #[derive(Serialize)]
    struct Keys<'a> {
        sentences: &'a [String],
    }
    let text = sentences.iter().map(|name| format!("{name}: TRUE\n")).collect();
    context.job.found(Part { text, keys: Keys { sentences } });
}

fn is_constant(guess: &conjecture::Guess<'_>) -> bool {
    let machine = &guess.conjecture().machine;
    machine.kind == Kind::Word && machine.automaton.letters().len() == 1
}

/// Whether another base may do better.
fn is_provisional(guess: &conjecture::Guess<'_>) -> bool {
    is_constant(guess)
        || guess.conjecture().reach.as_ref().is_some_and(|reach| reach.contradicted_at.is_some())
}

impl<'a> Guessing<'a> {
    /// The guess, and any advice on it.
    fn run(&mut self, index: Option<Notation>) -> Result<(conjecture::Guess<'a>, Option<String>), Failure> {
        let attempt = match index.clone() {
            Some(index) => self.in_base(index),
            None => self.in_best_base(),
        };
        // A sequence of letters that is regular is automatic, so only unbounded values can gain by it. And a
        // representation could spend its rank on remembering a slip.
        let is_function = self.subject == Subject::Function;
        let may_be_regular = match &attempt {
            Ok(guess) => is_function && guess.conjecture().evidence.strength == Strength::Weak,
            Err(none) => {
                none.error.cause == Cause::Undecided
                    && !none.has_near_miss
                    && (is_function || none.has_unbounded_values)
            }
        };
        let terms = may_be_regular.then(|| self.origin.first_terms().ok()).flatten();
        let fit = terms.and_then(|terms| regular::small_rank(self.context, &terms, index));
        let advice = fit.as_ref().map(|(base, rank)| {
            format!("the terms fit a linear representation of rank {rank} in {base}; try `learn regular --base {base}`")
        });
        let NoGuess { mut error, has_near_miss, has_unbounded_values, .. } = match attempt {
            Ok(guess) => return Ok((guess, advice)),
            Err(none) => none,
        };
        error.message.extend(advice.map(|advice| format!("\nhint: {advice}")));
        let hints = [
            has_near_miss.then_some(Hint::CheckTerms),
            has_unbounded_values.then_some(Hint::LearnFunction),
            fit.map(|(base, rank)| Hint::LearnRegular { base, rank }),
        ];
        Err(Failure { hints: hints.into_iter().flatten().collect(), ..error.into() })
    }

    fn attempt(&mut self, mut problem: Problem<'a>) -> Attempt<'a> {
        (problem.arity, problem.check, problem.given) =
            (self.origin.arity(), self.check.clone(), self.given.clone());
        problem.definer = Some(remembering_definer());
        self.context.job.status(&format!("learning in {}", problem.index.base().name()));
        match &mut self.origin {
            Origin::Data(table) => problem.guess_from_table(table),
            Origin::Program { program, asking, .. } => problem.guess_from_program(program, asking),
        }
    }

    fn in_base(&mut self, index: Notation) -> Attempt<'a> {
        let order = Some(index.base().order());
        let problem = Problem::new(self.context.catalog, self.subject, index);
        let problem = match &self.options.value_base {
            Some(base) => problem.with_values_in(self.context.notation(base, order)?),
            None if self.subject == Subject::Function => problem.suited_to(&self.origin.first_terms()?)?,
            None => problem,
        };
        self.attempt(problem)
    }

    fn in_best_base(&mut self) -> Attempt<'a> {
        let mut search = BaseSearch::new(self.context.catalog, self.subject);
        (search.order, search.value) = (self.options.order, self.options.value_base.clone());
        self.context.job.status("looking for the base");
        let mut candidates = search.candidates(&self.origin.first_terms()?)?;
        // The first terms of a program may fit a base that its tests refute. Or they may all be equal, and only
        // the tests in the right base find another.
        let (mut chosen, mut outcome) = (0, self.attempt(candidates[0].problem.clone()));
        for (at, candidate) in candidates.iter().enumerate().skip(1) {
            let is_open =
                outcome.as_ref().map_or_else(|none| none.error.cause == Cause::Undecided, is_provisional);
            if !is_open || matches!(self.origin, Origin::Data(_)) {
                break;
            }
            let next = self.attempt(candidate.problem.clone());
            let is_better = match &next {
                Ok(guess) => !is_provisional(guess) || (outcome.is_err() && !is_constant(guess)),
                Err(none) if matches!(none.error.cause, Cause::Limit(_)) => return next,
                Err(none) => none.error.cause == Cause::Undecided && outcome.as_ref().is_ok_and(is_constant),
            };
            if is_better {
                (chosen, outcome) = (at, next);
            }
        }
        let best = candidates.remove(chosen);
        let runner_up = |other: Candidate<'_>| RunnerUp {
            base: other.name,
            states: Some(other.states),
            evidence: Some(other.strength.to_string()),
            rank: None,
        };
        let others = self.runners_up.insert(candidates.into_iter().map(runner_up).collect());
        self.context.announce_base(Some(&best.name), others);
        outcome
    }
}
