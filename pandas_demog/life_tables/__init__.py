"""Building, closing, regrouping and summarising life tables."""
