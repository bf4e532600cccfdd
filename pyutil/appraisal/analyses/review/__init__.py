"""Raise the points that a reviewer would raise.

`agreement` checks the arms against the model's own figures. Then come the `inputs` and, for each
group, its `results` with their `traces`, and its `draws`.
"""
