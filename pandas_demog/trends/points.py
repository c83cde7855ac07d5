"""From the rows of many sources to the points that one trend is fitted to."""

import numpy as np
import pandas as pd

from pandas_demog.core.ages import age_range
from pandas_demog.core.faults import Fault
from pandas_demog.core.types import Bools, Ints
from pandas_demog.estimates.series import WITHIN_SERIES
from pandas_demog.models.family import TOP
from pandas_demog.trends.conversion import EXPECTANCY, for_other_sex, on_span
from pandas_demog.trends.doubts import tell_of_repeats, warn_of_points
from pandas_demog.trends.measures import SPANS, Measure, source_types
from pandas_demog.trends.sources import Sources

_REGISTERS = ["register", "complete_register", "official"]
_MOST_CHILDREN = 15


def read_points(
    sources: Sources, measure: Measure, mothers: tuple[int, int] | None, sex: str | None = None
) -> pd.DataFrame:
    """Dated points, by population and date, each indexed by a row of the table that it came from.

    With `sex`, they are for that sex, whichever their rows were for.
    """
    with np.errstate(all="ignore"):
        rows = _with_values(sources, measure)
        rows = _with_types(sources, rows if sex is None else _of_sex(rows, sex), measure)
        if "draw" in sources.table.columns:
            rows = _without_draws(sources, rows)
        rows = rows.assign(series=_series(sources, rows))
        if mothers is not None:
            rows = _with_mothers(sources, rows, age_range("mothers", mothers))
        rows = _usable(sources, rows, measure)
        tell_of_repeats(sources, rows)
        if sex is not None:
            rows = _turned_into(sources, sex, rows, measure)
        rows = _one_for_each_date(rows, measure)
    points = rows.sort_values(["population", "date", "value"], kind="stable")
    warn_of_points(sources, points, measure)
    return points


def numbered(*columns: object) -> Ints:
    """A number for each combination of labels, among which a missing one is like any other."""
    number = np.zeros(len(columns[0]), np.intp)  # type: ignore[arg-type]
    for column in columns:
        codes, labels = pd.factorize(column, use_na_sentinel=False)  # type: ignore[call-overload]
        number = pd.factorize(number * len(labels) + codes)[0]
    return number


def _with_values(sources: Sources, measure: Measure) -> pd.DataFrame:
    """The rows that speak of the measure, with its ``value``."""
    value = sources.numbers(measure.column)
    rows = sources.rows.assign(value=value, from_age=np.nan, to_age=np.nan)
    if not measure.is_probability:
        return rows[~np.isnan(value)]
    start, end, q = (sources.numbers(name) for name in ("from_age", "to_age", "q"))
    survival, e5 = sources.numbers("survival"), sources.numbers("e5")
    disagree = np.abs(1 - survival - q) > 1e-3
    remedy = "If you changed one of them, drop the other."
    sources.tell(Fault("bad_value", "'q' equal to 1 - 'survival'", remedy, "q"), disagree, q)
    figure = np.where(np.isnan(survival), q, 1 - survival)
    odd = ~np.isnan(figure) & ~((start >= 0) & (start < end) & (end <= TOP))
    sources.tell(Fault("bad_value", "'from_age' below 'to_age'", "Give both."), odd, end)
    # A life expectancy at 5 says nothing of children, whatever a model made of it.
    lone = np.isnan(end) & ~np.isnan(e5) & np.isnan(sources.numbers("e0"))
    start, end = np.where(lone, 5, start), np.where(lone, EXPECTANCY, end)
    rows = rows.assign(from_age=start, to_age=end, figure=np.where(lone, e5, figure))
    span = SPANS[measure.column]
    rows = rows[(np.isnan(start) | ((start == 0) == (span[0] == 0))) & ~odd]
    far = np.where(rows["from_age"] == 0, rows["to_age"] > 35, rows["to_age"].between(0, 20))
    rule = f"a row's ages say too little of {measure.column!r}, and it was left out"
    fault = Fault("dropped_rows", rule, "Give survival from birth to 5, or from 15 to 60.")
    sources.tell(fault, rows.index[far & rows["trusted"]], end)
    rows = rows[~far]
    made = on_span(rows[rows["value"].isna() & rows["figure"].notna()], span)
    _warn_of_outside(sources, rows.loc[made.index[made["outside"]]])
    # A stated error is that of the row's own figure, and keeps its size on the working scale.
    own = rows.loc[made.index, "figure"].where(rows["to_age"] != EXPECTANCY)
    rows.loc[made.index, "standard_error"] *= (
        made["value"] * (1 - made["value"]) / (own * (1 - own))
    )
    rows.loc[made.index, "value"] = made["value"]
    return pd.DataFrame(rows[rows["value"].notna()])


