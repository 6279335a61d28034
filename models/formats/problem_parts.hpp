#pragma once

#include "cp/data/tables/data.hpp"
#include "cp/model/instance.hpp"
#include "cp/model/program.hpp"

namespace seqcp {

// A model that ignored a part of a benchmark file would solve another problem, and might call its plan optimal.

/// Throws unless the model declares a place for each part of `data`, which holds only the file `name`. Adds a warning
/// for a part that it declares and never reads.
void require_model_takes_file(const Program& program, const std::string& name, Data& data);

/// A model may find its depot by other means than the file's column. Throws unless that gives the file's depot.
void require_depots_of_file(const Instance& instance, const Data& data);

}  // namespace seqcp
