import pandas_demog as dg
from tests.helpers import near, published


def test_soto_cuadro_6():
    estimates = dg.datasets.load("paraguay_1972_areas").set_index("area")
    found = estimates.demog.summary_index(estimates.loc["Total"].reset_index(drop=True))[
        "summary_index"
    ]
    printed = published("soto/summary_index_expected").set_index("area")
    near(
        found[printed.index], printed["summary_index_right"].fillna(printed["summary_index"]), 5e-5
    )
