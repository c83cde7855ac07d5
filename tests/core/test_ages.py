import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from pandas_demog.testing.cases import CASES
from tests.helpers import base, changed, near, refused, stack, warns
from tests.inputs import call, each, same, sample, simulated, stable

BOUNDS = [0, 1, *range(5, 85, 5)]
EXACT = [f"{a}-{b}" for a, b in zip(BOUNDS, BOUNDS[1:], strict=False)]
#: A closed group from its first and last year, and an open one from its first.
STYLES = {
    "plain": ("{}-{}".format, "{}+".format),
    "words": ("{} to {} years".format, "{} and over".format),
    "spanish": ("De {} a {} años".format, "{} y más".format),
    "eurostat": ("Y{}-{}".format, "Y_GE{}".format),
    "cut": (lambda x, last: f"[{x}, {last + 1})", "[{}, inf)".format),
    "intervals": (
        lambda x, last: pd.Interval(x, last + 1, "left"),
        lambda x: pd.Interval(x, np.inf, "left"),
    ),
}


@pytest.mark.parametrize(
    "ages",
    [
        BOUNDS,
        np.array(BOUNDS, float),
        [str(age) for age in BOUNDS],
        [*EXACT, "80 and over"],
        pd.IntervalIndex.from_breaks([*BOUNDS, np.inf], closed="left"),
        pd.Categorical(base()["age"]),
        ["Under 1", *base()["age"][1:] + " years"],
    ],
)
def test_ages_in_any_form(ages):
    frame = base().assign(age=ages)
    assert_frame_equal(frame.demog.life_table(), base().demog.life_table())
    assert_frame_equal(frame.set_index("age").demog.life_table(), base().demog.life_table())


def with_row(age, deaths, population):
    return pd.concat([base(), pd.DataFrame([[age, deaths, population]], columns=base().columns)])


def test_totals_are_checked_and_set_aside():
    for row in [("Total", 682, 108_800), ("0-4", 48, 10_000), ("70+", 331, 4_800)]:
        assert_frame_equal(with_row(*row).demog.life_table(), base().demog.life_table())
    with refused("total of 'deaths'.*782 against 682"):
        with_row("Total", 782, 108_800).demog.life_table()


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (with_row("Unknown", 5, 0), "tidy"),
        (with_row("3-7", 5, 10), "overlap"),
        (with_row("young", 5, 10), "found young"),
        (with_row("200", 5, 10), "150"),
        (stack(a=base(), b=base()), r"by=.*\['district'\]"),
        (base()[:0], "empty"),
        (changed(base(), "5-9", deaths=np.inf), "inf at age 5"),
    ],
)
def test_bad_ages_are_named(frame, message):
    with refused(message):
        frame.demog.life_table()


def test_a_lone_wider_group_warns_unless_widths_are_given():
    frame = base().assign(age=BOUNDS).drop(7)
    with warns("wider than its neighbours.*25-34"):
        table = frame.demog.life_table()
    assert_frame_equal(frame.assign(width=table["width"].to_numpy()).demog.life_table(), table)


def flat(case):
    frame = case.populations(2).reset_index().set_index("place")
    return frame, next((name for name in ("age", "duration") if name in frame), None)


WITH_AGES = [name for name, case in CASES.items() if flat(case)[1]]


def groups(frame, axis):
    """The start and width of each label, as the library reads them before any is rewritten."""
    if "width" in frame:
        return dict(zip(frame[axis], zip(frame[axis], frame["width"], strict=True), strict=True))
    labels = frame[axis].drop_duplicates()
    starts = labels.astype(str).str.extract(r"(\d+)")[0].astype(int).to_numpy()
    steps = np.diff(starts)
    everyone = {"deaths", "population", "population_1", "mx", "lx"} & set(frame)
    everyone = everyone and "never_married" not in frame
    last = str(labels.iloc[-1])
    is_open = last.endswith("+") or (everyone and last.isdecimal())
    widths = [*steps, np.inf if is_open else steps[-1]]
    return dict(zip(labels, zip(starts, widths, strict=True), strict=True))


@pytest.mark.parametrize("name", WITH_AGES)
def test_equivalent_labels(name):
    case = CASES[name]
    frame, axis = flat(case)
    expected, spans = case(frame), groups(frame, axis)
    bare = frame.drop(columns="width", errors="ignore")
    for style, (closed, open_) in STYLES.items():
        labels = {
            label: open_(int(x)) if n == np.inf else closed(int(x), int(x + n - 1))
            for label, (x, n) in spans.items()
        }
        written = pd.Series([labels[label] for label in frame[axis]], dtype=object)
        for dtype in [object, "category"] if style == "plain" else [object]:
            found = case(bare.assign(**{axis: written.astype(dtype).array}))
            found = found.drop(columns="width", errors="ignore")
            assert_frame_equal(found, expected.drop(columns="width", errors="ignore"), rtol=1e-9)
    starts, widths = np.array([spans[label] for label in frame[axis]]).T
    found = case(bare.assign(**{axis: starts, "width": widths}))
    assert_frame_equal(found, expected, check_like=True, rtol=1e-9)


def first_labelled(frame, label):
    frame = frame.drop(columns="width", errors="ignore")
    names = {x: f"{x}-{x + 4}" for x in range(15, 50, 5)} | {15: label, "15-19": label}
    return frame.assign(age=frame["age"].map(lambda age: names.get(age, age)))


def mothers(name):
    if name in ("birth_order", "el_badry"):
        return sample(name)
    children = name in ("trussell", "palloni_heligman", "brass", "bocaz", "sullivan")
    return simulated("children" if children else "fertility").reset_index()


@each(
    *("trussell", "palloni_heligman", "brass", "bocaz", "sullivan", "fertility_rates", "pf_ratio"),
    *("first_birth_pf_ratio", "relational_gompertz", "birth_order", "el_badry"),
    "mean_age_of_mothers",
)
@pytest.mark.parametrize("label", ["Under 20", "<20", "menos de 20"])
def test_mothers_under_20_are_15_to_19(name, label):
    frame = mothers(name)
    with warns("youngest mothers were taken as 15-19.*label it '15-19'"):
        found = call(name, first_labelled(frame, label))
    same(found, call(name, first_labelled(frame, "15-19")))


@each("trussell", "palloni_heligman", "bocaz", "pf_ratio", "relational_gompertz")
def test_mothers_said_to_be_0_to_19_are_not_split(name):
    with refused("a group 20 wide at age 0.*Label the first group.*like '15-19'"):
        call(name, first_labelled(mothers(name), "0-19"))


def test_mothers_under_15_are_one_quiet_group():
    ages = ["under 15", *(f"{x}-{x + 4}" for x in range(15, 50, 5))]
    counts = pd.DataFrame({"age": ages, "women": 1000, "births": [2] + [100] * 7})
    near(counts.demog.fertility_rates()["tfr"], 5 * 0.702, 1e-12)


def test_a_width_says_where_a_table_ends():
    short = stable().query("55 <= age <= 65")
    expected = np.average(short.eval("deaths / population"), weights=[4.55, 3.72, 2.96])
    near(short.demog.standardize()["rate"], expected, 1e-12)
