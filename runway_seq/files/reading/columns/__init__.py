"""From a table's columns to fields: by the user's word, by header and by what the cells hold."""
