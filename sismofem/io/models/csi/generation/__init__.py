"""From objects to a model, by the conventions that docs/methods/importing.md lists."""
