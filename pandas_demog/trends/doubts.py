"""Slips that show only among a population's points: a lost key, a source given twice, a wrong date."""

import numpy as np
import pandas as pd

from pandas_demog.core.comparing import SPELT_TWICE, spelt_twice
from pandas_demog.core.faults import Fault
from pandas_demog.trends.measures import Measure
from pandas_demog.trends.sources import Sources

_GAP = 25  # years
_FEWEST_CHILDREN = 0.5
_NAME_KEYS = (
    "If they are of different places, name that column in by=; if they are of different "
    "censuses or surveys, name it in series=."
)


def _tell(sources: Sources, fault: Fault, rows: pd.DataFrame, shown: str = "date") -> None:
    """Once for each population."""
    first = rows.drop_duplicates("population")
    sources.populations.report.add(
        fault, first["population"].to_numpy(), None, first[shown].to_numpy()
    )


def tell_of_repeats(sources: Sources, rows: pd.DataFrame) -> None:
    """Rows that say different things of one series, date and span of ages are of several populations."""
    rows = rows[rows["trusted"]]
    rows = rows.assign(when=rows["date"].round(1), age=sources.labels("age")[rows.index])
    same = ["series", "sex", "when", "from_age", "to_age"]
    if "respondent_sex" in sources.table.columns:
        rows, same = rows.assign(by=sources.labels("respondent_sex")), [*same, "by"]
    estimates, figures = (rows[rows["to_age"].notna() == flag] for flag in (True, False))
    estimates = estimates.assign(estimator=sources.labels("estimator")[estimates.index])
    same_row = [*same, "age", "estimator"]
    distinct = estimates.drop_duplicates([*same_row, "value"])
    fault = Fault("repeated_rows", "one estimate for each series, date and age", _NAME_KEYS)
    _tell(sources, fault, distinct[distinct.duplicated(same_row)])
    # A published list may hold a few figures of one date, from sources that it does not name.
    distinct = figures.drop_duplicates([*same, "value"])
    share = distinct.duplicated(same, keep=False).groupby(distinct["population"]).transform("mean")
    fault = Fault("ambiguous_input", "a series has several figures for most dates", _NAME_KEYS)
    _tell(sources, fault, distinct[share.to_numpy(float) > 0.5])


def warn_of_points(sources: Sources, points: pd.DataFrame, measure: Measure) -> None:
    """`points` are in order of population and date."""
    points, name = points[points["trusted"]], measure.column
    rule = (
        f"two series have the same {name!r} at one date, so the bounds are too narrow if they "
        "are the same data"
    )
    twice = points.duplicated(["population", "sex", "date", "value"])
    _tell(sources, Fault("ambiguous_input", rule, "Give each source once."), points[twice])
    gap = (points["date"].diff() > _GAP) & (points["population"].diff() == 0)
    rule = f"over {_GAP} years pass without an estimate of {name!r}"
    _tell(
        sources,
        Fault("extrapolation", rule, "The gap ends at that date. Check the dates."),
        points[gap],
    )
    if not measure.is_probability:
        fault = Fault(
            "implausible_input", "'tfr' is lower than any population's", "Check its unit."
        )
        _tell(sources, fault, points[points["value"] < _FEWEST_CHILDREN], "value")


def warn_of_keys(sources: Sources) -> None:
    """A source whose keys differ from the others' has a trend of its own."""
    populations = sources.populations
    populations.record(SPELT_TWICE, spelt_twice(populations.keys))
    for name in populations.keys.names:
        rule = f"rows without a {name!r} were fitted apart from the others"
        missing = np.asarray(populations.keys.labels(name).isna())
        populations.warn(missing, "ambiguous_input", rule, "Give every source that key.")


def warn_of_sexes_apart(sources: Sources, points: pd.DataFrame) -> None:
    """Under a key ``sex``, a source of both sexes alone has no say in the trend of either."""
    points = points[points["trusted"]]
    both, named = points["sex"] == "both", sources.labels(sources.series)[points.index]
    if not both.all():
        rule = "a series has only both sexes, so it was not used for the trend of either sex"
        remedy = "Use for_sex(['female', 'male']) on it; or select one sex from the result."
        alone = points.assign(name=named)[named.notna() & ~named.isin(named[~both])]
        _tell(sources, Fault("dropped_rows", rule, remedy), alone, "name")
