"""Has the browser load the chart library while the server still loads the app."""

import sys

import streamlit as st


def charts() -> None:
    """Call it before anything is drawn. The browser asks for the library at its first chart."""
    slot = st.container(key="preload")
    if f"{__package__}.app" not in sys.modules:
        # The style sheet hides it, but comes later.
        with slot.container(height=1, border=False):
            st.plotly_chart({"data": [{"type": "bar"}], "layout": {"template": {}}}, theme=None)
