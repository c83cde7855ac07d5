import numpy as np
import pandas as pd
import pytest

import pandas_demog as dg
from tests.helpers import near, outside, quiet, refused, warns
from tests.smoothing.inputs import SOME, covered, figures, truth
from tests.smoothing.worlds import districts

SIZES = [1000, 5000, 20_000, 100_000, 1_000_000]
#: The largest root mean square errors, of e0 and of the log rates, at those sizes.
TARGETS = {
    "close": ([1.9, 1.4, 0.9, 0.46, 0.16], [0.26, 0.22, 0.18, 0.13, 0.08]),
    "wide": ([4.0, 2.25, 1.3, 0.6, 0.2], [0.44, 0.29, 0.21, 0.135, 0.068]),
    "brazil": ([4.3, 2.9, 1.75, 0.85, 0.27], [0.32, 0.225, 0.16, 0.105, 0.057]),
}


def rms(errors):
    return np.sqrt(np.mean(np.square(errors)))


def test_simulated_districts_are_nearer_the_truth_and_covered():
    counts = dg.testing.simulate_districts(300, 3000, seed=2)
    with quiet():
        smoothed, draws = counts.demog.smooth_rates(), counts.demog.smooth_rates(draws=200, seed=1)
    true = truth(counts)
    assert rms(figures(smoothed)["e0"] - true["e0"]) < 0.65 * rms(
        (figures(counts)["e0"] - true["e0"]).dropna()
    )
    assert covered(figures(draws), true).between(0.89, 1).all()


@pytest.mark.outside
@pytest.mark.parametrize("world", TARGETS)
@pytest.mark.parametrize("size", SIZES)
def test_error_and_coverage_in_three_worlds(world, size):
    counts = districts(world, size)
    with quiet():
        smoothed, draws = counts.demog.smooth_rates(), counts.demog.smooth_rates(draws=200, seed=1)
    e0, logs = (
        1.05 * one[SIZES.index(size)] for one in TARGETS[world]
    )  # the allowance for another generator
    errors = figures(smoothed)["e0"] - truth(counts)["e0"]
    assert rms(errors) < e0
    if size == 1000:  # one pool's own error, about 0.15 years, would hide the bias
        others = [districts(world, size, seed=seed) for seed in (2, 3)]
        with quiet():
            errors = pd.concat(
                [
                    errors,
                    *(figures(one.demog.smooth_rates())["e0"] - truth(one)["e0"] for one in others),
                ]
            )
    assert abs(errors.mean()) < e0 / 5
    assert rms(np.log(smoothed["mx"] / counts["true_mx"])) < logs
    shares = covered(figures(draws), truth(counts))
    assert shares[["e0", "e60"]].between(0.89, 0.99).all()
    assert shares["under_five_mortality"] >= (0.68 if size == 1000 else 0.87)
    assert covered(draws[["mx"]], counts["true_mx"].to_frame("mx")).item() >= (
        0.85 if size == 1000 else 0.92
    )


@pytest.mark.outside
def test_the_reference_figures(monkeypatch):
    monkeypatch.setattr(
        "pandas_demog.smoothing.pools._MISSING", np.inf
    )  # they keep a district without deaths
    expected = (
        outside("small-areas/expected/smoother_own")
        .set_index(["district", "age"])
        .assign(sex="female")
    )
    with quiet():
        near(np.log(expected.demog.smooth_rates()["mx"]), expected["log_mx"], 1e-3)
        near(
            np.log(expected.loc[1:].demog.smooth_rates(within="district")["mx"]),
            expected.loc[1:, "log_mx_alone"],
            1e-3,
        )
        draws = expected.demog.smooth_rates(draws=4000, seed=1)
    near(np.log(draws["mx"]).groupby(["district", "age"]).std(), expected["sd"], relative=0.06)


@pytest.mark.outside
def test_topals_agrees_with_schmertmanns_program():
    expected = outside("small-areas/expected/topals").set_index("age")
    options = {"method": "topals", "standard": np.exp(expected["log_standard"])}
    near(np.log(expected.demog.smooth_rates(**options)["mx"]), expected["topals_log_mx"], 1e-7)
    near(
        np.log(expected.demog.smooth_rates(draws=4000, seed=1, **options)["mx"])
        .groupby("age")
        .std(),
        expected["topals_se"],
        relative=0.05,
    )
    starts = [0, 1, *range(5, 85, 5)]
    groups = expected.loc[:84].assign(width=1).demog.regroup(starts)
    means = (
        np.add.reduceat(np.exp(expected.loc[:84, "topals_grouped_log_mx"]).to_numpy(), starts)
        / groups["width"]
    )
    near(groups.demog.smooth_rates(**options)["mx"], means, relative=1e-6)


