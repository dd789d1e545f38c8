"""One description of the real building. docs/methods/anatomy.md gives its rules, and ``structure.anatomy`` holds it."""
