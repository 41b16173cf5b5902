"""From a table's columns of times to one line of whole seconds."""
