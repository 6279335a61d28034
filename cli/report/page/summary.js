// The figures and lists around the drawings, and the page as a whole.

function keyFigures() {
  const figure = (label, text, bad) => html("div", {class: bad ? "figure bad" : "figure"}, html("span", {class: "soft"}, label), html("b", {}, text));
  const routes = plan.families.flatMap(family => family.routes);
  const fleet = plan.families.reduce((sum, family) => sum + family.fleet, 0);
  return html("div", {class: "figures"},
    plan.objective !== null && figure("Objective", number(plan.objective)),
    plan.outputs.slice(0, 3).map(({name, text}) => figure(name[0].toUpperCase() + name.slice(1), isFinite(text) ? number(+text) : text)),
    fleet > 1 && figure("Routes", `${number(routes.length)} of ${number(fleet)}`),
    plan.families.length > 0 && figure("Stops served", number(routes.reduce((sum, route) => sum + route.stops, 0))),
    plan.tasks.length > 0 && figure("Tasks", number(plan.tasks.length)),
    plan.layouts.length > 0 && figure("Items placed", number(plan.layouts.reduce((sum, layout) => sum + layout.boxes.length, 0))),
    (plan.families.length > 0 || plan.omissions.length > 0) && figure("Left out", number(plan.omissions.length), plan.omissions.length > 0));
}

function objectiveView() {
  if (!plan.terms.length) return null;
  const lowest = extentOf(plan.terms.map(term => term.priority))[0];
  const largest = extentOf(plan.terms.filter(term => term.priority === lowest).map(term => Math.abs(term.value)))[1] || 1;
  return card("objective", "Objective by term", null, html("table", {},
    [...plan.terms].sort((a, b) => b.priority - a.priority).map(term => html("tr", {},
      html("td", {}, term.name, term.maximize && html("span", {class: "soft"}, " maximised")),
      html("td", {class: "share soft"}, term.priority > lowest ? "comes first" : html("div", {style: `width: ${100 * Math.abs(term.value) / largest || 0}%`})),
      html("td", {class: "number"}, number(term.value))))));
}

// A plan that serves less, or is worse at a higher priority, may look cheaper. So draw only those that tie with the
// best on both.
function progressCurve(priority, level) {
  const [width, height] = [360, 150];
  const [, best, fewest] = plan.progress.at(-1);
  const ties = values => values.slice(0, level).every((value, above) => Math.abs(value - best[above]) <= 2e-6);
  const points = plan.progress.filter(([, values, unserved]) => unserved === fewest && ties(values) && Number.isFinite(values[level]))
    .map(([seconds, values]) => [seconds, values[level]]);
  if (!points.length) return null;
  const range = extentOf(points.map(point => point[1]));
  if (range[0] === range[1]) range.splice(0, 2, range[0] - 1, range[1] + 1);
  const marks = ticks(range, 4);
  const left = 10 + 7 * extentOf(marks.map(mark => number(mark).length))[1];
  const x = scale([0, plan.seconds], [left, width - 16]);
  const y = scale(range, [height - 26, 10]);
  const heading = plan.priorities.length > 1 && html("p", {class: "soft"}, `Priority ${priority}`);
  return [heading, drawing(width, height, "The best objective over time",
    marks.map(mark => [svg("line", {class: "grid", x1: left, x2: width - 16, y1: y(mark), y2: y(mark)}),
      svg("text", {x: left - 6, y: y(mark) + 4, "text-anchor": "end"}, number(mark))]),
    ticks([0, plan.seconds], 5).map(mark => svg("text", {x: x(mark), y: height - 4, "text-anchor": "middle"}, `${+mark.toPrecision(3)} s`)),
    svg("path", {d: steps(points.map(([seconds, objective]) => [x(seconds), y(objective)]), x(plan.seconds)), fill: "none",
      stroke: colour(0), "stroke-width": 2}))];
}

function progressView() {
  const note = html("span", {class: "soft"}, `${counted(plan.moves, "move")} in ${number(plan.seconds)} s`);
  return card("progress", "Search", note, plan.progress.length > 0 && plan.priorities.map(progressCurve));
}

function omissionsView() {
  const reasonList = reasons => html("ul", {class: "reasons"}, reasons.map(reason => html("li", {}, reason)));
  return plan.omissions.length > 0 && card("omissions", "Left out", null, html("div", {class: "scroll short"},
    plan.omissions.map(({visits, name, reasons}) => html("div", {class: "omission"}, html("b", {}, visits), ` ${name}`, reasonList(reasons.slice(0, 3)),
      reasons.length > 3 && html("details", {}, html("summary", {class: "soft"}, `${reasons.length - 3} more`), reasonList(reasons.slice(3)))))));
}

function troubleViews() {
  return [
    plan.conflict.length > 0 && card("conflict", "Rules that cannot hold together", null, html("p", {}, plan.conflict.join(", "))),
    plan.violations.length > 0 && card("violations", "Broken rules", null, html("div", {class: "scroll short"}, html("table", {},
      plan.violations.map(({rule, detail}) => html("tr", {}, html("td", {class: "bad"}, rule), html("td", {}, detail)))))),
  ];
}

// The route and the stop that a family's views highlight.
function newSelection() {
  return {route: null, visit: null, listeners: [], choose(route, visit = null) {
    Object.assign(this, {route, visit});
    for (const listener of this.listeners) listener();
  }};
}

function showPlan() {
  document.title = `Plan for ${plan.title}`;
  const holds = plan.status === "optimal" || plan.status === "feasible";
  const selections = plan.families.map(newSelection);
  const [map, ...otherMaps] = plan.families.map((family, i) => mapView(family, selections[i]));
  const pictures = [otherMaps, plan.families.map((family, i) => timelineView(family, selections[i])), scheduleViews(), layoutsView()];
  const sides = [objectiveView(), progressView()];
  filled(document.querySelector("main"), {}, [
    html("header", {}, html("h1", {}, document.title), html("span", {class: holds ? "badge" : "badge bad"}, plan.status),
      html("p", {class: "soft"}, plan.meaning, plan.partial && " The plan below is the best partial one.",
        plan.first_day !== null && ` Times count from ${new Date(plan.first_day * 864e5).toISOString().slice(0, 10)}.`)),
    keyFigures(), troubleViews(),
    map ? [html("div", {class: "columns"}, map, html("div", {class: "stack"}, sides, omissionsView())), pictures]
      : [pictures, omissionsView(), html("div", {class: "columns"}, sides)],
    html("details", {class: "card", ...(map || pictures.flat().some(Boolean) ? {} : {open: ""})}, html("summary", {}, "The whole plan as text"),
      html("pre", {class: "scroll"}, plan.printed)),
  ]);
  followPointerWithTips();
}
