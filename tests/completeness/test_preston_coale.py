from tests.completeness.inputs import LAG, SALVADOR
from tests.helpers import near


def test_el_salvador_preston_coale():
    found = SALVADOR.demog.preston_coale(closure=7.756094332, census_lag=LAG)
    near(found.loc[0, ["r", "completeness"]], [0.030646, 0.876843], 1e-5)
    near(found["r"], 0.030646265, 1e-7)
    near(
        found.loc[5:, ["ratio", "cumulated_ratio"]],
        SALVADOR[["pc_ratio", "pc_ratio_cumulated"]][1:],
        1e-5,
    )
