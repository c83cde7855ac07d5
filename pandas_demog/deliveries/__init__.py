"""Validating the tables that an office receives."""
