#include "cp/compiler/pass/choice_labels.hpp"

#include <algorithm>

namespace seqcp::compiler {

std::span<const int> ChoiceLabels::cheapest(const Domain& domain, int route) {
  const auto order = domain.routes().order(route);
  const std::ptrdiff_t codes = pass_.plan().choice_codes;
  labels_.assign(order.size() * codes, {});
  for (std::vector<double>& frames : frames_) frames.resize(codes * layout_.width);
  for (std::ptrdiff_t position = 0; position < std::ssize(order); ++position) {
    std::swap(frames_[0], frames_[1]);
    for (int code = 0; code < codes; ++code) {
      if (!pass_.allows_choice(order[position], code)) continue;
      Label& best = labels_[position * codes + code];
      for (std::ptrdiff_t previous = 0; previous < (position == 0 ? 1 : codes); ++previous) {
        const Label ahead = position == 0 ? Label{0, 0} : labels_[(position - 1) * codes + previous];
        if (ahead.price == infinity) continue;
        pass_.step(domain, route, order[std::max<std::ptrdiff_t>(0, position - 1)],
                   position == 0 ? nullptr : &frames_[0][previous * layout_.width], order[position], code,
                   scratch_.data());
        const Label label = extended(domain, ahead, static_cast<int>(previous));
        if (!(label.price < infinity && label < best)) continue;
        best = label;
        std::ranges::copy(scratch_, frames_[1].begin() + std::ptrdiff_t{code} * layout_.width);
      }
    }
  }
  const auto last = labels_.end() - codes;
  codes_.assign(order.size(), static_cast<int>(std::min_element(last, labels_.end()) - last));
  if (last[codes_.back()].price == infinity) return {};
  for (std::ptrdiff_t position = std::ssize(order) - 1; position > 0; --position)
    codes_[position - 1] = labels_[position * codes + codes_[position]].previous;
  return codes_;
}

/// By the step whose frame is in `scratch_`.
ChoiceLabels::Label ChoiceLabels::extended(const Domain& domain, Label label, int previous) const {
  const std::vector<int>& levels = pass_.plan().levels;
  const double* elements = &scratch_[layout_.elements.first];
  label.violation += elements[0];
  for (std::size_t index = 0; index < levels.size(); ++index)
    label.price += domain.state()[address::price_weight_at(levels[index])] * elements[layout_.first_cost + index];
  label.previous = previous;
  return label;
}

}  // namespace seqcp::compiler
