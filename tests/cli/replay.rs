//! `prove --emit-walnut`. Here `--plain` stands in for Walnut; `make check-replay` asks Walnut itself.

use crate::{Folder, assert_has, repository};
use std::collections::BTreeMap;
use std::path::Path;

const REPLAY: &str = "home/Command Files/replay.txt";
const WORD: &str = "msd_2\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 1\n1 -> 0\n";

/// The text of each file under `root`, by its path from there.
fn files(root: &Path) -> BTreeMap<String, String> {
    let mut found = BTreeMap::new();
    for entry in std::fs::read_dir(root).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            found.extend(
                files(&entry.path()).into_iter().map(|(path, text)| (format!("{name}/{path}"), text)),
            );
        } else {
            found.insert(name, std::fs::read_to_string(entry.path()).unwrap());
        }
    }
    found
}

/// The lines with a verdict or the size of a relation: those of the checks, and the others.
fn answers(printed: &str) -> (Vec<&str>, Vec<&str>) {
    let is_verdict = |line: &str| line.ends_with(": TRUE") || line.ends_with(": FALSE");
    let is_own = |line: &str| line.starts_with("replay_");
    let lines =
        printed.lines().filter(|line| is_verdict(line) || (line.contains(" over (") && !is_own(line)));
    lines.partition(|line| is_own(line))
}

impl Folder {
    fn emit(&self, status: i32, script: &str, options: &str) -> String {
        self.write("script.txt", script);
        self.run(status, format!("prove script.txt --emit-walnut home --out-dir ours {options}").trim()).out
    }

    /// What the home prints by itself, with no fast route.
    fn replay(&self) -> String {
        self.feed(0, &["prove", "--plain", "--library", "home", "--out-dir", "theirs"], "load replay.txt;")
            .out
    }

    /// Demands that every check holds, and that the replay has the answers and the relations of the script.
    #[track_caller]
    fn assert_agrees(&self, printed: &str, replayed: &str) {
        let (checks, theirs) = answers(replayed);
        assert!(checks.iter().all(|check| check.ends_with("TRUE")), "{checks:?}");
        assert_eq!(checks.len(), self.read(REPLAY).matches("\neval replay_").count());
        // Walnut cannot compare counts.
        let ours = answers(printed).1.into_iter().filter(|line| !line.starts_with("equal_counts"));
        let is_ours = |line: &&str| printed.contains(line.split(' ').next().unwrap());
        let theirs = theirs.into_iter().filter(|line| is_ours(line) && !line.contains("(x00"));
        assert_eq!(Vec::from_iter(theirs), Vec::from_iter(ours));
        for name in answers(printed).1.iter().filter(|line| line.contains(" over (")) {
            let file = format!("{}.txt", name.split(':').next().unwrap());
            assert_eq!(self.read(&format!("theirs/{file}")), self.read(&format!("ours/{file}")), "{file}");
        }
    }
}

#[test]
fn what_walnut_lacks_is_spelled_in_its_terms() {
    let (folder, script) = (Folder::new(), repository().join("tests/walnut/replay-dialect.txt"));
    folder.assert_agrees(
        &folder.emit(0, &std::fs::read_to_string(script).unwrap(), "--word X=x3"),
        &folder.replay(),
    );
    let replay = folder.read(REPLAY);
    for command in replay.lines().filter(|line| !line.starts_with('#')) {
        let foreign = ["define ", "equal ", "$A(", "G(n+1)", "T[T[", "_1", "#", "Ii "];
        let predicate = command.replace("replay_", "").split('"').nth(1).unwrap_or(command).to_owned();
        let is_of_a_proof = command.contains("replay_proof");
        assert!(is_of_a_proof || foreign.iter().all(|own| !predicate.contains(own)), "{command}");
    }
    assert_has(&replay, "# NOT REPLAYED, since Walnut cannot work with linear representations:\n#   equal ");
    assert_has(&replay, "\"?msd_2 An P[n]<=@1 & P[n]!=@7\";");
    assert_has(&replay, "$turned((?msd_2 4))");
    assert_has(&replay, "[strategy 0 BRZ] eval even \"An Ek n=2*k\"::\n");
    assert!(!replay.contains("Beware"), "{replay}");
}

