"""Matplotlib pictures of the frames that the methods give."""
