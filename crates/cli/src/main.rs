//! The `pellucid` binary.

fn main() -> std::process::ExitCode {
    pellucid_cli::run(&Vec::from_iter(std::env::args_os())).into()
}
