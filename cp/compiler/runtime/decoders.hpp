#pragma once

#include "cp/compiler/runtime/grounding.hpp"
#include "propagators/packing/loading.hpp"

namespace seqcp::compiler {

/// What local search uses for the blueprint's project or packing. The variables must have their addresses.
std::shared_ptr<Decoder> make_scheduler(const Grounding& grounding, const Scheduling& scheduling);
std::shared_ptr<Decoder> make_packer(const Grounding& grounding, const Packing& packing);
Loading::Setting loading_setting(const Grounding& grounding, const Packing& packing);

}  // namespace seqcp::compiler
