"""The sections of the benchmark, and the measuring and reporting that they share."""
