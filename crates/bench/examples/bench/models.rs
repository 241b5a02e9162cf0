//! Learning systems: the Mealy machines in a folder of DOT files, beside the costs that its `peers.tsv` lists.
//!
//! A query is a run of the learner's own. Tests go on until they find a counterexample, and a right
//! hypothesis is accepted with none.

use crate::{Outcome, geometric_mean, median};
use cpu_time::ThreadTime;
use pellucid_lstar::{
    Algorithm, Cached, Error, Machine, Model, ModelLearner, RandomWp, Reference, Simulator, Statistics,
    System, Tester, Value, dot,
};
use std::path::Path;
use std::process::Command;

/// The seeds of the random tests, of which the median is taken.
const SEEDS: u64 = 11;
/// A smaller machine is a textbook's example, not a protocol.
const FEWEST_STATES: usize = 6;

struct UntilRight<'a, I, O>(&'a Model<I, O>, RandomWp);

impl<S: System> Tester<S> for UntilRight<'_, S::Symbol, S::Output> {
    fn counterexample(
        &mut self,
        hypothesis: &Model<S::Symbol, S::Output>,
        system: &mut Cached<S>,
    ) -> Result<Option<Vec<S::Symbol>>, Error> {
        hypothesis.difference(self.0)?.map_or(Ok(None), |_| self.1.counterexample(hypothesis, system))
    }
}

fn learn<'a, I: Value, O: Value>(
    target: &'a Model<I, O>,
    algorithm: Algorithm,
    tester: &mut impl Tester<Simulator<'a, Model<I, O>>>,
) -> Outcome<Statistics> {
    let mut learner = ModelLearner::new(target.simulator(), target.alphabet().to_vec()).algorithm(algorithm);
    let model = learner.learn(tester)?;
    if model.difference(target)?.is_some() || model.state_count() != target.minimized().state_count() {
        return Err(format!("{algorithm} did not find the minimal machine").into());
    }
    Ok(learner.statistics().clone())
}

/// The cost under the perfect oracle, and the median milliseconds of CPU with that oracle's own time included.
pub fn perfect<I: Value, O: Value>(
    target: &Model<I, O>,
    algorithm: Algorithm,
    runs: u16,
) -> Outcome<(Statistics, f64)> {
    let (mut statistics, mut times) = (Statistics::default(), Vec::new());
    for _ in 0..runs {
        let started = ThreadTime::now();
        statistics = learn(target, algorithm, &mut Reference(target))?;
        times.push(started.elapsed().as_secs_f64() * 1e3);
    }
    Ok((statistics, median(times)))
}

/// The median of all the symbols that the system receives under random Wp.
pub fn tested<I: Value, O: Value>(target: &Model<I, O>, algorithm: Algorithm, seeds: u64) -> Outcome<f64> {
    let symbols = |seed| {
        Ok(learn(target, algorithm, &mut UntilRight(target, RandomWp::new(seed, usize::MAX)))?.symbols as f64)
    };
    Ok(median((0..seeds).map(symbols).collect::<Outcome<_>>()?))
}

/// The least entry of `column` among the peers' rows for a model and an oracle.
fn best_peer(peers: &str, model: &str, oracle: &str, column: &str) -> Option<f64> {
    let mut rows = peers.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let place = rows.next()?.iter().position(|heading| *heading == column)?;
    let theirs = rows.filter(|row| row.first() == Some(&model) && row.get(3) == Some(&oracle));
    theirs.filter_map(|row| row.get(place)?.parse().ok()).reduce(f64::min)
}

/// The milliseconds of AALpy's L# and Kearns–Vazirani, in one run each.
fn aalpy(file: &Path) -> Outcome<[f64; 2]> {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("peers/aalpy_times.py");
    let output = Command::new("python3").arg(script).arg(file).arg("1").output()?;
    let times: Vec<f64> = String::from_utf8(output.stdout)?.split_whitespace().flat_map(str::parse).collect();
    times.try_into().map_err(|_| format!("AALpy failed: {}", String::from_utf8_lossy(&output.stderr)).into())
}

pub fn protocols(folder: &Path, runs: u16, with_aalpy: bool) -> Outcome<()> {
    let peers = std::fs::read_to_string(folder.join("peers.tsv"))?;
    let mut models = Vec::new();
    for path in std::fs::read_dir(folder)?.map(|entry| entry.map(|entry| entry.path())) {
        let path = path?;
        if path.extension().is_some_and(|extension| extension == "dot") {
            models.push((dot::read(&std::fs::read_to_string(&path)?, None)?.model().clone(), path));
        }
    }
    models.retain(|(model, _)| matches!(model, Model::Mealy(_)) && model.state_count() >= FEWEST_STATES);
    models.sort_by_key(|(model, path)| (model.state_count(), path.clone()));
    println!(
        "\n| Model | States | Queries | Best peer | `ttt` | Symbols with tests | Best peer | `ttt` | ms | AALpy L# ms | AALpy KV ms |\n\
         |---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|"
    );
    let (mut query_ratios, mut symbol_ratios) = (Vec::new(), Vec::new());
    for (target, path) in &models {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let best = |oracle, column| {
            best_peer(&peers, &name, oracle, column).ok_or_else(|| format!("no peer has {name}"))
        };
        let (best_queries, best_symbols) = (best("perfect", "queries")?, best("random-wp", "total_symbols")?);
        let (ours, time) = perfect(target, Algorithm::LSharp, runs)?;
        let (queries, ttt_queries) =
            (ours.membership_queries, perfect(target, Algorithm::Ttt, 1)?.0.membership_queries);
        let (symbols, ttt_symbols) =
            (tested(target, Algorithm::LSharp, SEEDS)?, tested(target, Algorithm::Ttt, SEEDS)?);
        let beside = with_aalpy
            .then(|| aalpy(path))
            .transpose()?
            .map_or("|".into(), |[lsharp, kv]| format!("{lsharp:.0} | {kv:.1}"));
        println!(
            "| {name} | {} | {queries} | {best_queries} | {ttt_queries} | {symbols} | {best_symbols} | {ttt_symbols} | {time:.2} | {beside} |",
            target.state_count()
        );
        query_ratios.push(queries as f64 / best_queries);
        symbol_ratios.push(symbols / best_symbols);
    }
    println!(
        "\nAgainst the best peer on each, as geometric means: {:.2} of the queries, {:.2} of the symbols.",
        geometric_mean(&query_ratios),
        geometric_mean(&symbol_ratios)
    );
    Ok(())
}
