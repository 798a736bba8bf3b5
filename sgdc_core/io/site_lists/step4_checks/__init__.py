"""Positions that are probably not meant: `slips.flag_slips` finds them, and `mending` undoes them."""
