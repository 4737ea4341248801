"""Generated tasks in which choices and loops lie above what is learned."""
