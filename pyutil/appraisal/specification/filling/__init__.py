"""Fill in the keys that the user's own tables hold, before any is checked.

`sections` expands each `from`, with `layouts` to give each entry a row, `rows` to read them, and
`by_arm` for utilities that differ by arm. `means` gives arms a base case from their draws.
"""
