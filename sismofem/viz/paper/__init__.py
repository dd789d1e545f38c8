"""Drawings as plain shapes and texts, which need no drawing library."""
