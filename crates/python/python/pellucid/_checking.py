"""The jobs on a machine that exists: opening it, listing it, and holding it to something else."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

from . import _aalpy, _native
from ._arguments import FilePath, Integer, optional_size
from ._calls import Call, Settings, unless_short
from ._errors import BadInput
from ._machines import NO_SUBJECT, listed_terms, machine_of
from ._models import Model
from ._oracles import Opened, Oracle
from ._results import Audit, Difference, Exponent, Verification
from ._subjects import Subject, TargetOptions, judged, subject_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

_MODEL_KINDS = ("dfa", "moore", "mealy")


def load(
    path: FilePath,
    *,
    kind: str | None = None,
    start: str | None = None,
    complete: str | None = None,
    **settings: Unpack[Settings],
) -> Any:
    """Reads a `Machine` from `.txt` or `.json`, a `Linear` from `.json`, or a `Model` from `.dot` or `.json`.

    `kind` says what the file holds where that is open: `word`, `function` or `relation`; or `dfa`, `moore` or `mealy`.
    For a DOT file, `start` names the start state, and `complete` sends missing transitions to a `sink` or makes them
    `loops`. A file proves nothing, so the result is not `proved`; `verify` proves it again.

    >>> import pellucid, tempfile
    >>> x3 = pellucid.learn("x3")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     x3.save(f"{folder}/x3.txt")
    ...     pellucid.load(f"{folder}/x3.txt") == x3
    True
    """
    with Call(settings) as call:
        if kind in _MODEL_KINDS or start is not None or complete is not None:
            return Model(_native.open_model(call, path, kind, start, complete))
        stored = _native.show(call, {**NO_SUBJECT, "file": path}, kind, None)
    if stored.kind == "model":
        return Model(stored)
    machine = machine_of(stored)
    return machine._as(kind) if kind else machine


def terms(
    subject: Subject,
    count: Integer = 100,
    start: Integer = 0,
    *,
    kind: str | None = None,
    with_indices: bool = False,
    **options: Unpack[TargetOptions],
) -> list[Any]:
    """The first `count` values from the index `start` on, or the first members of a relation.

    A definition is evaluated, so it needs no automaton. An index that has no value is left out, and `with_indices`
    gives each term as a tuple of its indices and its value. Several indices come by their largest.

    >>> import pellucid
    >>> pellucid.terms("x5", 5)
    [0, 3, 1, 4, 0]
    >>> pellucid.terms("Q(1)=1; Q(2)=1; Q(n)=Q(n-Q(n-1))+Q(n-Q(n-2))", 3, with_indices=True)
    [(1, 1), (2, 1), (3, 2)]
    """
    with Call(options, TargetOptions) as call:
        return listed_terms(call, subject_of(subject, options), kind, count, start, with_indices=with_indices)


def verify(
    subject: Subject,
    machine: Subject | None = None,
    *,
    emit_walnut: FilePath | None = None,
    **options: Unpack[TargetOptions],
) -> Verification:
    """Proves by induction that `machine` meets the target or the definition `subject`, or raises `Refuted`.

    Without `machine`, one is learned. `emit_walnut` is a folder to make, in which Walnut repeats the proof.

    >>> import pellucid
    >>> guess = pellucid.learn_sequence(lambda n: n.bit_count() % 2, base=2)
    >>> pellucid.verify("0->01, 1->10", guess).proved
    True
    """
    with Call(options, TargetOptions) as call:
        return call.result(Verification, _native.verify(call, judged(subject, machine, options), emit_walnut))


def audit(
    subject: Subject,
    machine: Subject | None = None,
    *,
    data: Oracle | None = None,
    offset: Integer | None = None,
    kind: str | None = None,
    up_to: Integer | None = None,
    samples: Integer | None = None,
    **options: Unpack[TargetOptions],
) -> Audit:
    """Looks for an index at which a machine is wrong. Finding none proves nothing. For a model, see `Model.audit`.

    `machine` is compared with the target or the definition `subject`: on all indices `up_to` a bound, and on long
    `samples`. Or `subject` is the machine, and `data` is an oracle whose first terms, from `offset`, it should have.

    >>> import pellucid
    >>> result = pellucid.audit(pellucid.learn("x5"), data=[0, 3, 2])
    >>> result.passed, result.index
    (False, (2,))
    """
    with Call(options, TargetOptions) as call:
        if data is None:
            limits = optional_size(up_to, "up_to"), optional_size(samples, "samples")
            return call.result(Audit, _native.audit(call, judged(subject, machine, options), *limits))
        if (machine, up_to, samples) != (None, None, None):
            raise BadInput("with `data`, give the machine alone, and no `up_to` or `samples`")
        lists_members = (kind or getattr(subject, "kind", None)) == "relation"
        with Opened(call, data, {"offset": offset}, lists_members) as source:
            return call.result(Audit, _native.audit_terms(call, subject_of(subject, options), source, kind))


def compare(
    first: Subject | Model,
    second: Subject | Model,
    *,
    inputs: Iterable[Hashable] | None = None,
    **settings: Unpack[Settings],
) -> Difference:
    """Finds a shortest word on which two models differ, or two machines over numbers. Either may be a file.

    AALpy's automata are taken for models. Those are compared on `inputs`, by default on all of theirs.

    >>> import pellucid
    >>> difference = pellucid.compare(pellucid.learn_model(regex="a*b"), pellucid.learn_model(regex="a?b"))
    >>> difference.equivalent, difference.word
    (False, ['a', 'a', 'b'])
    """

    def read(side: Subject | Model) -> Any:
        if _aalpy.kind_of(side):
            return Model.from_aalpy(side)
        is_file = isinstance(side, str | os.PathLike) and os.fspath(side).lower().endswith((".dot", ".gv", ".json"))
        return load(os.fspath(side), **settings) if is_file else side  # type: ignore[arg-type]

    one, other = read(first), read(second)
    with Call(settings) as call:
        if isinstance(one, Model) and isinstance(other, Model):
            return one._compare(call, other, inputs)
        if isinstance(one, Model) or isinstance(other, Model) or inputs is not None:
            raise BadInput("a model is compared with a model, and only models take `inputs`")
        return call.result(Difference, _native.compare_machines(call, subject_of(one, {}), subject_of(other, {})))


def exponent(subject: Subject, *, direct: bool = False, **options: Unpack[TargetOptions]) -> Exponent:
    """Finds and proves the critical exponent of a word: a target, a definition, a file or a machine.

    With `direct`, a balanced word's own factors are compared, and not those of the Sturmian word below it. If only
    bounds are proved, they are the `partial` of `Undecided`.

    >>> import pellucid
    >>> pellucid.exponent("x5").exact
    '3/2'
    >>> fibonacci = pellucid.exponent(pellucid.define("0->01, 1->0"))
    >>> fibonacci.exact, fibonacci.attained, round(float(fibonacci), 6)
    ('(5 + √5)/2', False, 3.618034)
    """
    with Call(options, TargetOptions) as call:
        report = _native.exponent(call, judged(subject, None, options), bool(direct))
        return unless_short(call.result(Exponent, report), report)
