"""Writes the generated parts of the manual: its reference pages, and the pictures of its tutorials."""
