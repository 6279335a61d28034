#pragma once

// Every constant that was chosen by measurement, with its reason. None of them affects which plans are valid or what a
// proof claims. After changing one, run the benchmarks of docs/benchmarks.md.

#include <cstddef>
#include <cstdint>

namespace seqcp::tuning {

/// Which move is made next.
namespace moves {
// Priors. Strings do most of the work on routes; the others reach what strings miss, and earn more if they succeed.
inline constexpr double string_prior = 8;
inline constexpr double related_prior = 1;
inline constexpr double random_prior = 0.5;
inline constexpr double route_prior = 0.25;
inline constexpr double time_slice_prior = 1;
inline constexpr double tail_prior = 3;
inline constexpr double block_prior = 0.5;
inline constexpr double nested_block_prior = 20;  // among nested pairs, single requests can hardly move
inline constexpr double reconnection_prior =
    16;  // reached at `long_route` stops; insertions do as well on short routes
inline constexpr double long_route = 100;
// Efforts, in inserted visits. A block takes as long to place as a few requests, whatever its size.
inline constexpr std::int64_t block_effort = 8;
inline constexpr std::int64_t reconnection_effort = 4;
inline constexpr std::int64_t spliced_visits_an_effort = 8;
inline constexpr double bandit_memory = 0.9995;  // successes are rare, so they are averaged over thousands of uses
inline constexpr double failure_credit = 0.002;  // a move that has stopped succeeding is still drawn now and then
inline constexpr int draws_between_updates = 8;  // the weights change slowly
// A move around a trouble spot may mend it; the rest of the plan must still get its share.
inline constexpr double aim_at_broken_chance = 0.5;
inline constexpr double aim_at_missing_chance = 0.5;
inline constexpr double aim_at_prize_chance = 0.1;  // lower, as many left-out prizes never fit
// Fleet trials begin from a settled plan, and leave the end of the search to shorten the routes that remain.
inline constexpr std::int64_t first_fleet_trial = 1000;
inline constexpr std::int64_t fleet_trial_moves = 1500;
inline constexpr std::int64_t pause_after_failed_trial = 2;  // in its lengths
inline constexpr double last_fleet_trial_begins = 0.75;
inline constexpr double last_fleet_trial_ends = 0.85;
inline constexpr int routes_drawn_for_trial = 3;  // the shortest is emptied: easier than any, yet not always the same
}  // namespace moves

/// What a move takes out of the plan.
namespace relax {
// Requests a move. Many small moves beat few large ones, as a greedy dive rarely rebuilds much well.
inline constexpr int fewest_requests = 3;
inline constexpr int most_requests = 16;
inline constexpr int most_nests_split = 8;
inline constexpr int most_offered = 8;  // optional requests near the removed ones; each takes a scan, and few get in
inline constexpr int longest_string = 12;
inline constexpr int longest_route = 60;            // of a longer route, only a string this long is removed
inline constexpr double split_string_chance = 0.5;  // as in SISR, a string may spare a stretch in its middle
inline constexpr int strings_for_second_cut = 4;    // a route this many strings long passes one area several times
inline constexpr double neighbour_chance = 0.7;     // skipping some lets one seed give different sets
inline constexpr int most_beside_route = 3;         // stops of other routes, which make room for an emptied one's
inline constexpr std::size_t most_ties_followed =
    4;  // more ties are a general pattern, and gain nothing from moving together
inline constexpr double ignore_ties_chance = 0.25;  // tied requests must sometimes move alone
// Tail exchange. Cuts that are close in space and time give the most feasible exchanges.
inline constexpr double vehicle_swap_chance = 0.05;  // whole routes, which matters only if vehicles differ
inline constexpr double skip_idle_route_chance = 0.8;
inline constexpr double cut_at_neighbour_chance = 0.15;
inline constexpr double cut_by_time_chance = 0.7;
inline constexpr int most_beside_cut = 2;
inline constexpr double most_blocks_a_row = 60;            // drawn on a log scale, so that most rows are short
inline constexpr double unwrap_pair_chance = 0.8;          // otherwise a pair moves with its contents
inline constexpr std::size_t reconnection_neighbours = 8;  // a gaining leg nearly always leads to one of the nearest
// Moves stay in one region of a large instance for a while, so that its data stays in the processor's cache.
inline constexpr int fewest_visits_for_regions = 400;
inline constexpr double visits_a_regional_move = 30;
inline constexpr double fewest_moves_a_region = 50;
inline constexpr double most_moves_a_region = 400;
// Neighbour lists are long enough for any move, and short enough for memory to grow linearly.
inline constexpr std::size_t neighbours = 100;
inline constexpr std::size_t nearest_wrappers = 24;
inline constexpr int most_visits_without_tree =
    4000;  // beyond this, reading a full row for each list is slower than a k-d tree
}  // namespace relax

/// How requests are put back.
namespace repair {
// The order of a dive. Varying it lets one set of requests give different plans.
inline constexpr double random_order_chance = 0.4;
inline constexpr double long_missing_first_chance = 0.3;
inline constexpr double prizes_first_chance = 0.5;
inline constexpr double wanted_first_chance = 0.7;
inline constexpr double blink_rate = 0.01;             // as in SISR, a gap is overlooked now and then
inline constexpr std::size_t most_missing_tried = 30;  // keeps a move short while a large plan lacks much
// Steps that pay only together with later ones, and so are sometimes taken whatever they cost.
inline constexpr double open_route_chance = 0.03;
inline constexpr double diversifying_open_route_chance = 0.12;
inline constexpr double force_optional_chance = 0.1;
inline constexpr int most_forced_optional = 4;
inline constexpr double kick_variable_chance = 0.1;
inline constexpr double random_option_chance = 0.05;
// Penalties. A broken rule weighs more than a missing request, as a plan that only lacks requests is still of use.
inline constexpr double broken_rule_weight = 2;
inline constexpr double weight_step = 0.02;  // for each move that a request stays missing
inline constexpr double first_penalty_price = 1e-3;
inline constexpr double penalty_price_margin = 2;  // over the dearest insertion, so that dropping a request never pays
inline constexpr double penalty_price_growth =
    1.1;  // in a model without visits, no insertion shows what a repair may cost
inline constexpr double highest_penalty_price = 1e9;
inline constexpr double prohibitive_penalty = 1e3;  // the final fill has no use for a place that breaks a rule
inline constexpr double gain_memory =
    0.99;  // an insertion that once lowered the cost loosens the cut-off only for a while
inline constexpr double strict_dive_chance =
    0.2;  // leaves out what breaks a rule, which gives partial plans worth showing
// Taking a place that breaks a rule and repairing afterwards reaches plans that careful insertion cannot.
inline constexpr double bold_first_chance = 0.35;
inline constexpr double least_bold_retry_chance = 0.03;
inline constexpr double most_bold_retry_chance = 0.9;
inline constexpr double bold_break_even = 0.1;  // the success rate below which retrying is not worth its time
inline constexpr double bold_memory = 100;      // retries
// Prices do not show what formulas and costs of time will say, so places are tried, but only so many.
inline constexpr int most_clean_trials = 8;
inline constexpr int most_trials_to_mend = 32;
inline constexpr int most_breaking_trials = 100;
inline constexpr int most_trials_under_balances =
    2;  // a trial reads every route, and a delay mends more than another place
inline constexpr std::size_t most_options_tried = 6;
inline constexpr int most_probes = 3;  // each clones the Gecode space
inline constexpr int most_failed_probes = 12;
inline constexpr unsigned long most_closing_failures =
    50;  // of the Gecode search that fixes a candidate's other variables
// Each step of a repair reads formulas again, so it looks at samples and gives up early.
inline constexpr int most_repair_steps = 6;
inline constexpr int most_delays = 12;
inline constexpr std::size_t most_proposals = 16;
inline constexpr std::size_t most_optional_screened = 256;
inline constexpr int most_optional_tried = 3;
// Where a visit looks for a gap, so that the work does not grow with the instance.
inline constexpr int few_routes = 16;  // up to this many are all scanned; half as many for a single visit with times
inline constexpr int route_neighbours = 16;
inline constexpr int gap_neighbours = 10;
inline constexpr int long_stretch = 64;  // gaps; a longer one is scanned only near neighbours and holes
inline constexpr std::size_t most_holes = 16;
inline constexpr double routes_a_wide_look = 30;           // the mean effort of looking at all routes after a failure
inline constexpr double routes_a_wide_look_for_prize = 6;  // lower, as many left-out prizes never fit
inline constexpr double most_wide_look_chance_for_prize = 0.2;
// A block has many shapes, and the cheapest few nearly always hold the best.
inline constexpr int most_rotations = 4;
inline constexpr int most_wrappers_an_end = 4;
inline constexpr std::size_t most_block_places = 6;
}  // namespace repair

/// Which outcomes are kept.
namespace accept {
// Calibration skips the first moves, which still mend the greedy plan, and then samples rises in cost.
inline constexpr int warm_up_moves = 100;
inline constexpr int enough_rises = 200;
inline constexpr int most_calibration_moves = 2000;
// The fixed schedule, in medians of those rises.
inline constexpr double hot = 1;
inline constexpr double cold = 0.03;
inline constexpr double decoded_cooling =
    0.05;  // a random reinsertion costs far more than a greedy one, so the end is colder
// If most rises pay a huge penalty, the schedule runs twice: on that scale, and on that of the ordinary rises.
inline constexpr double penalty_ratio = 1000;
inline constexpr std::size_t fewest_ordinary_rises = 3;
inline constexpr double largest_tie_breaker = 0.01;  // the compiler's tie-breakers are not worth a schedule
inline constexpr double penalty_phase = 0.35;
// The thermostat's share of moves that raise the cost. It suits instances whose best temperatures differ tenfold.
inline constexpr double first_share = 0.25;
inline constexpr double last_share = 0.005;
inline constexpr double thermostat_gain = 0.01;
inline constexpr double first_heat = 0.5;
// Where few moves can raise the cost, that share is out of reach and these bounds decide.
inline constexpr double first_hottest = 3;
inline constexpr double last_hottest = 0.1;
inline constexpr double coldest = 1e-15;  // the median may be a huge penalty
inline constexpr double quench = 0.1;     // in this last part the temperature falls to 0, to end in a local optimum
// A higher level cools between these points, and leaves the rest of the time to the lower ones.
inline constexpr double soonest_cold = 0.5;
inline constexpr double latest_cold = 0.95;
inline constexpr double least_rising_share =
    0.2;  // a move that may raise a higher level cannot be cut short, so few may
// Cycles. Beyond this length one annealing gains less than several; large instances need more for each request.
inline constexpr double cycle_moves_a_request = 700;
inline constexpr int fewest_cycle_requests = 10;
inline constexpr double requests_for_longer_cycles = 200;
inline constexpr double pace_known_at = 0.05;
// Later cycles skip the hottest part, which would destroy the plan that they start from.
inline constexpr double earliest_restart = 0.15;
inline constexpr double latest_restart = 0.4;
// With enough cycles, a search that needs diversity heats further, and returns to its best plan only late.
inline constexpr double fewest_cycles_to_diversify = 6;
inline constexpr double latest_diversifying_restart = 0.3;
inline constexpr double diversifying_share = 0.6;
// Copies of the best plan take a small, fixed share of the time.
inline constexpr int nodes_copied_a_move = 20;
inline constexpr std::int64_t most_copies_saved_up = 50;
}  // namespace accept

/// The pass along a route, and the edits that it suggests.
namespace pass {
/// It tries each combination of a node's choices, so they must be few.
inline constexpr int most_values_a_choice = 4, most_choice_codes = 16;
/// Arithmetic on a node's data is tabulated up to about 30 MB.
inline constexpr std::int64_t most_tabulated_cells = 4'000'000;
/// An intermediate stop counts as a short cut if a sample of legs has one that it shortens by more than rounding does.
inline constexpr int short_cut_samples = 200;
inline constexpr double short_cut_share = 0.8;
/// The nearest few intermediate stops nearly always hold the best.
inline constexpr std::size_t most_stops_beside = 4, most_stops_a_gap = 3, most_stops_to_mend = 16;
/// How many stops a choice or an intermediate stop moves in one edit. Farther moves take several.
inline constexpr int farthest_shift = 3;
/// An insertion rehearses only its cheapest places, and tries fewer still whose route must be mended afterwards.
inline constexpr int most_rehearsals = 24, most_mended_trials = 2;
/// Such a trial is slow, so it is made about as often as it has lately given the best place.
inline constexpr double least_mending_chance = 0.05, mending_chance_a_success = 3;
/// A failed trial takes about three times as long as a rehearsal, so rehearsals are skipped while most places pass.
inline constexpr double trusted_plain_share = 0.75;
inline constexpr double rehearsal_memory = 100;  // places
/// Edits of one route in a row.
inline constexpr int most_edits = 6;
/// Pruning before a dive frees time on a route, but an intermediate stop that stays makes room for other requests.
inline constexpr double prune_first_chance = 0.5;
/// Shifting takes longer than pruning, and pays less often.
inline constexpr double improve_chance = 0.25;
/// A request without a clean place sometimes takes one that breaks a rule, as only several edits may mend that.
inline constexpr double break_rules_chance = 0.2;
}  // namespace pass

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

/// The children of a node in the tree of a long sum, minimum or maximum. They fill a cache line.
inline constexpr std::size_t tree_width = 8;
/// The terms of sums over a route's stops are stored up to this many in all, and worked out on demand beyond.
inline constexpr std::size_t most_stored_terms = 2'000'000;
/// Sums over legs get so many matrices at most, as each may take tens of megabytes. Further sums are formulas.
inline constexpr std::size_t most_leg_matrices = 4;
/// A formula that has spoilt a trial is read before the trials, until it has passed so many routes in a row.
inline constexpr int screen_patience = 24;
}  // namespace formulas

