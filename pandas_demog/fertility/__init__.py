"""Fertility, direct and indirect."""
