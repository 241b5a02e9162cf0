//! The default tests: what they guarantee, and the states that they find.

use pellucid_lstar::{HsiMethod, Kind, Machine, Mealy, Model, ModelLearner, Moore, State, Tester};
use pellucid_model::{Equivalence, Error, Options, Outcome, Testing, learn_system, parse_words};

type Target = Model<String, String>;

fn letters(count: usize) -> Vec<String> {
    ('a'..).take(count).map(String::from).collect()
}

/// Each secret is a way in, and a wrong letter closes the line. With `hints`, a right letter is answered
/// otherwise than a wrong one.
fn handshakes(secrets: &[&str], symbols: usize, hints: bool) -> Target {
    let prefixes = secrets.iter().flat_map(|secret| (1..=secret.len()).map(|length| &secret[..length]));
    let said = Vec::from_iter(["", "!"].into_iter().chain(prefixes));
    let step = |at: usize, letter: String| {
        let longer = format!("{}{letter}", said[at]);
        let (next, reply) = match said.iter().position(|own| *own == longer) {
            _ if secrets.contains(&said[at]) => (at, "data"),
            Some(next) if secrets.contains(&said[next]) => (next, "welcome"),
            Some(next) => (next, if hints { "quiet" } else { "closed" }),
            None => (1, "closed"),
        };
        (State(next as u32), reply.to_owned())
    };
    let slots = (0..said.len()).flat_map(|at| letters(symbols).into_iter().map(move |letter| (at, letter)));
    Mealy::new(letters(symbols), slots.map(|(at, letter)| step(at, letter)).collect()).unwrap().into()
}

fn learn(target: &Target, options: &Options) -> Result<Outcome, Error> {
    learn_system(target.simulator(), Kind::Mealy, target.alphabet(), "a test", options, |_| ())
}

fn is_right(outcome: &Outcome, target: &Target) -> bool {
    outcome.model.model().difference(target).unwrap().is_none()
}

#[test]
fn handshakes_beside_a_sink_are_found_with_every_seed() {
    let (target, mut options) = (handshakes(&["acd", "bce"], 12, true), Options::default());
    for seed in 0..40 {
        options.seed = seed;
        let outcome = learn(&target, &options).unwrap();
        assert!(is_right(&outcome, &target), "seed {seed}");
        assert_eq!((outcome.model.model().state_count(), outcome.extra_states), (7, Some(1)));
    }
}

