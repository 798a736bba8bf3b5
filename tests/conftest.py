import os
import sys

import pytest
from hypothesis import HealthCheck, settings

from sgdc_core import cli

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("SGDC_EXAMPLES", "100")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def itur():
    import itur

    yield itur
    if itur.models.itu837.get_version() != 7:
        itur.models.itu837.change_version(7)


@pytest.fixture
def sgdc(capfd, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sites.csv").write_text("name,lat,lon\nIpê,-15.8,-47.88\nBad,x,1\n", encoding="utf-8")

    def run(*arguments, code=0):
        monkeypatch.setattr(sys, "argv", ["sgdc", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            cli.main()
        output = capfd.readouterr()
        assert (stop.value.code or 0) == code, output.err
        return output

    return run
