#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace seqcp {

/// The numbers that constraints keep about the routes (times, loads, costs), with a trail to undo changes.
class RouteState {
 public:
  struct Entry {
    int address;
    double old_value;
  };

  /// Adds addresses and gives the first one's index.
  int reserve(int count, double value = 0) {
    const int first = static_cast<int>(values_.size());
    values_.insert(values_.end(), count, value);
    return first;
  }

  double operator[](int address) const { return values_[address]; }
  const double* from(int address) const { return values_.data() + address; }

  void set(int address, double value) {
    if (changes_ == room_) [[unlikely]] {
      grow_trail();
    }
    // Whether a value changes is hard to predict, so this does not branch on it.
    double& kept = values_[address];
    trail_[changes_] = {address, kept};
    changes_ += kept != value ? 1 : 0;
    kept = value;
  }
  void add(int address, double amount) { set(address, values_[address] + amount); }

  std::size_t mark() const { return changes_; }
  /// Valid until the next change.
  std::span<const Entry> changes_since(std::size_t mark) const { return {trail_.data() + mark, changes_ - mark}; }
  void undo(std::size_t mark) {
    for (; changes_ > mark; --changes_) values_[trail_[changes_ - 1].address] = trail_[changes_ - 1].old_value;
  }
  void forget_trail() { changes_ = 0; }

  RouteState() = default;
  ~RouteState() = default;
  /// A copy starts with an empty trail.
  RouteState(const RouteState& other) : values_(other.values_) {}
  RouteState& operator=(const RouteState& other) {
    if (this != &other) values_ = other.values_;
    changes_ = 0;
    return *this;
  }

 private:
  [[gnu::noinline]] void grow_trail() {
    room_ = 2 * room_ + 64;
    trail_.resize(room_);
  }

  std::vector<double> values_;
  std::vector<Entry> trail_;
  std::size_t room_ = 0;
  std::size_t changes_ = 0;
};

}  // namespace seqcp
