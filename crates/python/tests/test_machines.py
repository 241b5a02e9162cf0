"""Definitions and targets, the values of their machines, and their files."""

import copy
import math
import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
from support import hofstadter_g, parity

import pellucid
from pellucid import Linear, Machine


def test_a_function_has_its_values_at_any_size(hofstadter: Machine) -> None:
    assert (hofstadter.proved, hofstadter.states, hofstadter.base) == (True, 5, "msd_fib")
    assert (hofstadter.kind, hofstadter.arity) == ("function", 1)
    for n in [*range(300), 10**30, 7**900, 10**2000]:
        assert hofstadter(n) == hofstadter_g(n)
    assert hofstadter[3:20:4] == [hofstadter_g(n) for n in range(3, 20, 4)]
    assert hofstadter.terms(3, start=10**20) == [hofstadter_g(10**20 + n) for n in range(3)]


@pytest.mark.parametrize("index", [np.int8(100), np.uint64(100), sympy.Integer(100), Fraction(200, 2), 100.0])
def test_an_index_may_be_of_any_library(hofstadter: Machine, index: int) -> None:
    assert type(hofstadter(index)) is int
    assert hofstadter(index) == hofstadter_g(100)


@pytest.mark.parametrize("indices", [(-1,), (1.5,), (1e30,), ("7",), (None,), (math.nan,), ([1],), (), (1, 2)])
def test_what_is_no_index_is_refused(hofstadter: Machine, indices: tuple[int, ...]) -> None:
    with pytest.raises(pellucid.BadInput, match="ind"):
        hofstadter(*indices)


def test_a_machine_is_not_listed_for_ever(hofstadter: Machine) -> None:
    with pytest.raises(TypeError):
        iter(hofstadter)
    with pytest.raises(pellucid.BadInput):
        hofstadter[3:]
    with pytest.raises(pellucid.BadInput):
        assert 3 in hofstadter


def test_a_relation_tells_its_members(hofstadter: Machine) -> None:
    less = pellucid.define("P(x,y) <=> 2x<y")
    assert all(less(x, y) is (2 * x < y) for x in range(20) for y in range(20))
    assert (10, 6) in hofstadter.as_relation()
    with pytest.raises(pellucid.BadInput, match="not a function"):
        less.as_function()


