//! `learn model`.

use super::report::{Guarantee, Heading};
use super::{LearnedModel, ModelOptions, ModelSource};
use crate::running::Job;
use crate::{Event, Failure, Merging, ModelKind, Outcome, Pellucid, Status};
use pellucid_core::{Cause, Error, Limit, counted};
use pellucid_lstar::{Machine, Round, Statistics, Stepped};
use pellucid_model::{self as model, Program, Stop, Subject, TraceSet, Verdict, quoted, spell};
use pellucid_model_files as model_files;
use std::path::{Path, PathBuf};

const EXTENSIONS: [&str; 2] = ["json", "dot"];

impl Pellucid {
    /// Learns a DFA, a Moore machine or a Mealy machine. If a limit is reached, the result is the best guess
    /// so far, with a failure beside it.
    ///
    /// ```
    /// use pellucid::{ModelOptions, ModelSource, OracleError, Pellucid, System};
    ///
    /// struct Lamp(bool);
    ///
    /// impl System for Lamp {
    ///     type Symbol = String;
    ///     type Output = String;
    ///
    ///     fn reset(&mut self) -> Result<Option<String>, OracleError> {
    ///         self.0 = false;
    ///         Ok(None)
    ///     }
    ///
    ///     fn step(&mut self, _: &String) -> Result<String, OracleError> {
    ///         self.0 = !self.0;
    ///         Ok(if self.0 { "on" } else { "off" }.into())
    ///     }
    /// }
    ///
    /// let mut options = ModelOptions::default();
    /// options.inputs = Some(vec!["press".into()]);
    /// let lamp = Pellucid::new().learn_model(ModelSource::System(Box::new(Lamp(false))), &options)?;
    /// assert_eq!(lamp.model.run(&["press", "press"])?, ["on", "off"]);
    /// # Ok::<(), pellucid::Failure>(())
    /// ```
    pub fn learn_model(
        &self,
        source: ModelSource,
        options: &ModelOptions,
    ) -> Result<Outcome<LearnedModel>, Failure> {
        self.run(|job| {
            if options.jobs.is_some() && !matches!(source, ModelSource::Command(_)) {
                return Err(Error::bad_input("--jobs applies to --command alone").into());
            }
            let (file, out) = (source.file().map(Path::to_owned), options.out.as_deref());
            file.as_deref().map(|path| job.charge_for(path)).transpose()?;
            // A wrong place to write should not cost the whole run.
            let mut stem = source.stem();
            check_destinations(
                &job.destinations(out, &stem, &EXTENSIONS),
                [&file, &options.cache, &options.try_file],
            )?;

            let learned = job.found(match source {
                ModelSource::Traces(path) => {
                    from_traces(job, &model_files::read_text(&path)?, &path.display().to_string(), options)?
                }
                ModelSource::TraceText(text) => from_traces(job, &text, "the traces", options)?,
                source => by_queries(job, source, options)?,
            });
            // A guess gets a name of its own, so that it does not replace a finished model.
            if learned.status == Status::Unfinished {
                stem += "_unfinished";
            }
            let file = |path: PathBuf| learned.model.text(&path).map(|text| (path, text));
            let files = Result::from_iter(job.destinations(out, &stem, &EXTENSIONS).into_iter().map(file));
            match files.and_then(|files| job.write(&files)) {
                Err(error) if learned.status == Status::Unfinished => {
                    job.note(&format!("the guess was not written: {error}"))
                }
                written => written?,
            }
            Ok(learned)
        })
    }
}

impl ModelSource {
    fn file(&self) -> Option<&Path> {
        if let ModelSource::Dot(path) | ModelSource::Traces(path) = self { Some(path) } else { None }
    }

    /// The prefix keeps the name from being that of a checked-in machine, or of the input.
    fn stem(&self) -> String {
        match self {
            ModelSource::Dot(path) | ModelSource::Traces(path) => {
                let stem = path.file_stem().unwrap_or_default().to_string_lossy();
                format!("model_{}", stem.replace(|c: char| !c.is_alphanumeric(), "_"))
            }
            ModelSource::Regex(_) => "model_regex".into(),
            ModelSource::Command(_) => "model_command".into(),
            ModelSource::TraceText(_) => "model_traces".into(),
            ModelSource::System(_) | ModelSource::Function(_) | ModelSource::Model(_) => {
                "model_system".into()
            }
        }
    }
}

fn check_destinations(paths: &[PathBuf], read: [&Option<PathBuf>; 3]) -> Result<(), Error> {
    let resolved = |path: &PathBuf| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    let kept = Vec::from_iter(read.into_iter().flatten().filter_map(resolved));
    for path in paths {
        model_files::check_extension(path)?;
        if resolved(path).is_some_and(|path| kept.contains(&path)) {
            let path = path.display();
            return Err(Error::bad_input(format!("{path} is read by this command, so give another --out")));
        }
    }
    Ok(())
}

