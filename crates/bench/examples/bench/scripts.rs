//! Scripts and whole commands.
//!
//! A script's line `# expect TEXT` demands TEXT in the output, and `# options …` adds arguments. A peer that
//! finishes should print the same sequence of TRUE and FALSE, and each of our counts of states. If it does not,
//! the run ends, unless the script's own lines bear us out.

use crate::process::{Runner, measure};
use crate::{Args, Outcome, geometric_mean};
use std::path::{Path, PathBuf};
use std::process::Command;

const COMMANDS: [(&str, &str); 9] = [
    ("reproduce", "21 of 21 claims hold"),
    ("reproduce --extended", "32 of 32 claims hold"),
    ("learn adder --base lsd_nara --out adder.json", "595 states"),
    ("learn x10 --out x10.json", "737 states"),
    ("exponent x3", "2 + √2/2, not attained"),
    ("exponent x5", "3/2, attained"),
    ("exponent x9", "7/6, attained"),
    ("exponent x10", "8/7, attained"),
    ("search --letters 6 --below 4/3", "longest: 1257; 2 words"),
];

fn verdicts(printed: &str) -> Vec<&str> {
    printed
        .split(|c: char| !c.is_ascii_alphabetic())
        .filter(|word| matches!(*word, "TRUE" | "FALSE"))
        .collect()
}

fn agree(ours: &str, theirs: &str) -> bool {
    let numbers: Vec<usize> = theirs.split(|c: char| !c.is_ascii_digit()).flat_map(str::parse).collect();
    let mut states = ours
        .lines()
        .filter_map(|line| line.split_once(": ")?.1.split_once(" state")?.0.parse::<usize>().ok());
    // A peer may count the dead state.
    verdicts(theirs) == verdicts(ours)
        && states.all(|count| numbers.contains(&count) || numbers.contains(&(count + 1)))
}

pub fn run(args: &Args, runner: &Runner) -> Outcome<()> {
    let folder = args
        .scripts
        .clone()
        .unwrap_or_else(|| Path::new(env!("CARGO_MANIFEST_DIR")).join("workloads"))
        .canonicalize()?;
    let library =
        args.library.as_deref().map(Path::canonicalize).transpose()?.map(|path| path.display().to_string());
    let mut scripts: Vec<PathBuf> =
        std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Outcome<_>>()?;
    scripts.retain(|path| path.extension().is_some_and(|extension| extension == "txt"));
    scripts.sort();
    println!(
        "| Script | Last answer | Checked against | ms | MB | Peer ms | Peer MB | Ratio |\n|---|---|---|--:|--:|--:|--:|--:|"
    );
    let mut ratios = Vec::new();
    for script in scripts {
        let (text, path) =
            (String::from_utf8_lossy(&std::fs::read(&script)?).into_owned(), script.display().to_string());
        let marked = |mark: &'static str| text.lines().filter_map(move |line| line.strip_prefix(mark));
        let mut arguments = vec!["prove", &path];
        arguments.extend(
            marked("# options ")
                .flat_map(str::split_whitespace)
                .chain(library.iter().flat_map(|home| ["--library", home])),
        );
        let expected: Vec<&str> = marked("# expect ").collect();
        let ours = runner.checked(&arguments, &expected)?;
        let (mut checked, mut beside) =
            (if expected.is_empty() { "nothing" } else { "the script" }, "| |".to_owned());
        if let Some(peer) = &args.peer {
            let mut command = Command::new("timeout");
            let theirs = measure(
                command.arg(args.peer_limit.to_string()).args([
                    "sh",
                    "-c",
                    &peer.replace("{}", "\"$0\""),
                    &path,
                ]),
                runner.runs,
            )?;
            // A peer that is stopped, or gives up, is charged only the time that it had taken.
            let ratio = theirs.milliseconds / ours.milliseconds;
            ratios.push(ratio);
            let failed = if theirs.succeeded { "" } else { "no answer in " };
            beside = format!("{failed}{:.0} | {} | {ratio:.1}", theirs.milliseconds, theirs.megabytes);
            match (theirs.succeeded, agree(&ours.printed, &theirs.printed)) {
                (false, _) => {}
                (true, true) => checked = "the peer",
                (true, false) if !expected.is_empty() => checked = "the script; THE PEER DIFFERS",
                (true, false) => {
                    return Err(format!("the peer's answers differ on {path}:\n{}", theirs.printed).into());
                }
            }
        }
        let last = ours
            .printed
            .lines()
            .rfind(|line| !line.starts_with(' '))
            .and_then(|line| line.split_once(": "))
            .map_or("", |(_, answer)| answer);
        println!(
            "| {} | {last} | {checked} | {:.1} | {} | {beside} |",
            script.file_name().unwrap_or_default().display(),
            ours.milliseconds,
            ours.megabytes
        );
    }
    if !ratios.is_empty() {
        println!("\nThe geometric mean of the ratios is {:.1}.", geometric_mean(&ratios));
    }
    Ok(())
}

pub fn commands(runner: &Runner) -> Outcome<()> {
    println!("\n| Command | ms | MB |\n|---|--:|--:|");
    for (command, expected) in COMMANDS {
        let measured = runner.checked(&command.split(' ').collect::<Vec<_>>(), &[expected])?;
        println!("| `{command}` | {:.0} | {} |", measured.milliseconds, measured.megabytes);
    }
    Ok(())
}