@pytest.mark.parametrize("base", ["msd_2", "lsd_2", "lsd_3"])
def test_the_matrices_multiply_to_the_terms(base: str) -> None:
    linear, radix = pellucid.learn_regular([n * (n + 1) // 2 for n in range(400)], base=base), int(base[-1])
    assert all(type(entry) is Fraction for rows in linear.matrices.values() for row in rows for entry in row)
    for n in [*range(40), 10**15]:
        digits = [int(digit) for digit in np.base_repr(n, radix)]
        row = np.array(linear.initial)
        for digit in digits if base.startswith("msd") else reversed(digits):
            row = row @ np.array(linear.matrices[digit])
        assert row @ np.array(linear.terminal) == linear(n) == n * (n + 1) // 2


@pytest.mark.parametrize("extension", ["txt", "json"])
def test_a_file_gives_the_machine_back_but_no_proof(hofstadter: Machine, extension: str) -> None:
    hofstadter.save(Path(f"g.{extension}"))
    loaded = pellucid.load(f"g.{extension}")
    assert (loaded, loaded(10**30), loaded.proved) == (hofstadter, hofstadter_g(10**30), False)
    assert pellucid.verify("G(0)=0; G(n)=n-G(G(n-1))", loaded).proved
    assert pellucid.load(f"g.{extension}", kind="relation")(10, 6) is True


def test_a_linear_representation_has_files_terms_and_proofs(stern: Linear) -> None:
    stern.save("s.json")
    stern.save("s.sage")
    assert pellucid.load("s.json") == stern
    assert "matrix" in Path("s.sage").read_text().lower()
    assert stern.terms(8) == [0, 1, 1, 2, 1, 3, 2, 3]
    assert pellucid.verify(stern).proved
    assert pellucid.audit(stern, data=[0, 1, 1, 5]).index == (3,)
    with pytest.raises(pellucid.BadInput, match="not a word"):
        pellucid.exponent(stern)
    with pytest.raises(pellucid.BadInput, match="an automaton is needed"):
        pellucid.verify("x3", stern)


def test_a_wrong_machine_is_refuted(thue_morse: Machine) -> None:
    doubling = pellucid.define("0->01, 1->00")
    with pytest.raises(pellucid.Refuted):
        pellucid.verify("0->01, 1->10", doubling)
    assert pellucid.audit("0->01, 1->10", doubling).index == (2,)
    assert pellucid.compare(thue_morse, doubling).index == (2,)
    assert pellucid.audit(thue_morse, data=parity)
    assert thue_morse != doubling


def test_exponents_are_exact(thue_morse: Machine) -> None:
    assert pellucid.exponent(thue_morse).fraction == 2
    assert pellucid.exponent(pellucid.learn("x5")).fraction == Fraction(3, 2)
    assert pellucid.exponent("x4").minimal_polynomial == [5, -10, 4]
    assert float(pellucid.exponent("a(n)=n mod 2")) == math.inf


def test_the_word_of_a_threshold_has_its_exponent() -> None:
    six = pellucid.threshold(6)
    assert six.word is not None
    word = pellucid.learn("balanced", slope=six.word["slope"], zeros=six.word["zeros"], ones=six.word["ones"])
    assert pellucid.exponent(word).exact == six.exact == "4/3"


def test_machines_pickle_with_their_standing(hofstadter: Machine, stern: Linear) -> None:
    guess, negative = pellucid.learn_sequence(parity, base=2), pellucid.define("a(n)=5-n", base=2)
    for machine in hofstadter, stern, guess, negative:
        expected = machine(1000)
        for twin in pickle.loads(pickle.dumps(machine)), copy.deepcopy(machine):
            assert (twin, hash(twin), twin(1000), str(twin)) == (machine, hash(machine), expected, str(machine))
            assert (type(twin), twin.kind, twin.status) == (type(machine), machine.kind, machine.status)


def test_a_pickle_brings_its_own_base() -> None:
    session = pellucid.Session()
    session.run('ost silver [0 3] [1 2]; def even "?msd_silver Ek n=2*k";')
    even = pickle.loads(pickle.dumps(session["even"]))
    assert (even.base, even[:50]) == ("msd_silver", [n % 2 == 0 for n in range(50)])


def test_the_first_pickles_still_open() -> None:
    function, linear, model = pickle.loads(Path(__file__).with_name("format-1.pickle").read_bytes())
    assert (function(10**9), function.proved, linear(11), model.run([1, 1])) == (hofstadter_g(10**9), True, 5, [1, 0])


def test_errors_name_their_place_in_pythons_terms() -> None:
    with pytest.raises(pellucid.BadInput, match=r"^definition:1:"):
        pellucid.define("a(n)=n+")
    with pytest.raises(pellucid.BadInput, match="sturmian needs `slope`"):
        pellucid.learn("sturmian")
    with pytest.raises(pellucid.BadInput, match=r"missing\.txt"):
        pellucid.load("missing.txt")
    with pytest.raises(TypeError, match="time_out"):
        pellucid.learn("x3", time_out=1)  # type: ignore[call-arg]


def test_nothing_is_written_unasked() -> None:
    pellucid.learn("x3")
    pellucid.learn_sequence([0, 1] * 20, base=2)
    assert list(Path().iterdir()) == []


def test_a_machine_keeps_the_definition_that_its_file_had() -> None:
    path = Path("definition.txt")
    path.write_text("# Thue and Morse\n0->01,\n1->10\n")
    machine = pellucid.define(path)
    path.write_text("0->01, 1->0")
    assert (pellucid.verify(machine).proved, pellucid.exponent(machine).exact) == (True, "2")


def test_a_slice_has_a_direction(thue_morse: Machine) -> None:
    assert thue_morse[4:0:-1] == [1, 0, 1, 1]
    for key in slice(0, 5, 0), slice(None, 5, -1):
        with pytest.raises(pellucid.BadInput, match="step"):
            thue_morse[key]
