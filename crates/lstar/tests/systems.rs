//! Systems, traces, and the operations on machines, against tables that the tests run by themselves.

use pellucid_lstar::{
    Algorithm, Cache, Cached, Error, Event, Learner, Machine, Mealy, Merging, Model, ModelLearner, Moore,
    OracleError, RandomWalk, RandomWp, Reference, Sample, State, System, Tester, Traces, WpMethod,
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::{HashSet, VecDeque};

const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::LSharp, Algorithm::Angluin, Algorithm::RivestSchapire, Algorithm::Ttt];

/// A machine as plain lists. A Moore machine's move gives the output of its target.
#[derive(Clone)]
struct Table {
    moves: Vec<Vec<(usize, u8)>>,
    in_states: Option<Vec<u8>>,
}

impl Table {
    /// Outputs are mostly zero and many moves are loops, so that states are hard to tell apart.
    fn random(seed: u64, most_states: usize) -> Table {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (states, symbols, loops) =
            (rng.random_range(1..=most_states), rng.random_range(1..5), rng.random_range(0.0..0.5));
        let outputs: Vec<u8> = (0..states).map(|_| rng.random_range(0..8u8).saturating_sub(5)).collect();
        let mut each = |state: usize| {
            let target = if rng.random_bool(loops) { state } else { rng.random_range(0..states) };
            (
                target,
                if seed.is_multiple_of(2) {
                    outputs[target]
                } else {
                    rng.random_range(0..12u8).saturating_sub(9)
                },
            )
        };
        let moves = (0..states).map(|state| (0..symbols).map(|_| each(state)).collect()).collect();
        Table { moves, in_states: seed.is_multiple_of(2).then_some(outputs) }
    }

    fn symbols(&self) -> std::ops::Range<usize> {
        0..self.moves[0].len()
    }

    fn model(&self) -> Model<usize, u8> {
        let (alphabet, moves) = (self.symbols().collect(), self.moves.iter().flatten());
        let moves = moves.map(|&(target, output)| (State(target as u32), output));
        match &self.in_states {
            Some(outputs) => {
                Moore::new(alphabet, moves.map(|each| each.0).collect(), outputs.clone()).unwrap().into()
            }
            None => Mealy::new(alphabet, moves.collect()).unwrap().into(),
        }
    }

    fn of(model: &Model<usize, u8>) -> Table {
        assert_eq!(model.start(), State(0));
        let states = || (0..model.state_count() as u32).map(State);
        let each = |state, symbol| {
            let input = model.input(&symbol).unwrap();
            (model.step(state, input).index(), *model.move_output(state, input))
        };
        Table {
            moves: states()
                .map(|state| (0..model.alphabet().len()).map(|symbol| each(state, symbol)).collect())
                .collect(),
            in_states: states().map(|state| model.state_output(state).copied()).collect(),
        }
    }

    /// The first of the shortest words on which state `p` differs from state `q` of `other`.
    fn difference(&self, p: usize, other: &Table, q: usize) -> Option<Vec<usize>> {
        if self.in_states.as_ref().map(|outputs| outputs[p])
            != other.in_states.as_ref().map(|outputs| outputs[q])
        {
            return Some(Vec::new());
        }
        let (mut seen, mut queue) = (HashSet::from([(p, q)]), VecDeque::from([(p, q, Vec::new())]));
        while let Some((p, q, word)) = queue.pop_front() {
            for symbol in self.symbols() {
                let (mine, theirs, word) =
                    (self.moves[p][symbol], other.moves[q][symbol], [&word[..], &[symbol]].concat());
                if mine.1 != theirs.1 {
                    return Some(word);
                }
                queue.extend(seen.insert((mine.0, theirs.0)).then_some((mine.0, theirs.0, word)));
            }
        }
        None
    }

