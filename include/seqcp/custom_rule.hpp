#pragma once

// Gecode propagators of your own in a model.

#include "cp/compiler/runtime/custom_rule.hpp"
#include "seqcp/gecode.hpp"
#include "seqcp/seqcp.hpp"