@pytest.mark.outside
def test_swedens_municipalities_come_nearer_their_five_year_figures():
    names = {"deaths_2019": "deaths", "population_2019": "population"}
    counts = outside("registers/data/sweden_municipalities").rename(columns=names)
    counts = counts.demog.regroup([0, 1, *range(5, 100, 5)], by=["municipality", "sex"])
    published = (
        outside("registers/data/sweden_published_e0").set_index(["municipality", "sex"]).iloc[:, 0]
    )
    with quiet():
        smoothed, plain = (
            figures(one)["e0"] - published for one in (counts.demog.smooth_rates(), counts)
        )
    assert smoothed.count() == 580
    assert rms(smoothed[plain.notna()]) < 0.7 * rms(plain.dropna())


@pytest.mark.parametrize("method", ["pooled", "topals"])
def test_the_names_and_order_of_districts_change_nothing(method):
    renamed = SOME.rename(lambda district: -district, level="district").sample(
        frac=1, random_state=1
    )
    found = (
        renamed.demog.smooth_rates(method=method)
        .rename(lambda district: -district, level="district")
        .sort_index()
    )
    near(found["mx"], SOME.demog.smooth_rates(method=method)["mx"], relative=1e-10)


def test_very_large_populations_follow_their_data():
    large = dg.testing.simulate_districts(1, 10_000_000, seed=3).rename({0: 99}, level="district")
    large.loc[(99, 20), "deaths"] *= 3
    found = pd.concat([SOME, large]).demog.smooth_rates().loc[99]
    near(found["mx"], found["observed_mx"], relative=0.06)


def test_nothing_is_borrowed_across_sex_or_within():
    men = dg.testing.simulate_districts(30, 20_000, sex="male", e0=65, seed=2)
    later = dg.testing.simulate_districts(7, 20_000, e0=78, seed=3)
    whole = pd.concat(
        [
            SOME.assign(year=1),
            men.assign(year=1),
            later.assign(year=2),
            SOME.loc[[0]].assign(year=3),
        ]
    )
    found = whole.demog.smooth_rates(by="sex", within="year")
    for (sex, year), part in whole.groupby(["sex", "year"]):
        near(
            found.xs((sex, year), level=["sex", "year"])["mx"],
            part.demog.smooth_rates()["mx"],
            relative=1e-9,
        )
    with warns("pooled across .'year'.*within="):
        whole.demog.smooth_rates(by=["sex", "year"])


def test_options_scale_the_counts():
    plain = SOME.demog.smooth_rates()["mx"]
    near(
        SOME.eval("population = population * 2").demog.smooth_rates(completeness=0.5)["mx"],
        plain,
        relative=1e-9,
    )
    near(
        SOME.eval("population = population / 5").demog.smooth_rates(years=5)["mx"],
        plain,
        relative=1e-9,
    )
    weighted = SOME.eval("population = population * 9").eval("deaths = deaths * 9")
    near(weighted.demog.smooth_rates(design_effect=9)["mx"], plain, relative=1e-9)
    near(weighted.assign(weight_effect=9).demog.smooth_rates()["mx"], plain, relative=1e-9)


@pytest.mark.parametrize("method", ["pooled", "topals"])
def test_counts_that_follow_the_standard_keep_it(method):
    table = dg.model_life_table("south", "male", level=12)
    found = (
        table.eval("deaths = dx / 1000")
        .eval("population = Lx / 1000")
        .demog.smooth_rates(method=method, standard=table)
    )
    near(found["mx"], table["mx"], relative=1e-6)


