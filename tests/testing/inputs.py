"""Inputs that several files of tests share."""

import pandas_demog as dg

MODEL = dg.model_life_table(level=15, ages="single")
