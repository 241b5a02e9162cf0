"""All that the package offers."""

from ._calls import Command, Settings
from ._checking import audit, compare, exponent, load, terms, verify
from ._errors import BadInput, Error, InternalError, PellucidWarning, Refuted, Undecided
from ._guessing import GuessOptions, learn_function, learn_regular, learn_relation, learn_sequence
from ._machines import Linear, Machine
from ._magic import load_ipython_extension
from ._model_learning import learn_model
from ._models import Model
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
