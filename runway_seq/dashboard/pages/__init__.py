"""One module for each page. Each has a `show(session)`."""
