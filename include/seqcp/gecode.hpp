#pragma once

// The sequence variable, its constraints and its searches, for a Gecode::Space of your own.

// Programs written for release 1 may rely on these.
#include <atomic>
#include <bit>
#include <utility>

#include "propagators/core/constraints.hpp"
#include "propagators/core/views.hpp"
#include "search/branch/insertion_brancher.hpp"
#include "search/engine/lns.hpp"
#include "vars/sequence.hpp"
