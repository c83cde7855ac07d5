"""From a DHS recode to frames of women, births and siblings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.errors import WarningKind
from pandas_demog.core.faults import Fault
from pandas_demog.core.messages import refusal, warn
from pandas_demog.core.types import Bools, DemogFrame, Floats, Ints, chainable
from pandas_demog.surveys.files import Source, plain, read_columns
from pandas_demog.surveys.recode import Recode, calendar_shift, cluster_labels, months

_NEEDED = {"v005": "the weight", "v008": "the date of the interview"}
_GROUPS = {
    "residence": ("v025", "awfactu"),
    "region": ("v024", "awfactr"),
    "education": ("v106", "awfacte"),
    "wealth": ("v190", "awfactw"),
}
_NEGLIGIBLE = 0.02  # the share of records whose loss is not worth a warning
_OF_WOMEN = "caseid v000 v001 v002 v003 v011 v012 v020 v021 v022 v023 v201 v206 v207 v218 awfactt"
_OF_RELATIVES = "bidx b3 b4 b5 b7 mmidx mm1 mm2 mm4 mm8 mm9 mm16"


@dataclass(frozen=True, repr=False)
class Survey:
    """A survey's ``women``, ``births`` and ``siblings``. Each is None where the file lacks it."""

    women: DemogFrame | None
    births: DemogFrame | None
    siblings: DemogFrame | None

    def __repr__(self) -> str:
        frames = {"women": self.women, "births": self.births, "siblings": self.siblings}
        sizes = [f"{len(one):,} {name}" for name, one in frames.items() if one is not None]
        return f"<Survey of {', '.join(sizes)}>"


def read_survey(source: Source, keep: Sequence[str] = ()) -> Survey:
    """Read a women's (IR) or births (BR) recode of the Demographic and Health Surveys.

    Parameters
    ----------
    source : path, open file or DataFrame
        Stata, SPSS (with the ``spss`` extra) or CSV, zipped or not; or a frame of codes.
    keep : sequence of str, optional
        More variables to read, such as "v130" or "bord". A woman's variables are also copied to the
        rows of her children and siblings. A variable is returned as labels if every code has a
        label. Other variables are not read.

    Returns
    -------
    Survey
        With the frames ``women``, ``births`` and ``siblings``, each None where the file lacks it. All
        have ``survey_weight``, ``cluster``, ``stratum``, ``residence``, ``region``, ``interview_date`` and
        ``birth_date``, as far as the file can supply them. Dates are Gregorian months.

    Notes
    -----
    Imputed dates are used unchanged. Siblings of unknown sex or survival are left out, as in the
    surveys' reports, and so are the dead without a date. In a stacked file, each ``v000`` is read
    as it would be alone. Strata are ``v023``, else ``v022``, else region by residence. The
    calendars of Ethiopia, Nepal and Afghanistan are recognised from ``v000``, and converted to
    within about a month.

    Examples
    --------
    >>> woman = {"v005": 1e6, "v021": 1, "v008": 1386, "v011": 1100, "b3_01": 1380}
    >>> dg.read_survey(pd.DataFrame([woman])).births[["mother_id", "birth_date"]]
       mother_id birth_date
    0          0    2014-12
    """
    kept = [plain(name) for name in ([keep] if isinstance(keep, str) else keep)]
    names = {
        *_NEEDED,
        *f"{_OF_WOMEN} {_OF_RELATIVES}".split(),
        *kept,
        *(name for pair in _GROUPS.values() for name in pair),
    }
    recode = Recode(
        *read_columns(source, lambda name: name in names or re.sub(r"_\d\d$", "", name) in names)
    )
    _check(recode, kept)
    shift, shared = calendar_shift(recode), _shared(recode, kept)
    shared["interview_date"] = months(recode["v008"] + shift)
    ids = _ids(recode)
    if "b3" in recode:
        return Survey(None, chainable(_births(recode, shared, ids, shift)), None)
    women, births, siblings = _women(recode, shared, ids, shift), None, None
    if "b3_01" in recode:
        children, row = recode.slots("bidx", "b3")
        _warn_of_lost_slots(recode, row)
        births = _with_kept(
            _births(children, _of(shared, row), ids[row], shift[row]), children, kept
        )
    if all(f"{name}_01" in recode for name in ("mm1", "mm2", "mm4", "mm8")):
        others, row = recode.slots("mmidx", "mm1")
        found = _of(shared, row).assign(
            respondent_id=ids[row], respondent_age=women["age"].to_numpy()[row]
        )
        siblings = _siblings(others, _with_kept(found, others, kept), shift[row])
    return Survey(*(one if one is None else chainable(one) for one in (women, births, siblings)))