/// The built-in route constraints.
namespace routes {
/// All shortest paths take cubic time, which for more nodes would overrun a time limit. A weaker bound is used there.
inline constexpr int most_nodes_for_all_paths = 500;
/// In the remoteness of two visits a wait counts for less than lateness, since other stops can fill it.
inline constexpr double waiting_weight = 0.2;
/// With legs that depend on the clock, local search follows a cycle of lags this often before it gives the route up.
inline constexpr int most_laps = 60;

/// The curves of legs are forgotten once they have this many knots in all, which take 64 MB.
inline constexpr std::size_t most_cached_knots = std::size_t{1} << 21;
/// With more legs than this, they share the slots of the cache.
inline constexpr std::size_t most_curve_slots = std::size_t{1} << 21;
/// A route's end as a function of its start is thinned out beyond this, so that long routes take linear time.
inline constexpr std::size_t most_profile_points = 64;
/// Without a deadline, a route may put off its start by this much. More would cost precision.
inline constexpr double longest_postponement = 1e7;
/// Prices read this many kinks of the cost on either side of a gap; the others would only raise them.
inline constexpr int most_priced_kinks = 8;
/// Among lags, prices only spare some trials. They are not worth their time if this share of the trials costs nothing.
inline constexpr double free_share_without_prices = 0.6;
/// That share follows the last few hundred trials.
inline constexpr double free_share_rate = 1.0 / 256;
/// Chosen times are pushed along legs and lags this often, before a slower or a plainer choice is made.
inline constexpr int most_push_rounds = 4;
}  // namespace routes

