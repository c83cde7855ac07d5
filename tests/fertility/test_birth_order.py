import numpy as np
import pandas as pd

from tests.fertility.inputs import STEPS, families, last_year
from tests.helpers import near, refused, stack
from tests.inputs import call, sample


def test_birth_order_finds_it_after_families_have_shrunk():
    steps = STEPS * [1, *[0.9] * 6]
    age, at = families(600_000, steps)
    groups = pd.Index(age // 5 * 5, name="age")
    births = (
        pd.DataFrame(last_year(age, at, 0.8), columns=pd.Index(range(1, 8), name="order"))
        .groupby(groups)
        .sum()
    )
    counts = births.melt(ignore_index=False, value_name="births").join(
        groups.value_counts().rename("women")
    )
    found = counts.demog.birth_order(pd.Series(np.cumprod(STEPS), range(1, 8)))
    near(found["tfr"], np.cumprod(steps).sum(), relative=0.02)


def test_each_population_has_its_own_highest_order():
    standard = pd.Series(np.cumprod(STEPS), range(1, 8))
    short, long = (
        pd.DataFrame({"age": "15-44", "women": 1000, "order": range(1, len(b) + 1), "births": b})
        for b in ([24, 21, 17, 53], [24, 21, 17, 13, 10, 30])
    )
    near(
        stack(a=short, b=long).demog.birth_order(standard, by="district").loc["a"],
        short.demog.birth_order(standard),
        1e-12,
    )
    with refused("do not overlap"):
        pd.concat([long, short[-1:].assign(order="4+")]).demog.birth_order(standard)


def test_an_order_beside_the_open_order_that_holds_it_is_refused():
    births = pd.DataFrame(
        {"age": "15-44", "order": [1, 2, 3, "3+"], "births": [24, 20, 15, 60], "women": 1000}
    )
    with refused("orders that do not overlap"):
        births.demog.birth_order(pd.Series({1: 0.9, 2: 0.8}))


def test_a_total_among_birth_orders():
    orders = sample("birth_order")
    total = orders.groupby("age", as_index=False).agg({"women": "first", "births": "sum"})
    found = call("birth_order", pd.concat([orders, total.assign(order="All births")]))
    near(found["tfr"], call("birth_order", orders)["tfr"], 1e-9)
