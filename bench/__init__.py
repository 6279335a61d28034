"""Benchmarks of the seqcp program. Run `python3 -m bench --help` in the repository's root."""