def _warn_of_outside(sources: Sources, rows: pd.DataFrame) -> None:
    rows = rows[rows["trusted"] & ((rows["figure"] > 0) & (rows["figure"] != 1))]
    if "draw" in sources.table.columns:  # some draws always stray
        rows = rows[sources.labels("draw")[rows.index].isna()]
    rule = "a row lies outside its family of model tables"
    remedy = (
        "If it is an 'e5', it was left out: give 'adult_mortality' in its place. If it is a "
        "probability, it was converted as in the nearest table."
    )
    found = rows["figure"].reindex(sources.table.index)
    sources.tell(Fault("extrapolation", rule, remedy), rows.index, found)


def _of_sex(rows: pd.DataFrame, sex: str) -> pd.DataFrame:
    return rows if sex == "both" else rows[rows["sex"].isin([sex, "both"])]


def _with_types(sources: Sources, rows: pd.DataFrame, measure: Measure) -> pd.DataFrame:
    """The position of each row's constants. A type that has none for this measure is "other"."""
    own, stated = measure.errors.index, rows["source_type"].astype(object)
    unknown = ~stated.isin([*own, *source_types()])
    fault = Fault("bad_value", "a 'source_type' that it knows", f"Choose from {list(own)}.")
    sources.tell(fault, rows.index[unknown], sources.rows["source_type"])
    if "complete_register" not in own:
        stated = stated.mask(stated == "complete_register", "register")
    stated = stated.where(stated.isin(own), "other")
    return rows.assign(source_type=stated, type=own.get_indexer(pd.Index(stated)))


def _with_mothers(sources: Sources, rows: pd.DataFrame, ages: tuple[int, int]) -> pd.DataFrame:
    age = sources.numbers("age")[rows.index]
    of_mothers = (rows["source_type"] == "children") & ~np.isnan(age)
    if not of_mothers.any():
        rule = "mothers= had no effect, as no child method's rows are by age of mother"
        sources.populations.warn(True, "unused_argument", rule, "Leave it out.")
    # A series in which the user trusts no row stays out.
    chosen = (
        (age >= ages[0]) & (age <= ages[1]) & rows.groupby("series")["trusted"].transform("any")
    )
    return rows.assign(trusted=np.where(of_mothers, chosen, rows["trusted"]))


def _without_draws(sources: Sources, rows: pd.DataFrame) -> pd.DataFrame:
    """Each row's draws as one row: their mean, and their spread as its standard error."""
    names = [name for name in (*WITHIN_SERIES, "estimator") if name not in ("draw", "date")]
    labels = [sources.labels(name)[rows.index] for name in (*names, sources.series)]
    drawn = sources.labels("draw")[rows.index].notna()
    alone = np.where(drawn, -1, rows.index)
    own = [rows[name] for name in ("population", "sex", "from_age", "to_age")]
    row = numbered(*own, *labels, alone)
    again = drawn & pd.Index(numbered(row, sources.labels("draw")[rows.index])).duplicated()
    remedy = "Name each census or survey with dg.combine({...}), or with series=."
    sources.tell(Fault("repeated_rows", "each draw of a row once", remedy), rows.index[again])
    groups = rows[["value", "date", "years_ago", "trusted"]].astype(float).groupby(row)
    means, first = groups.mean(), rows[~pd.Index(row).duplicated()]
    spread = groups["value"].std().to_numpy()
    return first.assign(
        **{name: means[name].to_numpy() for name in ("value", "date", "years_ago")},
        trusted=means["trusted"].to_numpy() >= 0.5,
        # Draws that are all alike come from a row that was not redrawn.
        standard_error=np.where(spread > 1e-12, spread, first["standard_error"]),
    )


