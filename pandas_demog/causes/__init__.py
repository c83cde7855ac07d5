"""Causes of death, and comparisons of mortality."""
