import pandas as pd
import pytest

from tests.helpers import near, outside, quiet


def test_inequality_under_a_constant_rate():
    with quiet():
        table = pd.DataFrame({"age": range(111), "mx": 0.05}).demog.life_table(
            ax="constant", infant=None, closure=20
        )
    with quiet():
        near(table.demog.lifespan_inequality(), [[20, 0.5, 20]], 1e-3)


@pytest.mark.outside
def test_inequality_of_the_reference_table():
    table = outside("small-areas/expected/lifespan_inequality")
    table["Lx"] = (table["lx"] * table["ex"]).diff(-1).fillna(table["lx"] * table["ex"])
    near(
        table[["age", "lx", "Lx"]].demog.lifespan_inequality(),
        [[12.42226, 0.117516, 17.77990]],
        1e-5,
    )
