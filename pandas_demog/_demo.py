"""The demo: from Paraguay's 1972 census to the years that a cause costs."""

from pandas_demog.accessor import DemogAccessor as demog
from pandas_demog.datasets import load


def demo() -> None:
    children = load("paraguay_1972_children")
    print("Paraguay, census of 1972\n", children.to_string(index=False), sep="\n")

    estimates = demog(children).sullivan(family="west")
    print("\nProbability of dying by to_age: .demog.sullivan(family='west')\n")
    print(estimates[["to_age", "proportion_dead", "k", "q"]].round(5).to_string())

    table = demog(estimates).fit_model()
    print(
        f"\nThe West life table at their mean level, {table['level'].iloc[0]:.2f}: .demog.fit_model()\n"
    )
    print(table[["qx", "lx", "ex"]].round({"qx": 5, "lx": 0, "ex": 2}).to_string())

    shares = load("paraguay_cause_shares")
    w = shares.query("year == 1970 and cause == 'diarrhoeal'").groupby("age")["share"].mean()
    without = demog(table).eliminate_cause(w)
    print(
        "\nWithout diarrhoeal diseases (mean of the sexes' shares, 1970): .demog.eliminate_cause(w)\n"
    )
    print(without.loc[[0, 1, 5, 20, 60], ["ex", "gain"]].round(2).to_string())
