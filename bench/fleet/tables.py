"""Folders of tables for the model fleet."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from random import Random

from bench.cases import write

STOPS_A_VEHICLE = 16
CARGO_APART = """include fleet
extend stops(cargo: text = "")
rule apart[a in stops, b in stops where a.cargo == "food" and b.cargo == "chemicals"]: vehicle(a) != vehicle(b)
"""
DRIVERS_BREAK = """include fleet
var rest[s in stops]: bool
quantity driven along route[v] from 0 step (a, b): (if rest[a] then 0 else driven[a]) + travel[a, b] * 60 / v.speed
rule eu_driving[v in vehicles, (a, b) in legs(route[v])]: driven[b] <= 270
rule resting[v in vehicles, (a, b) in legs(route[v])]:
  time[b] >= time[a] + a.service + travel[a, b] * 60 / v.speed + 45 * rest[b]
"""


def write_tables(folder: Path, stops: list[str], vehicles: list[str]) -> Path:
    for name, lines in (("stops", stops), ("vehicles", vehicles)):
        write(folder / f"{name}.csv", "\n".join(lines) + "\n")
    return folder


def city_day(folder: Path, count: int, seed: int) -> Path:
    """Deliveries and collections with windows, skills and priorities, at about one stop a square kilometre."""
    random = Random(seed)
    side = math.sqrt(count) / 111
    stops = ["id,lat,lon,open,close,service,deliver,collect,skills,priority", "depot,50,8,6:00,20:00,0,,,,"]
    for stop in range(1, count + 1):
        place = f"{50 + side * (random.random() - 0.5):.5f},{8 + 1.5 * side * (random.random() - 0.5):.5f}"
        hour = random.randint(8, 13)
        window = f"{hour}:00,{hour + 4}:00" if random.random() < 0.6 else ","
        load = f"{random.randint(5, 80)}," if random.random() < 0.8 else f",{random.randint(5, 80)}"
        extras = f"{'cold' if random.random() < 0.05 else ''},{2 if random.random() < 0.1 else ''}"
        stops.append(f"C{stop:05},{place},{window},8,{load},{extras}")
    vehicles = ["id,capacity,skills,shift_start,shift_end,fixed_cost"]
    vehicles += [
        f"van-{van + 1},900,{'' if van % 3 else 'cold'},6:30,19:00,40" for van in range(count // STOPS_A_VEHICLE + 1)
    ]
    return write_tables(folder, stops, vehicles)


def cargo_day(folder: Path, count: int) -> Path:
    """A city day whose model.seq keeps food and chemicals, a third of the stops each, on different vehicles."""
    header, depot, *rows = (city_day(folder, count, 1) / "stops.csv").read_text(encoding="utf-8").splitlines()
    stops = [f"{row},{('food', 'chemicals', '')[index % 3]}" for index, row in enumerate(rows)]
    write(folder / "stops.csv", "\n".join([f"{header},cargo", f"{depot},", *stops]) + "\n")
    write(folder / "model.seq", CARGO_APART)
    return folder


def break_day(folder: Path, count: int) -> Path:
    """A city day whose model.seq has the driver's break."""
    write(city_day(folder, count, 1) / "model.seq", DRIVERS_BREAK)
    return folder


def road_metres(count: int, seed: int) -> Iterator[list[str]]:
    """The rows of an asymmetric matrix between random places."""
    random = Random(seed)
    places = [(random.uniform(0, 30000), random.uniform(0, 30000)) for _ in range(count)]
    for here in places:
        yield [f"{math.dist(here, there) * random.uniform(1.2, 1.4):.1f}" for there in places]


def matrix_day(folder: Path, count: int, suffix: str) -> Path:
    """Stops without coordinates, and their matrix as a labelled .csv square or as the .json reply of a router."""
    ids = ["depot", *(f"C{stop}" for stop in range(1, count))]
    stops = ["id,deliver", "depot,", *(f"{name},1" for name in ids[1:])]
    write_tables(folder, stops, ["capacity", *[str(2 * STOPS_A_VEHICLE)] * (count // STOPS_A_VEHICLE + 1)])
    rows = (",".join(row) for row in road_metres(count, 1))
    if suffix == ".csv":
        text = "\n".join([",".join(["", *ids]), *(f"{name},{row}" for name, row in zip(ids, rows, strict=True))])
    else:
        text = '{"code": "Ok", "distances": [[' + "],[".join(rows) + "]]}"
    write(folder / f"metres{suffix}", text + "\n")
    return folder


def formula_day(folder: Path, count: int) -> Path:
    """A city day whose model.seq measures along a grid of streets."""
    city_day(folder, count, 1)
    formula = "111 * abs(a.lat - b.lat) + 71 * abs(a.lon - b.lon)"
    model = f"include fleet\nreplace matrix travel[a in stops, b in stops] = {formula}\n"
    write(folder / "model.seq", model)
    return folder


def from_solomon(file: Path, folder: Path) -> Path:
    rows = [line.split() for line in file.read_text(encoding="utf-8").splitlines() if re.match(r"\s*\d+\s", line)]
    (count, capacity), customers = rows[0], rows[1:]
    stops = ["id,x,y,deliver,open,close,service", *map(",".join, customers)]
    return write_tables(folder, stops, ["capacity", *[capacity] * int(count)])