/// Which of its forms the compiler gives a model.
namespace compile {
/// With more visits, computing a distance from coordinates is quicker than fetching it from a table.
inline constexpr int most_stored_visits = 400;
/// A table of legs is faster than their formula, until it takes too much memory and time to fill.
inline constexpr std::int64_t most_stored_legs = 6'000'000;
/// The same limit for a function of unknown cost, which may be much slower than a formula.
inline constexpr std::int64_t most_stored_opaque_legs = 25'000'000;
/// The weight of travel time where no cost depends on legs: it ranks gaps, yet is tiny beside real costs.
inline constexpr double travel_guide_weight = 1e-6;
/// The weight that steers schedules towards times that satisfy a rule which they cannot enforce.
inline constexpr double time_guide_weight = 1e-6;
/// Penalties for each unit of a missed lag or window, when rules may be broken. Lags give way first.
inline constexpr double lag_price = 1e4;
inline constexpr double window_price = 1e6;
/// Passes that tighten windows along lags before the search; a request is a short chain.
inline constexpr int window_rounds = 4;
/// A box's size is tabulated for each value of the variable that it depends on.
inline constexpr int most_box_modes = 16;
/// A larger model is not recognised as a project.
inline constexpr int most_project_tasks = 3000;
/// Proofs and explanations write `nooverlap` out for each pair of boxes, and omit it beyond this.
inline constexpr std::size_t most_box_pairs = 20000;
/// Narrowing the addends of a sum takes time quadratic in their number.
inline constexpr std::size_t longest_narrowed_sum = 8;
/// Each clone in a proof copies a lag for every pair of tasks.
inline constexpr int most_tasks_with_lags = 320;
/// The redundant `cumulative` of a packing proof is posted for at most this many boxes.
inline constexpr int most_cumulative_boxes = 200;
/// The effort for which a proof tries to decide whether a load fits, normally and when thorough.
inline constexpr std::int64_t usual_stowage_work = 20'000'000;
inline constexpr std::int64_t thorough_stowage_work = 1'000'000'000;
/// A larger matrix is not scanned for infinities, as no proof would finish on it.
inline constexpr std::int64_t most_scanned_cells = 250'000;

/// A piece whose pattern has more numbers than this, five for each operation, is too long to be one stop's rule.
inline constexpr int longest_lifted_pattern = 2000;
/// Each pattern of a rule costs a loop on every route, so a rule with more is left in its pieces.
inline constexpr int most_lifted_patterns = 24;
/// One round may show that stops are served, the next that they share a route, and the third their order.
inline constexpr int rewrite_rounds = 4;
/// A limit is opened into the sums of one route only if it has this few; a longer sum is over routes or stops.
inline constexpr int most_opened_route_sums = 32;
/// A lag or a leg that is longer than this outweighs the tolerances of a whole route, and so implies an order.
inline constexpr double least_ordering_gap = 0.01;

/// Above this many pairs a rule is never written out, even if only a slow formula along the routes can replace it.
inline constexpr double most_written_pairs = 200'000;
/// Going through more pairs than this takes seconds, even if the filters leave few of them.
inline constexpr std::int64_t most_filtered_pairs = 10'000'000;
/// Pairs that are tested to estimate how many a rule's filters let through.
inline constexpr int sampled_pairs = 1024;
/// Up to this size a test on two visits becomes a table, which takes a few hundredths of a second to fill.
inline constexpr std::int64_t most_tabulated_tests = 1'000'000;
/// Every constraint is asked about every insertion, so a rule that differs on more routes than this stays a formula.
inline constexpr std::size_t most_variants_of_a_rule = 16;
/// Legs are banned outright if no more than this share of removals would make a forbidden one, and priced otherwise.
inline constexpr double most_failing_removals = 0.02;
/// Places that are drawn to estimate that share.
inline constexpr int sampled_removals = 4096;

/// An arc on the globe takes so long to compute that a table of this many places is quicker, though it misses the
/// cache.
inline constexpr int most_stored_places_on_globe = 1500;
/// This many legs show what a formula of arrival is like.
inline constexpr int sampled_curves = 32;
/// If one of them has more pieces, the formula is quicker to read than its curve.
inline constexpr std::size_t most_curve_pieces = 256;
/// A matrix guides the search if its correlation with the durations of those legs is above this.
inline constexpr double least_guide_correlation = 0.3;
}  // namespace compile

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

/// A formula's share counts only its rereading, not the failed trials that it causes, so a small one already matters.
inline constexpr double notable_share = 0.05;
/// Windows alone take about a quarter of the time, so a schedule is slow only well above that.
inline constexpr double notable_schedule_share = 0.4;
/// Conditions for each visit. Above this, a rule's size is worth a mention, as it grows faster than the instance.
inline constexpr int many_conditions_a_visit = 4;
/// A formula on more requests than this is a total over the plan rather than a link between a few of them.
inline constexpr int few_requests = 4;
/// The formulas read to explain one rule. Its pieces are alike, and the answer must not delay the result.
inline constexpr int formulas_studied = 100'000;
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