def _check(recode: Recode, kept: list[str]) -> None:
    needed = _NEEDED | ({} if "b3" in recode else {"v011": "the woman's date of birth"})
    needed |= {} if "v001" in recode else {"v021": "the cluster"}
    needed |= {"b3_01": "the children's dates of birth"} if "bidx_01" in recode else {}
    needed |= {"b3": "the children's dates of birth"} if "bidx" in recode else {}
    needed |= {name: "in keep=" for name in kept if f"{name}_01" not in recode}
    if absent := [f"{name} ({meaning})" for name, meaning in needed.items() if name not in recode]:
        raise refusal(
            "read_survey",
            "missing_column",
            f"a DHS women's (IR) or births (BR) recode, but the file lacks {', '.join(absent)}",
            "For another survey, give a frame our column names and call the methods on it.",
        )
    if recode.frame.empty or not recode.frame.columns.is_unique:
        raise refusal(
            "read_survey", "too_little_data", "at least one row, and each variable once", ""
        )


def _of(shared: pd.DataFrame, rows: Ints) -> pd.DataFrame:
    return shared.iloc[rows].reset_index(drop=True)


def _with_kept(frame: pd.DataFrame, recode: Recode, kept: list[str]) -> pd.DataFrame:
    return frame.assign(**{name: recode.labelled(name) for name in kept if name in recode})


def _shared(recode: Recode, kept: list[str]) -> pd.DataFrame:
    """What a woman's children and siblings have of hers."""
    own = recode.filled("v021")
    if not (own | recode.filled("v001")).all():
        raise refusal("read_survey", "bad_value", "a cluster in every row of 'v021' or 'v001'", "")
    cluster = recode.text("v021").where(own, recode.text("v001")).str.strip()
    stratum = _strata(recode)
    columns: dict[str, Any] = {
        "survey_weight": recode["v005"] / 1e6,
        "cluster": cluster_labels(stratum, cluster),
        "stratum": stratum.astype("category"),
    }
    for name, (variable, _) in _GROUPS.items():
        if variable in recode:
            columns[name] = recode.labelled(
                variable, {1: "urban", 2: "rural"} if name == "residence" else None
            )
    return _with_kept(pd.DataFrame(columns), recode, kept)


def _strata(recode: Recode) -> "pd.Series[str]":
    first, second = recode.varies("v023"), recode.varies("v022")
    parts = {"v000": recode.filled("v000"), "v023": first, "v022": second & ~first}
    parts |= {name: recode.filled(name) & ~first & ~second for name in ("v024", "v025")}
    stratum = pd.Series("", recode.frame.index)
    for name, used in parts.items():
        if used.any():
            stratum = stratum + ("-" + recode.text(name).str.strip()).where(used, "")
    return stratum.str.removeprefix("-").replace("", "all")


def _ids(recode: Recode) -> Any:
    ids, named = recode.text("caseid"), recode.asked("caseid")
    if not named.all():
        lines = recode.asked("v001") & recode.asked("v002") & recode.asked("v003")
        if not (named | lines).any():
            return np.arange(len(recode.frame))
        joined = recode.text("v001") + " " + recode.text("v002") + " " + recode.text("v003")
        ids = ids.where(named, joined.where(lines, recode.frame.index.to_series().astype(str)))
    return (recode.text("v000") + " " + ids if recode.survey.any() else ids).array


def _women(recode: Recode, shared: pd.DataFrame, ids: Any, shift: Floats) -> pd.DataFrame:
    age = np.where(
        recode.asked("v012"), recode.get("v012"), (recode["v008"] - recode["v011"]) // 12
    )
    women = shared.assign(id=ids, birth_date=months(recode["v011"] + shift), age=age)
    if "v201" in recode:
        women["children_born"] = recode["v201"]
        if ("v206" in recode and "v207" in recode) or "v218" in recode:
            women["children_dead"] = np.where(
                recode.asked("v206") & recode.asked("v207"),
                recode.get("v206") + recode.get("v207"),
                recode["v201"] - recode.get("v218"),
            )
    return women.assign(**_all_women_factors(recode))


def _all_women_factors(recode: Recode) -> dict[str, Floats]:
    """Those of the samples of ever-married women. A sample of all women stacked with them gets 1."""
    married = recode.in_survey(recode.get("awfactt") > 100) > 0
    if ((recode.get("v020") == 1) & ~married).any():
        raise refusal(
            "read_survey",
            "missing_column",
            "'awfactt' in a sample of ever-married women, or fertility comes out far too high",
            "Keep it in the file.",
        )
    if not married.any():
        return {}
    overall = np.where(married, recode["awfactt"] / 100, 1)
    factors = {"all_women_factor": overall}
    for name, (_, variable) in _GROUPS.items():
        if (own := married & recode.asked(variable)).any():
            factors[f"all_women_factor_{name}"] = np.where(own, recode[variable] / 100, overall)
    return factors