    #[track_caller]
    fn assert_is_minimal_form(&self, model: &Model<usize, u8>, context: impl std::fmt::Debug) {
        let found = Table::of(model);
        assert_eq!(self.difference(0, &found, 0), None, "{context:?}");
        assert_eq!(model.access_words().len(), found.moves.len(), "{context:?}");
        assert!(
            (0..found.moves.len()).all(|p| (0..p).all(|q| found.difference(p, &found, q).is_some())),
            "{context:?}"
        );
    }
}

/// Runs a table, keeps what it received, and fails at each step whose number is a multiple of `fails_every`.
struct Sealed<'a> {
    table: &'a Table,
    state: usize,
    runs: Vec<Vec<usize>>,
    steps: u64,
    fails_every: u64,
}

fn sealed(table: &Table) -> Sealed<'_> {
    Sealed { table, state: 0, runs: Vec::new(), steps: 0, fails_every: u64::MAX }
}

impl System for Sealed<'_> {
    type Symbol = usize;
    type Output = u8;

    fn reset(&mut self) -> Result<Option<u8>, OracleError> {
        self.state = 0;
        self.runs.push(Vec::new());
        Ok(self.table.in_states.as_ref().map(|outputs| outputs[0]))
    }

    fn step(&mut self, &symbol: &usize) -> Result<u8, OracleError> {
        self.steps += 1;
        self.runs.last_mut().unwrap().push(symbol);
        let output;
        (self.state, output) = self.table.moves[self.state][symbol];
        if self.steps.is_multiple_of(self.fails_every) { Err("unplugged".into()) } else { Ok(output) }
    }
}

#[test]
fn every_algorithm_learns_both_kinds_minimally_and_counts_what_the_system_received() {
    for (seed, algorithm) in (0..400).flat_map(|seed| ALGORITHMS.map(|algorithm| (seed, algorithm))) {
        let table = Table::random(seed, 25);
        let mut learner = ModelLearner::new(sealed(&table), table.symbols()).algorithm(algorithm);
        let model = learner.learn(&mut Reference(&table.model())).unwrap();
        table.assert_is_minimal_form(&model, (seed, algorithm));
        let (statistics, (system, _)) = (learner.statistics().clone(), learner.into_parts());
        assert_eq!(statistics.membership_queries + statistics.test_queries, system.runs.len() as u64);
        assert_eq!(statistics.symbols, system.steps);
        assert_eq!(system.runs.iter().collect::<HashSet<_>>().len(), system.runs.len());
    }
}

#[test]
fn each_tester_finds_small_machines_and_the_result_agrees_with_every_run() {
    fn check(
        table: &Table,
        algorithm: Algorithm,
        tester: &mut impl for<'a> Tester<Sealed<'a>>,
    ) -> Model<usize, u8> {
        let mut learner = ModelLearner::new(sealed(table), table.symbols()).algorithm(algorithm);
        let model = learner.learn(tester).unwrap();
        let (statistics, (system, _)) = (learner.statistics().clone(), learner.into_parts());
        assert_eq!(
            (statistics.membership_queries + statistics.test_queries, statistics.symbols),
            (system.runs.len() as u64, system.steps)
        );
        assert!(system.runs.iter().all(|run| model.outputs(run) == table.model().outputs(run)));
        model
    }
    for (seed, algorithm) in (0..120).map(|seed| (seed, ALGORITHMS[seed as usize / 2 % 4])) {
        let table = Table::random(seed, 5);
        table.assert_is_minimal_form(&check(&table, algorithm, &mut WpMethod { extra_states: 4 }), seed);
        table.assert_is_minimal_form(&check(&table, algorithm, &mut RandomWp::new(seed, 5000)), seed);
        table.assert_is_minimal_form(&check(&table, algorithm, &mut RandomWalk::new(seed, 40_000, 10)), seed);
        check(&Table::random(seed, 40), algorithm, &mut RandomWp::new(seed, 5));
    }
}