fn from_traces(job: &Job, text: &str, source: &str, options: &ModelOptions) -> Result<LearnedModel, Error> {
    let within = |error: Error| error.within(source);
    let traces = TraceSet::parse(text, options.kind, options.inputs.as_deref()).map_err(within)?;
    let max_states = options.max_states.unwrap_or(model::Options::default().max_states);
    let inferred = model::infer(&traces, options.merging, max_states).map_err(within)?;
    // A DFA of one state agrees with the traces only if they all have one label.
    if inferred.model.kind() == ModelKind::Dfa && inferred.model.model().state_count() == 1 {
        job.note(if inferred.model.accepts(inferred.model.model().start()) {
            "no word is rejected, so the model accepts everything; it needs words that are rejected, as in `- a b`"
        } else {
            "no word is accepted, so the model rejects everything; it needs words that are accepted, as in `+ a b`"
        });
    }

    let algorithm = if inferred.merging == Merging::Rpni { "rpni" } else { "edsm" };
    let testing = format!("agrees with {}", counted(traces.count(), "trace", "traces"));
    let target = options.name.clone().unwrap_or_else(|| source.into());
    let heading = Heading { target, algorithm: algorithm.into(), testing, seed: 0 };
    let mut learned = LearnedModel::new(inferred.model, Status::Conjectured, heading, &Statistics::default());
    let transitions = counted(learned.states * learned.model.inputs().len(), "transition", "transitions");
    learned.details = vec![
        format!("{algorithm}: {}", learned.testing),
        match inferred.untaken {
            0 => "each transition was taken by a trace".into(),
            untaken => format!("no trace took {untaken} of its {transitions}"),
        },
    ];
    (learned.traces, learned.untaken_transitions) = (Some(traces.count()), Some(inferred.untaken));
    Ok(learned)
}

fn by_queries(job: &Job, source: ModelSource, options: &ModelOptions) -> Result<LearnedModel, Error> {
    let mut settings = model::Options::default();
    settings.algorithm = options.algorithm.unwrap_or(settings.algorithm);
    settings.max_states = options.max_states.unwrap_or(settings.max_states);
    (settings.equivalence, settings.max_queries) = (options.equivalence, options.max_queries);
    (settings.seed, settings.cache, settings.budget) =
        (job.settings.seed, options.cache.clone(), job.budget().clone());
    if let Some(path) = &options.try_file {
        job.charge_for(path)?;
        let words = model::parse_words(&model_files::read_text(path)?);
        settings.try_words = words.map_err(|error| error.within(path.display()))?;
    }
    settings.try_words.extend_from_slice(&options.try_words);

    let observer = |round: Round<'_, String, String>| tell_round(job, &round, options.trace);
    let learn = |subject: Subject| model::learn(&subject, &settings, observer);
    let inputs = options.inputs.as_deref();
    let alphabet =
        || inputs.ok_or_else(|| Error::bad_input("--command needs the alphabet, as in --inputs \"a b\""));
    let (target, noun, outcome) = match source {
        ModelSource::Dot(path) | ModelSource::Traces(path) => {
            let (stored, _) = model_files::read_assuming(&path, options.kind, &options.assumptions)?;
            let known = model::restrict(&stored, inputs);
            let known = known.map_err(|error| error.within(path.display()))?;
            (path.display().to_string(), "the file", learn(Subject::Known(known))?)
        }
        ModelSource::Model(known) => {
            let restricted = model::restrict(&known.machine, inputs)?;
            (known.title, "the model", learn(Subject::Known(restricted))?)
        }
        ModelSource::TraceText(_) => return Err(Error::bad_input("no query can be put to traces")),
        ModelSource::Regex(pattern) => {
            let known = model::pattern_dfa(&pattern, inputs, job.budget())?;
            (pattern, "the pattern", learn(Subject::Known(known))?)
        }
        ModelSource::Command(command) => {
            if let [only] = alphabet()?
                && only.contains(',')
            {
                job.note(&format!("{only} is one input; spaces set inputs apart"));
            }
            let mut program = Program::new(&command, alphabet()?.to_vec());
            program.kind = options.kind.unwrap_or(program.kind);
            program.patience = options.reply_timeout.unwrap_or(program.patience);
            program.jobs = options.jobs.unwrap_or(program.jobs);
            (command, "the program", learn(Subject::Program(program))?)
        }
        ModelSource::System(mut system) => {
            let (name, kind) = ("the system", options.kind.unwrap_or(ModelKind::Mealy));
            (
                name.into(),
                name,
                model::learn_system(&mut *system, kind, alphabet()?, name, &settings, observer)?,
            )
        }
        ModelSource::Function(function) => {
            let (name, kind, system) =
                ("the function", options.kind.unwrap_or(ModelKind::Moore), Stepped::new(function));
            (name.into(), name, model::learn_system(system, kind, alphabet()?, name, &settings, observer)?)
        }
    };
    outcome.notes.iter().for_each(|note| job.note(note));
    if let Verdict::Unfinished(stop) = outcome.verdict {
        job.fall_short(unfinished(stop, options.cache.as_deref()));
    }
    Ok(described(outcome, options.name.clone().unwrap_or(target), noun, &settings))
}

