"""From individual records to tabulations."""
