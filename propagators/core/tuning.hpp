#pragma once

// Every constant that was chosen by measurement, with its reason. None of them affects which plans are valid or what a
// proof claims. After changing one, run the benchmarks of docs/benchmarks.md.

#include <cstddef>
#include <cstdint>

namespace seqcp::tuning {

/// Which move is made next.
namespace moves {}  // namespace moves

/// What a move takes out of the plan.
namespace relax {}  // namespace relax

/// How requests are put back.
namespace repair {}  // namespace repair

/// Which outcomes are kept.
namespace accept {}  // namespace accept

/// Rules that are read as formulas.
namespace formulas {
/// A penalty grows linearly with a violation below this and logarithmically above, so no rule's unit drowns the others.
inline constexpr double penalty_knee = 30;
/// What a rule's weight, at first 1, gains with each move that leaves it broken. Small, as moves are many.
inline constexpr double weight_step = 0.02;
/// From this length on an aggregate keeps its elements' values. A shorter one is cheaper to evaluate again.
inline constexpr std::size_t long_aggregate = 6;
/// A rule over more visits than this is too broad to say which of them to remove together.
inline constexpr std::size_t most_related_visits = 6;
/// Limits on one round of proposals, since each proposal costs a trial: the broken rules that it looks at, the
/// variables of no visit that it tries to improve, and the shifts for one rule and for a balance.
inline constexpr int rules_per_proposal = 2;
inline constexpr std::size_t globals_per_proposal = 4;
inline constexpr std::size_t most_shifts = 24;
inline constexpr std::size_t most_balance_shifts = 8;
/// Up to this range, trying every value of a variable takes no more trials than stepping from its value.
inline constexpr double widest_enumerated_range = 4;
/// The step that is tried beside 1 when no violation suggests a size.
inline constexpr double improving_step = 2;
/// Two rules can raise each other's bounds by small steps for ever. After so many rounds, branching takes over.
inline constexpr int most_narrowing_rounds = 40;
/// A decoder evaluates a side rule for each value that it tries, so it leaves rules over more items to penalties.
inline constexpr std::size_t most_side_rule_items = 8;
/// The cost that favours full floors, as a share of the least route fee. It must only break ties.
inline constexpr double floor_guide_share = 1e-3;
}  // namespace formulas

/// The built-in route constraints.
namespace routes {
/// All shortest paths take cubic time, which for more nodes would overrun a time limit. A weaker bound is used there.
inline constexpr int most_nodes_for_all_paths = 500;
/// In the remoteness of two visits a wait counts for less than lateness, since other stops can fill it.
inline constexpr double waiting_weight = 0.2;
}  // namespace routes

/// Which of its forms the compiler gives a model.
namespace compile {}  // namespace compile

/// The search over orders for any decoder.
namespace reorder {
/// Holding a visit back serves only rules and costs that the decoder does not know, so it is rarer once all rules hold.
inline constexpr double hold_back_chance = 0.15, hold_back_chance_if_broken = 0.5;
/// Most holds must lower the cost at once, or they would pile up.
inline constexpr double must_improve_chance = 0.8;
/// A random change of one variable reaches values that improving steps cannot.
inline constexpr double kick_chance = 0.1;
/// The penalty may rise a little, so that the search can leave an infeasible local optimum.
inline constexpr double penalty_temperature = 0.3;
/// High, so that mending a rule comes before saving cost.
inline constexpr double penalty_price = 1e6;
}  // namespace reorder

/// The search over orders for projects.
namespace schedule {
/// Few tasks move at once, since one can already shift all that follow it.
inline constexpr int most_relaxed = 3;
/// Temperatures, in mean durations. With transports, eager decoding is rugged and would freeze at the usual cold end.
inline constexpr double hot = 0.09, cold = 0.018, cold_with_transports = 0.06, violation_temperature = 0.2;
/// One direction may be unable to rebuild the current schedule, so it sometimes changes without a kept move.
inline constexpr double reverse_chance = 0.02;
/// Travelling units cannot fill a hole afterwards, so many decodings take the earliest of the next few tasks.
inline constexpr double eager_chance = 0.5;
inline constexpr int eager_lookahead = 30;
/// A held-back task mostly moves later, and not far. A rule may also want it far away. In mean durations.
inline constexpr double later_chance = 0.7, near_shift = 4, far_shift_chance = 0.1, far_shift = 100;
/// While a deadline is missed, a mirrored schedule gets this many mean durations of slack in which to meet it.
inline constexpr double mirror_slack = 4;
/// The violation for each unit of the worst missed deadline, which counts once where missed lags add up.
inline constexpr double overrun_weight = 3;
/// Delays for maximum lags can cycle, so a decoding gets a few, and one more for every so many tasks.
inline constexpr std::size_t base_delays = 10, tasks_per_delay = 2;
/// A start that breaks a side rule is raised by single steps, then by the size of the miss, which could grow without
/// end. So it also stops after one mean duration for each task, and a few more.
inline constexpr int side_rule_unit_steps = 12, most_side_rule_steps = 40, side_rule_spare_durations = 10;
/// Finding the implied arcs takes cubic time.
inline constexpr int most_tasks_for_implied_arcs = 400;
/// A dense profile reads each unit of time, so it suits only short tasks. Its array has room for poor schedules too.
inline constexpr std::int64_t most_dense_time_per_task = 40, dense_headroom = 4;
}  // namespace schedule

/// The search for layouts of boxes.
namespace pack {
/// Few boxes move at once, since one can already displace all that follow it.
inline constexpr int most_relaxed = 2;
/// In mean box areas, so that only a small box is readily left out. The second is for the load of one route.
inline constexpr double temperature = 0.05, load_temperature = 0.02;
/// A box that stays out gains weight, in mean areas, until it displaces others. Old gains decay.
inline constexpr int moves_per_reweighting = 300;
inline constexpr double weight_gain = 0.1, weight_decay = 0.01;
/// Neither placement heuristic wins everywhere, so a stuck search alternates.
inline constexpr int moves_per_heuristic = 15000;
/// Side rules may want the room that a box in a corner takes. So it is held back on some axes, at times to the far end.
inline constexpr double hold_back_chance = 0.3, hold_axis_chance = 0.6, far_end_chance = 0.3;
/// Each position that is tried for a box evaluates its side rules.
inline constexpr int most_side_rule_tries = 200;
/// A load gets more tries the more often it is asked for, and most when all routes are laid out afresh.
inline constexpr int tries_per_call = 16, most_tries = 20000, thorough_tries = 50000;
/// A load's search restarts often, since each start draws a new heuristic and axis.
inline constexpr int restarts = 30, fewest_tries_per_restart = 3, most_tries_per_restart = 100;
inline constexpr double best_fit_chance = 0.8;
/// A step mostly moves a box that was left out, and mostly by reinsertion, which keeps the others' order.
inline constexpr double move_left_out_chance = 0.6, swap_chance = 0.2;
/// The caches are cleared at these sizes. The first two come to about 100 MB.
inline constexpr std::size_t most_cached_loads = 1'000'000, most_cached_spots = 3'000'000, most_cached_proofs = 100'000;
/// A proof tests a route at each node while visits may still join it, so that test is brief.
inline constexpr std::int64_t open_route_work = 50000;
/// Exact attempts take turns by slices of work. Easy cases end before the attempts on the largest boxes begin.
inline constexpr std::int64_t slice_work = 4000;
inline constexpr std::size_t slices_before_subsets = 4, smallest_subset = 3;
/// The bound on floors tries every pair of dual feasible functions, so each family of them is kept small.
inline constexpr int rounding_functions = 7;
inline constexpr std::size_t most_threshold_functions = 24;
}  // namespace pack

/// How a run's time is shared between local search, proofs and the steps after them.
namespace solve {
/// Shares of the remaining time, so that these steps cannot starve the main search or delay a proved answer.
inline constexpr double initial_plan_share = 0.2, first_bound_share = 0.2, partial_plan_share = 0.5;
/// Seconds past the time limit by which each step must end. Without them, a short run would have no plan to show.
inline constexpr double fill_grace = 0.15, completion_grace = 0.2, polish_grace = 0.2, first_plan_grace = 0.3;
inline constexpr double idle_visits_grace = 0.3, explanation_grace = 0.4;
/// A model's size counts its visits, and its other variables' cells at a discount.
inline constexpr int cells_per_visit = 4;
/// A short search grows with the square of the size, and linearly beyond the cap.
inline constexpr int short_search_moves = 200, short_search_moves_per_pair = 10, short_search_cap = 100;
/// Turns of local search start short, so that easy cases are proved at once, and then double.
inline constexpr std::int64_t first_turn = 500, first_decoder_turn = 50, longest_turn = 2000;
/// Sizes up to which a proof gets about half the effort, one attempt, or attempts only while there is no plan.
inline constexpr int small_size = 24, medium_size = 60, largest_size = 500;
/// Small cases often finish within this many nodes, so each of their turns has at least these.
inline constexpr std::int64_t small_case_nodes = 4000;
/// Larger cases wait for a good bound. They get this many nodes a move over the squared size, as nodes grow dearer.
inline constexpr std::int64_t turns_before_proof = 3, node_scale = 500;
/// The time for proofs of projects and packings. It is large only while there may be no plan at all.
inline constexpr double proof_share = 0.04, proof_share_without_plan = 0.5, first_proof_seconds = 0.02;
/// Visits beyond which their trees are too large to finish, and only the root's bound is of use.
inline constexpr int tree_limit_for_routes = 40, tree_limit_with_plan = 130, tree_limit_without_plan = 1100;
/// Under a limit on moves, counts stand in for the clock. Up to `tiny_size` visits, they count as a small case.
inline constexpr double moves_per_node = 3;
inline constexpr int tiny_size = 12;
/// Their nodes can be slow, so the clock is read often.
inline constexpr std::int64_t nodes_per_clock_check = 4;
/// The units of a layout search that take about as long as a node of the tree.
inline constexpr std::int64_t layout_work_per_node = 10000;
/// A layout that fits the other rules leaves little to branch on.
inline constexpr unsigned long most_nodes_per_layout = 200;
/// Clones grow with the visits, so larger trees recompute more.
inline constexpr int visits_per_copy_distance = 50;
/// Reading the best plan takes time in proportion to the instance, so large ones do it less often.
inline constexpr std::int64_t fewest_moves_per_report = 2000, report_moves_per_visit = 5;
/// Threads adopt a better plan only at these steps of their progress, or they would all search the same region.
inline constexpr double first_catch_up = 0.3, catch_up_interval = 0.05;
/// Each trial for an omission evaluates the whole plan, so this caps the trials times the visits.
inline constexpr int omission_work = 500'000;
/// A conflict needs one search for each rule, so each is short.
inline constexpr std::int64_t conflict_moves = 1000, conflict_nodes = 100'000, conflict_turn = 200;
}  // namespace solve

/// The search for the values that a plan leaves open.
namespace completion {
/// A check has nothing else to do, so it gets more steps than a solve, whose local search follows.
inline constexpr std::int64_t check_steps = 200'000'000, solve_steps = 20'000'000;
/// Branch and bound on fixed routes. Each node reads the whole model, so a check divides its work by the model's size.
inline constexpr int solve_nodes = 1000, check_node_work = 2'000'000, fewest_check_nodes = 20, most_check_nodes = 20000;
/// Testing a route on its own costs a compilation.
inline constexpr int most_routes_tested = 100;
/// High, so that breaking less comes before saving cost.
inline constexpr double penalty_price = 1e5;
/// Limits on the graph, past which a rule is left to the compiled model. A constraint's items are compared in pairs.
inline constexpr int most_graph_nodes = 2'000'000, most_cases = 4096;
inline constexpr std::size_t most_items = 120;
/// A wider integer range is an amount, whose upper bound may take the blame. A narrower one is a choice.
inline constexpr double widest_choice = 256;
/// Enough for a group that needs little branching, however many groups there are.
inline constexpr std::int64_t first_steps_per_node = 2000;
/// An attempt to assign blame takes one such part of the work, which leaves some for later attempts.
inline constexpr std::int64_t blame_work_parts = 4;
/// Each restart may fail half as often again as the last, and halve a real range a few more times.
inline constexpr int most_restarts = 60, base_failures = 20, halvings_per_restart = 2;
/// An unbounded range is split at least this far from its finite end, so that few splits reach large values.
inline constexpr double least_stride = 1024;
/// A cycle of rules can raise bounds for ever. The passes are odd, so that the last goes from conditions to arguments.
inline constexpr int most_propagation_rounds = 100, most_passes = 15;
/// Finding a bound's cause is quadratic in a sum's length, and long sums are seldom lags.
inline constexpr std::size_t most_lag_addends = 8;
}  // namespace completion

}  // namespace seqcp::tuning
