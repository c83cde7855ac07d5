"""The life table from counts, rates, probabilities or survivors: its options."""

from dataclasses import replace
from typing import Literal

import pandas as pd

from pandas_demog.core.arguments import (
    Argument,
    Arguments,
    ComputedLabel,
    KeptColumn,
    NumberArgument,
    OptionalNumber,
    SexArgument,
    named_rule,
)
from pandas_demog.core.columns import GROWTH_RATE, POSITIVE, Limits
from pandas_demog.core.completeness import CompletenessArgument
from pandas_demog.core.joining import ByAgeArgument
from pandas_demog.core.messages import refusal
from pandas_demog.core.options import positive, refuse_unused
from pandas_demog.core.spans import YearsArgument
from pandas_demog.core.types import By, ByAge, Errors, Parameter
from pandas_demog.core.vocabulary import Sex
from pandas_demog.life_tables.columns import RADIX
from pandas_demog.life_tables.growth import (
    GROWTH_CLOSURES,
)
from pandas_demog.life_tables.open_age import check_open_age, highest_open_ages
from pandas_demog.life_tables.recipe import ALL_CLOSURES, Recipe
from pandas_demog.life_tables.separation import GREVILLE_SLOPE, INFANT_RULES, RULES
from pandas_demog.life_tables.sources import (
    read_source,
    source_columns,
)

_A0 = Limits(0, 1, remedy="Give a0 in years.")


