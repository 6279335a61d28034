#include "propagators/core/decoder.hpp"

namespace seqcp {

bool Decoding::update(Domain& domain, const Change& change) {
  if (!change.everything && change.inserted.empty() && change.removed.empty()) return true;
  std::optional<double> cost = std::exchange(decoder_->known_cost, std::nullopt);
  if (!cost) {
    const std::optional<Decoder::Outcome> outcome = decoder_->decode(domain.routes().stops(0), {0, infinity});
    if (!outcome || std::ssize(decoder_->placed()) != domain.routes().size(0)) return false;
    cost = outcome->cost;
  }
  RouteState& state = domain.state();
  decoder_->write(state);
  if (change.everything) state.set(cost_, 0);
  set_cost(state, level_, cost_, *cost);
  return true;
}

}  // namespace seqcp
