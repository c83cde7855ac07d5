import numpy as np

from tests.adult.inputs import adult_mortality
from tests.helpers import near, published


def test_bangladesh_2003_siblings():
    for _, printed in published("manuals/bangladesh_2003_siblings").groupby("siblings"):
        found = printed.drop(columns="siblings").demog.sibling_survival(date=2003.4)
        near(adult_mortality(found, "south"), printed["q45_15_printed"], 0.0015)
        near(
            found.loc[20, "date"],
            2003.4 - 3.23 + 1.12 * np.log(printed["proportion_alive"].iloc[0]),
            1e-9,
        )
