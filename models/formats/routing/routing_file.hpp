#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "models/formats/benchmark.hpp"
#include "models/formats/words.hpp"

namespace seqcp {

// What the files of vehicle routing have in common.

int read_fleet_size(const WordFile& file, const Word& word);

/// Throws unless the word is the number `node`.
void expect_node(const WordFile& file, const Word& word, int node);

/// When it opens and when it closes.
std::pair<double, double> read_window(const WordFile& file, const Word& open, const Word& close);

/// The table `vehicles`, with `count` equal rows.
DataTable equal_vehicles(int count, const std::string& depot, double capacity, const Location& where);

}  // namespace seqcp