/// `known` is what the model was compared with.
fn described(
    outcome: model::Outcome,
    target: String,
    known: &str,
    settings: &model::Options,
) -> LearnedModel {
    let (status, testing, difference) = match outcome.verdict {
        Verdict::Proved { by_tests: false } => {
            (Status::Proved, format!("equivalent to {known}, by exact comparison"), None)
        }
        Verdict::Proved { by_tests: true } => {
            let wrong = "each wrong hypothesis was tested until it failed";
            (
                Status::Proved,
                format!("{wrong}; the last was accepted with no tests, by exact comparison with {known}"),
                None,
            )
        }
        Verdict::Conjectured { testing, difference } => {
            (Status::Conjectured, format!("passed {testing}"), difference)
        }
        Verdict::Unfinished(_) => (
            Status::Unfinished,
            "an unfinished run's best guess, which has not passed its tests".into(),
            None,
        ),
    };
    let (cost, algorithm) = (&outcome.statistics, settings.algorithm.to_string());
    let mut details = vec![format!(
        "{algorithm}: {}, {}, {}, {} in all",
        counted(cost.equivalence_queries, "round", "rounds"),
        counted(cost.membership_queries, "membership query", "membership queries"),
        counted(cost.test_queries, "test query", "test queries"),
        counted(cost.symbols, "symbol", "symbols"),
    )];
    let held = counted(outcome.cached_steps, "answer", "answers");
    details.extend(settings.cache.iter().map(|cache| format!("{} held {held}", cache.display())));
    details.push(testing.clone());
    details.extend(difference.iter().map(|word| format!("but it differs from {known} on {}", spell(word))));

    let heading = Heading { target, algorithm, testing, seed: settings.seed };
    let mut learned = LearnedModel::new(outcome.model, status, heading, cost);
    learned.cached_answers = settings.cache.as_ref().map(|_| outcome.cached_steps);
    learned.guarantee = outcome.extra_states.map(|extra| Guarantee::new(learned.states, extra));
    (learned.difference, learned.details) = (difference, details);
    learned
}

fn tell_round(job: &Job, round: &Round<'_, String, String>, trace: bool) {
    let text = match round {
        Round::Hypothesis { model, statistics } => {
            let states = counted(model.state_count(), "state", "states");
            let (number, queries) = (statistics.equivalence_queries, statistics.membership_queries);
            job.status(&format!("learning a model: round {number}, {states}"));
            format!("round {number}: a hypothesis of {states}, after {queries} membership queries")
        }
        Round::Tests { done, left } => {
            let left = left.map(|left| format!(", {left} left")).unwrap_or_default();
            return job.tell(Event::Step(Some(&format!("{} done{left}", counted(*done, "test", "tests")))));
        }
        Round::Counterexample { word, expected, found } => {
            job.tell(Event::Step(None));
            let (word, expected, found) = (spell(word), quoted(expected), quoted(found));
            format!("  counterexample: on {word} the system says {expected} and the hypothesis {found}")
        }
        _ => return,
    };
    if trace {
        job.tell(Event::Trace(&text));
    }
}

/// The failure of a run that was stopped, with the way to go on.
fn unfinished(stop: Stop, cache: Option<&Path>) -> Error {
    let change = match stop {
        Stop::Queries(_) if cache.is_none() => " with a larger --max-queries",
        Stop::States(_) => " with a larger --max-states",
        Stop::Budget(Limit::Time) if cache.is_none() => " with a larger --timeout",
        Stop::Budget(Limit::Memory) => " with a larger --max-memory",
        _ => "",
    };
    let mut error = Error::undecided(match cache {
        Some(cache) => format!("{stop}; run again{change} to go on from {}", cache.display()),
        None => format!("{stop}; run again{change}, and add --cache FILE to keep the answers between runs"),
    });
    if let Stop::Budget(limit) = stop {
        error.cause = Cause::Limit(limit);
    }
    error
}
