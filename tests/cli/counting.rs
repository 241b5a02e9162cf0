//! `learn regular`, and the commands that count.

use crate::programs::learn;
use crate::sequences::b_file;
use crate::{Folder, assert_has};
use serde_json::json;
use std::collections::HashSet;

const THUE_MORSE: &str = "msd_2\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 1\n1 -> 0\n";
const TRIBONACCI: &str = "msd_trib\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 0\n1 -> 2\n2 2\n0 -> 0\n";
const NOVEL: &str = "(Aj j<i => Et t<n & T[i+t]!=T[j+t])";

fn stern(n: u64) -> u64 {
    match n {
        0 | 1 => n,
        _ => stern(n / 2) + if n % 2 == 1 { stern(n / 2 + 1) } else { 0 },
    }
}

/// How many distinct factors of Thue–Morse of length n are `wanted`.
fn factors(n: u64, wanted: fn(&[u8]) -> bool) -> u64 {
    let word = Vec::from_iter((0..16 * n + 16).map(|at| (at.count_ones() % 2) as u8));
    let all = HashSet::<&[u8]>::from_iter((0..15 * n as usize + 16).map(|at| &word[at..at + n as usize]));
    all.into_iter().filter(|factor| wanted(factor)).count() as u64
}

#[test]
fn known_regular_sequences_give_their_recurrences() {
    let folder = Folder::new();
    let digit_sum = |n: u64| n.count_ones().into();
    for (data, order, recurrences) in [
        (b_file(0, 64, stern), "msd", ["a(2n) = a(n)", "a(2n+1) = a(n) + a(n+1)"]),
        (b_file(1, 200, stern), "lsd", ["a(2n) = a(n)", "a(2n+1) = a(n) + a(n+1)"]),
        (b_file(0, 200, digit_sum), "msd", ["a(2n) = a(n)", "a(2n+1) = a(n) + 1"]),
    ] {
        folder.write("data.txt", data);
        let found = folder
            .run(0, &format!("learn regular --order {order} --data data.txt --out r.json --json"))
            .json();
        assert_eq!((&found["rank"], &found["base"]), (&json!(2), &json!(format!("{order}_2"))));
        assert_eq!((&found["recurrences"], &found["evidence"]), (&json!(recurrences), &json!("strong")));
        folder.run(0, "audit --file r.json --data data.txt");
    }
    let googol = format!("1{}", "0".repeat(100));
    assert_eq!(
        folder.run(0, &format!("terms --file r.json --from {googol} --count 1")).out,
        format!("{googol} 105\n")
    );
    assert_has(&folder.run(0, "show --file r.json").out, "a(2n+1) = a(n) + 1");
    assert_has(
        &folder.run(3, "learn function --base msd_2 --data data.txt --max-states 9").err,
        "rank 2 in msd_2",
    );
}

#[test]
fn a_program_is_tested_on_long_indices() {
    let folder = Folder::new();
    for (options, expression, rank) in
        [("--base 2", "n + int('1' * 20 in bin(n))", 22), ("--base 3 --arity 2", "n * k", 4)]
    {
        let Some(found) = learn(&folder, 0, &format!("regular {options}"), expression) else { return };
        assert_eq!(found.json()["rank"], rank);
    }
    assert_has(
        &learn(&folder, 3, "regular --base 2 --max-states 20", "isqrt(n)").unwrap().err,
        "queries  rank",
    );
}

#[test]
fn a_rank_that_keeps_growing_is_shown_and_a_slip_is_named() {
    let folder = Folder::new();
    folder.write("data.txt", b_file(0, 5000, |n| (1..=n).filter(|divisor| n % divisor == 0).count() as u64));
    assert_has(&folder.run(3, "learn regular --base msd_2 --data data.txt").err, "terms  rank");
    folder.write("data.txt", b_file(0, 300, |n| stern(n) + u64::from(n == 277)));
    assert_has(
        &folder.run(3, "learn regular --base msd_2 --data data.txt").err,
        "rank 2 fits all the terms but a(277)",
    );
}

