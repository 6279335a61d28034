from bench.command import run_family

run_family("projects")
