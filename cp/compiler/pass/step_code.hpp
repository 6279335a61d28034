#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "cp/compiler/pass/route_formulas.hpp"
#include "cp/compiler/recognise/shapes.hpp"

namespace seqcp::compiler {

/// Formulas of one leg as straight-line code over registers. It works out both branches of a condition, so that no
/// jump depends on the plan. Running it changes its registers, so it belongs to one thread.
class StepCode {
 public:
  bool empty() const { return instructions_.empty() && copies_.empty(); }
  /// None if it reads no matrix.
  Matrix first_matrix() const { return matrices_.empty() ? Matrix() : matrices_.front(); }
  /// Reads the sources from the frames of the two nodes, and the bounds at `to` or the invariants from `others`. It
  /// writes its outputs to `results`.
  void run(int from, int to, const double* from_frame, const double* to_frame, double* results,
           const double* others = nullptr);

 private:
  friend class StepCompiler;

  enum class Code : std::uint8_t {
    add,
    subtract,
    multiply,
    divide,
    less_equal,
    logical_not,
    logical_and,
    logical_or,
    choose,
    scalar,       // any other, by the table of operators
    add_present,  // these three skip an absent `b`
    least_present,
    greatest_present,
    accumulate,  // likewise, for `all` and `any`
    excess,      // by how much `a <= b` is missed, unless `c` exempts it
    failure,     // 1 if `a` is false, unless `c` exempts it
    matrix,      // one of the matrices, on the leg
    call,        // one of the calls
  };
  /// The arrays that the code reads and writes. The two frames come first, in the order of a leg's ends.
  enum Bank : std::uint8_t { from_bank, to_bank, others_bank, register_bank, result_bank, banks };
  struct Place {
    Bank bank = register_bank;
    int index = 0;

    bool operator==(const Place&) const = default;
  };
  struct Instruction {
    Code code;
    Op op;
    Place result;
    Place a;
    Place b;
    Place c;  // for a matrix or a call, only its index counts
  };
  /// A result that no instruction writes.
  struct Copy {
    int field;
    Place place;
  };
  struct Column {
    const double* by_node;
    int side;
    int place;
  };
  /// An operation on data, or a whole formula of data if it has no arguments here.
  struct Call {
    Id formula;
    std::vector<Place> args;
  };

  double call(const Call& call, int from, int to, std::span<const double* const> sources);

  const Formulas* formulas_ = nullptr;
  const NodeMap* node_map_ = nullptr;
  std::vector<double> registers_;
  std::vector<Column> columns_;
  std::vector<Instruction> instructions_;
  std::vector<Copy> copies_;
  std::vector<Matrix> matrices_;
  std::vector<Call> calls_;
  std::vector<double> arguments_;
};

/// The values of formulas that read the data of one node. All codes share them, and must not outlive them.
class NodeColumns {
 public:
  /// Null for a formula that is not `needed` and has no column yet, once the columns take too much memory.
  const double* column(const Shapes& shapes, int family, Id formula, bool needed);

 private:
  std::map<std::pair<int, Id>, std::vector<double>> columns_;
};

/// Writes one `StepCode`. Equal parts of its formulas are computed once.
class StepCompiler {
 public:
  /// `fields` says where a frame has each source.
  StepCompiler(Shapes& shapes, NodeColumns& columns, int family, const std::map<Source, int>& fields);

  void write(int field, Id formula);
  /// Writes how far the checks are from holding, in all.
  void write_violation(int field, const std::vector<Check>& checks);
  StepCode finish();

 private:
  using Code = StepCode::Code;

  using Place = StepCode::Place;

  Place place_of(Id id);
  Place compile(Id id);
  std::optional<Place> compile_data(Id id);
  Place compile_aggregate(const Formula& formula);
  Place violation(Id condition, Place exempt);
  Place reserve(double value = 0);
  Place emit(Code code, Place a, Place b = {}, Place c = {}, Op op = Op::constant);
  Place emit_call(Id id, std::vector<Place> args);

  Shapes& shapes_;
  Formulas& formulas_;
  NodeColumns& columns_;
  int family_;
  const std::map<Source, int>& fields_;
  StepCode code_;
  std::unordered_map<Id, Place> places_;
};

}  // namespace seqcp::compiler
