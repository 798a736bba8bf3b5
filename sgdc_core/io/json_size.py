"""The length of a JSON text's lists, found without parsing it: parsed, a long one takes gigabytes."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from sgdc_core.io import files

_DEEPEST = 8  # no reader looks further in for its rows
_CHUNK = 2**21
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"{}[],'))
_STEPS = np.zeros(256, dtype=np.int8)
_STEPS[list(b"{[")], _STEPS[list(b"}]")] = 1, -1


def _steps(text: str) -> Iterator[NDArray[np.int8]]:
    """In chunks, outside the strings: 1 for an opening bracket, −1 for a closing one, 0 for a comma."""
    in_string, carried = False, b""
    for start in range(0, len(text), _CHUNK):
        chunk = (carried + text[start : start + _CHUNK].encode(errors="replace")).replace(b"\\\\", b"")
        carried = b"\\" if chunk.endswith(b"\\") else b""
        marks = np.frombuffer(chunk.replace(b'\\"', b"").translate(None, _NOT_STRUCTURE), dtype=np.uint8)
        is_quote = marks == ord('"')
        quoted = np.logical_xor.accumulate(is_quote) ^ in_string
        in_string = bool(quoted[-1]) if len(quoted) else in_string
        yield _STEPS[marks[~(quoted | is_quote)]]


def check_list_lengths(text: str) -> None:
    """Refuse a list or an object with more entries than the limit of rows, and as many documents in a row."""
    if len(text) <= files.MAX_ROWS:
        return
    depth, documents, commas = 0, 0, [0] * (_DEEPEST + 1)  # in the list that is open at each depth
    for steps in _steps(text):
        depths = depth + np.cumsum(steps, dtype=np.int32)
        documents += int(((steps == 1) & (depths == 1)).sum())
        files.check_row_count(documents)
        for level in range(1, min(depths.max(initial=0), _DEEPEST) + 1):
            here = steps[(depths == level) & (steps >= 0)]
            runs = np.diff(np.flatnonzero(here), prepend=-1 - commas[level], append=len(here)) - 1
            files.check_row_count(int(runs.max()) + 1)
            commas[level] = int(runs[-1])
        depth = int(depths[-1]) if len(depths) else depth
