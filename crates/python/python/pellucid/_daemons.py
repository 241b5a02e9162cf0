"""Ending the calls of daemon threads before the interpreter exits.

Python before 3.14 kills such a thread by unwinding its stack, which aborts the process if Rust's frames are on it. They
are while a job calls Python code. So those jobs are stopped first, by the `SystemExit` that ends a thread silently.
"""

from __future__ import annotations

import atexit
import threading
import time

# A call that lasts longer is blocked in the user's code, and is unlikely to wake before the process ends.
_PATIENCE_SECONDS = 2.0

_running: dict[object, threading.Thread] = {}
_is_exiting = threading.Event()


def _stop_all() -> None:
    _is_exiting.set()
    deadline = time.monotonic() + _PATIENCE_SECONDS
    for thread in list(_running.values()):
        thread.join(max(deadline - time.monotonic(), 0))


def enter(call: object) -> None:
    thread = threading.current_thread()
    if thread.daemon:
        check()
        # This is not done on import, which changes nothing.
        atexit.unregister(_stop_all)
        atexit.register(_stop_all)
        _running[call] = thread


def check() -> None:
    if _is_exiting.is_set() and threading.current_thread().daemon:
        raise SystemExit


def leave(call: object) -> None:
    _running.pop(call, None)
