"""Plans and studies as Plotly figures. Nothing here knows Streamlit."""
