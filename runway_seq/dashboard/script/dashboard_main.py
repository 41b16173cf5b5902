"""What `runway-seq dashboard` runs. It lives alone: Streamlit puts its folder on the path."""

from runway_seq.dashboard import preload

if __name__ == "__main__":
    preload.charts()

    from runway_seq.dashboard.app import main

    main()
