from tests.helpers import base, near, refused

TABLE = base().demog.life_table(sex="female")


def test_survival_between_reads_tables_counts_and_a_span_of_rates():
    for frame in (TABLE, base(), TABLE.loc[15:55, ["width", "mx"]]):
        near(
            frame.demog.survival_between(15, 60)["survival"],
            TABLE.loc[60, "lx"] / TABLE.loc[15, "lx"],
            1e-12,
        )
    with refused("starts or ends at age 62"):
        TABLE.demog.survival_between(15, 62)
