//! The binary, from end to end. Each test runs in a folder of its own.

mod base_search;
mod bases;
mod counting;
mod defining_scripts;
mod definitions;
mod documents;
mod dumont_thomas;
mod evidence;
mod explaining;
mod files;
mod graphviz;
mod inductions;
mod limits;
mod machines;
mod mixed;
mod model_files;
mod models;
mod operations;
mod plain;
mod programs;
mod replay;
mod results;
mod round_trips;
mod saving;
mod scripts;
mod sequences;
mod shared;
mod stored_models;
mod text;
mod threshold;
mod tuples;
mod usage;
mod walnut;

use std::io::Write;
use std::path::{Path, PathBuf};
use tempfile::TempDir;

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Whether `program -V` runs. If not, the test says that it skips what needs the program, or under CI it fails.
fn is_installed(program: &str) -> bool {
    if std::process::Command::new(program).arg("-V").output().is_ok_and(|output| output.status.success()) {
        return true;
    }
    assert!(std::env::var_os("CI").is_none(), "{program} is not installed, and CI skips no test");
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    let line = format!("skipped, as {program} is not installed: what needs it in {test}\n");
    // The harness would hide what `eprintln!` prints in a test that passes.
    std::io::stderr().write_all(line.as_bytes()).unwrap();
    false
}

struct Folder(TempDir);

/// What a run printed, on both streams.
struct Printed {
    out: String,
    err: String,
}

impl Printed {
    fn json(&self) -> serde_json::Value {
        self.out.parse().unwrap()
    }
}

impl Folder {
    fn new() -> Self {
        Folder(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs the binary on `arguments` and `input`, and demands the exit status.
    #[track_caller]
    fn feed(&self, status: i32, arguments: &[&str], input: impl Into<Vec<u8>>) -> Printed {
        let output = assert_cmd::Command::new(env!("CARGO_BIN_EXE_pellucid"))
            .current_dir(&self.0)
            .args(arguments)
            .write_stdin(input)
            .output()
            .unwrap();
        let printed = Printed {
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        };
        assert_eq!(output.status.code(), Some(status), "{arguments:?}\n{}{}", printed.out, printed.err);
        printed
    }

    /// The same for a command line whose arguments have no spaces.
    #[track_caller]
    fn run(&self, status: i32, line: &str) -> Printed {
        self.feed(status, &line.split(' ').collect::<Vec<_>>(), "")
    }
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}
