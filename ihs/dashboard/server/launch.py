"""Start the dashboard's server in this process."""

from pathlib import Path

from streamlit.web import cli

from ihs.dashboard.server.common import start_compiling


def launch(script: Path, port: int | None) -> None:
    start_compiling()  # before the first visitor, who then need not wait for it
    flags = ["--server.address", "127.0.0.1"]
    cli.main(["run", str(script), *flags, *(["--server.port", str(port)] if port else [])])
