"""The airport's rules, with the plan that they give."""
