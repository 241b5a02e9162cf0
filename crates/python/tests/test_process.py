"""Pellucid as a guest in the interpreter: limits, signals, threads, forks and stacks."""

import os
import signal
import sys
import threading
from collections.abc import Callable

import pytest
from support import ENDLESS, Lock, ending, parity, printed_by, python

import pellucid
from pellucid import _calls, _native

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")


class Enough(Exception):
    pass


def test_a_timeout_leaves_the_session_usable() -> None:
    session = pellucid.Session()
    session.run('def even "Ek n=2*k";')
    with pytest.raises(pellucid.Undecided) as caught:
        session.run(ENDLESS, timeout=0.1)
    assert caught.value.limit == "timeout"
    assert session.eval("An $even(n) ^ $even(n+1)")


@pytest.mark.parametrize(
    "job",
    [
        lambda: pellucid.learn_model(Lock(), "ab", tests=10**12, timeout=0.2),
        lambda: pellucid.learn_sequence(lambda n: parity(n**3), base=2, max_states=10**6, timeout=0.2),
        lambda: pellucid.terms("x5", 10**12, timeout=0.2),
        lambda: pellucid.threshold(35, timeout=0.01),
    ],
)
def test_long_jobs_take_a_timeout(job: Callable[[], object]) -> None:
    with pytest.raises(pellucid.Undecided) as caught:
        job()
    assert caught.value.limit == "timeout"


def test_the_memory_limit_counts_our_tables_and_not_the_hosts() -> None:
    session, ballast = pellucid.Session(max_memory="30M"), []

    def term(n: int) -> int:
        if n == 50:
            ballast.append(b"x" * (100 << 20))
        return parity(n)

    assert pellucid.learn_sequence(term, base=2, max_index=5000, max_memory="30M").states == 2
    with pytest.raises(pellucid.Undecided) as caught:
        session.run(ENDLESS)
    assert caught.value.limit == "max_memory"
    assert session.eval("Ax Ey y>x")


@pytest.mark.parametrize(
    "job",
    [
        f"session.run({ENDLESS!r})",
        "pellucid.learn_model(len, [0], tests=10**12, max_states=10**9, progress=announce)",
        "pellucid.learn_sequence(lambda n: announce() or time.sleep(999))",
    ],
)
def test_ctrl_c_stops_the_work_and_leaves_the_session_usable(job: str) -> None:
    process = python(f"""
        import pellucid, signal, time
        signal.signal(signal.SIGINT, signal.default_int_handler)
        announce = lambda *_: print("working")
        session = pellucid.Session(progress=announce)
        try:
            {job}
        except KeyboardInterrupt:
            print("then", bool(session.eval("Ax x<x+1")))
    """)
    assert process.stdout is not None
    assert process.stdout.readline() == "working\n"
    process.send_signal(signal.SIGINT)
    status, output, errors = ending(process)
    assert (status, errors) == (0, "")
    assert output.endswith("then True\n")


@pytest.mark.parametrize("is_system", [False, True])
def test_other_threads_run_during_long_work(is_system: bool) -> None:
    begun, answered = threading.Event(), threading.Event()

    def other() -> None:
        begun.wait()
        assert pellucid.Session().eval("Ex x=1")
        answered.set()

    def progress(status: str, seconds: float) -> None:
        begun.set()
        if answered.is_set():
            raise Enough(status, seconds)

    def work() -> object:
        if is_system:
            return pellucid.learn_model(Lock(), "ab", tests=10**12, progress=progress)
        return pellucid.search(5, 2, max_length=10**9, progress=progress)

    threading.Thread(target=other, daemon=True).start()
    with pytest.raises(Enough):
        work()


def test_a_deep_formula_is_an_error_on_a_small_stack() -> None:
    output = printed_by("""
        import pellucid, threading

        def work():
            for depth in 50, 190, 900, 200_000:
                session = pellucid.Session()
                for job in (
                    lambda: session.eval("(" * depth + "Ex x=1" + ")" * depth),
                    lambda: session.eval("~" * 2 * depth + "Ex x=1"),
                    lambda: session.eval("Ex " + "x=1 & " * depth + "x=1"),
                    lambda: session.eval("Ex x=" + "(1+" * depth + "1" + ")" * depth),
                    lambda: pellucid.define("a(n)=" + "(" * depth + "n" + ")" * depth, base=2),
                ):
                    try:
                        print(bool(job()))
                    except pellucid.BadInput:
                        print("refused")
            print(pellucid.learn_model(lambda word: len(word) % 5, "ab").states)

        threading.stack_size(128 << 10)
        threading.Thread(target=work).start()
    """).split()
    assert output[:4] == ["True"] * 4
    assert (set(output[:-1]), output[-1], len(output)) == ({"True", "refused"}, "5", 21)


