import pandas_demog as dg
from tests.helpers import near, published


def test_bocaz_cuadro_12():
    reports = dg.datasets.load("latin_america_children")
    printed = published("bocaz/countries_expected").sort_values(["country", "age"])
    near(
        reports.demog.bocaz(by="country")["survival"],
        printed["lx_right"].fillna(printed["lx"]),
        1e-5,
    )
