#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace seqcp {

/// The numbers that constraints keep about the routes (times, loads, costs), with a trail to undo changes.
class Memo {
 public:
  struct Entry {
    int slot;
    double old_value;
  };

  /// Adds slots and gives the first one's index.
  int reserve(int count, double value = 0) {
    const int first = static_cast<int>(values_.size());
    values_.insert(values_.end(), count, value);
    return first;
  }

  double operator[](int slot) const { return values_[slot]; }
  const double* from(int slot) const { return values_.data() + slot; }

  void set(int slot, double value) {
    if (changes_ == room_) [[unlikely]] {
      grow_trail();
    }
    // Whether a value changes is hard to predict, so this does not branch on it.
    double& kept = values_[slot];
    trail_[changes_] = {slot, kept};
    changes_ += kept != value ? 1 : 0;
    kept = value;
  }
  void add(int slot, double amount) { set(slot, values_[slot] + amount); }

  std::size_t mark() const { return changes_; }
  /// Valid until the next change.
  std::span<const Entry> changes_since(std::size_t mark) const { return {trail_.data() + mark, changes_ - mark}; }
  void undo(std::size_t mark) {
    for (; changes_ > mark; --changes_) values_[trail_[changes_ - 1].slot] = trail_[changes_ - 1].old_value;
  }
  void forget_trail() { changes_ = 0; }

  Memo() = default;
  ~Memo() = default;
  /// A copy starts with an empty trail.
  Memo(const Memo& other) : values_(other.values_) {}
  Memo& operator=(const Memo& other) {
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
