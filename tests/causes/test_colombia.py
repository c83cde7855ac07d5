"""Colombia's deaths of 2019 by code, against figures that were derived apart from this library."""

import numpy as np
import pandas as pd
import pytest

from tests.helpers import SHARED, near, outside, quiet, warns

pytestmark = pytest.mark.outside


@pytest.fixture(scope="module")
def coded():
    deaths = pd.read_csv(SHARED / "causes/data/colombia_2019_deaths.csv.gz")
    return deaths.merge(outside("causes/data/colombia_2019_population"), how="outer")


@pytest.fixture(scope="module")
def deaths(coded):
    return coded.demog.group_causes(10, groups="chapters", by="sex").demog.tidy(unknown="drop")


def agree(measure, result, column, limits=("lower", "upper")):
    expected = outside("causes/expected").set_index(["measure", "sex", "cause"]).loc[measure]
    found = result.loc[expected.index]
    near(found[column], expected["value"], relative=1e-8)
    if expected["lower"].notna().any():
        near(found[list(limits)], expected[["lower", "upper"]], relative=1e-8)


def with_all(deaths, method, **options):
    whole = deaths.demog.all_causes().assign(cause="all").set_index("cause", append=True)
    parts = [one.reorder_levels(["sex", "cause", "age"]) for one in (deaths, whole)]
    known = [one.drop("unknown") for one in parts]
    results = [getattr(known[0].demog, method)(**options)]
    results += [getattr(known[1].droplevel("cause").demog, method)(**options).assign(cause="all")]
    return pd.concat([results[0], results[1].set_index("cause", append=True)])


def test_the_checks(coded):
    found = pd.concat(
        [coded.demog.check_codes(10, by="sex"), pd.concat({"all": coded.demog.check_codes(10)})]
    )
    expected = outside("causes/expected").set_index(["measure", "sex"])["value"].sort_index()
    for (sex, check), row in found.iterrows():
        assert row["deaths"] == expected[f"check_{check}", sex]
        near(row["share"], expected[f"check_{check}_share", sex], relative=1e-8)
    swapped = coded.replace({"sex": {"female": "male", "male": "female"}})
    assert swapped.demog.check_codes(10).loc["wrong_sex", "deaths"] == 8833
    rows = coded.demog.problems(by="sex").query("column == 'code'")
    doubted = coded.assign(value=coded["code"].map(repr), age=coded["age"].str.extract(r"(\d+)")[0])
    assert (
        rows.merge(doubted.astype({"age": float}), on=["sex", "age", "value"])["deaths"].sum() == 46
    )


def test_deaths_and_their_redistribution(coded, deaths):
    assert coded.demog.group_causes(10, groups="chapters", by="sex")["deaths"].sum() == 244_355
    agree("deaths", deaths.groupby(["sex", "cause"]).sum(), "deaths")
    for ending, exclude in (("", ()), ("_excluding_external", "external")):
        with quiet():
            shared = deaths.demog.redistribute_causes(exclude=exclude)
        agree(f"redistributed{ending}", shared.groupby(["sex", "cause"]).sum(), "deaths")
    known = shared.drop("unknown").demog
    agree(f"who_rate_redistributed{ending}", known.standardize(), "rate")
    agree(f"years_lost_75_redistributed{ending}", known.years_of_life_lost(), "years_lost")


def test_rates_and_ratios(deaths):
    agree("crude_rate", with_all(deaths, "crude_rates", confidence=0.95), "death_rate")
    agree("who_rate", with_all(deaths, "standardize", confidence=0.95), "rate")
    ratios = []
    for table in (deaths, deaths.demog.all_causes()):
        men, women = (table.xs(sex) for sex in ("male", "female"))
        ratios.append(men.demog.standardized_mortality_ratio(women, confidence=0.95))
    found = pd.concat({"male": pd.concat([ratios[0], ratios[1].set_axis(["all"])])})
    agree("smr_against_females", found, "smr")
    with warns("unknown sex have no people"):
        assert deaths.demog.standardize().loc["unknown"].isna().all(axis=None)


def test_years_lost(deaths):
    def lost(**options):
        return with_all(deaths, "years_of_life_lost", confidence=0.95, **options)

    agree("years_lost_75", lost(), "years_lost")
    agree("years_lost_75_rate", lost(), "rate", ("rate_lower", "rate_upper"))
    agree("years_lost_75_who_rate", lost(standard="who"), "rate", ("rate_lower", "rate_upper"))
    agree("years_lost_gbd", lost(reference=outside("causes/data/gbd_2019_reference")), "years_lost")
    unknown = deaths.demog.years_of_life_lost().loc["unknown"]
    assert unknown["years_lost"].sum() > 0
    assert unknown["rate"].isna().all()


def test_one_chapter_alone(coded):
    women = coded.query("sex == 'female' and age != 'unknown'")
    maternal = women[women["code"].str.startswith("O")]
    with warns("those without deaths may have been left out"):
        maternal.demog.group_causes(10, groups="chapters").demog.standardize()
    people = women[["age", "population"]].drop_duplicates()
    whole = maternal.merge(people, how="outer").demog.group_causes(10, groups="chapters")
    near(whole.demog.standardize().loc["maternal", "rate"] * 1e5, 2.056, 5e-4)


def test_tidy_takes_the_table_as_it_is_published(coded):
    for by in ("sex", ["sex", "code"]):
        assert coded.demog.tidy(unknown="drop", by=by)["deaths"].sum() == 244_355 - 23
    shared = coded.demog.tidy(unknown="distribute", by="sex")
    near(shared.demog.regroup([0, 15, 65])["deaths"].sum(), 244_355, 1e-6)


def test_public_health_englands_limits():
    inputs, results = outside("causes/phe_inputs"), outside("causes/phe_results")
    tolerance = {"exact": 1e-8, "byars": 5e-4, "dobson_byars": 1e-2}
    for row in results.itertuples():
        area = inputs[inputs["area"] == row.area].set_index("age")
        counts = area[["deaths", "population"]].demog
        with quiet():  # they are invented, and far from any human rates
            if row.measure == "crude_rate":
                one = pd.DataFrame({"age": ["0+"], "deaths": row.value * 100, "population": 100})
                found = one.demog.crude_rates(confidence=0.95)
            elif row.measure == "smr":
                reference = area.filter(like="reference_").rename(columns=lambda n: n[10:])
                found = counts.standardized_mortality_ratio(reference, confidence=0.95)
            else:
                found = counts.standardize(standard=area["standard"], confidence=0.95)
        value, *limits = np.ravel(found.iloc[:, -3:])
        near([value, *limits], [row.value, row.derived_lower, row.derived_upper], relative=1e-8)
        near(limits, [row.published_lower, row.published_upper], 0, tolerance[row.published_method])
