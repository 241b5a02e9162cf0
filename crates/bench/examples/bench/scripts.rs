//! Scripts and whole commands.
//!
//! A script's line `# expect TEXT` demands TEXT in the output, and `# options …` adds arguments. A peer
//! that finishes must print the same sequence of TRUE and FALSE, and each of our counts of states.

use crate::process::{Runner, measure};
use crate::{Args, Outcome};
use std::path::{Path, PathBuf};
use std::process::Command;

const COMMANDS: [(&str, &str); 9] = [
    ("reproduce", "21 of 21 claims hold"),
    ("reproduce --extended", "27 of 27 claims hold"),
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
            beside = format!("no answer in {:.0} | {} |", theirs.milliseconds, theirs.megabytes);
            if theirs.succeeded {
                let states: Vec<&str> = ours
                    .printed
                    .lines()
                    .filter_map(|line| line.split_once(": ")?.1.split_once(" state"))
                    .map(|(count, _)| count)
                    .collect();
                // A peer may count the dead state.
                let counted = |count: &&str| {
                    count.parse::<usize>().is_ok_and(|count| {
                        theirs
                            .printed
                            .split(|c: char| !c.is_ascii_digit())
                            .flat_map(str::parse)
                            .any(|other: usize| other == count || other == count + 1)
                    })
                };
                if verdicts(&theirs.printed) != verdicts(&ours.printed) || !states.iter().all(counted) {
                    return Err(format!("the peer's answers differ on {path}:\n{}", theirs.printed).into());
                }
                (checked, beside) = (
                    "the peer",
                    format!(
                        "{:.0} | {} | {:.1}",
                        theirs.milliseconds,
                        theirs.megabytes,
                        theirs.milliseconds / ours.milliseconds
                    ),
                );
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
