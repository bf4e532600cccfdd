"""What a cost-effectiveness model exports: `traces`, `flows`, `draws` and drawn `increments`.

`columns` says what each heading means, `totals` which hold QALYs and costs, and `dimensions` what a
nameless one holds. `arms` takes one arm out of a table of several, `combinations` groups the rows
of a long one, and `clocks` checks the columns that tell the time.
"""
