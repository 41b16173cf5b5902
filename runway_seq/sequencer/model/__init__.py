"""An instance laid out as the arrays that compiled code reads."""
