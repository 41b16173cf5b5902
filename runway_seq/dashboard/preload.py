"""Has the browser load the chart library while the server still loads the app."""

import streamlit as st

_HIDDEN = "<style>div:has(> .st-key-preload) { display: none }</style>"


def charts() -> None:
    """Call it before anything is drawn. The browser asks for the library at its first chart."""
    st.html(_HIDDEN)
    with st.container(key="preload"):
        if "session" not in st.session_state:
            st.plotly_chart({"data": [{"type": "bar"}], "layout": {"template": {}}}, theme=None)
