"""Budgets, threads, progress bars, child processes and Dask."""
