"""The studies' remaining tables, from the shipped inputs, against the print."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import nnls

import pandas_demog as dg
from tests.helpers import near, published, quiet, refused, warns

load = dg.datasets.load
GIVEN = load("study_parameters").set_index(["study", "name"])["value"]
KEYS = ["sex", "year"]


def sotos_estimates(name):
    options = {
        "method": "hill_trussell_direct",
        "coefficients": name,
        "l2": GIVEN["soto", "female_l2"],
    }
    return load("paraguay_1972_orphanhood").demog.orphanhood(
        mean_age=GIVEN["soto", "mean_age"], **options
    )


@pytest.mark.parametrize(
    ("name", "standard", "line"),
    [
        ("brass", "paraguay_1972_brass", (-0.7249, 0.7852)),
        ("argentina_1960", "argentina_1960", (-0.0547, 0.9055)),
    ],
)
def test_soto_tablas_6_to_8(name, standard, line):
    standard = load(f"{standard}_standard")
    points = sotos_estimates(name).demog.logit_points(
        standard=standard, l2=GIVEN["soto", "female_l2"]
    )
    near([points["beta"].iloc[0], points["own_beta"].mean()], line[1], 0.006)
    near(points["beta_range"], np.ptp(points["own_beta"]), 1e-12)
    printed = published("soto/logit_expected").query("standard == @name")
    near(
        dg.logit_life_table(*line, standard=standard, ages="detailed")["lx"][1:] / 1e5,
        printed["lx"],
        6e-5,
    )


def test_sotos_choice_of_method_is_not_reproduced():
    """She prints the smaller range for the regression (0.0846 against 0.0881); the manual says so."""
    options = {"standard": "brass", "l2": GIVEN["soto", "female_l2"]}
    weights = load("paraguay_1972_orphanhood").demog.orphanhood(
        mean_age=GIVEN["soto", "mean_age"], method="brass_hill"
    )
    by_weights = weights.demog.logit_points(**options).iloc[0]
    by_regression = sotos_estimates("brass").demog.logit_points(**options).iloc[0]
    near(by_weights["beta"], 0.7844, 0.006)
    assert by_weights["beta_range"] < by_regression["beta_range"]


def test_olimpo_displaces_boqueron_from_sotos_worst_departments():
    areas = load("paraguay_1972_areas").set_index("area")
    found = areas.demog.summary_index(areas.loc["Total"].reset_index(drop=True))["summary_index"]
    printed = published("soto/summary_index_expected").set_index("area")["summary_index"]
    assert set(printed.nlargest(3).index) == {"Alto Paraná", "Amambay", "Boquerón"}
    assert set(found.nlargest(3).index) == {"Alto Paraná", "Amambay", "Olimpo"}


def test_coefficients_warn_on_another_standard():
    with warns("made for the standard 'argentina_1960'"):
        sotos_estimates("argentina_1960").demog.fit_logit(l2=0.9291)
    sotos_estimates("argentina_1960").demog.fit_logit(l2=0.9291, standard="argentina_1960")


def test_baka_cuadro_1():
    table = (
        load("santa_catarina_1970_children")
        .demog.brass()
        .demog.fit_logit(method="level", ages="detailed")
    )
    near(
        1 - table.loc[[2, 3, 5], "lx"] / 1e5,
        published("baka/brass_comparison_printed")["qx_brass"],
        relative=0.011,
    )


def test_baka_cuadros_5_to_7():
    children = (
        load("santa_catarina_1970_children").demog.trussell().demog.fit_model(ages="detailed")
    )
    with quiet():
        adults = load("santa_catarina_censuses").demog.intercensal_survival(
            interval=10, anchor=children
        )
        estimates = dg.combine(children.demog.survival_between(0, [2, 3, 5, 10]), adults)
        fitted = estimates.assign(trusted=~estimates["to_age"].between(25, 40)).demog.fit_logit(
            standard="mexico_1970", method="group_means"
        )
        table = dg.logit_life_table(-0.06092, 0.87788, standard="mexico_1970", ages="detailed")
    # His l(10) weighs the sexes the wrong way round, which adds 43 to it and to all later ages.
    near(estimates.sort_values("to_age")["survival"] * 1e5, published("baka/observed_lx")["lx"], 50)
    near(fitted.loc[0, ["alpha", "beta"]], [-0.06092, 0.87788], 2e-3)
    # Only the ages of Cuadro 6: the standard's others were derived from this very table.
    ages = [2, 3, *range(5, 70, 5)]
    near(
        table.loc[ages, "lx"],
        published("baka/life_table_expected")["lx"].iloc[[2, 3, *range(5, 18)]],
        1,
    )


def test_the_two_copies_of_the_mexican_standard_are_the_same():
    """No check of the figures: six of the ages are derived, and no source prints them."""
    copy = load("mexico_1970_standard").set_index("age")["lx"]
    table = dg.logit_life_table(0, 1, standard="mexico_1970", ages="detailed")
    assert copy.index.tolist() == [1, 2, 3, 4, *range(5, 90, 5)]
    near(table.loc[copy.index, "lx"] / 1e5, copy, 1e-5)


def test_groups_split_like_another_population():
    tens = pd.DataFrame({"age": ["25-29", "30-39", "40+"], "population": [70, 100, 50]})
    found = tens.demog.graduate("five_year", reference=pd.Series({"30-34": 30, "35-39": 10}))
    near(found["population"], [70, 75, 25, 50], 1e-12)
    with refused("reference= with a bound"):
        tens.demog.graduate("five_year", reference=pd.Series({"30-39": 30}))


def test_medicas_anchor_finds_a_known_level():
    table = dg.model_life_table("north", "male", level=14.5)
    found = (
        table.eval("population_1 = Lx")
        .eval("population_2 = Lx")
        .demog.intercensal_survival(interval=5, first_age=5, anchor="north")
    )
    near(found["level"], 14.5, 1e-9)
    near(found.loc[:50, "survival"], table.loc[5:55, "Lx"].rolling(2).mean()[1:] / 5e5, 1e-9)


def test_bocaz_weights():
    lines = dg.derive_multipliers(
        load("glover_life_tables").query("table == 35"), method="bocaz", l_half="l_half"
    )
    printed = published("bocaz/weights_expected")
    near(
        lines.filter(like="weight_").to_numpy().ravel(),
        printed.assign(w=printed["weight_right"].fillna(printed["weight"])).sort_values(
            ["start_age", "age"], kind="stable"
        )["w"],
        6e-5,
    )


def test_bocaz_cuadro_13():
    estimates = (
        load("latin_america_children")
        .query("country == 'Paraguay'")
        .demog.bocaz()
        .assign(trusted=True)
    )
    table = estimates.demog.fit_logit(
        standard=load("glover_life_tables").query("table == 32"), method="origin", ages="detailed"
    )
    near(table.loc[1:3, "lx"], published("bocaz/smoothing_paraguay")["lx_table_32"][:3], 1)
    assert table.index[-1] == 20
    assert table["ex"].isna().all()


def test_smoothing_by_the_mean_e0():
    estimates = load("paraguay_1972_children").demog.sullivan()
    near(
        estimates.demog.fit_model(method="e0").loc[0, "ex"],
        estimates.demog.model_level()["e0"].mean(),
        1e-9,
    )


def test_yegros_correlation():
    found = load("paraguay_registered_rates").demog.correct_rates(
        load("paraguay_reference_rates"), by=["sex", "year"]
    )
    near(found.loc[("female", 1980), "correlation"], 0.998805, 2e-6)


def yegros_corrected():
    return load("paraguay_registered_rates").demog.correct_rates(
        load("paraguay_reference_rates"), by=KEYS
    )


def yegros_standard():
    return load("paraguay_standard_population").set_index(["sex", "age"])["share"]


def test_yegros_cuadros_1_and_2_give_her_omission():
    registered = load("paraguay_registered_rates").query("cause == 'all'").drop(columns="cause")
    rate = 1000 * registered.demog.standardize(standard=yegros_standard(), by=KEYS)["rate"]
    expected = load("paraguay_reference_life_tables").demog.expected_death_rate(by=KEYS)["rate"]
    printed = published("yegros/standardised_rates")
    near(1000 * expected, printed["preston_expected"], 0.005)
    # She divides rounded rates, and has 7.80 for 7.84 in the first row.
    omission = 100 * (1 - rate.round(2) / (1000 * expected).round(2))
    near(omission.iloc[1:], printed["omission_pct"][1:], 0.01)


def test_yegros_cuadros_6_and_7_from_the_registered_rates():
    found = yegros_corrected().demog.standardize(standard=yegros_standard()).demog.expected_causes()
    printed = published("yegros/cause_structure").query("cause != 'all'")
    printed = printed.set_index([*KEYS, "cause"])[["observed", "expected"]]
    near(1000 * found.loc[printed.index, printed.columns], printed, 0.01)
    largest = found["difference"].groupby(KEYS).idxmax()
    assert [cause for *_, cause in largest] == ["residual"] * 4


def test_yegros_crude_rates_on_an_inferred_age_structure():
    """Only her registered rates enter the fit; the corrected ones are the check."""
    rates = load("paraguay_registered_rates")
    rates = rates.pivot(index=[*KEYS, "cause"], columns="age", values="mx")[rates["age"].unique()]
    corrected = yegros_corrected()["mx"].groupby([*KEYS, "age"]).sum()
    printed = published("yegros/crude_rates_by_cause").set_index([*KEYS, "cause"])
    for key, crude in printed.groupby(KEYS):
        shares, _ = nnls(rates.loc[crude.index].to_numpy(), crude["registered"].to_numpy())
        near(corrected.loc[key] @ shares, crude.loc[(*key, "all"), "corrected"], relative=0.01)


def test_yegros_cuadros_9_and_10_by_her_rules():
    """The levels and a0 were inferred from her Lx, so this checks the steps, not those inputs."""
    tables, given = load("paraguay_life_tables"), GIVEN["yegros"]
    printed = published("yegros/gains_at_birth").set_index([*KEYS, "cause"])["gain_printed"]
    deleted = tables.demog.eliminate_cause(load("paraguay_cause_shares"), by=KEYS)
    deleted = deleted[deleted.index.droplevel("age").isin(printed.index)]
    a0 = deleted.index.get_level_values("sex").map(lambda sex: given[f"{sex}_a0"])
    width = deleted["width"]
    ax = deleted["ax"].mask(width == 1, a0).mask(width == 4, given["ax_1_to_4"])
    levels = load("paraguay_model_levels").set_index([*KEYS, "cause", "age"])["level"]
    hers = deleted[["lx"]].demog.life_table(ax=ax, closure="ortega")
    e0 = hers.demog.integrate_wide_groups(level=levels)["ex"].xs(0, level="age")
    gains = (e0 - tables.groupby(KEYS)["Lx"].sum() / 1e5)[printed.index]
    printed["female", 1970, "diarrhoeal"] -= 0.2  # her T0 is 20,000 above the sum of her Lx
    wrong_share = [("male", 1970, "violence")]  # she took the perinatal share at age 0
    near(gains.drop(wrong_share), printed.drop(wrong_share), 0.01)
    assert gains["male", 1970, "violence"] < gains["male", 1970, "circulatory"]


def test_yegros_survivors_without_each_cause():
    found = load("paraguay_life_tables").demog.eliminate_cause(
        load("paraguay_cause_shares"), by=["sex", "year"]
    )["lx"]
    printed = published("yegros/cause_deleted_life_tables")
    printed["age"] = printed["age"].str.extract(r"(\d+)")[0].astype(int)
    printed = printed.query(
        "not (sex == 'male' and year == 1970 and cause == 'violence')"
    ).set_index(found.index.names)
    near(found[printed.index], printed["lx"], 4)


def test_medica_tabla_9_2():
    found, printed = (
        load("panama_1970_fertility").demog.pf_ratio(multipliers="quadratic"),
        published("medica/pf_trussell_1970_expected"),
    )
    near(found["asfr"], printed["f_adjusted"], 1e-4)
    rounded = found[["women", "parity"]].assign(
        asfr=found["reported_asfr"].round(4)
    )  # as she prints them
    near(rounded.demog.pf_ratio(multipliers="quadratic")["cumulated"], printed["F"], 1e-4)
    near(found["pf"], printed["pf"], 2e-4)
    near(found["factor"], 1.1653, 5e-5)
    near(load("panama_1976_all_women").demog.pf_ratio(multipliers="quadratic")["tfr"], 4.84, 0.005)


def test_medicas_crude_birth_rates():
    survey = load("panama_1976_all_women")
    results = (
        survey.demog.fertility_rates(shift=0.5, unshift="medica"),
        survey.demog.pf_ratio(multipliers="brass", fit_ages=(20, 20)),
    )
    rates = [
        one.assign(women=survey["women"].array).demog.crude_rates(
            population=GIVEN["medica", "population_1976"]
        )
        for one in results
    ]
    near(1000 * pd.concat(rates)["birth_rate"], [29.4, 35.3], 0.05)


@pytest.mark.parametrize("method", ["brass", "sullivan"])
def test_medica_cuadro_9(method):
    counts = load("panama_1976_children")
    both = counts.query("sex == 'both'").set_index("age").eval("children_born / women")
    reports = counts[["sex", "age"]].assign(
        parity=counts["age"].map(both),
        proportion_dead=counts.eval("1 - children_surviving / children_born"),
    )
    tables = getattr(reports.demog, method)(by="sex").demog.fit_model(ages="detailed")
    printed = (
        published("medica/child_mortality_results")
        .query("method == @method")
        .set_index("sex")
        .sort_index()
    )
    near(1 - tables["lx"].xs(2, level="age") / 1e5, printed["q2"], 5e-4)


def test_medicas_west_level_19_6():
    tables = dg.model_life_table("west", ["female", "male"], level=19.6, ages="detailed")
    near(1 - tables["lx"].xs(2, level="age") / 1e5, [0.05108, 0.06374], 1e-5)


def test_medica_cuadro_3():
    decades, printed = (
        load("panama_1975_deaths").demog.regroup(range(0, 80, 10)).loc[10:],
        published("medica/edep_e5"),
    )
    for factor, e5 in printed.to_numpy():
        with quiet():
            table = decades.demog.life_table(ax="reed_merrell", completeness=1 / factor)
            table = table[["lx"]].demog.life_table(ax="midpoint", closure=table.loc[70, "ex"])
            near(table.demog.model_level().loc[10, "e5"], e5, 0.2)


def test_medicas_cuadro_12_has_the_survey_of_1975():
    e5 = load("panama_e5_by_method").query("year == '1975' and sex == 'both'")
    assert dict(zip(e5["method"], e5["e5"], strict=True)) == {
        "growth_balance": 66.7,
        "growth_balance_one_point_dropped": 69.3,
        "uncorrected": 71.6,
        "projection_1978": 68.2,
    }


def test_a_standard_of_birth_orders_from_women_by_parity():
    births = pd.DataFrame(
        {"age": "15-44", "order": [1, 2, "3+"], "births": [24, 20, 60], "women": 1000}
    )
    women = pd.DataFrame({"parity": [0, 1, "2+"], "women": [10, 10, 80]})
    near(births.demog.birth_order(women)["factor"], 0.9 / (30 * 0.024), 1e-9)
