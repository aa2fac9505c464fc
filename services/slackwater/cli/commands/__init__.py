"""One module for each command, with a function `command`. Each imports its heavy parts only when it runs."""
