"""Runs OR-Tools' CP-SAT in the peers' virtual environment."""

import json
import subprocess
from pathlib import Path

from bench.cases import ROOT, PlanError
from bench.environment import install, pinned_version
from bench.projects.checker import makespan
from bench.projects.project import read_project
from bench.runner import Job, Outcome, Runner, digest, failed

MODEL = Path(__file__).with_name("cpsat_model.py")


class CpSat:
    def __init__(self, results: Path, *, resume: bool) -> None:
        self.python = install()
        self.results = results / f"cpsat-{pinned_version('ortools')}-{digest(MODEL.read_bytes())}"
        self.results.mkdir(parents=True, exist_ok=True)
        self.resume = resume

    def record_of(self, job: Job) -> Path:
        return self.results / f"{job.case.name}-{job.seed}-{Runner.key_of(job)}.json"

    def run(self, job: Job) -> Outcome:
        file, record = job.case.data[0], self.record_of(job)
        if not (self.resume and record.is_file()):
            words = [str(self.python), "-Bm", "bench.projects.cpsat_model", *map(str, (file, job.time_limit, job.seed))]
            solving = subprocess.run(words, cwd=ROOT, capture_output=True, text=True, check=False)
            if solving.returncode != 0:
                return failed("CP-SAT", solving)
            record.write_text(solving.stdout, encoding="utf-8")
        result = json.loads(record.read_text(encoding="utf-8"))
        try:
            objective = makespan(read_project(file), result["starts"]) if result["starts"] else None
        except PlanError as error:
            return Outcome("failed", failure=f"{record}: {error}")
        return Outcome(result["status"], objective, seconds=result["seconds"])
