"""Model life tables, standards, and the fits that turn estimates into life tables."""
