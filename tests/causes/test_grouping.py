import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.causes.inputs import by_cause
from tests.helpers import near, quiet, refused, warns

CODES = st.from_regex(r"[A-Z][0-9]{2}(\.?[0-9])?", fullmatch=True)


def causes(codes, revision, **options):
    found = pd.DataFrame({"code": codes, "deaths": 10}).demog.group_causes(revision, **options)
    return found["deaths"][lambda deaths: deaths > 0].index.get_level_values("cause").tolist()


@pytest.mark.parametrize(
    ("revision", "code", "cause"),
    [
        (8, 10, "respiratory_tuberculosis"),
        (8, "003", "other_infectious"),
        (9, "003", "diarrhoeal"),
        (8, "470", "respiratory"),
        (9, "470", "residual"),
        (9, 487.1, "respiratory"),
        (9, "4109", "circulatory"),
        (9, "0119", "respiratory_tuberculosis"),
        (9, "e812.0", "violence"),
        (10, "I21.9", "circulatory"),
        (10, " i219 ", "circulatory"),
        (10, "A09X", "diarrhoeal"),
        (10, "A17.0†", "other_infectious"),
        (10, "U071", "residual"),
    ],
)
def test_codes_as_people_store_them(revision, code, cause):
    assert causes([code], revision) == [cause]


def test_chapters_and_own_groups():
    assert causes(["D48", "D50", "H60"], 10, groups="chapters") == ["blood", "ear", "neoplasms"]
    assert causes(["I21", "I64"], 10, groups={"heart": ["I20-I25", "I50"]}) == ["heart", "residual"]
    with pytest.raises(ValueError, match="both 'a' and 'b'"):
        causes(["I21"], 10, groups={"a": "I00-I99", "b": "I21"})
    with pytest.raises(ValueError, match="three or four characters"):
        causes(["I21"], 10, groups={"a": "I21.01"})


def test_ranges_of_four_characters():
    groups = {"a": ["I21.0-I21.4", "I50"], "b": "I215-I22"}
    codes = ["I21.0", "I2149", "I21.5", "I22", "I22.9", "I50.1", "I20.9"]
    assert [causes([code], 10, groups=groups)[0] for code in codes] == [*"aabbba", "residual"]
    assert causes(["410.1", "4102", "E812.1"], 9, groups={"a": "410.0-410.1", "b": "E812.1"}) == [
        "a",
        "b",
        "residual",
    ]
    with refused("a fourth character.*'I21'"):
        causes(["I21"], 10, groups=groups)


def test_doubtful_codes_are_reported():
    for codes, revision, message in [
        (["I21", "heart"], 10, "well-formed codes, but found 'heart'"),
        (["I21", None], 10, "well-formed"),
        (["I21"], 9, "revision="),
        ([119, 4109], 9, "leading zero, but found 119"),
        (["I21", "I21"], 10, "each code once"),
        (["I21", "I22", "Total"], 10, "total of 'deaths'"),
    ]:
        with refused(message):
            causes(codes, revision)
    with warns("natures of injury"):
        assert causes(["812"], 9) == ["residual"]
    with refused("0 or more, but found -1"):
        pd.DataFrame({"code": ["I21", "I22"], "deaths": [5, -1]}).demog.group_causes(10)


@given(
    st.dictionaries(CODES, st.floats(0.1, 1e6), min_size=1),
    st.sampled_from(["preston", "chapters"]),
)
@quiet()
def test_grouping_keeps_the_total_and_shares_sum_to_one(deaths, groups):
    coded = pd.Series(deaths, name="deaths").rename_axis("code").reset_index()
    grouped = pd.concat([coded.assign(age="0-14"), coded[:1].assign(age="15+")]).demog.group_causes(
        10, groups=groups
    )
    near(
        grouped["deaths"].groupby("age").sum(),
        [coded["deaths"].sum(), coded["deaths"][0]],
        relative=1e-12,
    )
    near(grouped.demog.cause_shares().drop(columns="width").sum(axis=1), 1, 1e-12)


def test_codes_of_an_age_group_must_share_its_population_exactly():
    deaths = pd.DataFrame(
        {"age": "0+", "code": ["I21", "I25"], "deaths": [5, 3], "population": [1000, 1001]}
    )
    with refused("the same 'population'"):
        deaths.demog.group_causes(10)


def test_a_one_digit_code_beside_four_digit_ones_has_lost_its_zeros():
    deaths = pd.DataFrame({"age": "0+", "code": ["9", "4109"], "deaths": [5, 3]})
    with refused("lost a leading zero"):
        deaths.demog.group_causes(9)


def test_a_total_among_codes_is_counted_once():
    groups = by_cause("A00-Y89", "code", ("C509", "I64")).demog.group_causes(revision=10)
    near(groups.demog.cause_shares()["neoplasms"], [0.2, 0.3], 1e-12)


def test_the_chapters_of_icd_11():
    coded = pd.DataFrame({"code": ["1E30", "BA41.0&XA7RE3", "2C25.Z/2D70", "PA00"], "deaths": 1})
    found = coded.demog.group_causes(11, groups="chapters").query("deaths > 0").index
    assert set(found.get_level_values(0)) == {"infectious", "circulatory", "neoplasms", "external"}
    own = coded.demog.group_causes(11, groups={"heart": "BA40-BA6Z"})
    assert own["deaths"].tolist() == [1, 3]
    with refused("as text"):
        coded.assign(code=[1e30, "BA41", "2C25", "PA00"]).demog.group_causes(11, groups="chapters")


def test_a_large_residual_names_its_largest_codes():
    coded = pd.DataFrame({"code": ["G30", "U07.1", "I21.9"], "deaths": [20, 300, 600]})
    with warns("found U07.1, G30"):
        coded.demog.group_causes(10)
    with warns("found K99"):
        coded.replace("G30", "K99").demog.group_causes(10, groups="chapters")