def life_table(
    frame: pd.DataFrame,
    *,
    sex: Sex | None = None,
    radix: float = RADIX,
    source: Literal["deaths", "mx", "qx", "lx"] | None = None,
    ax: "ByAge | None" = None,
    infant: "Parameter | None" = "andreev_kingkade",
    closure: "Parameter | None" = None,
    r: "Parameter | None" = None,
    open_age: int | str | None = None,
    completeness: "ByAge | None" = None,
    years: "Parameter | None" = None,
    greville_slope: float | None = None,
    by: By = None,
    errors: Errors = "raise",
) -> pd.DataFrame:
    """Build a period life table from deaths and population, or from mx, qx or lx.

    It reads ``deaths`` with ``population`` (or ``person_years``), or ``mx``, ``qx`` or ``lx``. The
    table may have any age groups, and may start at any age.

    Parameters
    ----------
    sex : {"female", "male", "both"}, optional
        The sex, which selects the separation factors of infants. The default is the frame's
        ``sex``, or else "both".
    radix : float, default 100000
        Survivors at the first age.
    source : {"deaths", "mx", "qx", "lx"}, optional
        The column from which the table is built. The default is the first of these that the frame
        has, provided that the others agree with it within their rounding. ``lx`` is preferred to
        rates that have three decimals or fewer.
    ax : str, number, sequence or Series, optional
        The mean years lived in an age group by those who die in it. Give a rule ("greville",
        "midpoint", "constant" or "reed_merrell"), a column's name, or values by age. The default is
        the frame's own ``ax`` or ``Lx``, or else "greville". Where ax would fall outside its group
        or make q exceed 1, the value for a constant rate is used, with a warning.
    infant : {"andreev_kingkade", "coale_demeny"}, number, Series or None
        The rule for a0, or a0 itself. Ages 1-4 then take Coale and Demeny's West factor. For both
        sexes, the factors are averaged over births. With None, `ax` applies to these ages too. The
        default rule is not used if there are values of ax, whether you pass them or the frame has
        them.
    closure : str, number or Series, optional
        The life expectancy of the open group, or a rule that estimates it. "mitra" and
        "horiuchi_coale" allow for the group's growth. "kannisto" uses Kannisto's law.
        "coale_demeny" and "ortega" apply only at 80+. The default is 1 / mx. From ``qx`` or ``lx``
        alone the default is "kannisto", with a warning. If the last group is closed, an open group
        is added after it; from ``lx``, the last row becomes the open group.
    r : number, column name or Series, optional
        The open group's yearly growth rate, for the two closures that allow for it. By default
        the frame's ``r``, or its last ``growth_rate``.
    open_age : int or "auto", optional
        The age from which the counts are merged into an open group. For each population, "auto"
        takes the highest multiple of five that has five or more deaths from that age on, and people
        in every group below it.
    completeness : number, sequence, column name or Series, optional
        The share of deaths that were registered, by age if it varies. Rates are divided by it.
    years : number, column name or Series, default 1
        The number of years that ``deaths`` cover, when the denominator is ``population``.
        If the frame has both ``person_years`` and a count of people, the default is the period that
        they imply. Drop ``person_years`` if the period is one year.
    greville_slope : float, default 0.095
        The k of Greville's rule.
    by, errors
        As in every method: see ``help(pandas_demog)``.

    Returns
    -------
    pandas.DataFrame
        The columns ``width mx qx ax lx dx Lx Tx ex``. The table also has ``sex`` if it was stated,
        and ``closure`` if a rule replaced the open group's own death rate.

    Notes
    -----
    For a group n years wide, ``q = n m / (1 + (n - a) m)`` and ``L = n l(x + n) + a d``.
    Greville's rule, ``a = n/2 - n² (m - k) / 12``, assumes that rates rise by k a year.

    The default a0 is that of Andreev and Kingkade (2015). Coale and Demeny's factors are used as
    restated on m0 by Preston, Heuveline and Guillot (2001). The closures of Mitra (1984) and of
    Horiuchi and Coale (1982) use Ediev's coefficients, which come from **one source**, the R
    package MortIndEst.

    References
    ----------
    Andreev and Kingkade (2015).
    Preston, Heuveline and Guillot (2001), p. 48.
    Horiuchi and Coale (1982).
    Mitra (1984).

    Examples
    --------
    >>> table = dg.datasets.load("panama_1975_deaths").demog.life_table()
    >>> table.loc[[0, 60, 75], ["qx", "lx", "ex"]].round(3)
            qx          lx      ex
    age
    0    0.036  100000.000  71.376
    60   0.065   80730.308  20.909
    75   1.000   61525.461   9.892
    """
    columns = source_columns(frame, source)
    own_ax = "own" if {"ax", "Lx"} & set(columns) else "greville"
    ax_rule = own_ax if ax is None else named_rule(frame, "ax", ax, RULES)
    if ax_rule != "greville":
        refuse_unused("unless ax='greville'", greville_slope=greville_slope)
    infant_rule = named_rule(frame, "infant", infant, INFANT_RULES)
    closure_rule = named_rule(frame, "closure", closure, ALL_CLOSURES)
    if columns[0] in ("qx", "lx"):
        refuse_unused("without deaths or 'mx'", completeness=completeness)
    if open_age is not None:
        check_open_age(open_age, columns[0])
    growing = closure_rule in GROWTH_CLOSURES
    if not growing:
        refuse_unused(f"unless closure= is one of {GROWTH_CLOSURES}", r=r)
    elif columns[0] == "mx" and "closure" in frame.columns and frame["closure"].notna().any():
        raise refusal(
            "life_table",
            "wrong_step",
            "cannot allow for growth in an open group's rate that 'closure' marks as a life "
            "table's already",
            "Leave closure= out.",
            needs=False,
        )
    arguments: Arguments = {
        "sex": SexArgument(sex),
        "years": YearsArgument(years),
        "completeness": CompletenessArgument(completeness),
        "r": _growth(frame, r) if growing else None,
        "ax": None
        if ax_rule or ax is None
        else ByAgeArgument(ax, Limits(0, nullable_last=True), wider=False),
        "infant": None if infant_rule else OptionalNumber(infant, _A0),
        "closure": KeptColumn()
        if closure is None
        else None
        if closure_rule
        else NumberArgument(closure, POSITIVE),
    }
    if infant_rule == "andreev_kingkade" and ax_rule not in RULES:
        infant = infant_rule = None
    recipe = Recipe(
        source=columns[0],
        check_sources=source is None,
        radix=positive("radix", radix),
        ax=ax_rule or "given",
        slope=GREVILLE_SLOPE
        if greville_slope is None
        else positive("greville_slope", greville_slope),
        infant=None if infant is None else infant_rule or "given",
        closure=None if closure is None else closure_rule or "given",
        open_age=open_age,
    )
    if open_age == "auto":
        highest = highest_open_ages(
            read_source(frame, columns, by, errors, {"sex": SexArgument(sex)})
        )
        arguments = {**arguments, "open_age": ComputedLabel(highest)}
    return read_source(frame, columns, by, errors, arguments).apply(recipe.build)


def _growth(frame: pd.DataFrame, r: "Parameter | None") -> Argument:
    if r is None and "r" not in frame.columns and "growth_rate" in frame.columns:
        return ByAgeArgument("growth_rate", replace(GROWTH_RATE, nullable=True))
    if r is None and "r" not in frame.columns:
        raise ValueError("This closure needs r=, the yearly growth rate of the open group.")
    return NumberArgument("r" if r is None else r, GROWTH_RATE)
