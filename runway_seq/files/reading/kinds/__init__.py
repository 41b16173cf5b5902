"""From a table to what it holds: flights, a batch, a matrix or a schedule."""
