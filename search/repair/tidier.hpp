#pragma once

#include "propagators/core/network.hpp"
#include "propagators/core/route_editor.hpp"
#include "search/engine/requests.hpp"

namespace seqcp {

/// Makes the edits that the network's `RouteEditor` suggests, and keeps those that do not raise the score.
class Tidier {
 public:
  Tidier(const Network& network, const Requests& requests, Domain& domain)
      : network_(network), requests_(requests), domain_(domain), editor_(network.editor()) {}

  /// Whether there is an editor that suggests edits. Call the others only then.
  bool active() const { return editor_ != nullptr && editor_->edits(); }
  /// Edits the route while that serves the aim. `penalty_price` is in the objective's highest level.
  void tidy(int route, RouteEditor::Aim aim, double penalty_price);

 private:
  bool apply(double penalty_price);

  const Network& network_;
  const Requests& requests_;
  Domain& domain_;
  RouteEditor* editor_;
  Edit edit_;
};

}  // namespace seqcp
