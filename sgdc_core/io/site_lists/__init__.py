"""Reading lists of sites, in four steps that `reader.py` runs in order.

    step1_table       a file of any format becomes a table of text (`table.py`)
    step2_roles       its headers and cells tell which column is which
    step3_positions   each row is placed, by its own cells or at its municipality's seat
    step4_checks      positions that are probably not meant are flagged

`cells/` reads one header or one cell, for every step.
"""
