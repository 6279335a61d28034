#include "tests/cp/solver/random/grammar.hpp"

#include <algorithm>
#include <cctype>
#include <map>

namespace seqcp::test {

namespace {

/// One pattern a line, or several divided by " | ". Those of `name+` nest, and grow rarer with depth.
const std::map<std::string, std::string_view> productions{
    {"n", "0 | 1 | 1 | 2 | 2 | 3 | 4 | 5"},
    {"big", "2 | 3 | 4 | 5 | 6 | 7 | 9 | 12"},
    {"c", "$n | $n | $n | $n | $big | -1 | -2 | 0.5 | 1.5 | 2.5"},
    {"factor", "1 | 2 | 3 | 0.5 | -1 | -2 | 0 | 10"},
    {"cmp", "<= | <= | < | >= | > | == | !="},
    {"le", "<= | <= | <= | <= | < | >= | =="},
    {"column", "demand | kind | gain | service | cap"},
    {"M", "travel | travel | toll | travel + toll | travel / 2 | toll - 1"},
    {"some", " |  where s.kind == 1 |  where s.kind != 1 |  where s.id == \"$id\""},
    {"pair", "where s.id == \"$id\" and u.id == \"$id\" | where s < u and s.kind != u.kind | where s.friend == u"},
    {"stop", "stops[\"$id\"] | stops[\"$id\"] | @s | @u | @r.pickup | @r.drop"},
    {"point", "$stop | $stop | $stop | route[$fixed].start | route[$fixed].end"},
    {"fixed", "vehicles[\"1\"] | @v"},
    {"visit", "$stop | $point | @p | @p | @a | @b | refill[$fixed]"},
    {"visit+", R"(next($visit) | previous($visit) | $visit.friend | row($visit) | route[$vehicle].end
route[$vehicle].start | (if $bool then $visit else $visit) | next($visit, order) | initial(next($stop)))"},
    {"vehicle", "$fixed | vehicle($visit)"},
    {"vehicle+", "vehicle($visit) | initial(vehicle($stop)) | (if $bool then $vehicle else $vehicle)"},
    {"num", R"($c | @k | @i.size | $visit.$column | $vehicle.seats | position($visit) | position($visit)
time[$visit] | time[$visit] | time[$visit] | load($visit) | load($visit) | level[$visit] | level[$visit]
mark[$visit] | mark[$visit] | pause[$fixed] | shift | shift | x[$item] | x[$item] | y[$item] | position($visit, order)
travel[$visit, $visit] | toll[$visit, $visit] | size(route[$vehicle]) | length(route[$vehicle], $M))"},
    {"num+", R"(($num + $num) | ($num + $num) | ($num - $num) | ($num - $num) | ($factor * $num) | ($num * $num)
($num / $num) | ($num % $num) | ($num % 2) | (-$num) | abs($num) | floor($num / 2) | ceil($num / 2) | sqrt($num)
min($num, $num) | max($num, $num) | (if $bool then $num else $num) | (1 * $test) | initial($num)
$fold($num:s for s in stops) | $fold($num:s for s in stops where $bool:s) | $fold($num:v for v in vehicles)
$fold($num:p for p in route[$vehicle]) | $fold($num:p for p in route[$vehicle] where $bool:p)
$fold($num:ab for (a, b) in legs(route[$vehicle])) | $fold($num:ab for (a, b) in legs(order))
$fold($num:k for k in 1..2) | $fold($num:k for k in $visit.tags) | $fold($num:r for r in requests)
$fold($num:i for i in items) | count($bool:s for s in stops) | count($bool:p for p in route[$vehicle]))"},
    {"curve",
     R"(round($num / 2) | round($num - 0.5) | exp($num / 4) | exp(-abs($num)) | pow($num - 2, 2) | pow($num, $c)
pow($c, $num % 4) | pow($num - 1, 3) | pow($num, -1) | pow($num - 2, $num % 3 - 1) | round(pow($num, 0.5)))"},
    {"curve_rule", ": $curve $cmp $c | : $curve $cmp $num"},
    {"curve_cost", "$curve | $curve + $num | $curve - $curve"},
    {"fold", "sum | sum | min | max"},
    {"item", "items[\"1\"] | items[\"2\"] | @i"},
    {"bool", R"($num $cmp $c | $num $cmp $c | $num $cmp $num | served($visit) | used(route[$vehicle]) | on[$item]
together($visit, $visit) | before($visit, $visit) | $visit == $visit | $visit != $visit | $vehicle == $vehicle
$vehicle != $vehicle | $visit in route[$vehicle] | $n in $visit.tags | subset($visit.tags, $vehicle.tags)
rest[$visit] | rest[$visit] | $visit in refill | served($visit, order) | before($visit, $visit, order))"},
    {"bool+", R"((not $test) | ($test and $test) | ($test or $test) | ($test implies $test) | $num in $n..$big
(if $test then $test else $test) | $quantifier($test:s for s in stops) | $quantifier($test:v for v in vehicles)
$quantifier($test:p for p in route[$vehicle]) | $quantifier($test:ab for (a, b) in legs(route[$vehicle]))
$quantifier($test:s for s in stops where $test:s) | $quantifier($test:i for i in items))"},
    {"test", "($bool)"},
    {"quantifier", "all | any"},
    {"step", R"(level[a] + travel[a, b] | if b.kind == 1 then 0 else level[a] + b.demand | max(level[a], $num:abv)
level[a] + $num:abv | if $test:abv then $n else level[a] - 1)"},
    {"plain_step", R"(level[a] + travel[a, b] | level[a] + b.$column | level[a] - b.demand | level[a] + a.service + $c
max(b.open, level[a] + a.service + travel[a, b]) | max(level[a], a.open) + toll[a, b] | level[a] - travel[a, b] + b.kind
max(level[a] + travel[a, b], b.$column) + b.service)"},
    {"along", R"(sum(p.$column for p in route[v]) | size(route[v]) | length(route[v], $M)
count(p.kind == 1 for p in route[v]) | sum(p.demand for p in route[v] where p.kind == 1)
sum(travel[a, b] * b.$column for (a, b) in legs(route[v])) | sum(1 / p.gain for p in route[v]))"},
    {"kink", R"(time[$point] | time[$point] - $c | $c | 0 | time[$point] - time[$point] | time[$point] + shift
shift | 2 * time[$point] | time[$point] - $stop.cap | pause[$fixed])"},

    {"guard", R"(served($stop) | served($stop) | used(route[$fixed]) | size(route[$fixed]) $cmp 0 | served($point)
size(route[$fixed]) $cmp 1 | together($stop, $stop) | vehicle($stop) == vehicle($stop) | $stop in route[$fixed]
vehicle($stop) == $fixed | served($stop) and served($stop) | $test)"},
    {"own",
     R"(level[s] | level[s] | load(s) | position(s) | time[s] | travel[s, next(s)] | toll[previous(s), s] | s.$column
time[next(s)] | previous(s).$column | vehicle(s).seats | vehicle(s).limit | served(s) | $c | mark[s] | 1 / s.gain)"},
    {"own+",
     "($own + $own) | ($own - $own) | ($factor * $own) | max($own, $own) | (if $own $cmp $own then $own else $c)"},
    {"aboard", "vehicle(s) == v | s in route[v] | v == vehicle(s) and s.kind != 1 | vehicle(s.friend) == v"},
    {"part", "$num | $num | $c | time[$point] | level[$point] | position($stop) | length(route[$fixed], $M)"},
    {"extreme", R"(max($part, $part) | min($part, $part) | abs($part - $part) | $fold($own for s in stops$some)
$fold($num:p for p in route[$vehicle]) | count($test:s for s in stops) | sum(max(0, $own) for s in stops)
count($test:p for v in vehicles, p in route[v]) | sum(size(route[v]) for v in vehicles))"},
    {"reworded_rule", R"([s in stops$some]: $own $cmp $own | [s in stops$some]: $guard:s implies $own $le $own
[r in requests]: $guard:r implies $test:r and $test:r | [v in vehicles]: if $guard:v then $part:v $le $big else $test
[r in requests]: together(r.pickup, r.drop) and ($guard:r implies position(r.pickup) + $c $cmp position(r.drop))
[r in requests, v in vehicles]: vehicle(r.pickup) == v implies $guard:rv | [v in vehicles, s in stops where $aboard]: $own $le $own
[r in requests, v in vehicles]: (r.pickup in route[v]) == (r.drop in route[v]) | : not $quantifier($test:s for s in stops)
[v in vehicles]: $fold($own for s in stops where $aboard) $le $big | [v in vehicles]: sum($own * ($aboard) for s in stops) $le v.limit
: $extreme $cmp $n | : $extreme $le $part | : $part $le $extreme | [s in stops, u in stops where next(s) == u]: $own $le u.$column
[v in vehicles, (a, b) in legs(route[v])]: level[b] $le $num:abv | [v in vehicles, (a, b) in legs(route[v])]: $factor * level[a] $le $c
[s in stops]: level[s] $le vehicle(s).limit | [v in vehicles, p in route[v]]: time[p] $cmp p.$column
[s in stops$some]: level[s] $le s.$column | [s in stops]: load(s) <= vehicle(s).seats)"},
    {"reworded_cost",
     R"(sum($own for s in stops$some) | sum($own for s in stops where $guard:s) | sum(level[s] for s in stops)
sum($guard_of * ($c + $along) for v in vehicles) | sum(if $guard:v then $part:v + $c else $c for v in vehicles)
sum($own for v in vehicles, s in stops where $aboard) | sum(max($c, level[s] - s.$column) for s in stops)
sum(travel[a, b] + $factor * b.$column + $c for v in vehicles, (a, b) in legs(route[v]))
sum(toll[a, b] + max(0, time[b] - b.$column) + $c for v in vehicles, (a, b) in legs(route[v]))
sum(travel[s, next(s)] + s.$column for s in stops) + sum(travel[v.start, next(route[v].start)] + $c for v in vehicles)
sum($factor * (time[s] - s.$column) for s in stops where time[s] $cmp s.$column))"},
    {"guard_of", "used(route[v]) | (size(route[v]) $cmp 0) | min(1, size(route[v]))"},

    {"any_rule", R"(: $bool | : $bool | [s in stops$some]: $bool:s | [v in vehicles]: $bool:v | [r in requests]: $bool:r
[v in vehicles, p in route[v]]: $bool:vp | [v in vehicles, (a, b) in legs(route[v])]: $bool:vab
[s in stops where $test:s]: $bool:s | [i in items]: $bool:i)"},
    {"route_rule", R"(: together($point, $point) | : before($point, $point) | : before($stop, $stop, $stop)
[r in requests]: together(r.pickup, r.drop) and before(r.pickup, r.drop) | [r in requests]: before(r.pickup, r.drop)
: served($stop) | : not served($stop) | : vehicle($stop) == vehicle($stop) | : vehicle($stop) != vehicle($stop)
: served($stop) == served($stop) | : served($stop) != served($stop) | : count(served(s) for s in stops$some) $cmp 1
: served($stop) + served($stop) $le 1 | [r in requests]: served(r.pickup) == served(r.drop)
: next($stop) == $point | : previous($stop) == $point | : position($stop) $cmp $n
: position($stop) + $n $cmp position($stop) | [s in stops$some]: subset(s.tags, vehicle(s).tags)
[s in stops$some]: served(s) and vehicle(s).seats $cmp $n | [s in stops, u in stops $pair]: vehicle(s) != vehicle(u)
[s in stops, u in stops $pair]: not together(s, u) | [s in stops, u in stops $pair]: next(s) != u
[r in requests, q in requests where r != q]: before(r.pickup, q.pickup) implies before(q.drop, r.drop)
[v in vehicles]: $along $le $big | [v in vehicles]: $along $le v.limit | [v in vehicles]: $along $le v.seats
[v in vehicles]: $factor * $along + $along $le $big | [v in vehicles]: used(route[v]) implies $along >= $n
[v in vehicles, (a, b) in legs(route[v])]: toll[a, b] <= $n | : count(used(route[v]) for v in vehicles) $cmp $n
[v in vehicles]: capacity(route[v], stops.demand, v.limit - $n) | : capacity(route[$fixed], stops.demand, $c)
[v in vehicles]: 1 / (v.seats - 2) > 0 implies capacity(route[v], stops.demand, $n)
[v in vehicles, p in route[v]]: load(p) $cmp $n | [s in stops$some]: load(s) $cmp $n | : disjoint(route)
[v in vehicles, p in route[v]]: level[p] $le $big | [v in vehicles]: level[route[v].end] $cmp $n
[v in vehicles]: vehicle(refill[v]) == v | : distinct(position(s) for s in stops$some)
: distinct([vehicle($stop), vehicle($stop)]) | : distinct([$num, $num, $num]) | : partition(order)
[s in stops, u in stops]: before(s, u) implies before(u, s, order) | [s in stops]: served(s) == served(s, order)
[s in stops$some]: initial(served(s)) implies served(s) and vehicle(s) == initial(vehicle(s))
: cumulative([position(s) for s in stops], stops.demand, stops.kind, $n))"},
    {"listed", "$stop | initial($point) | initial(next($stop))"},
    {"rides", R"(requests.pickup, requests.drop | requests.pickup, requests.drop | requests.drop, requests.pickup
[stops["1"], stops["$id"]], [stops["$id"], stops["$id"]] | [$listed, $listed], [$listed, $listed])"},
    {"more_rides", R"([$stop], [$stop] | [$listed], [$listed] | stops, stops.friend | [$stop], [none]
[initial(route[v].start) for v in vehicles], [$stop for v in vehicles] | refill, [$stop for v in vehicles])"},
    {"turn", R"(a.kind != b.kind | toll[a, b] <= $n + 1 | a.kind <= b.kind or b.id == "0" | a.friend != b
(a.demand > 1) implies (b.demand < 3) | 1 / a.kind >= b.service | travel[a, b] <= v.seats | $bool:vab)"},
    {"nest",
     "nested(route, $rides) | nested(route, $rides) | nested(route, $rides, $more_rides) | nested(order, $rides)"},
    {"paired", "all(together(r.pickup, r.drop) and before(r.pickup, r.drop) for r in requests)"},
    {"nest_rule", R"(: $nest | : $nest and $paired | : $nest and $nest | [v in vehicles where v.seats > 2]: $nest
: $nest and all($turn for v in vehicles, (a, b) in legs(route[v]))
: $nest and $paired and all($turn for v in vehicles where v.seats > 1, (a, b) in legs(route[v]))
: $nest and before(stops["1"], stops["$id"], stops["$id"]))"},
    {"cargo", R"(requests.pickup, requests.drop, requests.seats | requests.drop, requests.pickup, requests.seats
[r.drop for r in requests], [none for r in requests], requests.seats | [stops["$id"]], [none], [$n]
[refill[$fixed]], [stops["$id"]], [$n])"},
    {"set_down_rule", R"([v in vehicles]: capacity(route[v], $cargo, $cargo, v.seats - 1)
: capacity(route[$fixed], $cargo, $cargo, $c) and $paired)"},
    {"time_rule", R"(: time[$point] $cmp $c | : time[$point] - time[$point] $cmp $c | [s in stops]: time[s] $cmp s.cap
: $factor * time[$point] + $c $cmp $factor * time[$point] | : time[$point] == time[$point]
[r in requests]: time[r.drop] - time[r.pickup] $le $n | : time[$point] + $c $cmp shift
[v in vehicles]: time[route[v].end] - time[route[v].start] $le v.limit | : abs(time[$point] - time[$point]) $cmp $n
[s in stops$some]: time[s] $cmp $c or time[s] $cmp $c | [s in stops$some]: any(time[s] in 2 * k..2 * k + 1 for k in s.tags)
[s in stops$some]: time[s] != $n and (time[s] > $n implies time[s] >= $big) | : served($stop) and time[$stop] <= $n
[v in vehicles]: transition_times(route[v], time, $c, $M) | [v in vehicles where v.seats > 2]: transition_times(route[v], time, stops.$column, $M)
[v in vehicles, (a, b) in legs(route[v])]: time[a] + (if time[a] $cmp $n then $n else $n) <= time[b]
[v in vehicles, (a, b) in legs(route[v])]: time[a] + travel[a, b] + $n * rest[a] <= time[b]
[v in vehicles, (a, b) in legs(route[v])]: time[a] + $num:abv $le time[b]
[v in vehicles, (a, b) in legs(route[v])]: $test:abv implies time[a] + $n <= time[b]
[v in vehicles, (a, b) in legs(route[v])]: time[b] - time[a] <= travel[a, b] + $n
[v in vehicles, (a, b) in legs(route[v])]: mark[a] + $num:abv <= mark[b]
[v in vehicles]: time[route[v].start] <= pause[v] and pause[v] + $n <= time[route[v].end]
[v in vehicles, p in route[v]]: time[p] <= pause[v] or pause[v] + $n <= time[p]
: reservoir($c, [time[s] for s in stops], [s.demand - $n for s in stops], [time[$point]], [$num])
: sum(time[route[v].end] - time[route[v].start] for v in vehicles) $le $big
: transition_times(order, time, $n, travel) | : distinct(time[s] for s in stops) | : distinct(mark[s] for s in stops)
: cumulative([time[s] for s in stops], stops.service, stops.demand, $n))"},
    {"called", "min(c for c in call) | max(c for c in call)"},
    {"amounts", R"(stops.demand | [s.demand + 1 for s in stops$some] | [if s in call then $n else s.kind for s in stops]
[x.demand + $n for x in call])"},
    {"place", "position(s) | position(s) | time[s] | mark[s] | load(s) | level[s] | vehicle(s).seats"},
    {"places", "[$place for s in stops] | [$place for s in stops where served(s)] | [time[s] for s in stops]"},
    {"sizes", "stops.demand | stops.kind | [s.service + 1 for s in stops] | [$n * (s in call) for s in stops]"},
    {"call_rule", R"([v in vehicles]: capacity(route[v], $amounts, v.seats) | : capacity(route[$fixed], $amounts, $big)
[v in vehicles]: capacity(route[v], delivered($amounts), collected($amounts), v.seats + $n)
[v in vehicles]: capacity(route[v], requests.pickup, requests.seats, v.seats)
[v in vehicles]: capacity(route[v], delivered($amounts), $cargo, v.seats + $n)
[v in vehicles]: capacity(route[v], $cargo, $cargo, v.seats) | : $nest | : nested(route, [$called], [$stop], $rides)
: grouped(route, stops.kind) | : grouped(route, [s.demand for s in stops$some]) | : grouped(order, stops.service)
: distinct($places) | : distinct(vehicle(s) for s in stops$some) | : distinct(next(s).kind for s in stops)
: cumulative($places, $sizes, $sizes, $n) | : cumulative($places, 2, 1, $n)
: nooverlap($places, $sizes, $places, $sizes) | : nooverlap($places, 2, $sizes, 1, $places)
: reservoir($n, $places, [s.demand - 2 for s in stops]) | : reservoir($c, $places, stops.gain, $places, $sizes)
: sum(time) $cmp $big and time[$called] > 0 | : together($called, $stop) | : before($called, $stop) | [x in call]: served(x) and position(x) $cmp $n)"},
    {"plain_rule", R"(: distinct(x) | : distinct([x[$item], y[$item], $c]) | : x[$item] + $factor * y[$item] $cmp $c
: sum(i.size * on[i] for i in items) $cmp $n | : cumulative(x, items.size, items.need, $n)
: cumulative(x, y, items.need, $num) | : cumulative([$num:i for i in items], [$num:i for i in items], [abs($num:i) for i in items], $c)
: reservoir($n, x, [-i.need for i in items], y, [$num:i for i in items]) | : cumulative(x, y, [$num:i for i in items], $n)
: nooverlap(x, items.size, y, items.need) | : nooverlap(x, y, [$num:i for i in items], [$num:i for i in items])
[i in items]: x[i] + i.size <= shift | [i in items]: on[i] implies x[i] $cmp $n)"},

    {"any_cost", "$num | $num + $num | sum($num:s for s in stops) | sum($num:v for v in vehicles)"},
    {"route_cost", R"(sum($factor * $along for v in vehicles) | sum(v.seats * length(route[v], $M) for v in vehicles)
sum($c * used(route[v]) + $along for v in vehicles) | count(used(route[v]) for v in vehicles)
sum(s.gain * served(s) for s in stops) | sum(s.$column for s in stops where not served(s))
sum(vehicle(s).seats * s.gain for s in stops) | max($along for v in vehicles) | length(order, $M)
max($along for v in vehicles) - min($along for v in vehicles) | sum(position(s) + $c for s in stops$some)
sum(load(a) * travel[a, b] for v in vehicles, (a, b) in legs(route[v])) | sum(level[route[v].end] for v in vehicles)
count(vehicle(s) != initial(vehicle(s)) for s in stops) | $c + vehicle($stop).seats + position($stop))"},
    {"time_cost", R"(sum(time[route[v].end] - time[route[v].start] + $c for v in vehicles) | $factor * $kink + $c
sum(max(0, time[s] - s.$column) for s in stops$some) | sum($factor * max(0, s.$column - time[s]) for s in stops)
sum(abs(time[s] - $c) for s in stops$some) | sum(time[r.drop] - time[r.pickup] for r in requests)
max(time[route[v].end] for v in vehicles) | sum(time[route[v].end] + $along + $c * used(route[v]) for v in vehicles)
$factor * max($kink, $kink) | $factor * min($kink, $kink) | abs($kink - time[$point]) | $kink + max($kink, $kink)
$kink - ($kink) | count(time[s] > $n for s in stops) | sum(rest[s] * s.gain for s in stops) + time[$point])"},
    {"plain_cost", "max(x[i] + i.size for i in items) | sum(i.need * on[i] - y[i] for i in items) | shift + sum(x)"},
};

std::vector<std::string_view> patterns_of(std::string_view text) {
  std::vector<std::string_view> patterns;
  for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(std::min(text.size(), end + 1))) {
    const std::size_t bar = text.find(" | ");
    end = std::min(text.find('\n'), bar);
    patterns.push_back(text.substr(0, end));
    if (end == bar && end != std::string_view::npos) end += 2;
  }
  return patterns;
}

}  // namespace

