"""Guessing a machine from the user's own terms."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import FilePath, Integer, optional_size, optional_text, text_or_path, variables
from ._calls import Call, unless_short
from ._machines import Linear, Machine, named
from ._oracles import Opened, Oracle, OracleOptions
from ._proving import learner
from ._results import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack


class GuessOptions(OracleOptions, total=False):
    """The keywords of `learn_sequence` and its like, besides those of `OracleOptions`.

    >>> import pellucid
    >>> rule = 'eval rule "guess[0]=@0 & An guess[n+1]=1-guess[n]";'
    >>> pellucid.learn_sequence([0, 1] * 50, check=rule).proved
    True
    """

    base: str | Integer | None
    """The base of the indices. By default it is the one that `check` names, or else it is searched for."""
    order: str | None
    """`msd` or `lsd`, where the name of the base has no digit order."""
    check: FilePath | None
    """An induction about `guess[n]`, `$guess(n,x)` or `$guess(x,y)`, or a `pathlib.Path` to it, for a proof."""
    given: Mapping[str, Machine] | None
    """The other machines that it names."""
    algorithm: str | None
    """The learner, as in `learn`."""
    max_states: Integer | None
    """The size at which the learner gives up, 2,000 by default."""
    trace: bool
    """Whether each round is printed."""


def _warn_of_assumptions(call: Call, machine: Machine, given: Mapping[str, Machine] | None) -> None:
    doubtful = [name for name, other in (given or {}).items() if not other.proved]
    if machine.proved and doubtful:
        call.warn(f"the proof takes {' and '.join(doubtful)} to be right, which is not proved")


def _guess(kind: str, oracle: Oracle, options: GuessOptions, value_base: str | Integer | None = None) -> Machine:
    check = options.get("check")
    arguments: dict[str, Any] = {
        "kind": kind,
        "base": optional_text(options.get("base")),
        "order": options.get("order"),
        "value_base": optional_text(value_base),
        "check": None if check is None else text_or_path(check, "check"),
        "given": named(options.get("given")),
    }
    method = learner(options.get("algorithm"), options.get("max_states"), options.get("trace", False))
    with Call(options, GuessOptions) as call, Opened(call, oracle, options, kind == "relation") as source:
        report = _native.guess(call, source, arguments, method)
        machine = Machine(report.machines[0], call.result(Result, report))
        if machine.report["doubt"]:
            call.warn(f"not proved: {machine.report['doubt']}")
        _warn_of_assumptions(call, machine, options.get("given"))
        return unless_short(machine, report)


def learn_sequence(oracle: Oracle, **options: Unpack[GuessOptions]) -> Machine:
    """Guesses the automaton of a sequence that has finitely many values.

    The oracle is a function of the indices, a list, an array, a dictionary, a string of digits, a file of terms or
    a `Command`. A term that is `None` is not known. The result is a conjecture, unless `check` proves it.

    >>> import pellucid
    >>> T = pellucid.learn_sequence(lambda n: n.bit_count() % 2)
    >>> T.states, T.base, T.evidence, T.proved
    (2, 'msd_2', 'strong', False)
    """
    return _guess("word", oracle, options)


def learn_function(
    oracle: Oracle, *, value_base: str | Integer | None = None, **options: Unpack[GuessOptions]
) -> Machine:
    """Guesses the automaton that reads an index beside its value. That is in `value_base`, by default the same base.

    >>> import pellucid
    >>> thirds = pellucid.learn_function([n // 3 for n in range(300)], base=3)
    >>> thirds(3 * 10**20)
    100000000000000000000
    """
    return _guess("function", oracle, options, value_base)


def learn_relation(oracle: Oracle, **options: Unpack[GuessOptions]) -> Machine:
    """Guesses the automaton of a set of tuples, from a function or an array of truth values, or from its members.

    A list of members must lack none whose entries are all below the least of the columns' largest entries.

    >>> import pellucid
    >>> disjoint = pellucid.learn_relation(lambda x, y: x & y == 0, base=2)
    >>> disjoint.states, (2**80, 5) in disjoint
    (1, True)
    """
    return _guess("relation", oracle, options)


def learn_regular(
    oracle: Oracle,
    *,
    base: str | Integer | None = None,
    order: str | None = None,
    count: str | None = None,
    count_by: str | Sequence[str] = (),
    given: Mapping[str, Machine] | None = None,
    max_rank: Integer | None = None,
    **options: Unpack[OracleOptions],
) -> Linear:
    """Guesses a linear representation of a sequence that may have no automaton.

    With `count`, a predicate about the machines of `given`, the term at n is proved to be the number of values of
    its other free variables. `count_by` names the variables that are the indices, if they are not n, or n and k.

    >>> import pellucid
    >>> ones = pellucid.learn_regular(int.bit_count, base=2, max_index=1000)
    >>> ones.rank, ones.recurrences[-1]
    (2, 'a(2n+1) = a(n) + 1')
    >>> pellucid.learn_regular([n * (n - 1) // 2 for n in range(200)], count="j<i & i<n").proved
    True
    """
    arguments: dict[str, Any] = {
        "base": optional_text(base),
        "order": order,
        "count": count,
        "count_by": variables(count_by),
        "given": named(given),
        "max_rank": optional_size(max_rank, "max_rank"),
    }
    with Call(options, OracleOptions) as call, Opened(call, oracle, options, lists_members=False) as source:
        report = _native.learn_regular(call, source, arguments)
        linear = Linear(report.machines[0], call.result(Result, report))
        _warn_of_assumptions(call, linear, given)
        return unless_short(linear, report)