def _usable(sources: Sources, rows: pd.DataFrame, measure: Measure) -> pd.DataFrame:
    name, value, error = measure.column, rows["value"], rows["standard_error"]
    most = 1 if measure.is_probability else _MOST_CHILDREN

    def tell(fault: Fault, flags: "pd.Series[bool] | Bools", found: "pd.Series[float]") -> None:
        if (flags := flags & rows["trusted"]).any():
            sources.tell(fault, rows.index[flags], found.reindex(sources.table.index))

    remedy = "Where nobody died, count half a death; or pool years, or set 'trusted' to False."
    tell(Fault("too_little_data", f"{name!r} above 0", remedy, name), value <= 0, value)
    remedy = "If it is per 1,000, divide it."
    tell(Fault("bad_value", f"{name!r} below {most}", remedy, name), value >= most, value)
    fault = Fault(
        "bad_value", "a 'standard_error' of 0 or more", "Correct the value, or leave it empty."
    )
    tell(fault, error < 0, error)
    rule, remedy = "a 'standard_error' is over twice its figure", "Give both in the same unit."
    tell(Fault("implausible_input", rule, remedy), error > 2 * value, error)
    rule = f"trusted rows of {name!r} have no date, and were left out"
    remedy = "Pass date= to the method. If it cannot date those rows, set 'trusted' to False there."
    fault = Fault("dropped_rows", rule, remedy)
    tell(
        fault, rows["date"].isna(), sources.labels("estimator").where(lambda one: one.notna(), None)
    )
    return rows[(value > 0) & (value < most) & rows["date"].notna()]


def _series(sources: Sources, rows: pd.DataFrame) -> Ints:
    """Those that the frame names; or else rows of one estimator and one date of inquiry."""
    named, estimator = (sources.labels(name)[rows.index] for name in (sources.series, "estimator"))
    # A register is one series, although each of its years was collected apart.
    collected = (
        (rows["date"] + rows["years_ago"]).round(1).mask(rows["source_type"].isin(_REGISTERS))
    )
    unnamed = [one.where(named.isna()) for one in (estimator, collected)]
    return numbered(rows["population"], rows["type"], named, *unnamed)


def _turned_into(sources: Sources, sex: str, rows: pd.DataFrame, measure: Measure) -> pd.DataFrame:
    """A series' rows of that sex, if it has any; or else its others, through the model tables."""
    own = rows["sex"] == sex
    rows = rows[own | ~own.groupby(rows["series"]).transform("any")]
    if sex == "both":
        trusted = rows[rows["trusted"]]
        sexes = trusted.assign(men=trusted["sex"] != "female", women=trusted["sex"] != "male")
        known = sexes.groupby("population")[["men", "women"]].any().all(axis=1)
        rule = f"{measure.column!r} is known for one sex, and the other's follows the model tables"
        fault = Fault("method_assumption", rule, "Add estimates for the other sex.")
        sources.populations.report.add(fault, known.index[~known].to_numpy(), None, None)
    old, new = rows["value"], for_other_sex(rows, sex, SPANS[measure.column])
    error = rows["standard_error"] * new * (1 - new) / (old * (1 - old))
    return rows.assign(value=new, standard_error=error, sex=sex, turned=rows["sex"] != sex)


def _one_for_each_date(rows: pd.DataFrame, measure: Measure) -> pd.DataFrame:
    """Estimates of one series and date, over different ages, are one point; so are repeated rows."""
    rows = rows.sort_values(["trusted", "standard_error", "to_age"], ascending=False, kind="stable")
    merged = (rows["to_age"].notna() | rows.get("turned", False)) & rows["trusted"]
    if merged.any():
        point = numbered(
            rows["series"], rows["sex"], rows["date"], np.where(merged, -1, rows.index)
        )
        exact = (rows["from_age"] + 1j * rows["to_age"]) == complex(*SPANS[measure.column])
        used = (exact | ~exact.groupby(point).transform("any")).to_numpy()
        rows, point = rows[used], point[used]
        y = pd.Series(measure.to_scale(rows["value"].to_numpy()), rows.index).groupby(point)
        mean = measure.from_scale(y.transform("mean").to_numpy())
        rows = rows.assign(
            value=rows["value"].where(y.transform("size") == 1, mean),
            standard_error=rows["standard_error"].groupby(point).transform("mean"),
        )[~pd.Index(point).duplicated()]
    return rows[~rows.duplicated(["series", "sex", "date", "value"])]
