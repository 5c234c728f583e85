import sys
from typing import NamedTuple

import pytest

from ihs.cli import main
from ihs.formats.instance_json import write_instance_json
from tests.shops import SMALL


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "shop.json").write_bytes(write_instance_json(SMALL))

    def run(line):
        monkeypatch.setattr(sys, "argv", ["ihs", *line.split()])
        with pytest.raises(SystemExit) as end:
            main()
        return Outcome(end.value.code, *capsys.readouterr())

    return run
