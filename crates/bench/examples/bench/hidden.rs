//! How often a black box gets a wrong model: the default tests beside random Wp, on the Mealy machines in a
//! folder of DOT files and its subfolders, and on generated protocols.

use crate::{Outcome, geometric_mean};
use pellucid_lstar::{Kind, Machine, Mealy, Model, State, dot};
use pellucid_model::{Equivalence, Options, Testing, learn_system};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::path::{Path, PathBuf};

type Target = Model<String, String>;

const SEEDS: u64 = 5;
const GENERATED: u64 = 20;

/// The runs that gave a wrong model, and the geometric mean of the symbols.
fn measure(target: &Target, equivalence: Option<Equivalence>) -> Outcome<(usize, f64)> {
    let (mut wrong, mut symbols, mut options) = (0, Vec::new(), Options::default());
    for seed in 0..SEEDS {
        (options.equivalence, options.seed) = (equivalence, seed);
        let outcome = learn_system(target.simulator(), Kind::Mealy, target.alphabet(), "", &options, |_| ())?;
        wrong += usize::from(outcome.model.model().difference(target)?.is_some());
        symbols.push(outcome.statistics.symbols as f64);
    }
    Ok((wrong, geometric_mean(&symbols)))
}

fn table(targets: &[(String, Target)]) -> Outcome<()> {
    println!(
        "\n| Model | States | Wrong of {SEEDS} | `random-wp` | Symbols | `random-wp` |\n|---|--:|--:|--:|--:|--:|"
    );
    let (mut all_wrong, mut all_wrong_wp, mut ratios) = (0, 0, Vec::new());
    for (name, target) in targets {
        let (wrong, symbols) = measure(target, None)?;
        let (wrong_wp, symbols_wp) = measure(target, Some(Equivalence::Tests(Testing::RandomWp(None))))?;
        println!(
            "| {name} | {} | {wrong} | {wrong_wp} | {symbols:.0} | {symbols_wp:.0} |",
            target.state_count()
        );
        (all_wrong, all_wrong_wp) = (all_wrong + wrong, all_wrong_wp + wrong_wp);
        ratios.push(symbols / symbols_wp);
    }
    println!(
        "\nWrong in {all_wrong} of {} runs, and `random-wp` in {all_wrong_wp}, for {:.2} times its symbols.",
        targets.len() as u64 * SEEDS,
        geometric_mean(&ratios)
    );
    Ok(())
}

fn dot_files(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(dot_files(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "dot") {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

/// A dialogue of 4 to 8 steps, in which other inputs are ignored or close the line. One stray input is taken in
/// silence, and changes the reply to a step that comes up to three steps later.
fn protocol(seed: u64) -> Option<Target> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let (steps, symbols): (u32, u32) = (rng.random_range(4..=8), rng.random_range(8..=14));
    let expected = Vec::from_iter((0..=steps).map(|_| rng.random_range(0..symbols)));
    let ignored = Vec::from_iter((0..(steps + 1) * symbols).map(|_| rng.random_ratio(1, 4)));
    let stray_at = rng.random_range(0..steps - 1);
    let stray = (expected[stray_at as usize] + rng.random_range(1..symbols)) % symbols;
    let shows_at = (stray_at + rng.random_range(1..=3)).min(steps);
    let state = |step: u32, has_strayed: bool| State(2 * step + u32::from(has_strayed));
    let closed = (state(steps + 1, false), "closed".to_owned());
    let mut moves = Vec::new();
    for (step, has_strayed) in (0..=steps).flat_map(|step| [(step, false), (step, true)]) {
        moves.extend((0..symbols).map(|input| {
            let is_stray = (step, input) == (stray_at, stray);
            if input == expected[step as usize] {
                let reply =
                    if has_strayed && step == shows_at { "odd".into() } else { format!("ok{}", step % 2) };
                (state(steps.min(step + 1), has_strayed), reply)
            } else if is_stray || ignored[(step * symbols + input) as usize] {
                (state(step, has_strayed || is_stray), "quiet".into())
            } else {
                closed.clone()
            }
        }));
    }
    moves.extend(vec![closed; symbols as usize]);
    Some(Mealy::new((0..symbols).map(|input| format!("m{input}")).collect(), moves)?.minimized().into())
}

pub fn run(folder: Option<&Path>) -> Outcome<()> {
    let mut published = Vec::new();
    for path in folder.map(dot_files).transpose()?.unwrap_or_default() {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        match dot::read(&std::fs::read_to_string(&path)?, None) {
            Ok(read) if read.kind() == Kind::Mealy => published.push((name, read.model().minimized())),
            Ok(_) => {}
            Err(error) => eprintln!("{} is left out: {error}", path.display()),
        }
    }
    if !published.is_empty() {
        table(&published)?;
    }
    let generated = (0..GENERATED).map(|seed| Some((format!("generated {seed}"), protocol(seed)?)));
    table(&generated.collect::<Option<Vec<_>>>().ok_or("a protocol is malformed")?)
}
