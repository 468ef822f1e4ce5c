"""From bytes to rows and back, for files as people really save them. It knows no optimisation.

`disk` reads text in any encoding, and writes without risk. `delimited` and `workbook` turn a
file into rows of cells, `sheet` finds the table among those, and `numbers` and `times` read its
columns. `units` finds a row of units, and `summaries` spots rows of totals.
"""
