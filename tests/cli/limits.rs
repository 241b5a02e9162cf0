//! The memory limit, and output that nobody reads.

use crate::{Folder, assert_has};
use std::process::{Command, Stdio};

const WIDE_REGEX: &str = "reg r msd_4096 msd_4096 \"@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@\";";

impl Folder {
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pellucid"));
        command.current_dir(&self.0).args(line.split(' ')).stdin(Stdio::null()).stderr(Stdio::piped());
        command
    }

    /// Runs with a standard output whose reader has left already, and demands the exit status.
    #[track_caller]
    fn run_unread(&self, status: i32, line: &str) {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = self.command(line);
        if let Ok(input) = std::fs::File::open(self.path("stdin.txt")) {
            command.stdin(input);
        }
        let output = command.stdout(writer).output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(status), "{line}\n{errors}");
        assert!(!errors.contains("pipe"), "{errors}");
    }

    /// Runs under a limit of `megabytes`, demands that it is reached and kept, and gives the results.
    ///
    /// The kernel's high-water mark is read until the process ends, so only its last moment is missed.
    #[cfg(target_os = "linux")]
    #[track_caller]
    fn run_out_of_memory(&self, megabytes: u64, line: &str) -> crate::Printed {
        let mut command = self.command(&format!("{line} --max-memory {megabytes}M"));
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let status_file = format!("/proc/{}/status", child.id());
        let high_water = || -> Option<u64> {
            let status = std::fs::read_to_string(&status_file).ok()?;
            status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
        };
        let mut peak_kilobytes = 0;
        while child.try_wait().unwrap().is_none() {
            peak_kilobytes = high_water().unwrap_or(peak_kilobytes);
            std::thread::sleep(std::time::Duration::from_micros(200));
        }
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(3), "{line}\n{err}");
        assert_has(&err, "the memory limit was reached");
        assert!(peak_kilobytes <= megabytes * 1280, "{line}: {peak_kilobytes} kB under {megabytes}M");
        crate::Printed { out, err }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_script_stops_near_the_memory_limit_and_keeps_its_results() {
    let commands = [
        WIDE_REGEX,
        "reg r msd_4096 msd_4096 \".*\";",
        "reg r msd_1000 msd_1000 \"~([0,0]@)\";",
        "reg r msd_2 \"(0|1)*1(0|1){24}\";",
        "def r \"?msd_4096 x<y\";",
        "def r \"?msd_250 x+y=z\";",
        "def r \"?msd_7 a<b & c<d & e<f & g<h\";",
        "def r \"?lsd_2 x=123456789*y\";",
    ];
    for (command, threads) in commands.into_iter().zip([1, 2].into_iter().cycle()) {
        let folder = Folder::new();
        folder.write("script.txt", format!("eval first \"1=1\";\n{command}"));
        let printed =
            folder.run_out_of_memory(60, &format!("prove script.txt --out-dir out --threads {threads}"));
        assert_eq!((printed.out.as_str(), folder.read("out/first.txt").as_str()), ("first: TRUE\n", "true"));
        assert_has(&printed.err, "script.txt:2:");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn learners_and_files_stop_near_the_memory_limit() {
    let folder = Folder::new();
    folder.run_out_of_memory(60, "learn adder --base msd_200");
    folder.run_out_of_memory(60, "learn adder --base msd_100");
    folder.write("wild.txt", "msd_2000 msd_2000\n0 1\n* * -> 0\n");
    folder.run_out_of_memory(40, "show --file wild.txt");
    folder.write("terms.txt", "0\n1\n".repeat(1 << 20));
    folder.run_out_of_memory(60, "learn sequence --base msd_2 --data terms.txt");
}

#[test]
fn work_that_fits_is_not_refused() {
    let folder = Folder::new();
    let script = "reg r msd_300 msd_300 \"@\"; eval a \"?msd_fib Ax Ey 17*x=y+y | 17*x=y+y+1\"; eval b \"?msd_30 Ax,y Ez x+y=z\";";
    assert_has(&folder.feed(0, &["prove", "--max-memory", "40M"], script).out, "a: TRUE\nb: TRUE");
    assert_has(&folder.run(0, "learn x5 --max-memory 40M").out, "proved");
}

#[test]
fn a_closed_pipe_costs_no_file() {
    let script = "eval a \"1=1\";\ndef b \"x<3\";\ndef c \"x<4\";\n";
    for (line, file) in [
        ("learn adder --trace --out p.txt", "p.txt"),
        ("learn c-alpha", "learned"),
        ("learn sequence --base msd_2 --data terms.txt --out s.json", "s.json"),
        ("verify adder --emit-walnut home", "home/Custom Bases"),
        ("prove script.txt --out-dir out", "out/c.txt"),
        ("prove --out-dir out", "out/c.txt"),
    ] {
        let folder = Folder::new();
        folder.write("terms.txt", "0 1 1 ".repeat(100));
        folder.write("script.txt", script);
        folder.write("stdin.txt", script);
        folder.run_unread(0, line);
        assert!(folder.path(file).exists(), "{line}");
    }
}

#[test]
fn a_closed_pipe_hides_no_failure() {
    let folder = Folder::new();
    let script = "eval a \"1=1\";\neval b \"1=\";\n";
    folder.write("script.txt", script);
    folder.write("stdin.txt", script);
    folder.write("wrong.txt", "msd_2 msd_2 msd_2\n0 1\n0 0 0 -> 0\n");
    for json in ["", " --json"] {
        folder.run_unread(2, &format!("prove script.txt{json}"));
        folder.run_unread(2, &format!("prove{json}"));
        folder.run_unread(1, &format!("audit adder --base msd_2 --file wrong.txt{json}"));
        folder.run_unread(3, &format!("search --letters 2 --below 4/1 --max-length 20{json}"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_under_the_output_is_an_error_but_costs_no_file() {
    let folder = Folder::new();
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = folder.command("learn adder --out p.txt").stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_has(&String::from_utf8(output.stderr).unwrap(), "cannot write the result");
    assert_has(&folder.read("p.txt"), "->");
}
