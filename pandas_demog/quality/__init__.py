"""Judging and tidying tabulations."""
