"""Systems in Python, AALpy's among them."""

import dataclasses
import enum
import itertools
import pickle
import random
import threading
import traceback
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from aalpy import SUL, AutomatonSUL, bisimilar, generate_random_deterministic_automata
from support import Lock

import pellucid
from pellucid import Model


def agrees(model: Model, system: Any, length: int = 7) -> bool:
    def played(word: tuple[Any, ...]) -> list[Any]:
        system.reset()
        return [system.step(symbol) for symbol in word]

    return all(model.run(word) == played(word) for word in itertools.product(model.inputs, repeat=length))


def test_an_object_with_reset_and_step_is_a_system() -> None:
    model = pellucid.learn_model(Lock(), inputs=["a", "b"])
    assert (model.kind, model.states, model.status) == ("mealy", 4, "conjectured")
    assert agrees(model, Lock())
    assert 'label="a/open"' in model.to_dot()
    with pytest.raises(pellucid.BadInput):
        model.run(["c"])


class Key(enum.Enum):
    UP = 1


class Echo:
    """Gives the input before the last."""

    def reset(self) -> None:
        self.last: Any = None

    def step(self, symbol: Any) -> Any:
        last, self.last = self.last, symbol
        return last


def test_symbols_are_the_systems_own_objects() -> None:
    inputs = [1, "1", "", "two\nlines", (1, 2), Key.UP, [3], None]
    model = pellucid.learn_model(Echo(), inputs, tests=200)
    for twin in model, pickle.loads(pickle.dumps(model)):
        assert (twin.states, twin.inputs, twin) == (8, inputs, model)
        assert agrees(twin, Echo(), length=3)


def test_an_output_may_be_an_array_that_the_system_goes_on_changing() -> None:
    class Register:
        def reset(self) -> None:
            self.bits = np.zeros(2, dtype=int)

        def step(self, place: int) -> Any:
            self.bits[place] ^= 1
            return self.bits

    model = pellucid.learn_model(Register(), np.arange(2), tests=50)
    assert [output.tolist() for output in model.run([0, 1, 0])] == [[1, 0], [1, 1], [0, 1]]


@pytest.mark.parametrize("kind", ["dfa", "moore", "mealy"])
@pytest.mark.parametrize("seed", range(3))
def test_aalpys_automata_are_learned_and_converted(kind: str, seed: int) -> None:
    random.seed(seed)
    target = generate_random_deterministic_automata(kind, 12, input_alphabet_size=3, output_alphabet_size=3)
    model = pellucid.learn_model(AutomatonSUL(target))
    assert (model.kind, model.states) == (kind, 12)
    assert bisimilar(model.to_aalpy(), target)
    assert Model.from_aalpy(target) == model
    exact = pellucid.learn_model(target)
    assert (exact.proved, bisimilar(exact.to_aalpy(), target)) == (True, True)


class Strict(SUL):  # type: ignore[misc]
    """Counts modulo 3, and insists on AALpy's order of calls."""

    def __init__(self) -> None:
        super().__init__()
        self.count: int | None = None
        self.thread = threading.get_ident()

    def pre(self) -> None:
        assert self.count is None
        self.count = 0

    def post(self) -> None:
        assert self.count is not None
        self.count = None

    def step(self, letter: int | None) -> bool:
        assert self.count is not None
        assert threading.get_ident() == self.thread
        self.count += letter or 0
        return self.count % 3 == 0


@pytest.mark.parametrize("kind", ["dfa", "moore", "mealy"])
def test_a_sul_gets_pre_and_post_around_each_run(kind: str) -> None:
    sul = Strict()
    model = pellucid.learn_model(sul, [1, 2], kind=kind)
    assert (model.states, model.run([1, 2, 2]), sul.count) == (3, [False, True, False], None)
    assert model([]) is (None if kind == "mealy" else True)


class Faulty(Lock):
    def step(self, key: str) -> object:
        if self.steps == 2000:
            raise ConnectionError("the line is down")
        return super().step(key)


@pytest.mark.parametrize("file", [None, "answers.jsonl"])
def test_an_exception_comes_back_and_no_answer_is_lost(file: str | None) -> None:
    whole, faulty, mended = Lock(), Faulty(), Lock()
    expected = pellucid.learn_model(whole, "ab")
    with pytest.raises(ConnectionError) as caught:
        pellucid.learn_model(faulty, "ab", cache=file)
    assert traceback.extract_tb(caught.value.__traceback__)[-1].name == "step"
    assert pellucid.learn_model(mended, "ab", cache=file or vars(caught.value)["pellucid_cache"]) == expected
    # The run that was cut short is the only one to be repeated.
    assert faulty.resets + mended.resets <= whole.resets + 1