#[test]
fn a_run_goes_on_after_a_budget_a_failure_and_a_larger_alphabet() {
    for (seed, algorithm) in (0..160).map(|seed| (seed, ALGORITHMS[seed as usize / 2 % 4])) {
        let (table, mut stops) = (Table::random(seed, 15), 0);
        let (reference, system) = (table.model(), Sealed { fails_every: 211, ..sealed(&table) });
        let mut learner = ModelLearner::new(system, 0..1).algorithm(algorithm);
        learner.learn(&mut RandomWp::new(seed, 3)).ok();
        learner.add_symbols(table.symbols());
        let model = loop {
            stops += 1;
            learner.set_max_queries(Some(9 * stops));
            match learner.learn(&mut Reference(&reference)) {
                Ok(model) => break model,
                Err(Error::QueryLimit { limit }) => {
                    assert!(
                        learner.statistics().membership_queries + learner.statistics().test_queries >= limit
                    );
                }
                Err(error) => assert_eq!(error.to_string(), "unplugged"),
            }
            if stops.is_power_of_two() {
                let guess = learner.best_guess().unwrap();
                for run in learner.cache().runs() {
                    let (word, outputs): (Vec<_>, Vec<_>) = run.into_iter().unzip();
                    assert_eq!(guess.outputs(&word), Some(outputs));
                }
            }
        };
        table.assert_is_minimal_form(&model, (seed, algorithm));
    }
}

/// Hundreds of states, so that L# sifts them. In every third machine most moves fall into a sink, where one run
/// can tell few states apart.
fn large_table(seed: u64) -> Table {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let (states, has_sink) = (rng.random_range(200..300), seed.is_multiple_of(3));
    let (outputs, sink): (Vec<u8>, _) = ((0..states).map(|_| rng.random_range(0..2)).collect(), states - 1);
    let mut each = |state: usize, symbol| {
        let falls = has_sink && (state == sink || (symbol != state % 3 && rng.random_bool(0.6)));
        let onward = if symbol == state % 3 { (state + 1) % states } else { rng.random_range(0..states) };
        let target = if falls { sink } else { onward };
        (target, if seed.is_multiple_of(2) || falls { outputs[target] } else { rng.random_range(0..3) })
    };
    let moves = (0..states).map(|state| (0..3).map(|symbol| each(state, symbol)).collect()).collect();
    Table { moves, in_states: seed.is_multiple_of(2).then_some(outputs) }
}

#[test]
fn large_machines_are_learned_minimally_through_failures_and_again_from_the_cache() {
    for seed in 0..4 {
        let table = large_table(seed);
        let reference = table.model();
        let mut learner = ModelLearner::new(Sealed { fails_every: 1009, ..sealed(&table) }, table.symbols());
        let model = loop {
            match learner.learn(&mut Reference(&reference)) {
                Ok(model) => break model,
                Err(error) => assert_eq!(error.to_string(), "unplugged"),
            }
        };
        assert!(model.state_count() > 150, "{seed}");
        table.assert_is_minimal_form(&model, seed);
        // The states of L# are apart, so even before it is minimized no hypothesis is too large.
        assert!(learner.statistics().growth.iter().all(|&(_, states)| states <= model.state_count()));

        let mut first = ModelLearner::new(sealed(&table), table.symbols());
        first.learn(&mut Reference(&reference)).unwrap();
        let mut second = ModelLearner::with_cache(sealed(&table), first.into_parts().1);
        second.learn(&mut Reference(&reference)).unwrap();
        assert!(second.into_parts().0.runs.is_empty(), "{seed}");
    }
}

#[test]
fn on_large_random_machines_lsharp_asks_under_two_thirds_of_the_queries_of_ttt() {
    for table in [1, 2].map(large_table) {
        let [lsharp, ttt] = [Algorithm::LSharp, Algorithm::Ttt].map(|algorithm| {
            let mut learner = ModelLearner::new(sealed(&table), table.symbols()).algorithm(algorithm);
            learner.learn(&mut Reference(&table.model())).unwrap();
            learner.statistics().membership_queries
        });
        assert!(3 * lsharp < 2 * ttt, "{lsharp} {ttt}");
    }
}

