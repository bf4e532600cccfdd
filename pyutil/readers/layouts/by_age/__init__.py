"""Find figures by age and sex in any office's layout, for life tables and norms.

`declared` holds what the user says of a file, and `headings` and `ages` read what the file says
of itself. `finding` locates the `blocks` on a sheet, after any `reshaping`, and `runs` cuts them
into runs of figures. `selection` keeps those that are wanted, or says which `choices` are left.
`files` takes a file through these stages.
"""
