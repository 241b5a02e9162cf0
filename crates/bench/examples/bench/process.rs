//! Wall time and peak memory of a whole process.

use crate::{Outcome, median};
use std::io::Read;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;
use tempfile::TempDir;
use wait4::Wait4;

pub struct Measured {
    pub milliseconds: f64,
    pub megabytes: u64,
    pub printed: String,
    pub succeeded: bool,
}

/// The median time and the largest memory of `runs` runs. A run that fails is the last.
pub fn measure(command: &mut Command, runs: u16) -> Outcome<Measured> {
    let (mut times, mut megabytes, mut printed, mut succeeded) = (Vec::new(), 0, String::new(), true);
    while succeeded && times.len() < runs.into() {
        let started = Instant::now();
        let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        printed.clear();
        child.stdout.take().ok_or("no output")?.read_to_string(&mut printed)?;
        let usage = child.wait4()?;
        times.push(started.elapsed().as_secs_f64() * 1e3);
        (megabytes, succeeded) = (megabytes.max(usage.rusage.maxrss >> 20), usage.status.success());
    }
    Ok(Measured { milliseconds: median(times), megabytes, printed, succeeded })
}

/// Runs the binary in an empty folder, so that no learned machine is found.
pub struct Runner {
    pub binary: PathBuf,
    pub folder: TempDir,
    pub runs: u16,
}

impl Runner {
    /// Fails unless the run succeeds and prints each of `expected`.
    pub fn checked(&self, arguments: &[&str], expected: &[&str]) -> Outcome<Measured> {
        let measured =
            measure(Command::new(&self.binary).args(arguments).current_dir(&self.folder), self.runs)?;
        match expected.iter().find(|part| !measured.printed.contains(**part)) {
            _ if !measured.succeeded => Err(format!("pellucid {} failed", arguments.join(" ")).into()),
            Some(part) => Err(format!("pellucid {} did not print `{part}`", arguments.join(" ")).into()),
            None => Ok(measured),
        }
    }
}