bool Grammar::fits(std::string_view pattern, const std::string& scope) const {
  for (std::size_t at = pattern.find('@'); at != std::string_view::npos; at = pattern.find('@', at + 1)) {
    if (scope.find(pattern[at + 1]) == std::string::npos) return false;
  }
  return std::ranges::none_of(missing_, [&](const std::string& word) { return pattern.find(word) < pattern.size(); });
}

std::string_view Grammar::choose(const std::string& name, const std::string& scope, int depth) {
  const bool nests =
      productions.contains(name + "+") && depth < 6 && random_.chance(name == "visit" ? 0.15 : 0.7 / depth);
  std::vector<std::string_view> choices;
  for (const std::string& key : {nests ? name + "+" : name, name}) {
    for (const std::string_view pattern : patterns_of(productions.at(key))) {
      // An index that is bound should be read.
      if (fits(pattern, scope)) choices.insert(choices.end(), pattern.starts_with('@') ? 4 : 1, pattern);
    }
    if (!choices.empty()) break;
  }
  return random_.pick(choices);
}

std::string Grammar::expand(std::string_view pattern, const std::string& scope, int depth) {
  std::string text;
  std::size_t at = 0;
  const auto is_letter = [&](std::size_t index) {
    return index < pattern.size() && (std::isalpha(pattern[index]) != 0 || pattern[index] == '_');
  };
  const auto read_word = [&] {
    std::string word;
    while (is_letter(at)) word += pattern[at++];
    return word;
  };
  while (at < pattern.size()) {
    const char next = pattern[at++];
    if (next != '$') {
      if (next != '@') text += next;
      continue;
    }
    const std::string name = read_word();
    std::string inner = scope;
    if (is_letter(at + 1) && pattern[at] == ':') {
      ++at;
      inner += read_word();
    }
    const bool nests = productions.contains(name + "+");
    text += name == "id" ? std::to_string(random_.between(1, stops_))
                         : expand(choose(name, inner, depth + 1), inner, nests ? depth + 1 : depth);
  }
  return text;
}

}  // namespace seqcp::test
