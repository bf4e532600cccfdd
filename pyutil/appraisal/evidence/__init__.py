"""From a specification to a plan: every file read, every model fitted and every input drawn.

`gathering` asks `planning` for the plan of the base case and of each scenario. Its stages are the
`population`, the `arms` with their `events`, the `models`, the `utilities` on their `value_sets`,
and then the `draws` of those utilities and the model's `own_draws`. Last, `unchanged` names
the figures that a scenario leaves.
"""
