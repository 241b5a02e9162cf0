"""Times the package beside AALpy's L# and beside a program, in one interpreter. Every result is checked.

Each time is the least of some runs. It is CPU time, but for the oracle and the import, which wait for others.
"""

import argparse
import inspect
import random
import shlex
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import aalpy
from aalpy.learning_algs import run_Lsharp
from aalpy.oracles import RandomWpMethodEqOracle

import pellucid

T = TypeVar("T")

# A smaller machine is a textbook's example, not a protocol.
FEWEST_STATES = 6
# As many random tests as Pellucid gives a hypothesis by default, after a complete suite that AALpy is spared.
FEWEST_TESTS, TESTS_PER_TRANSITION = 1000, 40
# A run that has taken longer is not repeated.
LONG_SECONDS = 3


def least_time(job: Callable[[], T], runs: int, clock: Callable[[], float] = time.process_time) -> tuple[float, T]:
    times: list[float] = []
    while True:
        started = clock()
        result = job()
        times.append(clock() - started)
        if len(times) == runs or times[0] > LONG_SECONDS:
            return min(times), result


def by_aalpy(target: Any, inputs: list[str]) -> Any:
    random.seed(0)
    sul = aalpy.AutomatonSUL(target)
    oracle = RandomWpMethodEqOracle(inputs, sul)
    find = oracle.find_cex

    def find_with_as_many_tests(hypothesis: Any) -> Any:
        oracle.bound = max(FEWEST_TESTS, TESTS_PER_TRANSITION * hypothesis.size * len(inputs))
        return find(hypothesis)

    oracle.find_cex = find_with_as_many_tests
    return run_Lsharp(inputs, sul, oracle, "mealy", print_level=0)


def protocol(target: Any, runs: int) -> tuple[float, bool, float, float]:
    """AALpy's seconds and whether it is right; then ours with its kind of tests, and with our default."""
    inputs = sorted(target.get_input_alphabet())

    def ours(equivalence: str | None) -> float:
        seconds, model = least_time(
            lambda: pellucid.learn_model(aalpy.AutomatonSUL(target), inputs, equivalence=equivalence), runs
        )
        if not aalpy.bisimilar(model.to_aalpy(), target):
            sys.exit(f"a wrong model, with the equivalence oracle {equivalence}")
        return seconds

    seconds, theirs = least_time(lambda: by_aalpy(target, inputs), runs)
    return seconds, aalpy.bisimilar(theirs, target), ours("random-wp"), ours(None)


def protocols(folder: Path, runs: int) -> None:
    files = [path for path in folder.glob("*.dot") if pellucid.load(path).kind == "mealy"]
    targets = sorted(((aalpy.load_automaton_from_file(path, "mealy"), path.stem) for path in files), key=size_and_name)
    print("\n| Model | States | AALpy L# ms | `random-wp` ms | Ratio | Default ms | Ratio |\n|---" + "|--:" * 6 + "|")
    rows = []
    for target, name in targets:
        if target.size >= FEWEST_STATES:
            theirs, is_right, *ours = protocol(target, runs)
            cells = " | ".join(f"{1000 * each:.0f} | {theirs / each:.1f}" for each in ours)
            print(f"| {name} | {target.size} | {1000 * theirs:.0f}{'' if is_right else ', wrong'} | {cells} |")
            rows.append((theirs, *ours))
    for column, heading in (1, "random-wp"), (2, "default"):
        in_all = sum(row[0] for row in rows) / sum(row[column] for row in rows)
        mean = statistics.geometric_mean(row[0] / row[column] for row in rows)
        print(f"{heading}: {in_all:.1f} times faster in all, and {mean:.1f} times as a geometric mean")


def size_and_name(entry: tuple[Any, str]) -> tuple[int, str]:
    return entry[0].size, entry[1]


def rudin_shapiro(n: int) -> int:
    return (n & n >> 1).bit_count() % 2


def oracle(runs: int) -> None:
    loop = "import sys\nfor line in sys.stdin: print(rudin_shapiro(int(line)), flush=True)"
    program = pellucid.Command(shlex.join([sys.executable, "-c", inspect.getsource(rudin_shapiro) + loop]))
    direct, machine = least_time(lambda: pellucid.learn_sequence(rudin_shapiro, base=2), runs, time.perf_counter)
    piped, other = least_time(lambda: pellucid.learn_sequence(program, base=2), runs, time.perf_counter)
    if machine != other or machine[:500] != list(map(rudin_shapiro, range(500))):
        sys.exit("a wrong machine")
    terms = machine.report["terms"]
    print(f"\nRudin-Shapiro, {terms} terms: {direct:.3f} s from a function, {piped:.3f} s from a program")


def importing(runs: int) -> None:
    for statement in "import pellucid", "from pellucid import *":
        code = f"import time; start = time.perf_counter(); {statement}; print(time.perf_counter() - start)"
        seconds = min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(runs))
        print(f"{statement}: {1000 * seconds:.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", type=Path, help="a folder of Mealy machines in DOT files")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    oracle(arguments.runs)
    importing(arguments.runs)
    if arguments.models:
        protocols(arguments.models, arguments.runs)


if __name__ == "__main__":
    main()