#[test]
fn a_second_run_from_the_cache_asks_nothing() {
    for (seed, algorithm) in (0..80).map(|seed| (seed, ALGORITHMS[seed as usize / 2 % 4])) {
        let table = Table::random(seed, 20);
        let mut first = ModelLearner::new(sealed(&table), table.symbols()).algorithm(algorithm);
        let model = first.learn(&mut RandomWp::new(seed, 300)).unwrap();
        let mut cache = Cache::new(table.symbols());
        first.cache().runs().for_each(|run| cache.insert(first.cache().initial(), &run).unwrap());
        let mut second = ModelLearner::with_cache(sealed(&table), cache).algorithm(algorithm);
        assert_eq!(second.learn(&mut RandomWp::new(seed, 300)).unwrap().difference(&model).unwrap(), None);
        assert!(second.into_parts().0.runs.is_empty(), "{seed}");
    }
}

#[test]
fn a_caller_can_give_one_counterexample_at_a_time() {
    for seed in 0..50 {
        let table = Table::random(seed, 12);
        let mut learner = ModelLearner::new(sealed(&table), table.symbols());
        while let Some(word) = table.difference(0, &Table::of(learner.hypothesis().unwrap()), 0) {
            assert_eq!(learner.refine(&word).unwrap().outputs(&word), table.model().outputs(&word));
        }
        assert!(matches!(learner.refine(&[0]), Err(Error::FalseCounterexample { .. })));
        assert!(matches!(learner.refine(&[9]), Err(Error::ForeignSymbol { .. })));
    }
}

#[test]
fn two_answers_to_one_word_are_reported_with_both() {
    /// Its second symbol gives the number of resets so far.
    struct Drifting(usize, usize);
    impl System for Drifting {
        type Symbol = char;
        type Output = usize;
        fn reset(&mut self) -> Result<Option<usize>, OracleError> {
            *self = Drifting(self.0 + 1, 0);
            Ok(None)
        }
        fn step(&mut self, _: &char) -> Result<usize, OracleError> {
            self.1 += 1;
            Ok(if self.1 == 2 { self.0 } else { 0 })
        }
    }
    for algorithm in ALGORITHMS {
        let outcome =
            ModelLearner::new(Drifting(0, 0), ['a']).algorithm(algorithm).learn(&mut RandomWp::new(0, 50));
        let Err(Error::Nondeterministic { word, first, second }) = outcome else { panic!("{algorithm}") };
        assert!(word == "['a', 'a']" && first != second);

        let mut asked = HashSet::new();
        let mut fickle = |word: &[u8]| word.len() == 3 && asked.insert(word.to_vec());
        let mut answers = None;
        let observer = |event: Event<'_, u8, bool>| {
            if let Event::Contradiction { word, first, second } = event {
                answers = Some((word, first, second));
            }
        };
        let learner = Learner::new([0]).algorithm(algorithm);
        let outcome = learner.learn_observed(&mut fickle, &mut WpMethod { extra_states: 3 }, observer);
        assert!(matches!(outcome, Err(Error::Contradiction { word }) if word == "[0, 0, 0]"), "{algorithm}");
        assert_eq!(answers, Some((vec![0, 0, 0], true, false)), "{algorithm}");
    }
}

#[test]
fn a_tester_of_ones_own_shares_the_cache() {
    struct Listed(Vec<usize>, Vec<u8>);
    impl<S: System<Symbol = usize, Output = u8>> Tester<S> for Listed {
        fn counterexample(
            &mut self,
            model: &Model<usize, u8>,
            system: &mut Cached<S>,
        ) -> Result<Option<Vec<usize>>, Error> {
            self.1 = system.outputs(&self.0)?;
            Ok((model.outputs(&self.0).as_ref() != Some(&self.1)).then(|| self.0.clone()))
        }
    }
    let table = Table {
        moves: (0..9).map(|state| vec![((state + 1) % 9, u8::from(state == 8))]).collect(),
        in_states: None,
    };
    let mut learner = ModelLearner::new(sealed(&table), [0]);
    table.assert_is_minimal_form(&learner.learn(&mut Listed(vec![0; 30], Vec::new())).unwrap(), ());
    assert_eq!(learner.statistics().test_queries, 1);
}

