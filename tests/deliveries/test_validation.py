import numpy as np
import pandas as pd
import pandera.pandas as pa
import pytest

import pandas_demog as dg
from tests.helpers import base, changed, stack

TABLE = base().demog.life_table().reset_index()
BY_CAUSE = stack("cause", a=base(), b=base()).reset_index(drop=True)


def test_a_missing_column_is_a_problem():
    assert "population" in base().drop(columns="population").demog.problems("mortality")["rule"][0]


def with_row(frame, **row):
    return pd.concat([frame, pd.DataFrame([row])], ignore_index=True)


@pytest.mark.parametrize(
    ("schema", "frame", "sound"),
    [
        ("Mortality", BY_CAUSE, True),
        ("Mortality", changed(BY_CAUSE, "0", deaths=-1), False),
        ("Mortality", with_row(base(), age="Total", deaths=682), True),
        ("Mortality", with_row(base(), age="Total", deaths=682, population=".."), True),
        ("Mortality", with_row(base(), age="Total", deaths=900), False),
        ("Mortality", base().assign(sex="zz"), False),
        ("Mortality", base().assign(sex=["female", "male"] * 9), False),
        ("Mortality", base().drop(columns="age"), False),
        ("Mortality", stack(a=base().drop(2), b=base()).set_index("district"), False),
        ("Rates", changed(TABLE, 80, mx=np.nan)[["age", "mx"]], True),
        ("Rates", changed(TABLE, 5, mx=np.nan)[["age", "mx"]], False),
        ("Rates", changed(TABLE, 5, mx=np.inf)[["age", "mx"]], False),
        ("LifeTable", changed(TABLE, 5, Lx=np.nan), False),
        ("LifeTable", changed(TABLE, 80, qx="-"), False),
    ],
)
@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.filterwarnings("ignore:The behavior of DataFrame concat")  # within the oldest pandera
def test_one_verdict(schema, frame, sound, lazy):
    model = getattr(dg.schemas, schema)
    assert ("error" not in frame.demog.problems()["severity"].tolist()) == sound
    if sound:
        assert len(model.validate(frame, lazy=lazy)) == len(frame)
    else:
        with pytest.raises((pa.errors.SchemaError, pa.errors.SchemaErrors)) as caught:
            model.validate(frame, lazy=lazy)
        assert "needs " in str(caught.value) or not lazy


def test_repeated_names_among_other_columns():
    frame = pd.concat([base(), pd.DataFrame([["a", "b"]] * 18, columns=["note"] * 2)], axis=1)
    assert frame.demog.validate()["note"].shape == (18, 2)


def test_years_says_what_part_of_a_year_the_deaths_cover():
    month = base().eval("population = 1000 * population").eval("deaths = 1000 * deaths / 12")
    assert set(month.demog.problems()["problem_kind"]) == {"implausible_input"}
    assert month.demog.problems(years=1 / 12).empty
    pd.testing.assert_frame_equal(month.demog.validate(years=1 / 12), month)
