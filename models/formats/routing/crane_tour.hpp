#pragma once

#include <vector>

#include "cp/model/instance.hpp"

namespace seqcp {

/// A move between two rows of `sites`, with the rows of `requests` that it carries.
struct CraneLeg {
  int from = 0;
  int to = 0;
  std::vector<int> loads;
  Location where;
};

/// The parts of a model that includes `scppa` or `preemptive-pdp`, found by their names.
struct CraneModel {
  /// Throws if one is missing. Keeps a reference to the instance.
  explicit CraneModel(const Instance& of);

  /// The visit of a request in `lift` or `put`.
  int visit_of(int declaration, int request) const;
  int origin(int request) const { return sites.row_of(visit_of(lift, request)); }
  int destination(int request) const { return sites.row_of(visit_of(put, request)); }

  const Instance& instance;
  // Declarations of visits.
  int lift;
  int put;
  int park;
  int fetch;
  const Table& sites;
  const Table& requests;
};

/// Throws `BrokenPlan` unless the legs are a closed walk from the depot, pick up each load where it was left, and bring
/// each moved load to its destination. The model checks the rest.
void require_sound_tour(const CraneModel& model, const std::vector<CraneLeg>& tour);

/// The plan for a valid tour. Throws if the model cannot express it.
Plan plan_of_tour(const CraneModel& model, const std::vector<CraneLeg>& tour);

}  // namespace seqcp
