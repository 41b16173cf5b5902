"""The dashboard, for `streamlit run app.py`."""

from runway_seq.dashboard import preload

if __name__ == "__main__":
    preload.charts()

    from runway_seq.dashboard.app import main

    main()
