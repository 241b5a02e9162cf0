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

import sys

from ._native import VERSION as __version__  # noqa: F401

# The rest is imported at its first use, so that the `pellucid` command does not wait for it, nor for `typing`.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._public import *  # noqa: F403
    from ._public import __all__ as __all__
else:

    def __getattr__(name: str) -> object:
        if name == "__all__" or not name.startswith("_"):
            from . import _public

            globals().update({key: getattr(_public, key) for key in ["__all__", *_public.__all__]})
        if name not in globals():
            raise AttributeError(f"module 'pellucid' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__getattr__("__all__"), "__version__"]


if "IPython" in sys.modules:
    from ._magic import offer_magic as _offer_magic

    _offer_magic()
