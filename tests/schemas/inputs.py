"""Inputs that several files of tests share."""

import pandera.pandas as pa

REFUSED = (pa.errors.SchemaError, pa.errors.SchemaErrors)
