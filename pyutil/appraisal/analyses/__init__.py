"""The tables of a result, each from the one calculation.

`evaluation` runs them for each group: the `base_case` with its `shortfalls`, the `probabilistic`
analysis with its `uncertainty`, `sensitivity` and `threshold` analysis, and the `review`.
`summaries` lists the evidence.
"""
