"""Many estimates to one trend, and to a life table for every year."""
