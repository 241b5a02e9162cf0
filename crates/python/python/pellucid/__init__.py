"""Learn an automaton, prove it by induction, and decide with it.

>>> import pellucid
>>> G = pellucid.define("G(0)=0; G(n)=n-G(G(n-1))")
>>> G.proved, G.states, G.base, G(10**30)
(True, 5, 'msd_fib', 618033988749894848204586834366)
>>> session = pellucid.Session()
>>> session["G"] = G
>>> bool(session.eval("Ax En G(n)=x"))
True

`define` and `learn` prove their machines. `learn_sequence` and its like guess one from your own terms, and
`learn_model` from your own system. Every long call takes the keywords of `Settings`, such as `timeout`.
"""

from ._calls import Command, Settings
from ._checking import audit, compare, exponent, load, terms, verify
from ._errors import BadInput, Error, InternalError, PellucidWarning, Refuted, Undecided
from ._guessing import GuessOptions, learn_function, learn_regular, learn_relation, learn_sequence
from ._machines import Linear, Machine
from ._magic import load_ipython_extension, offer_magic
from ._model_learning import learn_model
from ._models import Model
from ._native import VERSION
from ._oracles import OracleOptions
from ._paper import reproduce, search, threshold
from ._proving import define, define_all, learn
from ._results import (
    Audit,
    Difference,
    Exponent,
    LongestWords,
    Reproduction,
    Result,
    Threshold,
    Verification,
)
from ._session import Session, prove
from ._subjects import TargetOptions
from ._verdicts import Answer, Answers

__version__: str = VERSION

__all__ = [
    "Answer",
    "Answers",
    "Audit",
    "BadInput",
    "Command",
    "Difference",
    "Error",
    "Exponent",
    "GuessOptions",
    "InternalError",
    "Linear",
    "LongestWords",
    "Machine",
    "Model",
    "OracleOptions",
    "PellucidWarning",
    "Refuted",
    "Reproduction",
    "Result",
    "Session",
    "Settings",
    "TargetOptions",
    "Threshold",
    "Undecided",
    "Verification",
    "audit",
    "compare",
    "define",
    "define_all",
    "exponent",
    "learn",
    "learn_function",
    "learn_model",
    "learn_regular",
    "learn_relation",
    "learn_sequence",
    "load",
    "load_ipython_extension",
    "prove",
    "reproduce",
    "search",
    "terms",
    "threshold",
    "verify",
]

offer_magic()
