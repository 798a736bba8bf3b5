"""A site that a list has on several rows, and how those rows are taken together."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.arrays import BoolArray, FloatArray, IntArray
from sgdc_core.errors import InputError, excerpt
from sgdc_core.sites.listing import Listing

# A site's numbers are its first row's, or its rows' sums; or every row is a site.
REPEAT_CHOICES = ("first", "add", "separate")


def checked_repeats(choice: object) -> str | None:
    """One of `REPEAT_CHOICES`, or None for no answer. Raises `InputError` for anything else."""
    if choice is None or (isinstance(choice, str) and choice in REPEAT_CHOICES):
        return choice
    raise InputError("repeats.no_such_choice", value=excerpt(choice), choices=", ".join(REPEAT_CHOICES))


class Repeats(NamedTuple):
    """The row that stands for each row's site, and the user's answer on how to take a site's rows."""

    first_row: IntArray
    choice: str | None = None

    @classmethod
    def of(cls, listing: Listing, choice: str | None) -> "Repeats":
        """The repeats of a list, under one of `REPEAT_CHOICES` or with no answer."""
        if choice == "separate":
            return cls(np.arange(len(listing)), choice)
        return cls(listing.identities.first_row, choice)

    @property
    def is_repeat(self) -> BoolArray:
        """Whether each row is a further one of its site."""
        return self.first_row != np.arange(len(self.first_row))

    def any_row(self, passes: BoolArray) -> BoolArray:
        """For each row, whether any row of its site passes."""
        site_passes = np.zeros(len(passes), dtype=bool)
        site_passes[self.first_row[passes]] = True
        return site_passes[self.first_row]

    def site_numbers(self, values: FloatArray) -> FloatArray:
        """For each row, its site's number: the sum over its rows if they add up, and else the row's own."""
        if self.choice != "add":
            return values
        return (
            pd.Series(values)
            .groupby(self.first_row)
            .transform("sum")
            .where(self.any_row(np.isfinite(values)))
            .to_numpy()
        )

    def check_answered(self, column: str) -> None:
        """Raise `InputError` if a column is to be used before the user has said whether it adds up."""
        if self.choice is None and self.is_repeat.any():
            raise InputError("repeats.ask", column=excerpt(column), count=int(self.is_repeat.sum()))
