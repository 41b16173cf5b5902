"""The label search: a dynamic program that lands one flight after another."""
