"""A plan for people to read: what it says, as a page, and as sheets of a workbook."""
