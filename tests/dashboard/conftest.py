import pytest

from tests.dashboard.screen import Screen, stand_in


@pytest.fixture
def screen(monkeypatch):
    """Opens a page in a new session."""
    stand_in(monkeypatch)
    return Screen
