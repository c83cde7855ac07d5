"""Ordinary slips are refused or warned of, and sound data stay quiet, in every registered method."""

import warnings

import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from pandas_demog.models.catalogue import FAMILIES
from pandas_demog.testing.cases import CASES
from tests.helpers import base, changed, outside, quiet, warns
from tests.inputs import stable
from tests.slips import matrix

#: They need a stable population, or one like those that they were fitted on, and say so.
ASSUMING = {"growth_balance", "preston_coale", "preston_completeness", "empirical_completeness"}


def test_nine_slips_in_ten_are_told():
    found = matrix()
    assert found["case"].nunique() > 60
    assert found["told"].mean() >= 0.9
    assert found.loc[~found["refused"], "told"].mean() >= 0.8


def doubted(frame, apart=()):
    """For each method that reads the frame, how many populations it warns of or fails."""
    found, keys = {}, frame.index.names[:-1]
    for name, case in CASES.items():
        if case.method not in apart and any(set(one) <= set(frame) for one in case.applies_to):
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", dg.DemographyWarning)
                case(frame, errors="coerce")
            found[name] = sum(len(one.message.problems[keys].drop_duplicates()) for one in caught)
    return pd.Series(found)


@pytest.mark.outside
@pytest.mark.parametrize("source", ["sweden", "hmd"])
def test_real_populations_stay_quiet(source):
    if source == "sweden":
        counts = outside("registers/data/sweden_municipalities").rename(
            columns=lambda name: name.removesuffix("_2015_2019")
        )
        counts = counts.assign(age=counts["age"].clip(upper=90)).groupby(
            ["municipality", "sex", "age"]
        )
    else:
        counts = outside("small-areas/data/hmd_females").assign(sex="female")
        counts = counts.assign(country=counts["country"] + counts["period"]).groupby(
            ["country", "sex", "age"]
        )
    counts = counts[["deaths", "person_years"]].sum()
    tables, most = counts.demog.life_table(), len(counts.index.droplevel("age").unique()) / 50
    assert counts.demog.problems().empty
    assert doubted(counts, ASSUMING).max() <= most
    assert doubted(tables, {"fit_law"}).max() <= most  # which rightly tells of rates of 0
    tables[["mx"]].demog.standardize()


@pytest.mark.parametrize("ages", ["abridged", "single", "five_year"])
@pytest.mark.parametrize("family", FAMILIES)
def test_model_tables_of_every_level_stay_quiet(family, ages):
    with quiet():
        tables = dg.model_life_table(
            family, ["female", "male"], e0=np.arange(18, 93), ages=ages, errors="coerce"
        )
    tables = tables.dropna(subset="lx")
    counts = pd.DataFrame({"deaths": tables["dx"], "population": tables["Lx"]}) * 1000
    for frame in (tables, tables[["mx"]], tables[["qx"]], counts):
        assert frame.demog.problems().empty
    tables.demog.eliminate_cause(0.1).demog.health_expectancy(0.1)


@pytest.mark.parametrize("method", ["crude_rates", "standardize"])
@pytest.mark.parametrize(("first", "last"), [(0, 0), (15, 45), (70, 80)])
def test_one_rare_cause_stays_quiet(method, first, last):
    counts = stable()
    counts["deaths"] *= counts["age"].between(first, last) * 0.02
    getattr(counts.demog, method)()


def test_a_part_of_the_people_may_have_any_age_structure():
    married = stable().eval("share = 1 / (1 + exp((24 - age) / 2))")
    married = married.eval("population = population * share").eval("deaths = deaths * share")
    married.query("age >= 10").demog.crude_rates()


@pytest.mark.parametrize("method", ["life_table", "problems", "fit_law", "growth_balance"])
@pytest.mark.parametrize(("ages", "factor"), [([50, 55], 0.1), ([20, 25], 0), ([60], 6)])
def test_the_odd_ages_are_named(method, ages, factor):
    counts = stable()
    counts.loc[counts["age"].isin(ages), "deaths"] *= factor
    if method == "problems":
        found = counts.demog.problems()
    else:
        with warns("death rate") as caught:
            getattr(counts.demog, method)()
        found = caught[0].message.problems
    named = found.loc[found["problem_kind"] == "implausible_input", "age"]
    assert len(named) and set(named) <= set(ages)


def test_neither_chance_nor_a_trifle_is_told():
    changed(base(), "10-14", deaths=0).demog.life_table()
    rich = stable(level=25).eval("deaths = 100 * deaths").eval("population = 100 * population")
    changed(rich, 10, deaths=0).demog.life_table()
    with warns("too low for any population: found 0 at age 0"):
        changed(rich, 0, deaths=0).demog.life_table()
