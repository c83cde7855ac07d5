"""Results as tables for people: ``present`` and ``write_tables``."""
