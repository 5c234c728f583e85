"""The dashboard's entry: navigation, and the sidebar that all pages share."""

from ihs.dashboard.navigation import navigation
from ihs.dashboard.server import start_compiling
from ihs.dashboard.share import open_link_once
from ihs.dashboard.sidebar import sidebar
from ihs.dashboard.workspace import current_workspace

start_compiling()
page = navigation()
workspace = current_workspace()
open_link_once(workspace)
workspace.collect()
sidebar(workspace, shows_run=page.title != "Solve")
page.run()