#[test]
fn counts_of_factors_are_guessed_and_proved() {
    let folder = Folder::new();
    folder.write("T.txt", THUE_MORSE);
    folder.write("TR.txt", TRIBONACCI);
    let is_unbordered = |factor: &[u8]| (1..factor.len()).all(|length| !factor.ends_with(&factor[..length]));
    let unbordered = format!("{NOVEL} & ~Ek k>0 & 2*k<=n & At t<k => T[i+t]=T[i+n-k+t]");
    let prove = |status, data: String, word: &str, count: &str| {
        folder.write("data.txt", data);
        folder.feed(
            status,
            &["learn", "regular", "--data", "data.txt", "--word", word, "--count", count, "--json"],
            "",
        )
    };
    for (data, word, count) in [
        (b_file(0, 100, |n| factors(n, |_| true)), "T=T.txt", NOVEL),
        (b_file(1, 100, |n| factors(n, |_| true)), "T=T.txt", NOVEL),
        (b_file(0, 200, |n| factors(n, is_unbordered)), "T=T.txt", &unbordered),
        (b_file(0, 600, |n| 2 * n + 1), "T=TR.txt", &format!("?msd_trib {NOVEL}")),
    ] {
        assert_eq!(prove(0, data, word, count).json()["evidence"], "proved");
    }
    for (count, said) in [
        (
            "i<n & (n!=987654321987 | i>0)",
            "index 987654321987: the guess is 987654321987, and the count is 987654321986",
        ),
        ("i<n | n=70", "index 70: the guess is 70, and the count is ∞"),
    ] {
        assert_has(&prove(1, b_file(0, 40, |n| n), "T=T.txt", count).err, said);
    }
    assert_has(&prove(2, b_file(0, 40, |n| n), "T=T.txt", "i<m").err, "`n` is not a free variable");
}

#[test]
fn a_script_counts_compares_and_makes_a_word() {
    let folder = Folder::new();
    folder.write("T.txt", THUE_MORSE);
    folder.write(
        "script.txt",
        r#"def long n "?lsd_fib x<5*n+7"; def wide n "?msd_fib x>=n & x<6*n+7"; equal same long wide;
           def short n "?msd_fib x<5*n+7 & x!=255"; equal other long short;
           def bounded n "x>=n & x<n+3 & T[x]=@1"; semigroup W bounded; eval word "An W[n]=T[n]+T[n+1]+T[n+2]";
           def endless n "x>n & (n=3 | x<2*n)";"#,
    );
    let results = folder.run(0, "prove script.txt --word T=T.txt --json").json()["results"].clone();
    assert_eq!(results[0]["terms"], json!(Vec::from_iter((0..16).map(|n| 5 * n + 7))));
    assert_eq!((&results[2]["truth"], &results[7]["truth"]), (&json!(true), &json!(true)));
    assert_eq!(results[4]["counterexample"], json!({ "n": "50" }));
    assert_eq!((&results[8]["infinite_at"], &results[8]["terms"][4]), (&json!([3]), &json!(3)));
    for (script, status, said) in [
        ("eval oops k \"x+1=n\";", 2, "`k` is not a free variable"),
        ("eval twice n n \"x+1=n\";", 2, "listed twice"),
        ("def c n \"x<n\"; def c \"x<n\"; equal e c c;", 2, "`c` is not a count"),
        ("def c n \"x<n\"; semigroup W c;", 3, "unbounded"),
    ] {
        assert_has(&folder.feed(status, &["prove"], script).err, said);
    }
}

/// The terms below `count` that a file for MATLAB gives.
pub fn terms_of_matlab(text: &str, digits_of: impl Fn(u64) -> Vec<usize>, count: u64) -> Vec<i64> {
    let matrices =
        Vec::from_iter(text.lines().filter_map(|line| line.split_once(" = [")).map(|(_, body)| {
            let row =
                |row: &str| Vec::from_iter(row.split_whitespace().map(|entry| entry.parse::<i64>().unwrap()));
            Vec::from_iter(body.trim_end_matches("];").split(';').map(row))
        }));
    let [v, moves @ .., w] = &matrices[..] else { panic!("no matrices in {text}") };
    let times = |row: Vec<i64>, matrix: &Vec<Vec<i64>>| {
        Vec::from_iter(
            (0..matrix[0].len())
                .map(|column| row.iter().zip(matrix).map(|(entry, line)| entry * line[column]).sum()),
        )
    };
    let padding = if text.contains("for i = ") { v[0].len() } else { 0 };
    let start = (0..padding).fold(v[0].clone(), |row, _| times(row, &moves[0]));
    (0..count)
        .map(|n| {
            times(digits_of(n).into_iter().fold(start.clone(), |row, digit| times(row, &moves[digit])), w)[0]
        })
        .collect()
}

#[test]
fn the_files_for_algebra_systems_count_values_longer_than_the_index() {
    let folder = Folder::new();
    folder.feed(0, &["prove", "--out-dir", "out"], "eval high n \"x<9*n+5\"; eval low n \"?lsd_2 x<9*n+5\";");
    let from_last = |n: u64| (0..u64::BITS - n.leading_zeros()).map(move |place| (n >> place & 1) as usize);
    let expected = Vec::from_iter((0..40).map(|n| 9 * n + 5));
    assert_eq!(terms_of_matlab(&folder.read("out/high.m"), |n| from_last(n).rev().collect(), 40), expected);
    assert_eq!(terms_of_matlab(&folder.read("out/low.m"), |n| from_last(n).collect(), 40), expected);
    for (extension, start) in
        [("mpl", "M_n_1 := Matrix([["), ("wl", "M$n$1 = {{"), ("sage", "M_n_1 = matrix(ZZ, ")]
    {
        assert_has(&folder.read(&format!("out/high.{extension}")), start);
    }
    assert_eq!(folder.run(0, "terms --file out/low.json --from 3 --count 2").out, "3 32\n4 41\n");
}

