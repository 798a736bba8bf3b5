"""The length of a JSON text's lists, found without parsing it: parsed, a long one takes gigabytes."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from sgdc_core.io import files

_DEEPEST = 8  # no reader looks further in for its rows
_CHUNK = 2**21
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"{}[],'))
_STEPS = np.zeros(256, dtype=np.int8)
_STEPS[list(b"{[")] = 1
_STEPS[list(b"}]")] = -1


def _steps(text: str) -> Iterator[NDArray[np.int8]]:
    """The change of depth at each mark outside the strings, a chunk of the text at a time.

    It is 1 for an opening bracket, −1 for a closing one, and 0 for a comma.
    """
    in_string = False
    carried = b""  # a backslash that ended the last chunk, and escapes the start of this one
    for start in range(0, len(text), _CHUNK):
        chunk = carried + text[start : start + _CHUNK].encode(errors="replace")
        chunk = chunk.replace(b"\\\\", b"")
        carried = b"\\" if chunk.endswith(b"\\") else b""
        structure = chunk.replace(b'\\"', b"").translate(None, _NOT_STRUCTURE)
        marks = np.frombuffer(structure, dtype=np.uint8)
        is_quote = marks == ord('"')
        is_quoted = np.logical_xor.accumulate(is_quote) ^ in_string
        if len(is_quoted):
            in_string = bool(is_quoted[-1])
        yield _STEPS[marks[~(is_quoted | is_quote)]]


def _commas_in_each_list(steps: NDArray[np.int8], commas_so_far: int) -> NDArray[np.intp]:
    """The count of commas in each list, from the opening brackets and the commas at one depth.

    The first count is for the list that an earlier chunk opened, which had `commas_so_far`.
    """
    openings = np.flatnonzero(steps)
    return np.diff(openings, prepend=-1 - commas_so_far, append=len(steps)) - 1


def check_list_lengths(text: str) -> None:
    """Refuse a list or an object with more entries than the limit of rows, and as many documents in a row."""
    if len(text) <= files.MAX_ROWS:
        return
    depth = 0
    documents = 0
    commas_so_far = [0] * (_DEEPEST + 1)  # in the list that is open at each depth
    for steps in _steps(text):
        depths = depth + np.cumsum(steps, dtype=np.int32)
        starts_a_document = (steps == 1) & (depths == 1)
        documents += int(starts_a_document.sum())
        files.check_row_count(documents)
        deepest = min(depths.max(initial=0), _DEEPEST)
        for level in range(1, deepest + 1):
            openings_and_commas = steps[(depths == level) & (steps >= 0)]
            commas = _commas_in_each_list(openings_and_commas, commas_so_far[level])
            files.check_row_count(int(commas.max()) + 1)
            commas_so_far[level] = int(commas[-1])
        if len(depths):
            depth = int(depths[-1])
