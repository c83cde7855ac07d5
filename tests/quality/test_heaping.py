import pandas as pd

from tests.helpers import changed, near, stack
from tests.quality.inputs import AGES, single


def test_heaping_indices_at_their_ends():
    near(single(1000).demog.age_heaping(), [[100, 0, 0]], 1e-9)
    near(single(1000 - 7 * AGES).demog.age_heaping()[["myers", "bachi"]], 0, 1e-9)
    near(single(AGES % 10 == 0).demog.age_heaping(), [[500, 90, 90]], 1e-9)


def test_the_un_index_in_closed_form():
    women = pd.DataFrame({"age": range(0, 80, 5), "population": 100.0})
    found = stack(
        "sex", female=women, male=changed(women, 30, population=110)
    ).demog.age_sex_accuracy()
    men = (10 + 2 * (100 - 200 * 100 / 210)) / 13
    near(found[["accuracy_index", "male_age_ratio_score"]], [[3 * 20 / 13 + men, men]], 1e-9)
