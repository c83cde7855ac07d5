"""Ages, populations, parameters and errors, handled once for every method. Internal."""
