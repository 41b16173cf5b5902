"""What `runway-seq dashboard` runs. It lives alone: Streamlit puts its folder on the path."""

import sys
from pathlib import Path

from runway_seq.dashboard.app import main

if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else None)
