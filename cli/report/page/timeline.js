// A lane for each vehicle. Its stops step down the lane, so that their windows do not hide each other.

function waitAt(visit) {
  return Number.isFinite(visit.arrival) && visit.time - visit.arrival > 0.005 ? visit.time - visit.arrival : 0;
}

function windowText(family, {open, close}) {
  const time = value => timeText(value, family.clock);
  return Number.isFinite(close) ? `${time(open)} to ${time(close)}` : open ? `from ${time(open)}` : "";
}

function visitTip(family, route, visit) {
  return [visitTitle(visit), `on ${route.id}`, ...family.columns.map((name, i) => `${name}: ${visit.cells[i]}`),
    windowText(family, visit) && `window: ${windowText(family, visit)}`,
    waitAt(visit) && `waits: ${number(waitAt(visit))}`].filter(Boolean).join("\n");
}

function stopTable(family, route) {
  const timed = cells => family.timed && cells;
  const figures = (tag, cells) => cells.map(cell => html(tag, {class: "number"}, cell));
  return html("table", {},
    html("tr", {}, html("th", {}, "#"), html("th", {}, "stop"), timed([html("th", {}, "window"), figures("th", ["wait"])]),
      figures("th", family.columns)),
    route.visits.map((visit, position) => html("tr", {}, html("td", {}, position), html("td", {}, visitTitle(visit)),
      timed([html("td", {}, windowText(family, visit)), figures("td", [waitAt(visit) ? number(waitAt(visit)) : ""])]),
      figures("td", visit.cells))));
}

function vehicleLane(family, route, index, axis) {
  const {x} = axis;
  const visits = route.visits;
  const begin = position => (family.timed ? visits[position].time : position);
  const top = family.timed ? Math.min(110, 14 + 5 * visits.length) : 16;
  const y = family.timed ? scale([0, visits.length - 1], [8, top - 6]) : () => 8;
  const thick = family.timed ? Math.max(1.5, Math.min(5, (top - 14) / visits.length)) : 6;
  const height = top + 20 * family.loads.length + 4;
  const bar = (from, to, position, attributes) =>
    svg("rect", {x: x(from), y: y(position) - thick / 2, width: Math.max(2.5, x(to) - x(from)), height: thick, ...attributes});
  const leave = position => begin(position) + (visits[position].service ?? 0);

  const stops = visits.map((visit, i) => svg("g", {tip: () => visitTip(family, route, visit)},
    i > 0 && i < visits.length - 1 && windowText(family, visit)
      && bar(visit.open, visit.close ?? Infinity, i, {class: "window", fill: colour(index), opacity: 0.15}),
    i > 0 && svg("line", {x1: x(leave(i - 1)), y1: y(i - 1), x2: x(begin(i) - waitAt(visit)), y2: y(i), stroke: colour(index)}),
    waitAt(visit) > 0 && bar(visit.arrival, visit.time, i, {class: "wait", fill: "#f2b53c"}),
    bar(begin(i), leave(i), i, {class: "service", fill: colour(index)})));

  const loads = family.loads.map((name, load) => {
    const floor = top + 20 * (load + 1);
    const peak = extentOf(visits.map(visit => visit.loads[load]))[1];
    const limit = route.limits[load];
    const level = scale([0, limit ?? peak], [floor, floor - 16]);
    const [first, last] = [x(begin(0)), x(begin(visits.length - 1))];
    return svg("g", {tip: () => `${name}: at most ${number(peak)}${limit === null ? "" : ` of ${number(limit)}`}`},
      svg("rect", {x: first, y: floor - 16, width: Math.max(0, last - first), height: 16, fill: "#eef1f5"}),
      svg("path", {class: "load", fill: "#8793a3",
        d: `${steps([[first, floor], ...visits.map((visit, i) => [x(begin(i)), level(visit.loads[load])])], last)}V${floor}Z`}));
  });
  return drawing(axis.width, height, `The day of ${route.id}`, axis.grid(height), stops, loads);
}

function timelineView(family, selection) {
  if (!family.routes.length) return null;
  const moments = family.routes.flatMap(route => route.visits.map((visit, i) => (family.timed ? visit.time : i)));
  const [first, last] = extentOf(moments);
  const margin = family.timed ? (last - first) / 50 : 0;
  const axis = timeAxis([first - margin, last + margin], family.clock, !family.timed);
  const lanes = family.routes.map((route, index) => {
    const [start, end] = [route.visits[0], route.visits.at(-1)];
    const lane = html("details", {class: "vehicle"}, html("summary", {class: "lane", onclick: event => {
      event.preventDefault();
      selection.choose(lane.open ? null : index);
    }}, html("div", {}, swatch(colour(index)), html("b", {}, [route.id, route.name].filter(Boolean).join(" ")),
      html("small", {}, counted(route.stops, "stop")),
      family.timed && html("small", {}, `${timeText(start.time, family.clock)} to ${timeText(end.time, family.clock)}`)),
    vehicleLane(family, route, index, axis)));
    return lane;
  });
  const list = html("div", {class: "scroll"}, axis.labels(family.timed ? "" : "stop number"), lanes);
  selection.listeners.push(() => lanes.forEach((lane, index) => {
    lane.open = selection.route === index;
    if (!lane.open) return;
    if (!lane.querySelector("table")) lane.append(stopTable(family, family.routes[index]));
    list.scrollTop += lane.getBoundingClientRect().top - list.getBoundingClientRect().top - 24;
  }));
  return card("timeline", "Timeline", html("div", {class: "legend"},
    family.timed && [swatch(colour(0), 0.18), "window", swatch(colour(0)), "service", swatch("#f2b53c"), "waiting"],
    family.loads.length > 0 && [swatch("#8793a3"), family.loads.join(", ")], html("span", {}, " · Click a vehicle for its stops")), list);
}
