"""The Python half of the R package in r-bridge/. Nothing here is public.

reticulate corrupts missing values, large integers and vectors of length one, and drops warnings.
So a value crosses as a tree of dicts, called nodes, whose columns are raw bytes (`columns` and
`values`); an argument then takes the form that its annotation asks for (`arguments`); and errors
and warnings come back as data (`calls`).
"""
