"""Labels for a few listed sites, of which no two read the same."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from sgdc_core.arrays import IntArray
from sgdc_core.columns import is_hidden
from sgdc_core.errors import excerpt
from sgdc_core.language import Message
from sgdc_core.sites.listing import Listing


def site_codes(listing: Listing, rows: IntArray) -> pd.Series:
    """Each site's code after its column's name, such as "CNES 0033820"; empty where it has none."""
    columns = listing.identities.code_columns.values()
    codes = next((cells for cells in columns if not is_hidden(cells.name)), None)
    if codes is None:
        return pd.Series("", listing.names.index[rows], dtype="str")
    prefix = f"{excerpt(codes.name, 20)} "
    labelled = prefix + codes.iloc[rows].astype("str")
    return labelled.fillna("")


def _descriptions(listing: Listing, row: int, code: str, lang: str) -> list[str]:
    """Ways to tell a site, the best first: its name, its code, its municipality and its place in the list."""
    name = listing.names.iat[row]
    town = listing.municipality_names("label", np.array([row])).fillna("").iat[0]
    number = Message("plan.row", number=row + 1).text(lang)
    if pd.notna(name) and name.strip():
        parts = [" ".join(name.split()), town, code, number]
    else:
        code_and_town = " · ".join(part for part in (code, town) if part)
        parts = [code_and_town, number]
    return [part for part in parts if part]


def site_labels(listing: Listing, rows: IntArray, lang: str) -> list[str]:
    """Each site's name, or else its code and municipality, with more added where two would be the same."""
    codes = site_codes(listing, rows)
    labels = []
    spare_parts = []  # for each site, what may still be added to its label
    for row, code in zip(rows.tolist(), codes, strict=True):
        best, *others = _descriptions(listing, row, code, lang)
        labels.append(best)
        spare_parts.append(others)
    while any(spare_parts):
        repeats = Counter(labels)
        for place, parts in enumerate(spare_parts):
            if parts and repeats[labels[place]] > 1:
                addition = parts.pop(0)
                labels[place] += f" · {addition}"
            else:
                parts.clear()
    return labels


def _words_in_common(first: list[str], second: list[str]) -> int:
    """How many words both begin with."""
    count = 0
    while count < min(len(first), len(second)) and first[count] == second[count]:
        count += 1
    return count


def _with_its_own_words(label: str, others: Sequence[str], shorten: Callable[[str], str]) -> str:
    """The label cut to fit. The opening words that it shares with another go first, and its end last."""
    words = label.split(" ")
    shared = max((_words_in_common(words, other.split(" ")) for other in others), default=0)
    shared = min(shared, len(words) - 1)
    if shorten(label) == label or not shared:
        return shorten(label)
    rest = " ".join(words[shared:]).removeprefix("· ")
    for kept in range(shared - 1, 0, -1):
        attempt = f"{' '.join(words[:kept])}… {rest}"
        if shorten(attempt) == attempt:
            return attempt
    return shorten(f"…{rest}")


def shortened_apart(labels: Sequence[str], shorten: Callable[[str], str]) -> list[str]:
    """The labels, cut to fit and still all different. `shorten` cuts the end off a text that is too long."""
    short = []
    for place, label in enumerate(labels):
        others = [*labels[:place], *labels[place + 1 :]]
        short.append(_with_its_own_words(label, others, shorten))
    if len(set(short)) == len(short):
        return short
    return [shorten(f"({number}) {label}") for number, label in enumerate(short, 1)]
