"""What is possible but unlikely in a table. Every method and `problems` run these same rules.

A rule belongs to the columns that it judges. It warns only of a departure that chance does not
explain, and that can move a figure. All the limits are this library's own.
"""

from pandas_demog.core.block import Block
from pandas_demog.schemas.plausibility.agreement import (
    warn_if_columns_disagree,
    warn_if_labels_are_wrong,
)
from pandas_demog.schemas.plausibility.births import warn_if_odd_births
from pandas_demog.schemas.plausibility.deaths import warn_if_odd_deaths, warn_if_odd_estimates
from pandas_demog.schemas.plausibility.people import warn_if_odd_people
from pandas_demog.schemas.plausibility.relatives import warn_if_odd_children, warn_if_odd_relatives

_CHILDREN = {"children_born", "parity", "children_born_1", "parity_1", "proportion_surviving"}
_RELATIVES = {"respondents", "respondents_1", "siblings", "proportion_alive", "proportion_alive_1"}
#: Each rule, after the columns that call for it.
_RULES = (
    ({"deaths", "mx", "qx", "lx"}, warn_if_odd_deaths),
    ({"population", "person_years", "population_1", "women", "children"}, warn_if_odd_people),
    ({"births", "asfr", "births_1", "asfr_1"}, warn_if_odd_births),
    (_CHILDREN, warn_if_odd_children),
    ({*_RELATIVES, "never_married"}, warn_if_odd_relatives),
)


def warn_if_implausible(block: Block) -> None:
    """Warn of whatever the block's columns allow to be judged."""
    if "to_age" in block:
        warn_if_odd_estimates(block)
    elif block.width[0] > 0:  # figures at exact ages have no widths
        for columns, rule in _RULES:
            if not columns.isdisjoint(block.columns):
                rule(block)
        warn_if_columns_disagree(block)
        warn_if_labels_are_wrong(block)
