import pandas as pd
import pandera.pandas as pa
import pytest

import pandas_demog as dg
from tests.helpers import base
from tests.inputs import each
from tests.schemas.inputs import REFUSED


def test_a_column_keeps_its_limits_by_itself():
    with pytest.raises(pa.errors.SchemaError):
        dg.schemas.Mortality.to_schema().columns["deaths"].validate(base().assign(deaths=-5.0))


def test_a_narrower_type_does_not_cut_fractions_off():
    class Whole(dg.schemas.Mortality):
        deaths: int = pa.Field(ge=0)

    with pytest.raises(pa.errors.SchemaError, match="whole numbers in 'deaths'"):
        Whole.validate(base().eval("deaths = deaths / 3"))


class Register(dg.schemas.Mortality):
    deaths: int = pa.Field(ge=0, metadata={"unit": "people"})

    class Config:
        strict = True


def test_a_subclass_adds_its_rules_to_ours():
    Register.validate(base().assign(sex="female"))
    total = pd.DataFrame({"age": ["Total"], "deaths": 900, "population": 108800})
    for frame in (
        base().assign(note=1),
        base().assign(deaths="some"),
        pd.concat([base(), total], ignore_index=True),
    ):
        with pytest.raises(REFUSED):
            Register.validate(frame)


@each("example", "strategy")
def test_pandera_cannot_draw_tables_and_says_what_can(name):
    with pytest.raises(NotImplementedError, match=r"dg\.testing\.tabulations"):
        getattr(dg.schemas.Mortality, name)()
