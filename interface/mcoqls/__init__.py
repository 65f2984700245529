"""Orthogonal quantum Latin squares of maximal cardinality: search, certify, build and check.

The names in `__all__` are the public interface; the modules behind them are not. __init__.pyi lists
them. Each is imported on first use, so that `import mcoqls` loads neither numpy nor a solver.
"""

import lazy_loader as _lazy

__version__ = "0.3.0"
__getattr__, __dir__, __all__ = _lazy.attach_stub(__name__, __file__)
