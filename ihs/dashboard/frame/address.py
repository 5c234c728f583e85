"""The address at which others can open this page.

Only the browser knows it. In an iframe `st.context.url` is that of the page around the app, and it
cuts off the end of a base path that looks like a page's name.
"""

from urllib.parse import urlsplit

import streamlit as st

_REPORT_ADDRESS = """
export default function ({ data, setStateValue }) {
  const report = () => {
    const address = window.location.origin + window.location.pathname;
    if (address !== data.known) setStateValue("address", (data.known = address));
  };
  report();
  const timer = setInterval(report, 250);  // a change of page makes no event
  return () => clearInterval(timer);
}
"""
_KEY = "page_address"
_CLOUD_FRAME = "/~/+"


def page_address() -> str | None:
    """None until the browser has answered, which reruns the page."""
    if st.context.url is None:
        return ""  # there is no browser
    reporter = st.components.v2.component(_KEY, js=_REPORT_ADDRESS)
    known = st.session_state.get(_KEY, {}).get("address")
    reporter(key=_KEY, data={"known": known}, on_address_change=lambda: None, height=0)
    return public_address(known) if isinstance(known, str) else None


def public_address(own: str) -> str:
    """On Community Cloud the page around the app is the better door: it wakes a sleeping app."""
    parts = urlsplit(own)
    if parts.netloc.endswith(".streamlit.app"):
        return parts._replace(path=parts.path.removeprefix(_CLOUD_FRAME)).geturl()
    return own
