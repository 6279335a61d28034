#include "propagators/core/decoder.hpp"

namespace seqcp {

bool Decoding::update(Domain& domain, const Change& change) const {
  if (!change.everything && change.inserted.empty() && change.removed.empty()) return true;
  std::optional<double> cost = std::exchange(expected_cost_, std::nullopt);
  if (!cost) {
    const std::optional<Decoder::Outcome> outcome = decoder_->decode(domain.routes().stops(0), {0, infinity});
    if (!outcome || std::ssize(decoder_->placed()) != domain.routes().size(0)) return false;
    cost = outcome->cost;
  }
  Memo& memo = domain.memo();
  decoder_->write(memo);
  if (change.everything) memo.set(cost_, 0);
  set_cost(memo, level_, cost_, *cost);
  return true;
}

}  // namespace seqcp
