"""The dashboard: a Streamlit front that plans, reads and writes through the layers below."""
