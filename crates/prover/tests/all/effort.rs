//! What a command spends its work on, and what it says of that.

use crate::catalog;
use pellucid_automata::{Budget, Limit};
use pellucid_logic::Cause;
use pellucid_prover::{Report, Session, Source};

const LARGE_COUNT: &str = r#"reg even msd_2 "(0|10*1)*";
    def r n "n=5*x+7*y+11*z & x<y & $even(x) & $even(y) & $even(z)";"#;
const PLENTY: usize = 1 << 50;

fn last_report(session: &mut Session<'_>, script: &str) -> Report {
    session.collect(&Source::new("test", script)).unwrap().pop().unwrap()
}

fn spent(budget: &Budget) -> usize {
    PLENTY - budget.work_left().unwrap()
}

/// The total of the last line of an explanation, and the name and time of each phase.
fn phases(explanation: &[String]) -> (f64, Vec<(&str, f64)>) {
    let (head, parts) = explanation.last().unwrap().split_once(": ").unwrap();
    let parts = parts.split(", ").map(|part| part.rsplit_once(' ').unwrap());
    let total = head.split_whitespace().next().unwrap().parse().unwrap();
    (total, parts.map(|(name, time)| (name, time.parse().unwrap())).collect())
}

#[test]
fn a_deferred_rank_costs_nothing_until_it_is_asked_for() {
    let catalog = catalog();
    let [eager_work, lazy_work] = [(); 2].map(|()| Budget::default().allowing(PLENTY));
    let (mut eager, mut lazy) = (Session::new(&catalog), Session::new(&catalog).deferring_ranks());
    eager.charge_to(&eager_work);
    lazy.charge_to(&lazy_work);
    let [known, deferred] = [&mut eager, &mut lazy].map(|each| last_report(each, LARGE_COUNT).count.unwrap());
    assert!(known.rank.is_some() && deferred.rank.is_none());
    assert_eq!(deferred.terms, known.terms);
    assert!(2 * spent(&lazy_work) < spent(&eager_work));

    // A stop is not remembered as too much work.
    let stopped = Budget::default();
    stopped.stop(Limit::Time);
    assert_eq!(deferred.find_rank(&stopped).unwrap_err().cause, Cause::Limit(Limit::Time));
    assert_eq!(deferred.find_rank(&Budget::default()).unwrap(), known.rank);
    assert_eq!(last_report(&mut lazy, r#"def below n "x<n";"#).count.unwrap().rank, Some(2));
}

#[test]
fn the_phases_of_every_command_add_up() {
    let catalog = catalog();
    let mut session = Session::new(&catalog);
    for (command, wanted) in [
        (r#"morphism h "0->01 1->10";"#, "reading the text"),
        ("promote T h;", "making the morphism's automaton"),
        ("image U h T;", "combining the letters"),
        (r#"def sum "?msd_fib x+y=z";"#, "making bases"),
        (r#"def c n "x<2 & T[n]=@1";"#, "counting"),
        ("combine W c;", "reading the library"),
        ("equal same c c;", "comparing the counts"),
        ("semigroup S c;", "finding the minimal rank"),
    ] {
        let explanation = last_report(&mut session, command).explanation;
        let (total, phases) = phases(&explanation);
        assert!(phases.iter().any(|(name, _)| *name == wanted), "{command} {explanation:?}");
        let rounding = 0.005 * (phases.len() + 1) as f64;
        assert!((phases.iter().map(|(_, time)| time).sum::<f64>() - total).abs() <= rounding);
    }
}

#[test]
fn a_command_is_explained_wherever_its_work_runs_out() {
    let (catalog, whole) = (catalog(), Budget::default().allowing(PLENTY));
    let script = Source::new("test", r#"def r n "x<n & Ey,z n=3*x+17*y+23*z & y<z";"#);
    let run = |budget: &Budget| {
        let mut session = Session::new(&catalog).with_engine(pellucid_logic::Engine::plain());
        session.charge_to(budget);
        let cause = session.collect(&script).err().map(|error| error.cause);
        let explanation = session.take_stopped_explanation();
        assert!(session.take_stopped_explanation().is_empty());
        (cause, explanation)
    };
    assert_eq!(run(&whole), (None, Vec::new()));
    let (mut work, mut seen) = (8, String::new());
    while work < spent(&whole) {
        let (cause, explanation) = run(&Budget::default().allowing(work));
        assert_eq!(cause, Some(Cause::Limit(Limit::Work)));
        assert!(explanation.last().unwrap().contains("in all, stopped while"), "{explanation:?}");
        seen += &explanation.join("\n");
        work += work / 2;
    }
    for line in ["x<n  [", "y<z  [stopped", "while deciding the predicate", "while finding the minimal rank"]
    {
        assert!(seen.contains(line), "{line}\n{seen}");
    }
}

#[test]
fn bad_input_and_a_quiet_session_have_no_explanation() {
    let catalog = catalog();
    let mut session = Session::new(&catalog);
    assert!(session.collect(&Source::new("test", r#"eval a "x<y & $missing(x)";"#)).is_err());
    assert!(session.take_stopped_explanation().is_empty());
    assert!(last_report(&mut session.without_explanations(), r#"eval a "x<y";"#).explanation.is_empty());
}
