import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.adult.inputs import adult_mortality
from tests.helpers import changed, near, published, refused, stack, warns
from tests.inputs import by_sex, same, sample, simulated

FATHERS = pd.DataFrame(
    {"age": [15, 20, 25], "respondents": [3000, 2000, 1000], "father_alive": [2640, 1620, 720]}
)
ALIVE = np.array([0.88, 0.81, 0.72])
MOTHERS = dg.datasets.load("paraguay_1972_orphanhood")
ROUNDED = MOTHERS[["age"]].assign(
    proportion_alive=(MOTHERS["mother_alive"] / MOTHERS["respondents"]).round(3)
)


@pytest.mark.parametrize(("reports", "tolerance"), [(ROUNDED, 5e-4), (MOTHERS, 8e-4)])
def test_soto_tablas_2_to_5(reports, tolerance):
    def survival(**options):
        return reports.demog.orphanhood(mean_age=28.4, **options)["survival"]

    near(
        survival(method="brass_hill"),
        published("soto/orphanhood_brass_expected")["lx_over_l25"],
        tolerance,
    )
    near(
        survival(method="hill_trussell"),
        published("soto/orphanhood_indirect_expected")["lx_over_l25"],
        tolerance,
    )
    for name, printed in published("soto/orphanhood_direct_expected").groupby("standard"):
        near(
            survival(method="hill_trussell_direct", l2=0.929, coefficients=name),
            printed["lx"],
            tolerance,
        )


def test_iraq_1997():
    printed = published("manuals/iraq_1997_orphanhood")
    reports = printed.rename(columns={"proportion_mother_alive": "proportion_alive"})
    estimates = reports.demog.orphanhood(mean_age=28.2807464, date=1997.79)
    near(estimates["date"], printed["date_printed"], 0.1)
    near(adult_mortality(estimates, "west"), printed["q45_15_printed"], 0.001)


def test_bolivia_1975_orphanhood_date():
    """Manual X prints u = 0.2143 for n = 30, having rounded Z; 0.2141 without."""
    reports = pd.DataFrame({"age": [25, 30], "proportion_alive": 0.7474})
    found = reports.demog.orphanhood(mean_age=28.8, method="brass_hill")
    near(1 - found["years_ago"] / 15, 0.2143, 3e-4)


@pytest.mark.parametrize("method", ["timaeus", "brass_hill"])
@pytest.mark.parametrize("start", [18, 23])
def test_fathers_in_a_stable_population(method, start):
    lx = dg.model_life_table("west", "male", level=15, ages=range(111))["lx"]

    def survivors(age):
        return np.interp(age, lx.index, lx, right=0)

    age, child = start + np.arange(0.25, 60, 0.5), np.arange(5.25, 50, 0.5)[:, None]
    births = (age - start) * (start + 60 - age) ** 3 * np.exp(-0.02 * age) * survivors(age)
    alive = (
        np.average(survivors(age + child) / survivors(age - 0.75), 1, births)
        .reshape(-1, 10)
        .mean(1)
    )
    reports = pd.DataFrame({"age": range(5, 50, 5), "proportion_alive": alive})
    found = reports.demog.orphanhood(
        mean_age=np.average(age, 0, births), parent="father", method=method
    )
    near(found["survival"], survivors(found["to_age"]) / survivors(found["from_age"]), 0.025)
    assert set(found["sex"]) == {"male"}
    assert found.loc[5:20, "years_ago"].between(3, 13).all()


def test_a_sex_key_is_the_respondents():
    found = stack("sex", male=MOTHERS, female=MOTHERS).demog.orphanhood(mean_age=28, by="sex")
    assert found.index.names == ["respondent_sex", "age"]
    assert set(found["sex"]) == {"female"}


def test_bad_orphanhood():
    with refused("22 to 30, but found 31 at age 5 for district='a'"):
        stack(a=MOTHERS).demog.orphanhood(mean_age=31, method="brass_hill", by="district")
    with refused("'mother_alive' no greater.*age 20"):
        changed(MOTHERS, "20-24", mother_alive=1e6).demog.orphanhood(mean_age=28)
    with refused("enough to estimate from"):
        MOTHERS.assign(respondents=0, mother_alive=0).demog.orphanhood(mean_age=28)


def test_timaeus_dates_fathers_from_conception():
    """Moultrie and others (2013)."""
    M, n = 33, np.array([20, 25])
    ageing = np.log((80 - M - n) / (80 - M + 0.75))
    expected = (n + 0.75) / 2 * (1 - np.log(np.sqrt(ALIVE[:-1] * ALIVE[1:])) / 3 + ageing / 3)
    near(FATHERS.demog.orphanhood(mean_age=M, parent="father")["years_ago"], expected, 1e-9)


def test_brass_and_bamgboye_date_fathers_from_conception():
    """Manual X, with Z(54) and Z(59) from its table 88."""
    M, n, Z = 33.25, np.array([20, 25]), np.array([0.245, 0.321])
    u = np.log([4260 / 5000, 2340 / 3000]) / 3 + Z + 0.0037 * (27 - M + 0.75)
    found = FATHERS.demog.orphanhood(mean_age=M, parent="father", method="brass_hill")
    near(found["years_ago"], (n + 0.75) * (1 - u) / 2, 1e-9)


@pytest.mark.parametrize(("parent", "age"), [("mother", 27), ("father", 33)])
def test_the_mean_age_is_the_parents(parent, age):
    answers = simulated("orphanhood").loc[:35]
    found = answers.demog.orphanhood(parent=parent, mean_age=by_sex(female=27, male=33))
    same(found, answers.demog.orphanhood(parent=parent, mean_age=age))


def test_sons_and_daughters_report_on_the_same_mothers():
    one = sample("orphanhood")
    both = stack("sex", female=one, male=one).set_index("sex")
    ages = by_sex(female=27, male=29)
    with warns("'sex' of mean_age= was taken for the relatives'.*'respondent_sex'"):
        found = both.demog.orphanhood(mean_age=ages)
    same(found.loc["male"], one.demog.orphanhood(mean_age=27))
    found = both.demog.orphanhood(mean_age=ages.rename_axis("respondent_sex"))
    same(found.loc["male"], one.demog.orphanhood(mean_age=29))
