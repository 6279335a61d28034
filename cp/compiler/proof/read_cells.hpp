#pragma once

#include "cp/compiler/recognise/decoders/cell_shapes.hpp"

namespace seqcp::compiler {

/// The cells of variables that a blueprint's formulas may read. A custom rule may read any.
class ReadCells {
 public:
  /// What is claimed does not count.
  ReadCells(const Formulas& formulas, const Blueprint& blueprint, const Options& options, const Claims& claims = {});

  bool has(VariableCell cell) const { return read_[cell.variable][cell.index]; }
  bool has_any(const std::vector<VariableCell>& cells) const;

 private:
  std::vector<std::vector<bool>> read_;  // by variable, then cell
};

/// The positions and modes of all its boxes.
std::vector<VariableCell> cells_of(const Packing& packing);

}  // namespace seqcp::compiler
