"""The ASP version: competition tasks, the rule space and the paper's algorithm, all on clingo."""
