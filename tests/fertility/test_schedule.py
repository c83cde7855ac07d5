import pandas as pd
import pytest
from scipy.integrate import quad

from tests.helpers import near, warns
from tests.inputs import SHIFTING_METHODS, call, each, over_three_years, same, simulated


@each(*SHIFTING_METHODS)
def test_half_a_year_is_the_lag_of_one_years_births(name):
    yearly = simulated("fertility")
    with warns("although the births are not one year's.*pass shift=0"):
        call(name, over_three_years(yearly), years=3, shift=0.5)
    found = call(name, over_three_years(yearly), years=3, shift=0)
    near(found["asfr"], call(name, yearly, shift=0)["asfr"], 1e-9)


@each(*SHIFTING_METHODS, "mean_age_of_mothers")
def test_births_beside_person_years_are_by_age_at_the_birth(name):
    counts = simulated("fertility").eval("person_years = women")
    with warns("although the births stand beside person-years.*pass shift=0"):
        call(name, counts, shift=0.5)
    same(call(name, counts, shift=0), call(name, simulated("fertility"), shift=0))


@pytest.mark.parametrize("first", ["fertility_rates", "pf_ratio", "relational_gompertz"])
@each("fertility_rates", "relational_gompertz")
def test_rates_are_not_moved_back_twice(first, name):
    rates = call(first, simulated("fertility"), shift=0.5).filter(["asfr", "tfr", "mean_age"])
    rates = rates.loc[15:45]
    with warns("although the rates are another method's result.*pass shift=0"):
        call(name, rates, shift=0.5)
    near(call(name, rates, shift=0)["tfr"], 5, 0.15)


def test_rates_that_were_only_divided_out_may_be_moved_back():
    rates = simulated("fertility").demog.fertility_rates()[["asfr", "tfr", "mean_age"]]
    near(rates.demog.relational_gompertz()["tfr"], 5, 0.15)


@each("fertility_rates", "pf_ratio", "relational_gompertz")
def test_total_fertility_too_high(name):
    counts = simulated("fertility").drop(columns=["mothers", "first_births"])
    counts[["births", "children_born"]] *= 2.5
    with warns("birth rate is too high"):
        call(name, counts)


def test_moving_rates_back_recovers_brass_polynomial():
    def rates(lag):
        def f(x):
            return max(x - 15, 0) * max(48 - x, 0) ** 2 / 16000

        return [quad(f, x - lag, x + 5 - lag)[0] / 5 for x in range(15, 50, 5)]

    reported = pd.DataFrame({"age": range(15, 50, 5), "asfr": rates(0.5)})
    near(reported.demog.fertility_rates(shift=0.5)["asfr"], rates(0), 0.004)
