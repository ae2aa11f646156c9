"""Measures lpsweep beside HiGHS and Clp. See README.md."""
