import threading

from dashboard.work import turns


def long_work():
    """A thread that has begun to give way."""
    thread = threading.Thread(target=turns.give_way, daemon=True)
    thread.start()
    return thread


def test_long_work_waits_until_a_click_is_answered(monkeypatch):
    monkeypatch.setattr(turns, "RIGHT_OF_WAY_S", 600)
    with turns.right_of_way():
        turns.give_way()  # a run does not wait for itself
        thread = long_work()
        thread.join(0.05)
        assert thread.is_alive()
    thread.join(60)
    assert not thread.is_alive()


def test_a_run_that_lasts_loses_its_right_of_way(monkeypatch):
    monkeypatch.setattr(turns, "RIGHT_OF_WAY_S", 0.01)
    with turns.right_of_way():
        thread = long_work()
        thread.join(60)
        assert not thread.is_alive()
