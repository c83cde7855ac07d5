"""The exception and the warnings of pandas-demog.

Every warning is a `DemographyWarning`. Python's own filters choose among its subclasses, as in
``warnings.simplefilter("error", dg.errors.ImplausibleResultWarning)``.
"""

from pandas_demog.core.errors import (
    AgeGroupWarning,
    AmbiguousInputWarning,
    DemographyWarning,
    DroppedRowsWarning,
    ExtrapolationWarning,
    FewEventsWarning,
    ImplausibleInputWarning,
    ImplausibleResultWarning,
    MethodAssumptionWarning,
    MissingResultsWarning,
    TabulationError,
    UnusedArgumentWarning,
)

__all__ = [
    "AgeGroupWarning",
    "AmbiguousInputWarning",
    "DemographyWarning",
    "DroppedRowsWarning",
    "ExtrapolationWarning",
    "FewEventsWarning",
    "ImplausibleInputWarning",
    "ImplausibleResultWarning",
    "MethodAssumptionWarning",
    "MissingResultsWarning",
    "TabulationError",
    "UnusedArgumentWarning",
]