@pytest.mark.parametrize("cache", [{}, "answers.jsonl"])
def test_a_finished_run_is_repeated_from_its_cache_with_the_same_objects(cache: Any) -> None:
    class Numbered(Lock):
        def step(self, key: str) -> object:
            return 1 if super().step(key) == "open" else "1"

    first, second = Numbered(), Numbered()
    for system in first, second:
        assert pellucid.learn_model(system, "ab", cache=cache).run("abba") == ["1", "1", "1", 1]
    assert (first.steps > 0, second.steps) == (True, 0)


def test_a_limit_leaves_the_best_guess() -> None:
    with pytest.raises(pellucid.Undecided, match="`max_queries`") as caught:
        pellucid.learn_model(Lock(), "ab", max_queries=30)
    assert (type(caught.value.partial), caught.value.partial.status) == (Model, "unfinished")


def test_a_system_that_is_not_deterministic_is_reported() -> None:
    coin = random.Random(0)
    with pytest.raises(pellucid.BadInput, match="the system answers the word"):
        pellucid.learn_model(lambda word: coin.randrange(3), "ab")


def test_models_are_compared_saved_and_audited() -> None:
    model, other = (pellucid.learn_model(Lock(code), "ab") for code in ("abba", "abb"))
    difference = pellucid.compare(model, other)
    assert (difference.word, difference.outputs[1]) == (list("abb"), ["shut", "shut", "open"])
    assert model.audit(never="*/open").word == list("abba")
    assert model.audit(never="b/open")
    for file in "lock.dot", "lock.json":
        model.save(file)
        assert pellucid.load(file) == model
        assert pellucid.compare(Path(file), model).equivalent
        assert pellucid.learn_model(file).proved


def test_a_system_is_held_to_a_model() -> None:
    model = pellucid.learn_model(Lock(), "ab")
    assert model.audit(Lock())
    other, failed = Lock("abab"), model.audit(Lock("abab"))
    assert failed.word is not None
    assert [other.step(key) for key in failed.word] != failed.outputs == model.run(failed.word)
    assert pellucid.learn_model(Strict(), [1, 2], kind="dfa").audit(Strict(), extra_states=2)


def test_a_model_is_learned_from_its_tests_and_held_to_traces() -> None:
    model = pellucid.learn_model(Echo(), [1, (2, 3)])
    suite = model.tests()
    copy = pellucid.learn_model(traces=suite, name="copy")
    assert (copy, copy.name, copy.run([(2, 3), 1])) == (model, "copy", [None, (2, 3)])
    assert model.audit(traces=suite)
    assert model.audit(traces=[([1, 1], "1")]).word == [1, 1]
    odd = pellucid.learn_model(traces={"a" * n: n % 2 == 1 for n in range(9)})
    assert (odd.kind, odd.states, odd("aaa")) == ("dfa", 2, True)


def test_words_to_try_find_a_deep_state() -> None:
    code = "abcdefgh" * 3
    assert pellucid.learn_model(Lock(code), "abcdefgh", tests=10).states == 1
    assert pellucid.learn_model(Lock(code), "abcdefgh", tests=10, try_words=[code]).run(code)[-1] == "open"


@pytest.mark.parametrize(
    "arguments",
    [
        {},
        {"system": Lock()},
        {"system": Lock, "inputs": "ab"},
        {"system": 7, "inputs": "ab"},
        {"system": Lock(), "inputs": []},
        {"system": Lock(), "inputs": "aa"},
        {"system": Lock(), "inputs": "ab", "regex": "a"},
        {"system": Lock(), "inputs": "ab", "kind": "nfa"},
        {"system": Lock(), "inputs": "ab", "kind": "dfa"},
        {"system": Lock(), "inputs": "ab", "algorithm": "magic"},
        {"system": Lock(), "inputs": "ab", "equivalence": "exact"},
        {"system": Lock(), "inputs": "ab", "equivalence": "wp", "tests": 5},
        {"system": Lock(), "inputs": "ab", "max_queries": -1},
        {"system": Lock(), "inputs": "ab", "timeout": 0},
        {"regex": "(" * 100_000},
        {"traces": [7]},
        {"traces": [("a", True), ("a", False)]},
        {"traces": [("a", True)], "tests": 5},
    ],
)
def test_wrong_arguments_are_bad_input(arguments: dict[str, Any]) -> None:
    with pytest.raises(pellucid.BadInput):
        pellucid.learn_model(**arguments)


