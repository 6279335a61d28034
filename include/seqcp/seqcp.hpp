#pragma once

// Models, data, solving and plans. It needs no header of Gecode.

#include "cp/data/bind/instantiate.hpp"
#include "cp/data/plans/by_name.hpp"
#include "cp/language/api/words.hpp"
#include "cp/solver/solve.hpp"
#include "models/load.hpp"
