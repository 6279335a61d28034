"""Stacker crane problems: their files, a generator, and a checker written from the problem's statement."""

import math
import random
from dataclasses import dataclass
from pathlib import Path

from bench.cases import BenchError, require, write

Matrix = list[list[int]]
Entries = dict[str, list[str]]


def read_entries(file: Path) -> Entries:
    """The words after each keyword of a TSPLIB file."""
    entries: Entries = {}
    words: list[str] = []
    for line in file.read_text(encoding="utf-8").replace(":", " ").splitlines():
        own = line.split()
        if own and own[0][0].isupper():
            words = entries.setdefault(own.pop(0), [])
        words += own
    return entries


def distances(entries: Entries) -> Matrix:
    size = int(entries["DIMENSION"][0])
    kind = entries["EDGE_WEIGHT_TYPE"][0]
    if kind == "EXPLICIT" and entries["EDGE_WEIGHT_FORMAT"] == ["FULL_MATRIX"]:
        weights = entries["EDGE_WEIGHT_SECTION"]
        return [[0 if i == j else int(weights[i * size + j]) for j in range(size)] for i in range(size)]
    if kind not in ("EUC_2D", "CEIL_2D"):
        raise BenchError("the benchmark reads only EUC_2D, CEIL_2D and full matrices")
    words = entries["NODE_COORD_SECTION"]
    points = [(float(x), float(y)) for x, y in zip(words[1::3], words[2::3], strict=True)]
    lengths = [[math.sqrt((x - u) ** 2 + (y - v) ** 2) for u, v in points] for x, y in points]
    return [[math.ceil(r) if kind == "CEIL_2D" else math.floor(r + 0.5) for r in row] for row in lengths]


def shortest_paths(matrix: Matrix) -> Matrix:
    for via in range(len(matrix)):
        matrix = [[min(direct, row[via] + on) for direct, on in zip(row, matrix[via], strict=True)] for row in matrix]
    return matrix


@dataclass(frozen=True)
class Problem:
    """Sites and requests have the file's numbers, from 1."""

    matrix: Matrix
    depot: int
    requests: dict[int, tuple[int, int]]

    @staticmethod
    def read(file: Path) -> "Problem":
        entries = read_entries(file)
        words = [int(word) for word in entries["REQUEST_SECTION"]]
        requests = {words[i]: (words[i + 1], words[i + 2]) for i in range(0, len(words) - 2, 3)}
        return Problem(distances(entries), int(entries["DEPOT_SECTION"][0]), requests)

    @staticmethod
    def draw(source: Path, requests: int, seed: int) -> "Problem":
        """A depot and the requests' ends are distinct cities of a TSPLIB file, with shortest paths among them."""
        whole = distances(read_entries(source))
        cities = random.Random(f"{source.stem} {requests} {seed}").sample(range(len(whole)), 2 * requests + 1)
        matrix = shortest_paths([[whole[i][j] for j in cities] for i in cities])
        return Problem(matrix, 1, {k: (2 * k, 2 * k + 1) for k in range(1, requests + 1)})

    def write(self, file: Path) -> None:
        lines = [f"NAME : {file.stem}", "TYPE : SCPPA", f"DIMENSION : {len(self.matrix)}"]
        lines += ["EDGE_WEIGHT_TYPE : EXPLICIT", "EDGE_WEIGHT_FORMAT : FULL_MATRIX", "EDGE_WEIGHT_SECTION"]
        lines += [" ".join(map(str, row)) for row in self.matrix]
        lines += ["REQUEST_SECTION", *(f"{k} {ends[0]} {ends[1]}" for k, ends in self.requests.items())]
        lines += ["DEPOT_SECTION", str(self.depot), "-1", "EOF", ""]
        write(file, "\n".join(lines))

    def tour_cost(self, sol: str) -> int:
        """The length of the tour in a .sol file. Raises PlanError if it does not hold."""
        *legs, last = sol.splitlines() or [""]
        positions = {k: origin for k, (origin, _) in self.requests.items()}
        here, cost = self.depot, 0
        for leg in legs:
            words = leg.split()
            require(len(words) == 3 and all(word.isdigit() for word in words), f"'{leg}' is not 'from to request'")
            start, end, label = map(int, words)
            require(start == here and 1 <= end <= len(self.matrix), f"'{leg}' does not lead from site {here} to a site")
            if label:
                require(positions.get(label) == start, f"'{leg}' carries a load that is not there")
                positions[label] = end
            here, cost = end, cost + self.matrix[start - 1][end - 1]
        require(here == self.depot, "the tour does not end at the depot")
        for k, (_, destination) in self.requests.items():
            require(positions[k] == destination, f"request {k} is not delivered")
        require(last == f"Cost {cost}", f"the tour is {cost} long, but the file ends with '{last}'")
        return cost