#[test]
fn ranges_of_every_shape_keep_their_meaning() {
    let bounds = ["t<n", "t+i<=n", "2*t<n & t>=i", "t<n & t<i+1 & t!=2", "t+n<i+3"];
    let claims = ["T[t]=T[n+t]", "T[n-t]!=T[i+t]", "T[(t+i)-2]<=T[2*t]", "$same(t+n,t+i-1)"];
    let mut script = String::from("def same \"T[x]=T[y]\";\n");
    for (row, bound) in bounds.iter().enumerate() {
        for (column, claim) in claims.iter().enumerate() {
            script += &format!("def all{row}{column} \"At ({bound}) => {claim}\";\n");
            script += &format!("def some{row}{column} \"Ei i<=n & ~Et {bound} & {claim}\";\n");
        }
    }
    let folder = Folder::new();
    folder.write("library/Word Automata Library/T.txt", WORD);
    folder.assert_agrees(&folder.emit(0, &script, "--library library"), &folder.replay());
    assert!(folder.read(REPLAY).matches("range.\n#   before: ").count() >= 30);
}

/// About `count` texts that differ from the automaton `text` in one output or in the target of one move.
fn mutants(text: &str, count: usize) -> Vec<String> {
    let lines = Vec::from_iter(text.lines());
    let changed = |line: &str| match line.rsplit_once(' ')? {
        (start, "0") if !line.starts_with('#') => Some(format!("{start} 1")),
        (start, last) => last.parse::<u32>().ok().map(|_| format!("{start} 0")),
    };
    let with =
        |at: usize| Some([&lines[..at], &[&changed(lines[at])?], &lines[at + 1..]].concat().join("\n"));
    let places = Vec::from_iter((1..lines.len()).filter(|&at| changed(lines[at]).is_some()));
    places.iter().copied().step_by(places.len().div_ceil(count)).filter_map(with).collect()
}

#[test]
fn a_wrong_guess_fails_a_check() {
    let folder = Folder::new();
    let script = r#"define F "0->01, 1->0"; define G msd_fib "G(0)=0; G(n)=n-G(G(n-1))";
        def same "At t<n => F[i+t]=F[j+t]"; def turned "At t<n => F[i-t]=F[j+2*t]";"#;
    folder.emit(0, script, "");
    folder.replay();
    let guesses =
        files(&folder.path("home")).into_iter().filter(|(path, _)| path.contains("Automata Library"));
    let mut refuted = BTreeMap::<String, usize>::new();
    for (path, text) in guesses {
        let name = Path::new(&path).file_stem().unwrap().to_str().unwrap();
        for mutant in mutants(&text, 12) {
            folder.write(&format!("home/{path}"), mutant);
            let printed = folder.feed(0, &["prove", "--library", "home"], "load replay.txt;").out;
            if answers(&printed).0.iter().any(|check| check.ends_with("FALSE")) {
                *refuted.entry(name.into()).or_default() += 1;
                continue;
            }
            // What passes differs only on words that are no representations, or in their padding.
            folder.write("home/Automata Library/right.txt", &text);
            let tracks = ["a", "b", "c"][..text.lines().next().unwrap().split(' ').count()].join(",");
            let same = format!("eval same \"?msd_fib A{tracks} ${name}({tracks}) <=> $right({tracks})\";");
            assert_has(&folder.feed(0, &["prove", "--library", "home"], same).out, "same: TRUE");
        }
        folder.write(&format!("home/{path}"), &text);
    }
    assert_eq!(refuted.len(), 5, "{refuted:?}");
    assert!(refuted.values().sum::<usize>() >= 35, "{refuted:?}");
    // The adder that is proved is the one that the base uses.
    assert_has(&folder.read(REPLAY), "_adder \"?msd_fib x+y=z\";");
}

#[test]
fn a_sum_with_large_factors_is_proved_by_its_steps() {
    let folder = Folder::new();
    let printed = folder.emit(0, "def small \"?msd_fib 2*x+y=z\"; def large \"?msd_fib z=11*y+2+17*x\";", "");
    folder.assert_agrees(&printed, &folder.replay());
    let replay = folder.read(REPLAY);
    assert_eq!(replay.matches("# On trust: sum.").count(), 1, "{replay}");
    let path = "home/Automata Library/replay_sum1_guess.txt";
    for mutant in mutants(&folder.read(path), 2) {
        folder.write(path, mutant);
        assert!(answers(&folder.replay()).0.iter().any(|check| check.ends_with("FALSE")));
    }
}

