"""Walnut's commands."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, NoReturn

from . import _native
from ._arguments import FilePath, Integer, text_or_path, variables
from ._calls import Call, Settings
from ._errors import BadInput
from ._machines import Linear, Machine, machine_of, named
from ._verdicts import Answer, Answers

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


# How often a thread that waits for its turn looks at the time.
_WAIT_SECONDS = 0.02


def _options(out_dir: FilePath | None, explain: bool, plain: bool) -> dict[str, object]:
    return {"out_dir": out_dir and os.path.abspath(out_dir), "explain": bool(explain), "plain": bool(plain)}


class _Turn(Call):
    """A call of a session. It waits for those of other threads, and that counts towards its `timeout`."""

    def __init__(self, settings: Settings, lock: threading.RLock) -> None:
        super().__init__(settings)
        self._lock = lock

    def __enter__(self) -> Self:
        super().__enter__()
        try:
            while not self._lock.acquire(timeout=_WAIT_SECONDS):
                self.attend("waiting for another thread")
        except BaseException as error:
            super().__exit__(type(error), error, None)
            raise
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self._lock.release()
        super().__exit__(kind, error, traceback)


class Session:
    """Decides predicates in Walnut's language, and keeps its definitions from one call to the next.

    >>> import pellucid
    >>> session = pellucid.Session()
    >>> session["T"] = pellucid.define("0->01, 1->10")
    >>> session.eval("Ei T[i]=T[i+1] & T[i+1]=T[i+2]").truth
    False
    >>> _ = session.run('def double "T[n]=T[n+1]";')
    >>> session["double"].terms(5)
    [1, 5, 7, 9, 13]

    An error, a limit or Ctrl-C leaves it as it was before the command that was running. Threads may share a
    session, and then take turns. A predicate with no `?` is in the base of the machines that were assigned.
    """

    def __init__(
        self,
        library: FilePath | None = None,
        *,
        out_dir: FilePath | None = None,
        explain: bool = False,
        plain: bool = False,
        timeout: float | None = None,
        max_memory: Integer | str | None = None,
        seed: Integer = 0,
        threads: Integer | None = None,
        progress: bool | Callable[[str, float], object] | None = None,
    ) -> None:
        """Starts a session.

        `out_dir` is a folder to which each result is written, as Walnut writes it. `explain` adds the route, states
        and time of each subformula to an answer, and `plain` turns every fast route off. The other arguments are
        those of `Settings`, and `timeout` is for each call that names none.
        """
        self._settings: Settings = {"timeout": timeout, "progress": progress}
        self._lock = threading.RLock()
        self._assigned: dict[str, Machine] = {}
        # Whether every machine that a result may rest on is proved.
        self._is_sound = library is None
        fixed: Settings = {"library": library, "max_memory": max_memory, "seed": seed, "threads": threads}
        with Call({**self._settings, **fixed}) as call:
            self._prover = _native.Prover(call, _options(out_dir, explain, plain))

    def _call(self, timeout: float | None = None) -> Call:
        return _Turn(self._settings if timeout is None else {**self._settings, "timeout": timeout}, self._lock)

    def _derived(self, machine: Machine, call: Call) -> None:
        machine.proved, machine.notes = self._is_sound, call.notes

    def eval(self, predicate: str, *, timeout: float | None = None) -> Answer:
        """Decides a sentence, or lists the first tuples of a predicate that has free variables.

        >>> import pellucid
        >>> pellucid.Session().eval("Ex,y 3*x+5*y=14").witness
        {'x': 3, 'y': 1}
        """
        with self._call(timeout) as call:
            self._prover.eval(call, predicate)
        answer = call.answers[-1]
        answer.report["predicate"] = predicate
        return answer

    def run(
        self, script: FilePath, *, timeout: float | None = None, on_answer: Callable[[Answer], object] | None = None
    ) -> Answers:
        """Runs Walnut's commands: a text, or a `pathlib.Path`. `on_answer` is given each answer as it comes.

        An error ends the script, and has the earlier answers as its `partial`.

        >>> import pellucid
        >>> pellucid.Session().run('def even "Ek n=2*k"; eval alternate "An $even(n) ^ $even(n+1)";')[-1]
        alternate: TRUE
        """
        with self._call(timeout) as call:
            call.on_answer = on_answer
            self._prover.run(call, text_or_path(script, "a script"))
        return call.answers

    def relation(self, predicate: str, *, timeout: float | None = None) -> Machine:
        """The automaton of a predicate, with a track for each free variable in alphabetical order.

        >>> import pellucid
        >>> 14 in pellucid.Session().relation("?msd_fib Ek n=7*k")
        True
        """
        with self._call(timeout) as call:
            machine = Machine(self._prover.relation(call, predicate))
            self._derived(machine, call)
        return machine

    def count(self, predicate: str, by: str | Sequence[str] = "n", *, timeout: float | None = None) -> Linear:
        """The number of values of the other free variables, as a function of those in `by`. It must be finite.

        >>> import pellucid
        >>> pellucid.Session().count("j<i & i<n")[:6]
        [0, 0, 1, 3, 6, 10]
        """
        with self._call(timeout) as call:
            linear = Linear(self._prover.count(call, predicate, variables(by)))
            self._derived(linear, call)
        return linear

    def get(self, name: str, kind: str | None = None, *, timeout: float | None = None) -> Machine | None:
        """What `name` stands for, here or in the library.

        As in Walnut, one name may stand for a count, a word and a relation at once. They are looked for in that
        order, unless `kind` is `word`, `function` or `relation`.

        It is `proved` if the session has no library, and was given only proved machines.
        """
        with self._call(timeout) as call:
            stored = self._prover.named(call, name, kind)
            if stored is None:
                return None
            machine, assigned = machine_of(stored), self._assigned.get(name)
            self._derived(machine, call)
        return assigned if kind is None and assigned == machine else machine

    def __getitem__(self, name: str, /) -> Machine:
        """As `get`, but raises `KeyError` if the name stands for nothing."""
        machine = self.get(name)
        if machine is None:
            raise KeyError(name)
        return machine

    def __setitem__(self, name: str, machine: Machine, /) -> None:
        """Names a word `W[n]`, a function `F(n)` or `$F(n,x)`, a relation `$R(x,y)`, or a count for `equal`."""
        if not isinstance(machine, Machine):
            raise BadInput(f"a session names machines over numbers, such as `define` gives, not {machine!r}")
        with self._call() as call:
            self._is_sound &= machine.proved
            self._prover.assign(call, name, machine._stored)
            self._assigned[name] = machine
            for note in call.notes:
                call.warn(note)

    def __contains__(self, name: str, /) -> bool:
        """Whether `name` stands for a machine."""
        # The relation of a count is looked for first, since the count may be infinite, and takes long to minimize.
        return any(self.get(name, kind) is not None for kind in ("relation", "word", None))

    def __iter__(self) -> NoReturn:
        raise TypeError("a session does not list its names")

    def __reduce__(self) -> NoReturn:
        raise TypeError("a session cannot be pickled, but its machines can")


def prove(
    script: FilePath,
    given: Mapping[str, Machine] | None = None,
    *,
    out_dir: FilePath | None = None,
    explain: bool = False,
    plain: bool = False,
    emit_walnut: FilePath | None = None,
    **settings: Unpack[Settings],
) -> Answers:
    """Runs one script as a new `Session` would, with the automata of `given`. A FALSE is an answer, and no error.

    `emit_walnut` is a folder to make, in which Walnut repeats the proof by `load replay.txt;`.

    >>> import pellucid
    >>> pellucid.prove('eval square "Ei X[i]=X[i+1]";', {"X": pellucid.learn("x5")})
    square: FALSE
    """
    with Call(settings) as call:
        options = _options(out_dir, explain, plain)
        _native.prove(call, text_or_path(script, "a script"), named(given), options, emit_walnut)
    return call.answers
