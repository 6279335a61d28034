"""Reads the instance files and checks plans against the problems' statements. It shares nothing with seqcp."""

import itertools
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.cases import require

Size = tuple[int, int]  # along x, along y
Variables = dict[str, Any]  # of a JSON plan


@dataclass(frozen=True)
class Box:
    item: int  # from 1
    left: int
    bottom: int
    right: int
    top: int

    def shares_lane(self, other: "Box") -> bool:
        return self.bottom < other.top and other.bottom < self.top


def boxes_of(sizes: list[Size], plan: Variables, *, rotation: bool) -> list[Box]:
    require(all(len(plan[name]) == len(sizes) for name in ("x", "y", "turned")), "not every item has a position")
    boxes = []
    for item, (size, x, y, turned) in enumerate(zip(sizes, plan["x"], plan["y"], plan["turned"], strict=True), 1):
        require(isinstance(x, int) and isinstance(y, int), f"item {item} has no whole position")
        require(rotation or not turned, f"item {item} is turned")
        along_x, along_y = reversed(size) if turned else size
        boxes.append(Box(item, x, y, x + along_x, y + along_y))
    return boxes


def check_floor(boxes: list[Box], along_x: float, along_y: float) -> None:
    for box in boxes:
        require(min(box.left, box.bottom, along_x - box.right, along_y - box.top) >= 0, f"item {box.item} sticks out")
    for a, b in itertools.combinations(boxes, 2):
        require(a.right <= b.left or b.right <= a.left or not a.shares_lane(b), f"items {a.item} and {b.item} overlap")


def check_partition(groups: list[list[int]], count: int, noun: str) -> None:
    require(sorted(itertools.chain(*groups)) == list(range(1, count + 1)), f"not every {noun} is there exactly once")


def number_lines(file: Path) -> list[list[float]]:
    """The numbers that each line starts with, for the lines that have some."""
    starts = (re.match(r"(\s*-?\d[\d.]*(?=\s|$))*", line) for line in file.read_text(encoding="utf-8").splitlines())
    return [[float(word) for word in start[0].split()] for start in starts if start and start[0]]


def whole_lines(file: Path) -> list[list[int]]:
    return [[int(number) for number in line] for line in number_lines(file)]


def check_fit(file: Path, plan: Variables) -> None:
    lines = whole_lines(file)
    sizes = [(width, height) for width, height, copies, _ in lines[4:] for _ in range(copies)]
    check_floor(boxes_of(sizes, plan, rotation=False), *lines[3])


def strip_height(file: Path, plan: Variables) -> int:
    lines = whole_lines(file)
    boxes = boxes_of([(width, height) for _, width, height in lines[2:]], plan, rotation=False)
    check_floor(boxes, lines[1][0], math.inf)
    return max(box.top for box in boxes)


def bins_used(file: Path, instance: int, plan: Variables) -> int:
    lines = whole_lines(file)
    for _ in range(instance - 1):
        lines = lines[4 + lines[1][0] :]
    sizes = [(width, height) for height, width in lines[4 : 4 + lines[1][0]]]
    boxes = boxes_of(sizes, plan, rotation=False)
    bins = [[int(item) for item in items] for items in plan["order"] if items]
    check_partition(bins, len(sizes), "item")
    for items in bins:
        check_floor([boxes[item - 1] for item in items], *reversed(lines[3]))
    return len(bins)


def loading_distance(file: Path, plan: Variables, *, rotation: bool, sequential: bool) -> float:
    lines = number_lines(file)
    customers, vehicles, (capacity, length, width) = int(lines[0][0]), lines[1][0], lines[3]
    nodes, cargo = lines[4 : 5 + customers], [[int(number) for number in line] for line in lines[5 + customers :]]
    owners = [line[0] for line in cargo for _ in range(line[1])]
    sizes = [size for line in cargo for size in zip(line[2::2], line[3::2], strict=True)]
    boxes = boxes_of(sizes, plan, rotation=rotation)

    routes = [[int(stop) for stop in route] for route in plan["route"] if route]
    require(len(routes) <= vehicles, "there are too many routes")
    check_partition(routes, customers, "customer")
    for route in routes:
        require(sum(nodes[stop][3] for stop in route) <= capacity, f"the route {route} is too heavy")
        aboard = [box for stop in route for box in boxes if owners[box.item - 1] == stop]
        check_floor(aboard, length, width)
        for early, late in itertools.combinations(aboard if sequential else [], 2):
            free = owners[early.item - 1] == owners[late.item - 1] or not early.shares_lane(late)
            require(free or late.right <= early.left, f"item {late.item} blocks item {early.item}")
    return sum(
        math.dist(nodes[a][1:3], nodes[b][1:3]) for route in routes for a, b in itertools.pairwise([0, *route, 0])
    )
