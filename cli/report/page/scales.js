// Numbers, times and axes.

const numberFormat = new Intl.NumberFormat("en", {maximumFractionDigits: 2});

function number(value) {
  return typeof value === "number" ? numberFormat.format(Math.abs(value) < 0.005 ? 0 : value) : value ?? "-";
}

function counted(count, noun) {
  return `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
}

function clockText(minutes) {
  const rounded = Math.round(minutes);
  const days = Math.floor(rounded / 1440);
  const hour = Math.floor((rounded - days * 1440) / 60);
  const two = value => String(value).padStart(2, "0");
  const minute = two((rounded - days * 1440) % 60);
  const clock = plan.twelve_hours ? `${((hour + 11) % 12) + 1}:${minute} ${hour < 12 ? "AM" : "PM"}` : `${two(hour)}:${minute}`;
  return days === 0 ? clock : `${clock}${days > 0 ? "+" : ""}${days}`;
}

function timeText(value, isTime) {
  return isTime && plan.clock ? clockText(value) : number(value);
}

// Math.min(...values) would overflow the stack on a large plan.
function extentOf(values) {
  const finite = values.filter(Number.isFinite);
  return finite.length ? [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))] : [0, 1];
}

function scale([low, high], [from, to]) {
  return value => from + ((Math.max(low, Math.min(high, value)) - low) / (high - low || 1)) * (to - from);
}

function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10].find(factor => factor * power >= rough * 0.999);
}

function ticks([low, high], most, isTime = false) {
  const rough = (high - low) / most;
  if (!(rough > 0)) return [low];
  const clockSteps = isTime && plan.clock ? [1, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440] : [];
  const step = clockSteps.find(minutes => minutes >= rough) ?? roundStep(rough);
  const first = Math.ceil(low / step);
  return Array.from({length: Math.min(most + 1, Math.floor(high / step) - first + 1)}, (_, i) => (first + i) * step);
}

// What the lanes of one chart share.
function timeAxis(extent, isTime, integers = false) {
  const width = 1000;
  const x = scale(extent, [24, width - 24]);
  const marks = ticks(extent, 12, isTime).filter(mark => !integers || Number.isInteger(mark));
  return {
    x, width, extent,
    grid: height => marks.map(mark => svg("line", {class: "grid", x1: x(mark), x2: x(mark), y1: 0, y2: height})),
    labels: caption => html("div", {class: "lane axis"}, html("div", {class: "soft"}, caption), drawing(width, 20, "axis",
      marks.map(mark => svg("text", {x: x(mark), y: 13, "text-anchor": "middle"}, timeText(mark, isTime))))),
  };
}

// A path that holds each level from its x to the next one.
function steps(points, end) {
  return points.map(([x, y], i) => (i ? `H${x.toFixed(1)}V` : `M${x.toFixed(1)} `) + y.toFixed(1)).join("") + `H${end.toFixed(1)}`;
}
