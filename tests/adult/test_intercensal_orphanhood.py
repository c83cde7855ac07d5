import pytest

import pandas_demog as dg
from tests.adult.inputs import example
from tests.helpers import near, quiet, refused


def test_equal_censuses_are_one_census():
    mothers = dg.datasets.load("panama_1976_orphanhood")
    twice = mothers.eval("proportion_alive_1 = proportion_alive").eval(
        "proportion_alive_2 = proportion_alive"
    )
    for options in ({"mean_age": 27}, {"mean_age": 33, "parent": "father"}):
        near(
            twice.demog.intercensal_orphanhood(interval=10, **options)["survival"],
            mothers.demog.orphanhood(**options)["survival"],
            1e-12,
        )
    near(
        mothers.demog.orphanhood(mean_age=27, method="timaeus_nunn", hiv_prevalence=0)["survival"],
        mothers.demog.orphanhood(mean_age=27)["survival"],
    )


@pytest.mark.outside
def test_panama_and_the_solomon_islands():
    rows = example("panama_1977_1980_mothers")
    with quiet():
        found = rows.demog.intercensal_orphanhood(interval=2.86, mean_age=27)
    near(found[["proportion_alive", "survival"]], rows[["synthetic", "survival_from_25"]][1:], 1e-5)
    rows = example("solomon_islands_1986_1999_fathers")
    found = rows.demog.intercensal_orphanhood(
        interval=13, mean_age=34.08, parent="father", first_age=20
    )
    near(found["survival"], rows["survival_from_55"].dropna(), 1e-5)


@pytest.mark.outside
def test_south_africa():
    rows, hiv = example("south_africa_2007_2016_orphanhood"), example("south_africa_hiv_series")
    for n in (1, 2):
        rows = rows.eval(f"respondents_{n} = alive_{n} + dead_{n}").eval(
            f"mother_alive_{n} = alive_{n}"
        )
    options = {"interval": 2016.273224 - 2007.120548, "date": 2016.273224, "hiv": hiv}
    near(
        rows.demog.intercensal_orphanhood(mean_age="mean_age_workbook", **options)["survival"],
        rows["survival_workbook"][1:],
        2e-6,
    )
    near(
        rows.demog.intercensal_orphanhood(**options)["survival"],
        rows["survival_workbook"][1:],
        4e-4,
    )
    with refused("hiv= from the respondents' births"):
        rows.demog.intercensal_orphanhood(**options | {"hiv": hiv.query("date > 1995")})
