from tests.helpers import base, near, refused
from tests.plots.inputs import PEOPLE, TABLES


def test_curves_hold_the_columns():
    female, male = TABLES.demog.plot.survival().lines
    near(male.get_ydata(), TABLES.loc["male", "lx"])
    assert female.get_color() != male.get_color()
    [line] = base().demog.life_table().demog.plot.mortality().lines
    near(line.get_xdata()[[0, 1, 2, -1]], [0.5, 3, 7.5, 82.5])
    near(line.get_ydata(), base().eval("deaths / population"), relative=1e-12)


def test_a_pyramid_is_per_year_of_age_with_males_on_the_left():
    female, male = (patch.get_data() for patch in PEOPLE.demog.plot.pyramid().patches)
    near(female.values, [9, 7, 24 / 95])
    near(male.values, [-10, -8, -20 / 95])
    near(male.edges, [0, 1, 5, 100])


def test_a_pyramid_loses_nobody():
    with refused("Mujers"):
        PEOPLE.replace("Mujeres", "Mujers").demog.plot.pyramid()


def test_widths_that_were_scaled_with_the_counts_are_refused():
    with refused("overlap"):
        (2 * PEOPLE.demog.tidy(by="sex")).demog.plot.pyramid()
