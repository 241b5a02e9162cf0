"""Guesses from the user's terms, in each form that they come in."""

import functools
import itertools
import sqlite3
import sys
import time
import traceback
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import sympy
from support import hofstadter_g, parity

import pellucid
from pellucid import Machine

TERMS = [parity(n) for n in range(256)]
FORMS: dict[str, Any] = {
    "list": TERMS,
    "tuple of truths": tuple(map(bool, TERMS)),
    "array": np.array(TERMS, dtype=np.uint8),
    "array of truths": np.array(TERMS, dtype=bool),
    "array of floats": np.array(TERMS, dtype=float),
    "dictionary": dict(enumerate(TERMS)),
    "digits": "".join(map(str, TERMS)),
    "gaps": [None if n % 50 == 49 else term for n, term in enumerate(TERMS)],
    "endless iterator": map(parity, itertools.count()),
    "numpy's integers": lambda n: np.int64(parity(n)),
    "numpy's truths": lambda n: np.bool_(parity(n)),
    "sympy's integers": lambda n: sympy.Integer(parity(n)),
    "sympy's truths": lambda n: sympy.true if parity(n) else sympy.false,
    "fractions": lambda n: Fraction(parity(n)),
    "cached": functools.cache(parity),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_word(form: str, thue_morse: Machine) -> None:
    guess = pellucid.learn_sequence(FORMS[form], base=2)
    assert (guess, guess.proved, guess.status) == (thue_morse, False, "conjectured")


def test_a_file_and_a_program_are_oracles(thue_morse: Machine) -> None:
    Path("b.txt").write_text("".join(f"{n} {term}\n" for n, term in enumerate(TERMS)))
    Path("t.py").write_text("import sys\nfor n in sys.stdin: print(int(n).bit_count() % 2, flush=True)\n")
    for oracle in "b.txt", Path("b.txt"), pellucid.Command(f"'{sys.executable}' t.py"):
        assert pellucid.learn_sequence(oracle, base=2) == thue_morse


def test_two_indices_come_from_an_array_or_from_the_parameters() -> None:
    table = np.fromfunction(lambda n, k: (n & k) == k, (32, 32), dtype=int)
    from_array = pellucid.learn_sequence(table, base=2)
    assert from_array == pellucid.learn_sequence(lambda n, k: n & k == k, base=2)
    assert (from_array[2**70 + 5, 4], from_array[2**70 + 5, 2]) == (1, 0)


def test_a_relation_comes_from_its_members_or_from_truths() -> None:
    pairs = [(x, y) for x in range(40) for y in range(40) if x <= y]
    forms: list[Any] = [pairs, set(pairs), np.array(pairs), np.triu(np.ones((40, 40), bool)), lambda x, y: x <= y]
    expected = pellucid.Session().relation("x<=y")
    assert all(pellucid.learn_relation(form, base=2) == expected for form in forms)
    assert 3 * 10**9 in pellucid.learn_relation(range(0, 300, 3), base=2)


def test_a_check_proves_a_guess_or_warns(hofstadter: Machine) -> None:
    terms = [hofstadter_g(n) for n in range(400)]
    same = 'eval same "?msd_fib An,x $guess(n,x) <=> $G(n,x)";'
    assert pellucid.learn_function(terms, check=same, given={"G": hofstadter}).proved
    with pytest.warns(pellucid.PellucidWarning, match="takes G to be right"):
        pellucid.learn_function(terms, check=same, given={"G": pellucid.learn_function(terms, base="msd_fib")})
    with pytest.warns(pellucid.PellucidWarning, match="^not proved"):
        assert not pellucid.learn_sequence(TERMS, check='eval half "An guess[2*n]=guess[n]";').proved
    with pytest.raises(pellucid.Refuted):
        pellucid.learn_sequence(TERMS, check='eval flat "An guess[n+1]=guess[n]";')


def test_no_guess_comes_with_a_hint() -> None:
    with pytest.raises(pellucid.Undecided, match='`learn_regular` with base="msd_2"') as caught:
        pellucid.learn_function([n.bit_count() for n in range(500)], base=2)
    assert caught.value.hints == ("learn_regular",)


@pytest.mark.parametrize(
    "oracle", [[], [0, 0.5], [0, "x"], {1, 2}, 7, {-1: 0}, {0: 1, (1, 1): 0}, lambda n: "x", lambda n: n / 2]
)
def test_what_is_no_oracle_is_refused(oracle: Any) -> None:
    with pytest.raises(pellucid.BadInput):
        pellucid.learn_sequence(oracle)


@pytest.mark.parametrize("kind", [ZeroDivisionError, IndexError, StopIteration, SystemExit, KeyboardInterrupt])
def test_an_exception_comes_back_and_no_term_is_lost(kind: type[BaseException], thue_morse: Machine) -> None:
    error, asked = kind("mine"), set()

    def faulty(n: int) -> int:
        if n == 700:
            raise error
        return parity(n)

    def mended(n: int) -> int:
        asked.add(n)
        return parity(n)

    with pytest.raises(kind) as caught:
        pellucid.learn_sequence(faulty)
    assert caught.value is error
    assert traceback.extract_tb(error.__traceback__)[-1].name == "faulty"
    kept = vars(error)["pellucid_cache"]
    assert kept == {n: parity(n) for n in range(700)}
    assert pellucid.learn_sequence(mended, base=2, cache=kept) == thue_morse
    assert min(asked) == 700


def test_a_function_is_tested_as_far_as_it_can_go(thue_morse: Machine) -> None:
    with pytest.warns(pellucid.PellucidWarning, match="OverflowError"):
        guess = pellucid.learn_sequence(lambda n: np.bitwise_count(np.int64(n)) % 2, base=2)
    assert guess == thue_morse
    assert 2**50 < (guess.tested_up_to or 0) < 2**63


def test_a_function_stays_on_the_callers_thread_and_may_call_pellucid(thue_morse: Machine) -> None:
    database, session = sqlite3.connect(":memory:"), pellucid.Session()

    def term(n: int) -> int:
        assert n > 3 or session.eval(f"Ex x>{n}")
        return int(database.execute("select ?", [thue_morse(n)]).fetchone()[0])

    assert pellucid.learn_sequence(term, base=2, max_index=2000, threads=1) == thue_morse
    database.close()


@pytest.mark.parametrize(("kind", "bits"), [(np.float16, 11), (np.float32, 24), (np.float64, 53)])
def test_a_float_is_taken_only_while_it_is_exact(kind: type, bits: int) -> None:
    assert pellucid.learn_regular(np.array([1 - 2**bits] * 99, kind), base=2)(5) == 1 - 2**bits
    with pytest.raises(pellucid.BadInput, match="too large to be exact"):
        pellucid.learn_regular(np.array([-(2**bits)] * 99, kind), base=2)


def test_an_array_of_no_dimension_is_no_oracle() -> None:
    with pytest.raises(pellucid.BadInput, match="an oracle is"):
        pellucid.learn_sequence(np.array(3))


def test_the_terms_of_an_iterator_outlast_its_exception_and_a_timeout() -> None:
    with pytest.raises(ZeroDivisionError) as failed:
        pellucid.learn_sequence((parity(n) // (n < 99) for n in itertools.count(1)), offset=1)
    assert vars(failed.value)["pellucid_cache"] == {n: parity(n) for n in range(1, 99)}
    with pytest.raises(pellucid.Undecided, match="reading the terms") as stopped:
        pellucid.learn_sequence(map(time.sleep, itertools.repeat(0.01)), timeout=0.05)
    assert stopped.value.limit == "timeout"
