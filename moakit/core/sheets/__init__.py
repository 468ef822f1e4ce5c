"""Tables in CSV and xlsx files, read as people really save them.

`delimited` and `workbook` turn a file into rows of cells, `sheet` finds the table among those,
and `numbers` and `times` read its columns. `summaries` spots rows of totals.
"""
