import datetime

import numpy as np
import pandas as pd
import pytest

from pandas_demog.core.dates import read_dates
from pandas_demog.testing.cases import CASES
from tests.helpers import near, refused, stack, warns
from tests.inputs import each, lived, sample

#: 13 September has 255 days before it.
DAY = 1970 + 255 / 365
FORMS = [
    *("1970-09-13", "1970/9/13", "13/09/1970", "9/13/1970", "13.9.1970", "13 September 1970"),
    *("1970-09-13T00:30:00+09:00", "1970-09-13 23:30:00-08:00", f"{DAY:.10f}".replace(".", ",")),
    *(datetime.date(1970, 9, 13), np.datetime64("1970-09-13"), pd.Period("1970-09-13")),
    pd.Timestamp("1970-09-13T00:30:00+09:00"),
]


def census_date(date, frame=None):
    frame = sample("trussell") if frame is None else frame
    return frame.demog.trussell(date=date).eval("date + years_ago")


@pytest.mark.parametrize("date", FORMS, ids=str)
def test_every_form_of_one_day(date):
    near(census_date(date), DAY, 1e-9)
    near(lived([date])["person_years"].sum(), DAY - 1970, 1e-9)
    near(lived([1975], periods=[1970, date])["person_years"].sum(), DAY - 1970, 1e-9)


@each(
    *("trussell", "sullivan", "brass", "bocaz", "palloni_heligman", "orphanhood", "widowhood"),
    *("widowhood_by_duration", "sibling_survival", "carrier", "intercensal_survival"),
    *("own_children", "reverse_survival"),
)
@pytest.mark.parametrize(("text", "meant"), [("01/09/1970", "1970-01-09"), ("13/9/70", DAY)])
def test_a_date_with_two_readings_is_pointed_out(name, text, meant):
    case = CASES[name]
    frame = case.populations(1)
    options = case.options(frame) if callable(case.options) else case.options
    method = getattr(frame.demog, case.method)
    with warns("date= has two readings, and was taken as month first.*Write it year first"):
        found = method(**options | {"date": text})
    near(found["date"], method(**options | {"date": meant})["date"], 1e-9)


def test_a_column_has_one_order_of_day_and_month():
    one = sample("trussell")
    both = stack(a=one.assign(held="01/09/1970"), b=one.assign(held="13/09/1970"))
    near(census_date("held", both.set_index("district"))["a"], DAY - 12 / 365, 1e-9)
    near(lived(["01/09/1970", "13/09/1970"])["person_years"].sum(), (243 + 255) / 365, 1e-9)


@pytest.mark.parametrize("text", ["01/09/1970", "13/9/70"])
def test_records_need_dates_with_one_reading(text):
    with refused("dates with one reading in 'exit_date'.*pd.to_datetime"):
        lived([text])
    with pytest.raises(ValueError, match="periods= takes"):
        lived([1975], periods=[1960, text])


@pytest.mark.parametrize("text", ["1970-02-29", "31/04/1970", "1970-13-01", "soon"])
def test_days_that_never_were(text):
    with refused("a date for date="):
        census_date(text)
    with refused("a date in 'exit_date'"):
        lived([text])


def test_a_key_named_date_is_pointed_out():
    frame = sample("trussell").assign(date=1970.7)
    with warns("'date' is a key.*Rename the key"):
        frame.demog.trussell(by="date", date="date")
    renamed = frame.rename(columns={"date": "census"}).set_index("census")
    near(census_date("census", renamed), 1970.7, 1e-9)


@pytest.mark.parametrize(
    "text",
    [
        "01jul1975",
        "1 July 1975 23:00 EST",
        "Tue Jul 01 23:00:00 CET 1975",
        "July 1st 1975, 3pm PST",
    ],
)
def test_month_names_are_read_with_no_warning_of_time_zones(text):
    near(read_dates(pd.Series([text])).years, [1975 + 181 / 365], 1e-9)
