"""The dashboard, for `streamlit run app.py`."""

from runway_seq.dashboard.app import main

if __name__ == "__main__":
    main()
