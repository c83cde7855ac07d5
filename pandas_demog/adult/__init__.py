"""Adult mortality from the survival of relatives, and from censuses."""