#[test]
fn machines_are_minimized_and_compared_as_brute_force_does() {
    for seed in 0..600 {
        let (table, mut rng) = (Table::random(seed, 20), ChaCha8Rng::seed_from_u64(seed));
        table.assert_is_minimal_form(&table.model().minimized(), seed);
        let (mut other, state) = (table.clone(), rng.random_range(0..table.moves.len()));
        other.moves[state][0] = table.moves[rng.random_range(0..table.moves.len())][0];
        assert_eq!(
            table.model().difference(&other.model()).unwrap(),
            table.difference(0, &other, 0),
            "{seed}"
        );
    }
    let (moore, mealy) = (
        Moore::new(vec![0], vec![State(0)], vec![1]).unwrap(),
        Mealy::new(vec![0], vec![(State(0), 1)]).unwrap(),
    );
    assert!(matches!(moore.difference(&mealy), Err(Error::Incomparable { .. })));
}

#[test]
fn merging_agrees_with_every_trace_and_refuses_a_conflict() {
    for seed in 0..200 {
        let (table, mut rng) = (Table::random(seed, 10), ChaCha8Rng::seed_from_u64(seed));
        let mut traces = if table.in_states.is_some() {
            Traces::moore(table.symbols())
        } else {
            Traces::mealy(table.symbols())
        };
        let mut word = |_| (0..rng.random_range(1..12)).map(|_| rng.random_range(table.symbols())).collect();
        let words: Vec<Vec<usize>> = (0..=seed % 60).map(&mut word).collect();
        let last = |model: &Model<usize, u8>, word: &[usize]| model.outputs(word).unwrap().pop().unwrap();
        words.iter().for_each(|word| traces.insert_last(word, &last(&table.model(), word)).unwrap());
        for model in [traces.infer(), traces.infer_by(Merging::Rpni), traces.infer_by(Merging::Edsm)]
            .map(Result::unwrap)
        {
            assert!(words.iter().all(|word| last(&model, word) == last(&table.model(), word)), "{seed}");
        }
        assert!(
            matches!(traces.insert_last(&words[0], &7), Err(Error::Conflict { second, .. }) if second == "7")
        );
    }
}

#[test]
fn half_the_short_words_of_a_random_dfa_give_it_back() {
    let mut found = [0; 2];
    for seed in 0..20 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let moves = (0..20).map(|_| State(rng.random_range(0..10))).collect();
        let target =
            Moore::new(vec![0u32, 1], moves, (0..10).map(|_| rng.random_bool(0.5)).collect()).unwrap();
        let (mut traces, mut sample) = (Traces::moore([0, 1]), Sample::new(false));
        // A state that no cycle leads to shows on a few short words only, so those are always given.
        for number in (1u32..2048).filter(|&number| rng.random_bool(0.5) || number < 8) {
            let word: Vec<u32> = (0..number.ilog2()).map(|place| number >> place & 1).collect();
            traces.insert_last(&word, target.run(&word).unwrap()).unwrap();
            sample.insert(word.iter().copied().map(pellucid_lstar::Input), *target.run(&word).unwrap());
        }
        found[0] += u32::from(target.difference(&traces.infer().unwrap()).unwrap().is_none());
        found[1] += u32::from(
            target.difference(&sample.infer(vec![0, 1], 1000, |_| Ok(false)).unwrap()).unwrap().is_none(),
        );
    }
    assert_eq!(found, [20, 20]);
}
