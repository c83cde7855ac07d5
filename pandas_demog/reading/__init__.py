"""Tables as people publish them, to long frames."""
