"""Loading an optional dependency."""

import importlib
from types import ModuleType


def require(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or name the extra that brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(
            f"This needs {module}, which comes with the '{extra}' extra of pandas-demog. "
            f"In its checkout, run: pip install '.[{extra}]'"
        ) from error
