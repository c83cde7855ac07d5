"""From a DHS recode to frames of women, births and siblings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from pandas_demog.core.messages import refusal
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
        More variables to bring, like "v130" or "bord". A woman's go to her relatives too. They hold
        labels if every code has one. No others are read.

    Returns
    -------
    Survey
        With the frames ``women``, ``births`` and ``siblings``, each None where the file lacks it. All
        have ``survey_weight``, ``cluster``, ``stratum``, ``residence``, ``region``, ``interview_date`` and
        ``birth_date``, as far as the file can supply them. Dates are Gregorian months.

    Notes
    -----
    Imputed dates are used as they stand. Siblings of unknown sex or survival are left out, as in the
    surveys' reports. Strata are ``v023``, else ``v022``, else region by residence. The calendars of
    Ethiopia, Nepal and Afghanistan are known by ``v000``, and converted to within about a month.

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

    def filled(*names: str) -> list[str]:
        return [name for name in names if name in recode and recode.frame[name].notna().all()]

    def text(name: str) -> "pd.Series[str]":
        return recode.frame[name].astype(str).str.removesuffix(".0").str.strip()

    if not (cluster := filled("v021", "v001")):
        raise refusal("read_survey", "bad_value", "a cluster in every row of 'v021' or 'v001'", "")
    parts = [name for name in filled("v023", "v022") if recode.frame[name].nunique() > 1][
        :1
    ] or filled("v024", "v025")
    texts = [text(name) for name in [*filled("v000"), *parts]]
    stratum = (
        reduce(lambda left, right: left + "-" + right, texts)
        if texts
        else pd.Series("all", recode.frame.index)
    )
    columns: dict[str, Any] = {
        "survey_weight": recode["v005"] / 1e6,
        "cluster": cluster_labels(stratum, text(cluster[0])),
        "stratum": stratum.astype("category"),
    }
    for name, (variable, _) in _GROUPS.items():
        if variable in recode:
            columns[name] = recode.labelled(
                variable, {1: "urban", 2: "rural"} if name == "residence" else None
            )
    return _with_kept(pd.DataFrame(columns), recode, kept)


def _ids(recode: Recode) -> Any:
    names = ["caseid"] if "caseid" in recode else ["v001", "v002", "v003"]
    if not all(name in recode for name in names):
        return np.arange(len(recode.frame))
    texts = [
        recode.frame[name].astype(str).str.removesuffix(".0")
        for name in ["v000"] * ("v000" in recode and recode.frame["v000"].nunique() > 1) + names
    ]
    return reduce(lambda left, right: left + " " + right, texts).array


def _women(recode: Recode, shared: pd.DataFrame, ids: Any, shift: Floats) -> pd.DataFrame:
    age = recode["v012"] if "v012" in recode else (recode["v008"] - recode["v011"]) // 12
    women = shared.assign(id=ids, birth_date=months(recode["v011"] + shift), age=age)
    if "v201" in recode:
        women["children_born"] = recode["v201"]
        if "v206" in recode and "v207" in recode:
            women["children_dead"] = recode["v206"] + recode["v207"]
        elif "v218" in recode:
            women["children_dead"] = recode["v201"] - recode["v218"]
    factors = {"all_women_factor": "awfactt"} | {
        f"all_women_factor_{name}": factor for name, (_, factor) in _GROUPS.items()
    }
    if "awfactt" in recode and (recode["awfactt"] > 100).any():
        women = women.assign(
            **{
                name: recode[one] / 100
                for name, one in factors.items()
                if one in recode and not np.isnan(recode[one]).all()
            }
        )
    elif "v020" in recode and (recode["v020"] == 1).any():
        raise refusal(
            "read_survey",
            "missing_column",
            "'awfactt' in a sample of ever-married women, or fertility comes out far too high",
            "Keep it in the file.",
        )
    return women


def _births(children: Recode, shared: pd.DataFrame, ids: Any, shift: Floats) -> pd.DataFrame:
    births = shared.assign(mother_id=ids, birth_date=months(children["b3"] + shift))
    if "b4" in children:
        births["sex"] = children.sexes("b4")
    if "b7" in children:
        if "b5" in children and not np.isin(children["b5"], (0, 1)).all():
            raise refusal(
                "read_survey",
                "bad_value",
                "'b5' as 1 for a living child and 0 for a dead one",
                "Recode it.",
            )
        dead = children["b5"] == 0 if "b5" in children else ~np.isnan(children["b7"])
        _need_dates(dead & np.isnan(children["b7"]), "'b7', the age at death, for every dead child")
        births["months_at_death"] = np.where(dead, children["b7"], np.nan)
    return births


def _siblings(others: Recode, shared: pd.DataFrame, shift: Floats) -> pd.DataFrame | None:
    known, dead = (
        np.isin(others["mm1"], (1, 2)) & np.isin(others["mm2"], (0, 1)),
        others["mm2"] == 0,
    )
    _need_dates(
        known & dead & np.isnan(others["mm8"]), "'mm8', the date of death, for every dead sibling"
    )
    siblings = shared.assign(
        sex=others.sexes("mm1"),
        birth_date=months(others["mm4"] + shift),
        death_date=months(np.where(dead, others["mm8"], np.nan) + shift),
    )
    if "mm9" in others and not np.isnan(others["mm9"]).all():
        sister = dead & (others["mm1"] == 2)
        siblings["pregnancy_related"] = sister & np.isin(others["mm9"], range(2, 7))
        if "mm16" in others and not np.isnan(others["mm16"]).all():
            siblings["maternal"] = (
                sister & np.isin(others["mm9"], range(2, 6)) & ~np.isin(others["mm16"], (1, 2))
            )
    return siblings[known].reset_index(drop=True) if known.any() else None


def _need_dates(lacking: Bools, rule: str) -> None:
    if lacking.any():
        raise refusal(
            "read_survey",
            "bad_value",
            f"{rule}, but {lacking.sum():,} lack it",
            "They would pass for living: impute it, or drop those women.",
        )
