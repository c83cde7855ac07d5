import inspect
from dataclasses import replace
from numbers import Real

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import pandas_demog as dg
from pandas_demog.testing.cases import CASES
from tests.helpers import base, near, quiet, refused, stack, warns
from tests.inputs import call, same, sample, west

MOTHERS = dg.datasets.load("paraguay_1972_orphanhood")
#: Values for the arguments that the benchmarks leave at their defaults.
USUAL = {"date": 1990.5, "years": 1.0, "reduction": 0.5, "census_lag": 0.25, "open_mean_age": 103}


def test_parameters_by_number_column_or_series():
    frame = stack(a=base().assign(e=6), b=base().assign(e=8))
    for closure in ("e", pd.Series({"b": 8, "a": 6}).rename_axis("district")):
        table = frame.demog.life_table(by="district", closure=closure)
        near(table["ex"].xs(80, level="age"), [6, 8], 1e-12)
    with refused("closure= for every population.*district='b'"):
        frame.demog.life_table(by="district", closure=pd.Series({"a": 6}))
    with refused("one 'deaths' in each population"):
        frame.demog.life_table(by="district", closure="deaths")


def test_a_parameter_may_be_the_frames_own_column():
    frame = pd.concat([MOTHERS.assign(code=i, M=22 + i) for i in (1, 2, 3)], ignore_index=True)
    near(*(frame.demog.orphanhood(mean_age=M, by="code")["q"] for M in (frame["M"], "M")))
    with refused("rename_axis"):
        frame[:24].demog.orphanhood(mean_age=frame["M"], by="code")
    with pytest.raises(TypeError, match="mean_age= takes a number"):
        MOTHERS.demog.orphanhood(mean_age=None)


@pytest.mark.parametrize(
    ("name", "argument", "values"),
    [
        ("orphanhood", "mean_age", [25, 29.0]),
        ("trussell", "date", [1970.0, 1980]),
        ("life_table", "years", [1, 2.0]),
        ("carrier", "r", [0.02, 0.021]),
        ("intercensal_survival", "interval", [10, 10.0]),
    ],
)
def test_row_numbers_are_not_district_codes(name, argument, values):
    one = sample(name)
    districts = pd.concat(one.assign(district=code) for code in (0, 1)).set_index("district")
    figures = pd.DataFrame({"district": [1, 0], "value": values})
    with warns(f"unnamed index of {argument}= was taken for 'district'.*set_index"):
        call(name, districts, **{argument: figures["value"]})
    found = call(name, districts, **{argument: figures.set_index("district")["value"]})
    same(found.loc[1], call(name, one, **{argument: values[0]}))


def test_options_that_can_have_no_effect():
    with warns("mean_age= has no effect without mothers aged 35 or more"):
        dg.datasets.load("paraguay_1972_children").demog.brass(mean_age=28)
    with warns("infant= has no effect without age 0"):
        base().iloc[2:].demog.life_table(infant="coale_demeny")
    with pytest.raises(ValueError, match="r=.*unless closure="):
        base().demog.life_table(r=0.02)
    with pytest.raises(ValueError, match="years=.*without"):
        west()[["mx"]].demog.life_table(years=2)
    with pytest.raises(ValueError, match="needs r="):
        base().demog.life_table(closure="mitra")


def options_of(case, frame):
    return case.options(frame) if callable(case.options) else case.options


def numeric_arguments():
    for name, case in CASES.items():
        frame = case.populations(1)
        parameters = inspect.signature(getattr(frame.demog, case.method)).parameters
        for argument, value in (USUAL | options_of(case, frame)).items():
            kind = str(parameters[argument].annotation) if argument in parameters else ""
            by_keys = any(word in kind for word in ("Parameter", "Date", "ByAge", "Series"))
            if by_keys and isinstance(value, Real):
                yield pytest.param(case, argument, value, id=f"{name}: {argument}")


@pytest.mark.parametrize(("case", "argument", "value"), list(numeric_arguments()))
def test_a_number_a_column_and_a_series(case, argument, value):
    frame = case.populations(2)
    places = frame.index.get_level_values("place")
    values = pd.Series([value, value * 1.001], places.unique())

    def run(frame, given):
        with quiet():  # a changed value may be doubtful
            return replace(case, options=options_of(case, frame) | {argument: given})(frame)

    expected = pd.concat(run(frame[places == place], one) for place, one in values.items())
    assert_frame_equal(run(frame, values.iloc[::-1]), expected, rtol=1e-9)
    if argument == "w_other":  # whose column is the other table's
        return
    found = run(frame.assign(given=values[places].to_numpy()), "given")
    assert_frame_equal(found.drop(columns="given", errors="ignore"), expected, rtol=1e-9)
