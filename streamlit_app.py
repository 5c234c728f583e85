"""The dashboard's entry: navigation, and the sidebar that all pages share."""

from ihs.dashboard.frame.navigation import navigation
from ihs.dashboard.frame.share import open_link_once
from ihs.dashboard.frame.sidebar import sidebar
from ihs.dashboard.server.common import start_compiling
from ihs.dashboard.visit.workspace import current_workspace

start_compiling()
page = navigation()
workspace = current_workspace()
open_link_once(workspace)
workspace.collect()
sidebar(workspace, shows_run=page.title != "Solve")
page.run()
