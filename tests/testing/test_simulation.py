import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import quiet
from tests.inputs import METHODS_ON_BIRTHS, METHODS_ON_CHILDREN, METHODS_ON_COUNTS


@pytest.mark.parametrize(
    "options",
    [
        {"mortality_decline": 2},
        {"smam_female": float("nan")},
        {"asfr": pd.Series(0.0, range(15, 50, 5))},
    ],
)
def test_an_impossible_census_is_refused(options):
    with quiet(), pytest.raises(ValueError, match=next(iter(options))):
        dg.testing.simulate_census(**options)


@pytest.mark.parametrize("seed", [None, 1, 2])
@pytest.mark.parametrize(
    "options", [{}, {"mortality_decline": 0.01}, {"completeness": 0.7, "birth_reporting": 0.8}]
)
def test_simulated_censuses(seed, options):
    census = dg.testing.simulate_census(seed=seed, **options)
    methods = {
        "children": METHODS_ON_CHILDREN,
        "fertility": [*METHODS_ON_BIRTHS, "first_birth_pf_ratio"],
        "mortality": [*METHODS_ON_COUNTS, "growth_balance", "preston_coale"],
        "marriage": ["smam"],
        "population": ["age_heaping", "age_sex_accuracy"],
    }
    for name in methods:
        for method in methods[name]:
            getattr(census[name].demog, method)()
    for table in census.tables.values():
        table.demog.validate()
    assert census["mortality"].demog.problems().empty
    census["censuses"].demog.generalized_growth_balance(interval=10).demog.life_table()
    census["censuses"].demog.extinct_generations(interval=10).demog.life_table()
    girls = census["children"].demog.trussell(date=2000).demog.for_sex("female")
    mothers = census["orphanhood"].demog.orphanhood(mean_age=census.mean_ages["mother"], date=2000)
    sisters = census["siblings"].demog.sibling_survival(sex="female", date=2000)
    estimates = dg.combine(girls, mothers, sisters)
    estimates.demog.fit_model().demog.summary()
    estimates.demog.fit_logit().demog.summary()


@pytest.mark.parametrize("name", ["completeness", "birth_reporting"])
def test_a_percentage_is_refused(name):
    with pytest.raises(ValueError, match="Divide a percentage by 100"):
        dg.testing.simulate_census(**{name: 70})