#[test]
fn the_first_version_of_the_format_is_read() {
    let folder = Folder::new();
    folder.write("old.json", include_str!("linear-format-1.json"));
    assert_eq!(
        folder.run(0, "terms --file old.json --count 30").out,
        b_file(0, 30, |n| n.count_ones().into())
    );
    let script = "def small n \"x<1 & n>0\"; equal e old small;";
    assert_has(&folder.feed(0, &["prove", "--regular", "old=old.json"], script).out, "counterexample: n = 3");
    folder
        .write("new.json", include_str!("linear-format-1.json").replace("\"version\": 1", "\"version\": 2"));
    assert_has(&folder.run(2, "show --file new.json").err, "version 2");
}

#[test]
fn a_proof_claims_nothing_outside_the_terms_range() {
    let folder = Folder::new();
    let rows = (0..40).flat_map(|n| (0..=n).map(move |k| format!("{n} {k} {}\n", n - k)));
    folder.write("triangle.txt", String::from_iter(rows));
    let learn =
        |options: &[&str]| folder.feed(0, &[&["learn", "regular", "--data"], options].concat(), "").out;
    let printed = learn(&["triangle.txt", "--arity", "2", "--count", "(i>=k & i<n) | (k>n & i<7)"]);
    assert_has(&printed, "at every index in the triangle k ≤ n");

    folder.write("late.txt", String::from_iter((2..200).map(|n| format!("{n} {}\n", n - 1))));
    let printed = learn(&["late.txt", "--count", "i>0 & i<n"]);
    assert_has(&printed, "from index 2 on");
    assert_has(&printed, "recurrences, for n ≥ 2:");
}

#[test]
fn each_system_gets_names_that_it_can_read() {
    let (folder, long) = (Folder::new(), "n".repeat(60));
    let script = format!(
        r#"reg signs {{-1,1}} {{0,1}} "([-1,0]|[1,0]|[1,1])*"; def s f "$signs(f,x)";
           def c a_b "i>a_b"; def long {long} "i<{long}";"#
    );
    folder.feed(0, &["prove", "--out-dir", "."], script);
    for (file, name) in
        [("s.mpl", "M_f_m1 :="), ("s.m", "M_f_m1 ="), ("s.wl", "M$f$m1 ="), ("s.sage", "M_f_m1 =")]
    {
        let text = folder.read(file);
        assert_has(&text, name);
        assert!(!text.contains("Padding"), "there is no zero to pad with:\n{text}");
    }
    assert_has(&folder.read("c.wl"), "Do[v = v . M$a$b$0, ");
    assert_has(&folder.read("long.m"), &format!("M_{long}_1 = M_1;"));
}

#[test]
fn a_sequence_that_starts_late_is_compared_only_from_its_start() {
    let folder = Folder::new();
    let script = r#"define a "?msd_2 a(3)=5; a(n)=a(n-1)+n";
        def same n "(n>=3 & x<y & y<=n & y>1) | (n<3 & x=0 & y<77)";
        def other n "x<y & y<=n & (y>1 | n=6)";
        equal yes a same;
        equal no other a;
        eval term "An a(n)>0";"#;
    let results = folder.feed(2, &["prove", "--json", "--keep-going"], script).json()["results"].clone();
    assert_eq!((&results[3]["truth"], &results[4]["counterexample"]), (&json!(true), &json!({ "n": "6" })));
    assert_has(&results[5]["error"].to_string(), "`a` is a regular sequence, whose values no predicate");

    // A stored representation starts where its terms did.
    folder.write("thirds.txt", String::from_iter((5..300).map(|n| format!("{n} {}\n", n % 3))));
    folder.run(0, "learn regular --base msd_2 --data thirds.txt --out late.json");
    let script = r#"def rest n "n>=5 & x<n-3*(n/3)"; equal same late rest;
        semigroup W late; eval starts "An (W[n]=@0 | W[n]=@1 | W[n]=@2) <=> n>=5";"#;
    let printed = folder.feed(0, &["prove", "--regular", "late=late.json"], script).out;
    assert_has(&printed, "same: TRUE\n  only where late has values: conjectured from index 5");
    assert_has(&printed, "starts: TRUE");
}
