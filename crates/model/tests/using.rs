//! Suites against mutants, and patterns against the listing of all short runs.

use pellucid_core::Budget;
use pellucid_lstar::{Kind, Machine, Mealy, Model, Moore, State, TextModel};
use pellucid_model::{Program, RunPattern, Suite, TraceSet, deviations};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use regex_automata::hybrid::dfa::DFA;

/// For each state, its targets and outputs on two inputs. A Moore state has the first of its outputs.
type Rows = Vec<[(u32, usize); 2]>;

fn random_rows(random: &mut ChaCha8Rng, states: u32) -> Rows {
    let mut cell = || (random.random_range(0..states), usize::from(random.random_bool(0.25)));
    (0..states).map(|_| [cell(), cell()]).collect()
}

fn machine(kind: Kind, rows: &Rows, inputs: [&str; 2], outputs: [&str; 2]) -> TextModel {
    let alphabet = inputs.map(String::from).to_vec();
    let cells = rows.iter().flatten().map(|&(to, output)| (State(to), outputs[output].to_owned()));
    let model: Model<String, String> = if kind == Kind::Mealy {
        Mealy::new(alphabet, cells.collect()).unwrap().into()
    } else {
        let outputs = rows.iter().map(|row| outputs[row[0].1].to_owned()).collect();
        Moore::new(alphabet, cells.map(|(to, _)| to).collect(), outputs).unwrap().into()
    };
    TextModel::new(kind, model).unwrap()
}

fn written_and_read(model: &TextModel, suite: &Suite) -> TraceSet {
    let text = Vec::from_iter(suite.lines()).join("\n");
    TraceSet::parse(&text, Some(model.kind()), Some(model.model().alphabet())).unwrap()
}

#[test]
fn a_suite_fails_exactly_the_mutants_that_differ() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let (mut caught, mut missed_by_smaller) = (0, 0);
    for round in 0..90 {
        let (kind, extra) = ([Kind::Mealy, Kind::Moore][round % 2], round % 3);
        let build = |rows: &Rows| machine(kind, rows, ["a", "b"], ["x", "y"]);
        let rows = random_rows(random, 5);
        let model = build(&rows);
        let suite = Suite::new(&model, extra).unwrap();
        let (traces, smaller) =
            (written_and_read(&model, &suite), written_and_read(&model, &Suite::new(&model, 0).unwrap()));
        for _ in 0..60 {
            // Copies of states change nothing, and so hide the fault that follows.
            let mut mutant = rows.clone();
            for _ in 0..extra {
                let (state, input, copy) =
                    (random.random_range(0..mutant.len()), random.random_range(0..2), mutant.len() as u32);
                let original = std::mem::replace(&mut mutant[state][input].0, copy);
                mutant.push(mutant[original as usize]);
            }
            let (states, input) = (mutant.len(), random.random_range(0..2));
            let state = if extra > 0 { states - 1 } else { random.random_range(0..states) };
            mutant[state][input] = random_rows(random, states as u32)[0][0];
            let mutant = build(&mutant);
            if mutant.model().minimized().state_count() <= suite.max_states() {
                let differs = model.model().difference(mutant.model()).unwrap().is_some();
                assert_eq!(
                    !deviations(&mutant, &traces).unwrap().is_empty(),
                    differs,
                    "{model:?}\n{mutant:?}"
                );
                caught += usize::from(differs);
                missed_by_smaller +=
                    usize::from(differs && deviations(&mutant, &smaller).unwrap().is_empty());
            }
        }
    }
    assert!(caught > 1000 && missed_by_smaller > 20, "{caught} {missed_by_smaller}");
}

#[test]
fn a_suite_of_any_symbols_is_read_back() {
    for odd in ["GET /", "#", "[1]", "{", "\"", "\\", "a,b", "->", "+", "ε", "'", " ", "“x", "two\nlines", ""]
    {
        let input = if odd.is_empty() || odd.contains('\n') { "a" } else { odd };
        for kind in [Kind::Mealy, Kind::Moore] {
            let model = machine(kind, &vec![[(1, 0), (0, 1)], [(0, 1), (1, 1)]], [input, "b"], [odd, "y"]);
            let suite = Suite::new(&model, 1).unwrap();
            let traces = written_and_read(&model, &suite);
            assert_eq!(
                (traces.count(), deviations(&model, &traces).unwrap()),
                (suite.count(), vec![]),
                "{odd}"
            );
        }
    }
}

