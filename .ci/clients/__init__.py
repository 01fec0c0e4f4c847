"""The parts of check-clients.

Each client has a module with a context manager that takes a `Daemon`, a new folder and its own
options. It starts the client, and yields a function that turns an `Input` into an outcome: a few
words on what the client did, free of paths, times and ids. `main.CLIENTS` lists them.
"""
