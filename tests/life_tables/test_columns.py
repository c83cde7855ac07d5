from tests.helpers import refused
from tests.inputs import call, each, west
from tests.life_tables.inputs import READERS


@each(*READERS)
def test_a_table_cut_short(name):
    short = west().loc[:65]
    with refused("an open last age group"):
        call(name, short)
