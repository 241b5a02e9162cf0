"""The `pellucid` command of the package behaves as the binary does."""

import os
import signal
import subprocess
import sys

import pytest

PACKAGED = [sys.executable, "-m", "pellucid"]


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("--version", 0),
        ("terms x5 --count 3", 0),
        ("exponent x5 --json", 0),
        ("verify x11", 2),
        ("learn --nonsense", 2),
        ("search --letters 3 --below 3 --max-length 20", 3),
    ],
)
def test_output_and_status_are_the_binarys(line: str, status: int) -> None:
    binary = os.environ.get("PELLUCID_BINARY") or pytest.skip("PELLUCID_BINARY does not name the binary")
    ours, its = (subprocess.run([*start, *line.split()], capture_output=True) for start in (PACKAGED, [binary]))
    assert (ours.returncode, ours.stdout, ours.stderr) == (status, its.stdout, its.stderr)


@pytest.mark.parametrize("is_interrupted", [False, True])
def test_a_closed_pipe_is_no_fault_and_ctrl_c_ends_it(is_interrupted: bool) -> None:
    with subprocess.Popen(
        [*PACKAGED, "terms", "x5", "--count", str(10**12)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stdout is not None
        assert process.stderr is not None
        assert process.stdout.readline() == b"0 0\n"
        if is_interrupted:
            process.send_signal(signal.SIGINT)
        else:
            process.stdout.close()
        assert (process.wait(timeout=240), process.stderr.read()) == (-signal.SIGINT if is_interrupted else 0, b"")
