#pragma once

#include "search/decode/serial_generator.hpp"

namespace seqcp {

/// Decodes an order of a project's tasks into starts. Where the makespan is the cost, each kept schedule is mirrored in
/// time, so the next decoding packs it against its other end.
class Scheduler : public Decoder {
 public:
  struct Setting {
    Project project;          // task i is visit i
    double weight = 0;        // of the makespan
    bool may_mirror = false;  // no other cost reads the starts
    std::vector<int> start_addresses;
    std::vector<std::vector<int>> flow_addresses;  // by transport, then link
    std::shared_ptr<SideRules> side_rules;
    /// Pairs of tasks that the sequence must list in this order. They do not bind the starts.
    std::vector<std::pair<int, int>> orders = {};
  };

  explicit Scheduler(Setting setting);

  SearchParameters parameters() const override;
  std::vector<int> first_order() const override;
  std::pair<int, int> gaps(std::span<const int> order, int visit) const override;
  bool begin(std::vector<int>& order, Random& random) override;
  void relax(int visit, bool held_back, Random& random) override;
  std::optional<Outcome> decode(std::span<const int> order, const Outcome& ceiling) override;
  void keep(std::vector<int>& order) override;
  std::span<const int> placed() override;
  void write(RouteState& state) override;

 private:
  struct State {
    std::vector<int> starts;
    std::vector<int> releases;  // empty if no task is held back
    int makespan = 0;
    bool late = false;
    bool feasible_without_deadlines = false;
  };

  std::optional<Outcome> decode_mirrored(std::span<const int> order, SerialGenerator::Options options);
  void reverse_direction(std::vector<int>& order);
  void sort(std::vector<int>& order);

  Setting setting_;
  std::vector<SerialGenerator> generators_;  // forwards, and perhaps backwards
  double typical_duration_ = 0;
  bool eager_ = false;
  int direction_ = 0;
  int decoded_direction_ = 0;
  State current_;
  State trial_;
  std::vector<int> mirrored_releases_;
  std::vector<int> placed_;
  std::vector<std::uint64_t> keys_;
};

}  // namespace seqcp