def test_missing_deaths_are_refused_and_cost_the_others_nothing():
    counts = SOME.assign(
        deaths=SOME["deaths"].where(SOME.index.get_level_values("district") != 4, 0)
    )
    with refused("expect 10 or more.*district=4"):
        counts.demog.smooth_rates()
    with warns("1 of 30 populations"):
        found = counts.demog.smooth_rates(errors="coerce", draws=2, seed=1)
        near(
            counts.demog.smooth_rates(errors="coerce").drop(4)["mx"],
            SOME.drop(4).demog.smooth_rates()["mx"],
            relative=1e-9,
        )
    assert found.loc[4, "mx"].isna().all()
    with warns("under half the deaths.*district=4.*incomplete"):
        counts.assign(deaths=np.maximum(counts["deaths"], SOME["deaths"] // 4)).demog.smooth_rates()


def test_what_cannot_be_smoothed():
    for frame, message in [
        (SOME.assign(deaths=0), "some deaths in a pool"),
        (SOME.assign(population=0), "people wherever there are deaths"),
        (SOME.demog.life_table(), "needs counts"),
        (SOME.assign(completeness=0.8), "not corrected"),
        (
            pd.concat([SOME.loc[1:], SOME.loc[[0]].demog.regroup([0, 15, 60])]),
            "same age groups.*district=0.*regroup",
        ),
    ]:
        with refused(message):
            frame.demog.smooth_rates()
    with warns("missing results"):
        assert SOME.assign(deaths=0).demog.smooth_rates(errors="coerce")["mx"].isna().all()


def test_fertility_and_children_dead():
    random, index = (
        np.random.default_rng(1),
        pd.MultiIndex.from_product([range(300), range(15, 50, 5)], names=["district", "age"]),
    )
    level = random.lognormal(0, 0.1, 300).repeat(7)
    asfr, parity = (
        level * np.tile(v, 300)
        for v in ([0.1, 0.25, 0.26, 0.2, 0.13, 0.05, 0.01], [0.2, 1.1, 2.4, 3.5, 4.3, 4.8, 5])
    )
    born = random.poisson(40 * parity)
    counts = pd.DataFrame(
        {
            "women": 40,
            "births": random.poisson(40 * asfr),
            "children_born": born,
            "children_dead": random.binomial(born, 0.1 * level),
        },
        index,
    )
    fertility, children = counts.demog.smooth_rates("fertility"), counts.demog.smooth_rates()
    assert rms(fertility["asfr"] - asfr) < 0.4 * rms(fertility["observed_asfr"] - asfr)
    assert rms(children["proportion_dead"] - 0.1 * level) < 0.4 * rms(
        (children["observed_proportion_dead"] - 0.1 * level).dropna()
    )
    true = pd.DataFrame({"tfr": 5 * level}, index)
    assert (
        0.89
        < covered(counts.demog.smooth_rates("fertility", draws=200, seed=1)[["tfr"]], true).item()
        <= 1
    )
    exact = pd.DataFrame({"asfr": asfr, "parity": parity}, index)
    near(fertility.demog.pf_ratio()["tfr"].mean(), exact.demog.pf_ratio()["tfr"].mean(), 0.05)
    assert children.demog.trussell()["q"].notna().all()


def test_a_lone_group_of_two_children_takes_the_others_share():
    counts = pd.DataFrame(
        {
            "age": range(15, 50, 5),
            "women": 200,
            "children_born": [2, 240, 500, 740, 920, 1040, 1100],
        }
    )
    for dead in (0, 2):
        assert (
            counts.assign(children_dead=[dead, 7, 15, 22, 30, 35, 40])
            .demog.smooth_rates()["proportion_dead"]
            .max()
            < 0.2
        )


def test_a_cause_keeps_its_own_ages():
    age = SOME.index.get_level_values("age")
    counts = SOME.assign(deaths=SOME["deaths"] * ((age >= 15) & (age < 45)), cause="maternal")
    with quiet():
        fitted = counts.demog.smooth_rates()["mx"].to_numpy() * SOME["population"]
    assert fitted[counts["deaths"].groupby("age").transform("sum") == 0].sum() < 0.02 * fitted.sum()


def test_a_standard_in_other_units_and_a_key_like_sex_warn():
    with warns("not per 1,000"):
        SOME.demog.smooth_rates(standard=1000 * SOME["true_mx"].groupby("age").mean())
    with warns("pooled across .'Gender'"):
        pd.concat({"f": SOME, "m": SOME}, names=["Gender"]).demog.smooth_rates()


def twice_over(key, labels):
    return pd.concat(dict.fromkeys(labels, SOME.drop(columns="sex")), names=[key])


@pytest.mark.parametrize(
    ("key", "labels"),
    [
        ("time", [2010, 2020]),
        ("tid", ["2010-2014", "2015-2019"]),
        ("when", pd.to_datetime(["2010-07-01", "2020-07-01"])),
        ("sexe", ["Femmes", "Hommes"]),
        ("s", ["F", "M"]),
    ],
)
def test_times_and_sexes_are_known_by_their_labels(key, labels):
    counts = twice_over(key, labels)
    with pytest.warns(dg.errors.AmbiguousInputWarning, match=f"pooled across .'{key}'"):
        counts.demog.smooth_rates()
    apart = counts.demog.smooth_rates(within=key).loc[labels[0], "mx"]
    near(apart, SOME.drop(columns="sex").demog.smooth_rates()["mx"], relative=1e-6)


@pytest.mark.parametrize(("key", "labels"), [("zone", [1, 2]), ("canton", [2001, 2002])])
def test_codes_of_places_are_not_times_or_sexes(key, labels):
    assert twice_over(key, labels).demog.smooth_rates()["mx"].notna().all()


def test_a_district_is_known_no_better_than_its_pool():
    """With D deaths in a pool, a log rate has a variance of about 1 / D, however alike the districts."""
    age = pd.Index([0, 1, *range(5, 86, 5)], name="age")
    mx = dg.model_life_table("west", "female", e0=75, ages=list(age))["mx"]
    one = pd.DataFrame({"deaths": np.where(age == 80, 1, 0), "population": 1 / mx.sum()}, age)
    counts = pd.concat(dict.fromkeys(range(3), one), names=["district"])
    with quiet():
        draws = counts.demog.smooth_rates(draws=2000, seed=1)
    level = np.log(draws["mx"]).groupby(["district", "draw"]).mean()
    assert (level.groupby("district").var() > 0.5 / 3).all()
