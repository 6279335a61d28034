"""Benchmarks of the models in examples/rules. Run `python3 -m bench.rules --help` in the repository's root."""
