import numpy as np
import pandas as pd
import pytest

from pandas_demog.models.standards import antilogit, named_standard
from tests.helpers import near, outside, published, refused, warns
from tests.inputs import by_sex, call, each, same, sample, simulated


@pytest.mark.parametrize(("method", "tolerance"), [("hill_trussell", 0.001), ("model", 0.007)])
def test_bolivia_1975_widowhood(method, tolerance):
    printed = published("manuals/bolivia_1975_widowhood")[1:]
    reports = printed.rename(columns={"proportion_spouse_alive": "proportion_alive"})
    found = reports.demog.widowhood(
        spouse="husband", smam_female=23.2, smam_male=25.3, method=method
    )
    near(found["survival"], printed["ratio_printed"], tolerance)
    if method == "hill_trussell":
        near(
            found.demog.model_level()["level"].drop(30), printed["west_level_printed"].drop(2), 0.1
        )


@pytest.mark.outside
def test_the_widowhood_model_returns_its_alpha():
    values = outside("constants/adult-mortality/widowhood_model_test_values").fillna(0)
    logits = outside("constants/model-life-tables/brass_general_single_year").set_index("age")[
        "logit"
    ]
    for (axis, alpha, own, spouses), rows in values.groupby(list(values)[:4]):
        reports = pd.DataFrame(
            {axis: rows["group_start"], "proportion_alive": rows["proportion_not_widowed"]}
        )
        if axis == "age":
            found = reports.demog.widowhood(
                spouse="husband", smam_female=own, smam_male=spouses, method="model"
            )
        else:
            found = reports.demog.widowhood_by_duration(spouse="husband", smam=spouses)
        lx = 1 / (1 + np.exp(2 * (alpha + logits)))
        near(found["survival"], lx[found["to_age"]] / lx[20], 1e-4)


def test_widowhood_by_duration_covers_forty_years_of_marriage():
    """Husbands who all marry at 26 and die by Brass's standard are near the model's own."""
    lx = antilogit(named_standard("brass"))[0]

    def survivors(age):
        return np.interp(age, np.arange(1, len(lx) + 1), lx)

    duration = np.arange(0, 40, 5)
    alive = survivors(26 + duration + 2.5) / survivors(26)
    reports = pd.DataFrame({"duration": duration, "proportion_alive": alive})
    found = reports.demog.widowhood_by_duration(spouse="husband", smam=26)
    near(found["to_age"], duration + 30)
    near(found["survival"], survivors(duration + 30) / survivors(20), 0.015)
    assert found.index[found["trusted"]].tolist() == [5, 10, 15, 20, 25, 30]


@pytest.mark.parametrize(
    ("own", "spouse", "smam"), [("female", "husband", 25), ("male", "wife", 21)]
)
def test_the_age_at_marriage_is_the_spouses(own, spouse, smam):
    smams = by_sex(female=21, male=25)
    answers = simulated("widowhood_by_duration").loc[[own]]
    found = answers.demog.widowhood_by_duration(spouse=spouse, smam=smams)
    same(found, answers.demog.widowhood_by_duration(spouse=spouse, smam=smam))
    answers = simulated("widowhood").loc[[own]]
    found = answers.demog.widowhood(spouse=spouse, smam_female=smams, smam_male=smams)
    same(found, answers.demog.widowhood(spouse=spouse, smam_female=21, smam_male=25))


@each("widowhood", "widowhood_by_duration")
def test_respondents_are_not_of_their_spouses_sex(name):
    answers = simulated(name)
    with refused("respondents who are not of their spouses' sex.*change spouse="):
        call(name, answers.loc[["male"]], spouse="husband")
    with warns("'sex' is male, and was taken for the spouses'.*drop the column"):
        call(name, answers.loc["female"].assign(sex="male"), spouse="husband")
    assert set(call(name, answers.loc[["male"]], spouse="wife")["sex"]) == {"female"}


@pytest.mark.parametrize(("smam", "reached"), [(24, 30), (26, 35)])
def test_spouses_reach_the_multiple_of_five_nearest_their_mean_age(smam, reached):
    answers = sample("widowhood_by_duration")
    found = answers.demog.widowhood_by_duration(spouse="husband", smam=smam)
    assert found.loc[5, "to_age"] == reached
