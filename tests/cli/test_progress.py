import io
import sys

import pytest

from sgdc_core.cli.inputs import progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(("total", "is_shown"), [(40_000, True), (400, False)])
def test_a_terminal_gets_a_bar_for_long_work_alone(monkeypatch, total, is_shown):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with progress("cli.computing", "en") as show:
        show(total // 2, total)
    assert ("Computing" in terminal.getvalue(), "50%" in terminal.getvalue()) == (is_shown, is_shown)
