from tests.helpers import base, near, warns


def test_indirect_standardization():
    doubled = base().eval("deaths = 2 * deaths")
    for reference in (base(), base().demog.life_table(), base().demog.regroup([0, 15, 60])):
        near(doubled.demog.standardized_mortality_ratio(reference), [[1364, 682, 2]], 1e-9)
    with warns("so wide that the age structure"):
        near(
            doubled.demog.regroup([0, 15, 60]).demog.standardized_mortality_ratio(base())["smr"],
            2,
            1e-12,
        )
    with warns("reference_years="):
        doubled.demog.standardized_mortality_ratio(doubled, years=2)
    near(
        doubled.demog.standardized_mortality_ratio(doubled, years=2, reference_years=2)["smr"],
        1,
        1e-12,
    )
