#pragma once

#include <span>
#include <vector>

#include "propagators/network.hpp"

namespace seqcp {

/// Visits that `together` ties. They are relaxed and reinserted as one.
struct Request {
  std::vector<int> visits;  // in an order that `before` allows
  bool wanted = false;
  std::vector<int> related;  // requests that a rule ties to this one
};

/// What local search knows of a family, all of it read from the constraints.
class Requests {
 public:
  Requests(const Network& network, const Domain& root);

  int size() const { return static_cast<int>(requests_.size()); }
  const Request& operator[](int request) const { return requests_[request]; }
  int of(int visit) const { return request_of_[visit]; }
  const Structure& structure() const { return structure_; }
  bool has_optional() const { return has_optional_; }
  bool must_precede(int first, int second) const;

  /// Other visits, nearest first. Made on first use, so that the first plan does not wait for all of them.
  std::span<const int> neighbours(int visit);
  /// Each ranks the requests, as `Structure::urgencies` ranks the visits.
  const std::vector<std::vector<double>>& urgencies() const { return urgencies_; }

 private:
  void gather(int visits);
  void order_visits(Request& request) const;
  void relate();
  void rank();

  const Network& network_;
  Structure structure_;
  std::vector<Request> requests_;
  std::vector<int> request_of_;
  std::vector<std::vector<int>> followers_;  // by visit, within its request
  std::vector<std::vector<int>> neighbours_;
  std::vector<std::vector<double>> urgencies_;
  bool has_optional_ = false;
};

}  // namespace seqcp
