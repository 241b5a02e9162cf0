"""The `pellucid` command, which is the same code as the binary."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command line, and gives its exit status."""
    # Python has changed these two, and the command must find them as the shell left them.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGXFSZ"):
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    return _native.run_command(["pellucid", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