/// A machine from the state and the output that follow each state and letter.
fn mealy(states: u32, symbols: u32, step: impl Fn(u32, u32) -> (u32, &'static str)) -> Target {
    let moves = (0..states * symbols).map(|slot| step(slot / symbols, slot % symbols));
    let moves = moves.map(|(next, reply)| (State(next), reply.to_owned())).collect();
    Mealy::new(letters(symbols as usize), moves).unwrap().into()
}

/// With how many of ten seeds the default tests find `target`.
fn times_found(target: &Target) -> usize {
    let is_found = |&seed: &u64| {
        let mut options = Options::default();
        options.seed = seed;
        is_right(&learn(target, &options).unwrap(), target)
    };
    (0..10).filter(is_found).count()
}

#[test]
fn a_silent_dialogue_is_told_from_the_dead_end_beside_it() {
    // After a greeting, only `b c d` is answered. The other letters up to e lead to a dead end, and the rest close.
    let (dead_end, closed) = (4, 5);
    let target = mealy(6, 12, |state, letter| match (state, letter) {
        _ if state == closed => (closed, "closed"),
        (_, 5..) => (closed, "alert"),
        (0, 0) => (1, "hello"),
        (1 | 2, _) if letter == state => (state + 1, "quiet"),
        (3, 3) => (dead_end, "welcome"),
        _ => (dead_end, "quiet"),
    });
    assert_eq!(times_found(&target), 10);
}

/// One word in 11⁸ of its length shows the stray step, so tests without detours all but never find it.
#[test]
fn a_step_that_matters_only_at_the_end_of_a_long_dialogue_is_often_found() {
    // Seven steps, each of which a wrong letter leaves for one of two dead ends. State 7 + n is step n after a stray k.
    let (ends, closed) = ([14, 15], 16);
    let target = mealy(17, 11, |state, letter| match (state, letter) {
        _ if state == closed => (closed, "closed"),
        (14 | 15, _) => (closed, ["lost", "stuck"][state as usize - 14]),
        (0 | 7, 10) => (7, "quiet"),
        (6 | 13, 6) => (closed, if state == 6 { "refused" } else { "welcome" }),
        _ if letter == state % 7 => (state + 1, "next"),
        _ => (ends[letter as usize % 2], "alert"),
    });
    assert!(times_found(&target) >= 2);
}

#[test]
fn a_word_to_try_opens_a_lock_under_every_kind_of_test() {
    let target = handshakes(&["hgfedcbab"], 8, false);
    for testing in [Testing::Focused(Some(200)), Testing::RandomWp(Some(200)), Testing::Wp(Some(0))] {
        let mut options = Options::default();
        options.equivalence = Some(Equivalence::Tests(testing));
        assert!(!is_right(&learn(&target, &options).unwrap(), &target));
        // The last letter is left for the tests to find.
        options.try_words = parse_words("# The way in.\r\n\r\nh g f e 'd' c b a\r\n").unwrap();
        let outcome = learn(&target, &options).unwrap();
        assert!(is_right(&outcome, &target), "{testing:?}");
        assert_eq!(outcome.extra_states.is_none(), matches!(testing, Testing::RandomWp(_)));
    }
}

#[test]
fn bad_words_are_named() {
    assert!(parse_words("a\nb 'c").unwrap_err().to_string().contains("line 2"));
    assert!(parse_words("# nothing\n").unwrap_err().to_string().contains("no word"));
    let mut options = Options::default();
    options.try_words = parse_words("a z").unwrap();
    let error = learn(&handshakes(&["ab"], 2, true), &options).unwrap_err();
    assert!(error.to_string().contains("z in the word a z is not an input"), "{error}");
}

/// The machine of three states, two inputs and two outputs whose table has the digits of `code`.
fn small_machine(code: u32, is_mealy: bool) -> Model<u8, u32> {
    let targets = (0..6).map(|slot| State(code / 3u32.pow(slot) % 3));
    let outputs = (0..6).map(|slot| (code / 729) >> slot & 1);
    if is_mealy {
        Mealy::new(vec![0, 1], targets.zip(outputs).collect()).unwrap().into()
    } else {
        Moore::new(vec![0, 1], targets.collect(), outputs.take(3).collect()).unwrap().into()
    }
}

#[test]
fn a_model_that_passes_the_complete_suite_is_right_or_lacks_more_states() {
    let mealy = (0..729 * 64).step_by(31).map(|code| small_machine(code, true));
    let mut missed = 0;
    for target in mealy.chain((0..729 * 4).map(|code| small_machine(code, false))) {
        for extra_states in 0..2 {
            let model =
                ModelLearner::new(target.simulator(), [0, 1]).learn(&mut HsiMethod { extra_states }).unwrap();
            if model.difference(&target).unwrap().is_some() {
                assert!(target.minimized().state_count() > model.state_count() + extra_states, "{target:?}");
                missed += 1;
            }
        }
    }
    assert!(missed > 0);
}

/// Holds the suite to one hypothesis of its own, whatever the learner proposes.
struct Judging<'a>(&'a Model<u8, u32>, Option<bool>);

impl<S: pellucid_lstar::System<Symbol = u8, Output = u32>> Tester<S> for Judging<'_> {
    fn counterexample(
        &mut self,
        _: &Model<u8, u32>,
        system: &mut pellucid_lstar::Cached<S>,
    ) -> Result<Option<Vec<u8>>, pellucid_lstar::Error> {
        let extra_states = 3 - self.0.minimized().state_count();
        self.1 = Some(HsiMethod { extra_states }.counterexample(self.0, system)?.is_none());
        Ok(None)
    }
}

#[test]
fn the_complete_suite_catches_each_redirected_transition() {
    for code in (0..729 * 64).step_by(97) {
        let hypothesis = small_machine(code, true);
        for (place, shift) in (0..6).flat_map(|slot| [(3u32.pow(slot), 1), (3u32.pow(slot), 2)]) {
            let digit = code / place % 3;
            let mutant = small_machine(code - digit * place + (digit + shift) % 3 * place, true);
            let mut judging = Judging(&hypothesis, None);
            ModelLearner::new(mutant.simulator(), [0, 1]).learn(&mut judging).unwrap();
            assert_eq!(judging.1, Some(hypothesis.difference(&mutant).unwrap().is_none()), "{code}");
        }
    }
}