#[test]
fn the_home_is_the_same_whatever_the_threads_and_routes() {
    let script = r#"define W "0->01, 1->02, 2->0"; def same "At t<n => W[i+t]=W[j+t]";
        def occurs "Ek k+m<=n & $same(0,j+k,m)"; eval fourth "Ei,p p>0 & At t<3*p => W[i+t]=W[i+p+t]";"#;
    let homes = ["--threads 1", "--threads 2", "--threads 4 --explain"].map(|options| {
        let folder = Folder::new();
        folder.emit(0, script, options);
        files(&folder.path("home"))
    });
    assert!(homes.iter().all(|home| *home == homes[0]));
    let remark = "# On trust: range.\n#   before: ?msd_trib At t<n => W[i+t]=W[j+t]\n#   after:  ?msd_trib $replay_range1(i,j,n)\n";
    assert_has(&homes[0]["Command Files/replay.txt"], remark);
}

#[test]
fn a_block_that_forward_subsets_cannot_do_gets_another_form() {
    let script = r#"define W "0->01, 1->02, 2->0"; def same "At t<n => W[i+t]=W[j+t]";
        def occurs "Ek k+m<=n & $same(i,j+k,m)";
        define T "0->01, 1->10"; def triple "An T[n+a]=T[n] | T[n+b]=T[n] | T[n+c]=T[n]";"#;
    let folder = Folder::new();
    let printed = folder.emit(0, script, "");
    let replay = folder.read(REPLAY);
    assert_has(&replay, "parameters.\n#   before: ?msd_trib Ek k+m<=n & $same(i,j+k,m)\n");
    assert_has(&replay, "\n[strategy 1 BRZ] def replay_part");
    // `--plain` passes over a strategy.
    let replayed = folder.feed(0, &["prove", "--library", "home", "--out-dir", "theirs"], "load replay.txt;");
    folder.assert_agrees(&printed, &replayed.out);
}

#[test]
fn the_home_has_what_the_script_takes_from_its_library_and_no_more() {
    let folder = Folder::new();
    folder.run(0, "verify adder --base msd_fib --emit-walnut library");
    for name in ["T", "Unused"] {
        folder.write(&format!("library/Word Automata Library/{name}.txt"), WORD);
    }
    folder.write("library/Morphism Library/h.txt", "0->01 1->11");
    folder.write("library/Macro Library/twice.txt", "%0=2*%1");
    folder.write("library/Command Files/more.txt", "def adder \"?lsd_fib #twice(x,y)\";\nquit;");
    let script =
        "image H h T; eval first \"H[0]=@0\"; def sum \"$adder(x,x,z)\"; load more.txt; eval never \"0=1\";";
    let printed = folder.emit(0, script, "--library library");
    let home = files(&folder.path("home"));
    let copies = ["Automata Library/adder", "Custom Bases/msd_fib", "Custom Bases/msd_fib_addition"];
    for copy in copies.into_iter().chain(["Morphism Library/h", "Word Automata Library/T"]) {
        assert_eq!(home[&format!("{copy}.txt")], folder.read(&format!("library/{copy}.txt")));
    }
    assert_eq!(home.len(), 6);
    folder.assert_agrees(&printed, &folder.replay());
    let refused = folder.run(2, "prove script.txt --library library --emit-walnut ./library");
    assert_has(&refused.err, "is the library, which is only read");
}

#[test]
fn a_script_that_fails_is_replayed_as_far_as_it_went() {
    let folder = Folder::new();
    let script = "eval a \"Ax x=x\";\neval b \"$missing(0)\";\nnonsense;\neval replay_c \"0=0\";\neval d \"Ex x<0\";\n";
    folder.emit(2, script, "");
    assert_has(&folder.read(REPLAY), "# INCOMPLETE, since a command failed: script.txt:2:");
    assert_eq!(answers(&folder.replay()).1, ["a: TRUE"]);

    folder.emit(2, script, "--keep-going");
    let replay = folder.read(REPLAY);
    assert_eq!(replay.matches("# INCOMPLETE").count(), 3);
    assert_has(&replay, "unknown command `nonsense`");
    assert_has(&replay, "which a replay keeps for its own names\n#   eval replay_c \"0=0\";");
    assert_eq!(answers(&folder.replay()), (vec![], vec!["a: TRUE", "d: FALSE"]));

    folder.emit(3, "eval a \"Ax x=x\"; def huge \"4000000007*x=y\";", "--max-memory 200M");
    assert_has(
        &folder.read(REPLAY),
        "# Not replayed, since it failed: the memory limit was reached\n#   def huge",
    );
    assert_eq!(answers(&folder.replay()).1, ["a: TRUE"]);
}
