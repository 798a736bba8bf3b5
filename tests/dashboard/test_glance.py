"""A plan at a glance, on the Sites page."""

from tests.helpers import schools, sites_in

BY_STATE = sites_in(schools(300)).sort_values("UF")[["name", "lat_deg", "lon_deg", "UF"]].to_csv(index=False)


def test_the_numbers_name_who_gets_nothing_and_one_click_shares_the_budget(screen):
    user = screen("sites?budget_brl=2233200")
    user.import_list(BY_STATE)
    (numbers,) = user.styled("glance")
    assert numbers.startswith("100 sites served, of 300") and "get none: the budget" in numbers
    assert "R$ 2.23 million" in numbers
    user.press("What would help")
    user.app.button(key="apply-first").click()
    user.rerun()
    assert list(map(str, user.work.request.first)) == ["share:uf"]
    assert user.terms[-1] == "Shares among the states"
    user.press("Who is served")
    labels = [text for trace in user.chart("states-map")["data"] for text in trace.get("text", [])]
    assert any(label.startswith("SP 3") for label in labels)
    assert "São Paulo" in user.text("states")
    user.press("By order")
    user.sees("Shares among the states (in force)")
