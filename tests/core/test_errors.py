from tests.helpers import base, changed, refused, stack


def test_an_error_lists_every_place():
    frame = stack(a=base(), b=changed(base(), "5-9", deaths=-1), c=changed(base(), "0", deaths=-2))
    with refused("-1 at age 5 for district='b' .2 rows, in 2 of 3 populations") as caught:
        frame.demog.life_table(by="district")
    assert caught.value.problems["value"].tolist() == [-1, -2]
