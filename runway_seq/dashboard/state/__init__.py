"""What a browser tab knows and is working on. Nothing here imports Streamlit."""