/// A pattern, and a regular expression for it over runs written as in `ax;by;`.
fn random_pattern(random: &mut ChaCha8Rng, depth: u32) -> (String, String) {
    let steps = [
        ("a", "a.;"),
        ("b/x", "bx;"),
        ("*/y", ".y;"),
        ("!a/x", "(b.|ay);"),
        ("!(a | */y)", "bx;"),
        (".", "..;"),
        ("...", "(..;)*"),
    ];
    if depth == 0 {
        let (pattern, regex) = steps[random.random_range(0..steps.len())];
        return (pattern.into(), regex.into());
    }
    let [(p, r), (q, s)] = [(); 2].map(|()| random_pattern(random, depth - 1));
    match ["*", "+", "?", "|", "", "", "", ""][random.random_range(0..8)] {
        "" => (format!("{p} {q}"), format!("{r}{s}")),
        "|" => (format!("({p} | {q})"), format!("({r}|{s})")),
        sign => (format!("({p}){sign} {q}"), format!("({r}){sign}{s}")),
    }
}

#[test]
fn the_run_that_is_found_is_a_shortest_that_matches() {
    const LONGEST: usize = 6;
    let random = &mut ChaCha8Rng::seed_from_u64(2);
    let mut outcomes = [0; 2];
    for round in 0..150 {
        let model = machine(Kind::Mealy, &random_rows(random, 4), ["a", "b"], ["x", "y"]);
        let ((pattern, regex), anchor) = (random_pattern(random, 2), ["", "^"][round % 2]);
        let regex = DFA::new(&format!("(?-u){anchor}{regex}").replace('.', "[a-z]")).unwrap();
        let matches = |word: &Vec<String>| {
            let steps = word.iter().zip(model.model().outputs(word).unwrap());
            let run = String::from_iter(steps.map(|(input, output)| format!("{input}{output};")));
            regex.try_search_fwd(&mut regex.create_cache(), &run.as_str().into()).unwrap().is_some()
        };
        let word =
            |length, bits: usize| Vec::from_iter((0..length).map(|at| ["a", "b"][bits >> at & 1].to_owned()));
        let least = (0..=LONGEST).find(|&length| (0..1 << length).any(|bits| matches(&word(length, bits))));
        let parsed = RunPattern::parse(&format!("{anchor}{pattern}"), &model).unwrap();
        let found = parsed.shortest_run(&Budget::default()).unwrap();
        assert!(found.iter().all(matches), "{pattern}");
        assert_eq!(found.map(|run| run.len()).filter(|&length| length <= LONGEST), least, "{pattern}");
        outcomes[usize::from(least.is_some())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count >= 10), "{outcomes:?}");
}

#[cfg(unix)]
#[test]
fn the_audit_of_a_program_does_not_depend_on_its_copies() {
    let model = machine(Kind::Mealy, &vec![[(1, 0), (0, 1)], [(0, 1), (1, 0)]], ["a", "b"], ["x", "y"]);
    let suite = Suite::new(&model, 3).unwrap();
    for (jobs, breaks_at) in [(1, 99), (3, 99), (1, 4), (3, 4)] {
        // The model, until it has read so many b. Each copy loses one reply, and later dies once.
        let folder = tempfile::tempdir().unwrap();
        let command = format!(
            r#"cd '{}'; t=0; while read i; do case $i in '') s=0; b=0; echo; continue;;
            a) s=$((1-s)); o=$((1-s));; b) b=$((b+1)); o=$((1-s));; esac; t=$((t+1))
            if [ $t = 9 ] && mkdir lost$PELLUCID_JOB 2>/dev/null; then echo lost
            elif [ $t = 20 ] && mkdir died$PELLUCID_JOB 2>/dev/null; then exit
            elif [ $b = {breaks_at} ]; then echo broken; elif [ $o = 0 ]; then echo x; else echo y; fi; done"#,
            folder.path().display()
        );
        let mut program = Program::new(command, model.model().alphabet().to_vec());
        program.jobs = jobs;
        let (deviation, notes) = suite.run(&program, &Budget::default(), |_| ()).unwrap();
        let first_broken = suite.lines().find(|line| line.matches("b/").count() >= breaks_at);
        let expected = first_broken.map(|line| {
            let (end, _) = line.match_indices("b/").nth(breaks_at - 1).unwrap();
            Vec::from_iter(line[..=end].split(' ').map(|step| step[..1].to_owned()))
        });
        assert_eq!(deviation.map(|deviation| deviation.word), expected, "{jobs} {notes:?}");
        assert_eq!(expected.is_some(), breaks_at == 4);
        assert!(jobs > 1 || expected.is_some() || notes.len() == 2, "{notes:?}");
    }
}
