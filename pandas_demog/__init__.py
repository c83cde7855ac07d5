"""Demographic estimation as a pandas extension. Importing it gives DataFrames ``df.demog``.

Every method takes a long frame, with one row per population and age group, and returns a new one
indexed by the keys and ``age``. All of them take these two arguments:

by : str or list of str, optional
    Columns that tell populations apart. Named index levels other than ``age`` always do, so it
    is said once in a chain.
errors : {"raise", "coerce"}, default "raise"
    Bad data raise `TabulationError`. With "coerce", a bad population gets missing results
    instead, the others are untouched, and one `DemographyWarning` names it.

Large frames use up to four threads. The environment variable ``PANDAS_DEMOG_THREADS`` sets how many.

The public interface is ``df.demog``, the names in ``__all__``, ``pandas_demog.testing`` and
``pandas_demog.dask``. Other modules are internal.
"""

import gc
import importlib
from types import ModuleType
from typing import TYPE_CHECKING

# An import makes no garbage, and a search for it among pandas' objects takes a third of the time.
_collecting = gc.isenabled()
gc.disable()
try:
    from pandas_demog import datasets, errors, schemas
    from pandas_demog.accessor import DemogAccessor
    from pandas_demog.child.derivation import derive_multipliers
    from pandas_demog.core.errors import DemographyWarning, TabulationError
    from pandas_demog.core.glossary import glossary
    from pandas_demog.estimates.combining import combine
    from pandas_demog.models.logit_tables import logit_life_table
    from pandas_demog.models.tables import model_life_table
    from pandas_demog.publishing.writing import write_tables
    from pandas_demog.reading.reader import read_tabulation
    from pandas_demog.surveys.reader import Survey, read_survey
finally:
    if _collecting:
        gc.enable()

__all__ = [
    "DemogAccessor",
    "DemographyWarning",
    "Survey",
    "TabulationError",
    "combine",
    "datasets",
    "derive_multipliers",
    "errors",
    "glossary",
    "logit_life_table",
    "model_life_table",
    "read_survey",
    "read_tabulation",
    "schemas",
    "write_tables",
]


if TYPE_CHECKING:
    from pandas_demog import testing as testing

    __version__: str


def __getattr__(name: str) -> ModuleType | str:
    if name == "__version__":  # read on use, as the search for it is slow
        return importlib.import_module("importlib.metadata").version("pandas-demog")  # type: ignore[no-any-return]
    if name == "testing":  # loaded on use, as it needs hypothesis
        return importlib.import_module("pandas_demog.testing")
    raise AttributeError(f"module 'pandas_demog' has no attribute {name!r}")