def test_the_interpreter_exits_cleanly_while_daemon_threads_work() -> None:
    process = python("""
        import pellucid, threading, time

        def busy(is_called):
            is_called.set()
            return sum(range(10**4)) % 2

        events = threading.Event(), threading.Event()
        for job in (
            lambda: pellucid.learn_model(lambda word: busy(events[0]), "ab", tests=10**12),
            lambda: pellucid.learn_sequence(lambda n: busy(events[1])),
        ):
            threading.Thread(target=job, daemon=True).start()
        assert all(event.wait() for event in events)

        class SlowToGo:
            def __del__(self, sleep=time.sleep):
                sleep(0.2)

        last = SlowToGo()
    """)
    assert ending(process) == (0, "", "")


def test_a_panic_is_an_error() -> None:
    with pytest.raises(pellucid.InternalError, match="this was asked for"):
        _native.panic_in_job(_calls.Call({}))
    assert pellucid.learn("x3").states == 6


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_forked_process_can_use_what_its_parent_made() -> None:
    output = printed_by(f"""
        import multiprocessing, pellucid

        session = pellucid.Session()
        session["G"] = G = pellucid.define("G(0)=0; G(n)=n-G(G(n-1))", base="msd_fib")
        assert session.eval("Ax En G(n)=x")

        def child(k):
            try:
                session.run({ENDLESS!r}, timeout=0.05)
            except pellucid.Undecided as error:
                machine = pellucid.define(f"a(n)=n mod {{k}}", base=2)
                return error.limit, session.eval(f"En G(n)={{k}}").witness["n"], machine

        with multiprocessing.get_context("fork").Pool(2) as pool:
            print([(limit, G(n), machine(23)) for limit, n, machine in pool.map(child, [3, 5])])
    """)
    assert output == "[('timeout', 3, 2), ('timeout', 5, 3)]\n"


@on_linux
def test_importing_changes_nothing_and_no_thread_stays() -> None:
    output = printed_by("""
        import os, sys, time, warnings

        def state():
            lines = [line for line in open("/proc/self/status") if line.startswith(("Threads", "SigIgn"))]
            caught = next(int(line.split()[1], 16) for line in open("/proc/self/status") if line.startswith("SigCgt"))
            # The signals from 32 on are the C library's own.
            return lines, caught % 2**31, dict(os.environ), list(warnings.filters), os.listdir("/proc/self/fd")

        before = state()
        import pellucid
        from pellucid import *
        print(state() == before, {"numpy", "aalpy", "IPython", "inspect", "fractions"} & sys.modules.keys())
        session = pellucid.Session()
        session.eval("Ex x=1")
        while state()[0] != before[0]:
            time.sleep(0.01)
        print(state() == before)
    """)
    assert output == "True set()\nTrue\n"


def test_a_session_is_not_charged_for_the_tables_of_another() -> None:
    def far(distance: int) -> str:
        return 'reg far msd_2 "(0|1)*1' + "(0|1)" * distance + '";'

    small, large = pellucid.Session(max_memory="3M"), pellucid.Session()
    large.run(far(17))
    assert small.run(far(10))[0].states == 2**11


def test_the_tables_of_racing_routes_are_counted_and_given_back(thue_morse: pellucid.Machine) -> None:
    session = pellucid.Session(max_memory="8M", threads=2)
    session["T"] = thue_morse
    for _ in range(3):
        with pytest.raises(pellucid.Undecided) as caught:
            session.eval("Ai,n Ej At t<n => T[i+9973*t]=T[j+7919*t]", timeout=200)
        assert caught.value.limit == "max_memory"
        assert not session.eval("Ei,n n>0 & At t<=n => T[i+t]=T[i+n+t]")


def test_a_callback_cannot_use_its_own_session() -> None:
    session = pellucid.Session()
    with pytest.raises(pellucid.BadInput, match="running a command"):
        session.run('eval outer "Ax x=x";', on_answer=lambda _: session.eval("Ex x=1"))
    assert session.eval("Ex x=1")


def test_the_wait_for_a_session_counts_towards_the_timeout() -> None:
    session, is_held, may_go = pellucid.Session(), threading.Event(), threading.Event()

    def hold(_: object) -> None:
        is_held.set()
        may_go.wait()

    holder = threading.Thread(target=lambda: session.run('eval first "Ax x=x";', on_answer=hold), daemon=True)
    holder.start()
    is_held.wait()
    with pytest.raises(pellucid.Undecided) as caught:
        session.eval("Ex x=1", timeout=0.05)
    may_go.set()
    assert (caught.value.limit, session.eval("Ex x=1").truth) == ("timeout", True)
