"""The dashboard's entry: navigation, and the sidebar that all pages share."""

from ihs.dashboard.frame.callbacks import page_run
from ihs.dashboard.frame.navigation import navigation, turn_page
from ihs.dashboard.frame.share import open_link_once
from ihs.dashboard.frame.sidebar import sidebar
from ihs.dashboard.frame.uploads import take_upload
from ihs.dashboard.review.screen import show_review
from ihs.dashboard.server.common import start_compiling
from ihs.dashboard.server.reruns import heed_every_message
from ihs.dashboard.visit.workspace import current_workspace

heed_every_message()
start_compiling()
with page_run():
    page = navigation()
    workspace = current_workspace()
    open_link_once(workspace)
    take_upload(workspace)
    workspace.collect()
    turn_page()
    review = workspace.review if workspace.is_reviewing(page.title) else None
    sidebar(
        workspace,
        page.url_path,
        shows_run=page.title != "Solve" or bool(review),
        is_reviewing=bool(review),
    )
    if review:
        show_review(workspace, review)
    else:
        page.run()
