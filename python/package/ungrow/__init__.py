"""Network archaeology: run a growth model backwards to infer a network's history.

>>> import ungrow
>>> graph, truth = ungrow.grow(nodes=200, model="pa", k=5)
>>> history = ungrow.reverse(graph, model="pa")
>>> ungrow.compare(truth, history).kendall > 0.5
True

Keyword arguments are named as the command line's flags are, and the results are the same.
Bad input raises `ValueError`, and a file that cannot be read or written `OSError`.
"""

import importlib
import typing

from ._native import VERSION

__version__ = VERSION

if typing.TYPE_CHECKING:
    from ._api import *  # noqa: F403
else:
    # The names load at first use, because the `ungrow` command passes through here and must not load NumPy:
    # that would slow every start, and NumPy's threads would catch signals that the command must handle.
    def __getattr__(name: str) -> object:
        if name == "__all__" or not name.startswith("_"):
            api = importlib.import_module("._api", __name__)
            globals().update({public: getattr(api, public) for public in [*api.__all__, "__all__"]})
        if name not in globals():
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        __getattr__("__all__")
        return sorted(globals().keys() - {"importlib", "typing"})
