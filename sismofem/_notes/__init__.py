"""Sentences for the engineer: how they are kept for translation, spelt for any stream, and ranked as warnings."""
