"""The checks of those details, from their plain records."""
