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
    errors = frame.demog.problems().query("severity == 'error'")
    assert errors["rule"].str.contains("open group").all() == sound  # life_table needs its rate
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


def listed(frame, *columns, **options):
    found = frame.demog.problems(**options)
    return set(found[list(columns)].fillna(-1).itertuples(index=False, name=None))


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda f: pd.concat([f, f.iloc[[3]]]), (10, "repeated_rows")),
        (lambda f: f.drop(3), (10, "bad_ages")),
        (lambda f: f.replace({"10-14": "ten"}), (-1, "bad_ages")),
    ],
)
def test_faults_behind_faulty_ages_are_listed_for_their_own_population(spoil, fault):
    bad = spoil(changed(changed(base(), "40-44", deaths=-3), "50-54", population="n/a"))
    found = listed(stack(a=base(), b=bad), "district", "age", "problem_kind", by="district")
    assert found == {("b", *fault), ("b", 40, "bad_value"), ("b", 50, "bad_value")}


def test_rules_between_columns_hold_behind_a_gap():
    children = dg.datasets.load("santa_catarina_1970_children")
    bad = changed(children, "40-44", children_surviving=1e7).drop(1)
    assert listed(bad, "age", "problem_kind") == {(20, "bad_ages"), (40, "bad_value")}


def test_a_gap_and_a_warning_are_listed_behind_other_errors():
    table = base().eval("deaths = 1000 * deaths").eval("population = 1000 * population")
    table = changed(changed(table, "5-9", deaths=-1), "50-54", deaths=900_000)
    assert {(5, "error"), (50, "warning")} <= listed(table, "age", "severity")
    twice = pd.concat([base().drop(8), base().iloc[[3]]])
    assert listed(twice, "age", "problem_kind") == {(10, "repeated_rows"), (35, "bad_ages")}


@pytest.mark.parametrize(
    ("frame", "method"),
    [
        (changed(base(), "80+", population=0), "life_table"),
        (changed(base(), "80+", deaths=0), "life_table"),
        (base().iloc[:-1], "life_table"),
        (dg.datasets.load("santa_catarina_1970_children").iloc[3:], "sullivan"),
    ],
)
def test_what_the_basic_method_refuses_is_listed_once(frame, method):
    with pytest.raises(dg.TabulationError) as caught:
        getattr(frame.demog, method)()
    errors = frame.demog.problems().query("severity == 'error'")
    assert errors["rule"].tolist() == caught.value.problems["rule"].tolist()


def test_a_mistyped_sex_blames_codes_but_not_words():
    assert listed(stack("sex", Mujeres=base(), Hombes=base()), "sex", by="sex") == {("Hombes",)}
    coded = pd.concat([base().assign(sex=0), base().assign(sex=1)])
    assert listed(coded, "sex", by="sex") == {(0,), (1,)}


class Delivery(dg.schemas.Mortality):
    province: pa.typing.Series[str] = pa.Field(isin=["north", "south"])

    class Config:
        unique = ["province", "age"]


def test_a_users_checks_join_the_list():
    table = stack("province", north=changed(base(), "5-9", deaths=-1), suoth=base())
    assert listed(table, "province", "column", kind=Delivery) == {
        ("north", "deaths"),
        ("suoth", "province"),
    }
    with pytest.raises(dg.TabulationError, match="suoth"):
        stack("province", suoth=base()).demog.validate(Delivery)


def test_spanish_speaks_to_the_sender():
    found = with_row(base(), age="Ignorada", deaths=3).demog.problems(language="es")
    assert found["rule"].str.contains("edad").any()
    assert not found["remedy"].str.contains(r"\(.*=").any()


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"tolerance": 10, "previous": base()}, ValueError),
        ({"tolerance": 0.2}, ValueError),
        ({"previous_years": 4}, ValueError),
        ({"previous": "2023.csv"}, TypeError),
        ({"kind": pa.DataFrameModel}, TypeError),
        ({"language": "fr"}, ValueError),
    ],
)
def test_wrong_options_are_refused(options, error):
    with pytest.raises(error, match=next(iter(options))):
        base().demog.problems(**options)
