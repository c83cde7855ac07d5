from tests.helpers import near, refused
from tests.plots.inputs import SHARES, TABLES, legend


def test_gains_are_sorted_and_at_the_chosen_age():
    result = TABLES.demog.eliminate_cause(SHARES)
    ax = result.demog.plot.gains(age=60)
    near([bar.get_width() for bar in ax.patches], result["gain"].xs(60, level="age"))
    assert (ax.get_yticklabels()[-1].get_text(), legend(ax)) == ("cancers", ["Females", "Males"])
    with refused("age 62"):
        result.demog.plot.gains(age=62)