def _tell(kind: WarningKind, rule: str, remedy: str) -> None:
    warn("read_survey", Fault(kind, rule, remedy), "read_survey()")


def _warn_of_lost_slots(recode: Recode, mother: Ints) -> None:
    """Warn where women have more children than their survey has numbered columns for."""
    listed, stated = (
        np.bincount(mother, minlength=len(recode.frame)),
        np.nan_to_num(recode.get("v201")),
    )
    slots = pd.Series(listed).groupby(recode.survey).transform("max").to_numpy()
    # Stacking adds empty columns. In a file of one survey, an empty column shows that none was lost.
    columns = sum(name.startswith("b3_") for name in recode.frame.columns)
    full = (listed == slots) & (slots > 0) & ((slots == columns) | recode.survey.any())
    lost = np.where(full, np.maximum(stated - listed, 0), 0)
    if (recode.in_survey(lost) > _NEGLIGIBLE * recode.in_survey(stated)).any():
        _tell(
            "dropped_rows",
            f"finds no column for {lost.sum():,.0f} of the births that 'v201' counts, so rates may be wrong",
            "Keep all the numbered columns, from b3_01 to b3_20, or read the births (BR) recode.",
        )


def _births(children: Recode, shared: pd.DataFrame, ids: Any, shift: Floats) -> pd.DataFrame:
    births = shared.assign(mother_id=ids, birth_date=months(children["b3"] + shift))
    if "b4" in children:
        births["sex"] = children.sexes("b4")
    if "b7" in children:
        told = children.asked("b5")
        if (told & ~np.isin(children.get("b5"), (0, 1))).any():
            raise refusal(
                "read_survey",
                "bad_value",
                "'b5' as 1 for a living child and 0 for a dead one",
                "Recode it.",
            )
        dead = np.where(told, children.get("b5") == 0, children.stated("b7"))
        if (lacking := dead & np.isnan(children["b7"])).any():
            raise refusal(
                "read_survey",
                "bad_value",
                f"'b7', the age at death, for every dead child, but {lacking.sum():,} lack it",
                "They would be counted as alive, so impute their age at death. For fertility "
                "alone, drop the columns of b7.",
            )
        if (known := told | children.asked("b7")).any() and not known.all():
            _tell(
                "ambiguous_input",
                f"finds no 'b5' or 'b7' for a survey's {(~known).sum():,} children, who will be "
                "counted as alive",
                "For mortality, leave that survey out.",
            )
        births["months_at_death"] = np.where(dead, children["b7"], np.nan)
    return births


def _siblings(others: Recode, shared: pd.DataFrame, shift: Floats) -> pd.DataFrame | None:
    known, dead = (
        np.isin(others["mm1"], (1, 2)) & np.isin(others["mm2"], (0, 1)),
        others["mm2"] == 0,
    )
    unknown, everyone = others.in_survey(~known), others.in_survey(np.ones(len(known)))
    if known.any() and ((unknown >= 10) & (unknown > _NEGLIGIBLE * everyone)).any():
        _tell(
            "dropped_rows",
            f"left out {(~known).sum():,} of {len(known):,} siblings, whose sex or survival is not known",
            "If many of them have died, adult mortality is too low. Fill in 'mm1' and 'mm2' to count them.",
        )
    if (undated := known & dead & np.isnan(others["mm8"])).any():
        _tell(
            "dropped_rows",
            f"left out {undated.sum():,} of {(known & dead).sum():,} dead siblings, who have no 'mm8'",
            "Adult mortality is too low by about that share. Impute the date of death to count them.",
        )
        known &= ~undated
    siblings = shared.assign(
        sex=others.sexes("mm1"),
        birth_date=months(others["mm4"] + shift),
        death_date=months(np.where(dead, others["mm8"], np.nan) + shift),
    )
    sister, timing = dead & (others["mm1"] == 2), others.get("mm9")
    if (asked := others.asked("mm9")).any():
        siblings["pregnancy_related"] = _if_asked(sister & np.isin(timing, range(2, 7)), asked)
    if (asked := asked & others.asked("mm16")).any():
        maternal = sister & np.isin(timing, range(2, 6)) & ~np.isin(others["mm16"], (1, 2))
        siblings["maternal"] = _if_asked(maternal, asked)
    return siblings[known].reset_index(drop=True) if known.any() else None


def _if_asked(answers: Bools, asked: Bools) -> Any:
    """A question that a survey did not ask has no answer, which is not "no"."""
    return answers if asked.all() else pd.arrays.BooleanArray(answers, ~asked)
