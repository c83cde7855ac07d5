from tests.helpers import warns
from tests.inputs import call, each, stable


@each("carrier", "preston_completeness")
def test_a_group_too_wide_for_its_midpoint(name):
    with warns("so wide that its midpoint may miss.*Use narrower groups"):
        call(name, stable(ages=[0, 1, 5, 10, 15, 45, *range(50, 85, 5)]))
