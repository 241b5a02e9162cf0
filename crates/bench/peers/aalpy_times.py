"""Prints the CPU milliseconds of AALpy's L# and Kearns-Vazirani on the Mealy machine in a DOT file.

The equivalence oracle is perfect, and its time is left out. Usage: aalpy_times.py FILE RUNS
"""

import statistics
import sys
import time
from collections import deque

from aalpy import AutomatonSUL, Oracle, load_automaton_from_file
from aalpy.learning_algs import run_KV, run_Lsharp


class Perfect(Oracle):
    def __init__(self, alphabet, sul, target):
        super().__init__(alphabet, sul)
        self.target, self.seconds = target, 0.0

    def find_cex(self, hypothesis):
        started = time.process_time()
        word = self.difference(hypothesis)
        self.seconds += time.process_time() - started
        return word

    def difference(self, hypothesis):
        queue, seen = deque([(self.target.initial_state, hypothesis.initial_state, ())]), set()
        while queue:
            p, q, word = queue.popleft()
            for symbol in self.alphabet:
                if p.output_fun[symbol] != q.output_fun[symbol]:
                    return word + (symbol,)
                pair = (p.transitions[symbol], q.transitions[symbol])
                if pair not in seen:
                    seen.add(pair)
                    queue.append((*pair, word + (symbol,)))
        return None


def milliseconds(learn, target):
    alphabet, sul = sorted(target.get_input_alphabet()), AutomatonSUL(target)
    oracle = Perfect(alphabet, sul, target)
    started = time.process_time()
    model = learn(alphabet, sul, oracle, "mealy", print_level=0)
    seconds = time.process_time() - started - oracle.seconds
    assert oracle.difference(model) is None
    return 1000 * seconds


target, runs = load_automaton_from_file(sys.argv[1], "mealy"), int(sys.argv[2])
print(*(statistics.median(milliseconds(learn, target) for _ in range(runs)) for learn in (run_Lsharp, run_KV)))
