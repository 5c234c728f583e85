"""The pages, and the guard that makes a link to any of them work as a server's first visit."""

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from ihs.dashboard.visit.workspace import Workspace, current_workspace
from ihs.host import APP_FOLDER

_PAGES = {
    "solve": ("Solve", "play_circle"),
    "instance": ("Instance", "grid_on"),
    "schedule": ("Schedule", "view_timeline"),
    "what_if": ("What if", "alt_route"),
    "learn": ("Learn", "school"),
    "experiments": ("Experiments", "science"),
}
#: A callback cannot change the page, so it leaves the page's name under this key.
NEXT_PAGE = "next_page"


def page(stem: str) -> StreamlitPage:
    title, icon = _PAGES[stem]
    file, is_home = APP_FOLDER / "pages" / f"{stem}.py", stem == "solve"
    url_path = "home" if is_home else stem
    return st.Page(file, title=title, icon=f":material/{icon}:", url_path=url_path, default=is_home)


def navigation() -> StreamlitPage:
    st.session_state["has_navigation"] = True
    # Without an icon here, the browser would fetch the page's own from an outside host.
    st.set_page_config(page_title="IHS Scheduler", page_icon="🎼", layout="wide")
    # The default page answers only at the root, so a hidden twin answers at /solve.
    twin = st.Page(APP_FOLDER / "pages" / "solve.py", title="Solve", visibility="hidden")
    return st.navigation([*map(page, _PAGES), twin], position="top")


def turn_page() -> None:
    if (stem := st.session_state.pop(NEXT_PAGE, None)) in _PAGES:
        st.switch_page(page(stem))


def open_page(question: str) -> Workspace:
    """Begin a page. Streamlit runs a file in pages/ on its own until it has seen a navigation."""
    if "has_navigation" not in st.session_state:
        navigation()
        st.rerun()
    st.title(question, anchor=False)
    return current_workspace()
