import pytest
from hypothesis import given
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

from tests.helpers import near, quiet, refused, warns
from tests.records.inputs import people

KINDS = ["population", "deaths", "children", "fertility", "orphanhood", "widowhood"]


@given(st.sampled_from(KINDS), st.integers(0, 99), st.integers(1, 59))
def test_the_parts_add_up_to_the_whole(kind, seed, cut):
    frame = people(60, seed).drop(columns="sex")
    whole, first, second = (
        part.demog.tabulate(kind, weights="weight").drop(
            columns=["width", "weight_effect", "summed_samples"]
        )
        for part in (frame, frame[:cut], frame[cut:])
    )
    near(first.add(second, fill_value=0).reindex(whole.index, fill_value=0), whole, 1e-9)


def test_dask_equals_pandas(tmp_path):
    dd, distributed = pytest.importorskip("dask.dataframe"), pytest.importorskip("distributed")
    import pandas_demog.dask  # noqa: F401

    frame = people(3000)
    frame.loc[::50, "children_born"] = 99
    dd.from_pandas(frame, npartitions=11).to_parquet(tmp_path)
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
    )
    with cluster, distributed.Client(cluster):
        large = dd.read_parquet(tmp_path)
        options = {"weights": "weight", "by": "sex"}
        for kind in KINDS:
            with quiet():
                assert_frame_equal(
                    *(
                        one.demog.tabulate(
                            kind, not_stated=[99] if kind in KINDS[2:] else (), **options
                        )
                        for one in (large, frame)
                    )
                )
        assert_frame_equal(
            *(
                one.demog.person_years(periods=[1975, 1980, 1990], **options)
                for one in (large, frame)
            )
        )
        with warns(f"{(frame['sex'][::50] == 'f').sum()} of the records"):
            large[large["id"] >= 0].demog.tabulate("children", not_stated=[99])
        with warns("'weight' was not used"):
            assert large[large["id"] < 5].demog.tabulate("population")["population"].sum() == 5
        with refused("one 'id' that do not overlap, but found 0 in row"):
            large.assign(id=large["id"] % 2999).demog.person_years()
