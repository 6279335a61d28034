#pragma once

#include "propagators/packing/box_addresses.hpp"
#include "propagators/packing/box_placer.hpp"

namespace seqcp {

/// Decodes an order of boxes into their spots. Its violation is the weight of the boxes that it leaves out, and a box
/// weighs more the longer it stays out.
class Packer : public Decoder {
 public:
  struct Setting {
    std::vector<Box> boxes;  // box i is visit i
    std::vector<bool> wanted;
    std::vector<int> turns;  // as for `BoxPlacer`
    int axis = 1;
    double weight = 0;  // of how far the boxes reach along the axis
    std::vector<BoxAddresses> addresses;
    std::shared_ptr<SideRules> side_rules;
  };

  explicit Packer(Setting setting);

  SearchParameters parameters() const override;
  std::vector<int> first_order() const override;
  std::pair<int, int> gaps(std::span<const int> order, int /*visit*/) const override {
    return {0, static_cast<int>(order.size())};
  }
  bool begin(std::vector<int>& order, Random& random) override;
  void relax(int visit, bool held_back, Random& random) override;
  std::optional<Outcome> decode(std::span<const int> order, const Outcome& ceiling) override;
  void keep(std::vector<int>& order) override;
  bool aim_lower() override;
  std::span<const int> placed() override;
  void write(RouteState& state) override;

 private:
  struct State {
    std::vector<int> first_forms;
    std::vector<std::array<int, 2>> least_corners;  // empty if no box is held back
    int reach = 0;
  };

  void reweigh();
  void switch_heuristic(Random& random);

  Setting setting_;
  BoxPlacer placer_;
  BoxPlacer::Options options_;
  std::vector<double> weights_;
  double mean_area_ = 0;
  State current_;
  State trial_;
  std::vector<int> left_out_;  // wanted boxes, in the current state
  std::vector<int> placed_;
  std::int64_t infeasible_moves_ = 0;
};

}  // namespace seqcp