def table_of(outputs: dict[Any, Any]) -> Model:
    """The Mealy machine of one state that gives each input its output."""
    return pellucid.learn_model(lambda word: outputs[word[-1]], list(outputs), kind="mealy")


def test_models_are_compared_by_their_objects_and_not_by_how_those_print() -> None:
    alike = [1, 1.0, "1", "'1'", "1'", None, "None", (1,), "(1,)"]
    chooser = random.Random(0)
    for _ in range(20):
        first, second = ({symbol: chooser.choice(alike) for symbol in chooser.sample([1, "1"], 2)} for _ in "ab")
        for other in second, dict(reversed(first.items())):
            difference = pellucid.compare(table_of(first), table_of(other))
            assert difference.equivalent == (first == other)
            if difference.word is not None:
                assert difference.outputs == ([first[difference.word[0]]], [other[difference.word[0]]])
    assert len({table_of({1: 0}), table_of({1.0: False})}) == 1
    undefined = table_of({0: float("nan"), 1: "\udc80"})
    assert pickle.loads(pickle.dumps(undefined)) == undefined
    assert undefined([1]) == "\udc80"


def test_a_dfa_is_the_moore_machine_of_its_truth_values() -> None:
    dfa, moore = (pellucid.learn_model(lambda word: len(word) % 2 == 0, "a", kind=kind) for kind in ("dfa", "moore"))
    assert pellucid.compare(dfa, moore).equivalent
    assert pellucid.compare(moore, dfa).equivalent


def test_the_outputs_of_a_deleted_cache_are_forgotten() -> None:
    pellucid.learn_model(lambda word: 1, "a", cache="cache.txt")
    Path("cache.txt").unlink()
    for _ in range(2):
        assert pellucid.learn_model(lambda word: "1", "a", cache="cache.txt")("a") == "1"


def test_python_code_that_contradicts_itself_is_not_told_to_print_lines() -> None:
    calls = itertools.count()
    for job in (
        lambda: pellucid.learn_model(lambda word: next(calls), "a"),
        lambda: table_of({"a": 0}).audit(lambda word: next(calls)),
        lambda: pellucid.learn_sequence(lambda n: next(calls) % 3),
    ):
        with pytest.raises(pellucid.BadInput, match="must depend only on") as caught:
            job()
        assert "line" not in str(caught.value)
    with pytest.raises(pellucid.BadInput, match="one line for each"):
        pellucid.learn_model(pellucid.Command("while read -r x; do n=$((n+1)); echo ${x:+$n}; done"), "a")


def test_a_frozen_exception_comes_back_as_it_is() -> None:
    @dataclasses.dataclass(frozen=True)
    class Fault(Exception):
        code: int

    def fail(_: object) -> int:
        raise Fault(7)

    for job in lambda: pellucid.learn_model(fail, "a", kind="mealy"), lambda: pellucid.learn_sequence(fail):
        with pytest.raises(Fault):
            job()


@pytest.mark.parametrize("kind", ["mealy", "moore"])
def test_a_cache_file_gives_back_outputs_that_are_no_literals(kind: str) -> None:
    class Colour(enum.Enum):
        RED, GREEN, BLUE = range(3)

    colours, asked = list(Colour), []

    def colour(word: tuple[int, ...]) -> object:
        asked.append(word)
        return colours[sum(word) % 3]

    for _ in range(2):
        asked.clear()
        model = pellucid.learn_model(colour, [0, 1], kind=kind, cache="cache.txt")
        assert model.run([0, 1, 1]) == colours
    assert len(asked) < 20


def test_an_automaton_of_aalpy_is_compared_as_it_is() -> None:
    model = table_of({"a": 0, "b": 1})
    assert pellucid.compare(model.to_aalpy(), model).equivalent
    assert pellucid.compare(model.to_aalpy(), table_of({"a": 0, "b": 2}).to_aalpy()).word == ["b"]
