"""Property tests for your own data and pipelines. It needs the ``testing`` extra."""

from pandas_demog.core.extras import require

require("hypothesis", "testing")

from pandas_demog.testing.coded_deaths import simulate_coded_deaths  # noqa: E402
from pandas_demog.testing.districts import simulate_districts  # noqa: E402
from pandas_demog.testing.disturbing import like  # noqa: E402
from pandas_demog.testing.identities import assert_life_table  # noqa: E402
from pandas_demog.testing.invariants import check_invariants  # noqa: E402
from pandas_demog.testing.records import simulate_records  # noqa: E402
from pandas_demog.testing.simulation import Census, simulate_census  # noqa: E402
from pandas_demog.testing.strategies import life_tables, tabulations  # noqa: E402
from pandas_demog.testing.surveys import simulate_survey  # noqa: E402

__all__ = [
    "Census",
    "assert_life_table",
    "check_invariants",
    "life_tables",
    "like",
    "simulate_census",
    "simulate_coded_deaths",
    "simulate_districts",
    "simulate_records",
    "simulate_survey",
    "tabulations",
]
