"""ihs app"""

import os
from typing import Annotated

import typer

from ihs.host import APP_FOLDER
from ihs.interrupts import quitting_at_once


def serve(
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="Default: 8501.")] = None,
) -> None:
    """Start the dashboard on 127.0.0.1, without the limits of a shared server."""
    with quitting_at_once():
        from ihs.dashboard.server.launch import launch  # Streamlit is slow to import

    os.environ.setdefault("IHS_LIMITS", "off")
    launch(APP_FOLDER / "streamlit_app.py", port)
