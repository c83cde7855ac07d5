"""Sampling intervals for any chain: draws are one more key."""
