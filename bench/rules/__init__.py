"""Benchmarks of the models in examples/rules."""
