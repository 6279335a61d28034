"""Benchmarks of the seqcp program. `python3 -m bench`, in the repository's root, lists them."""
