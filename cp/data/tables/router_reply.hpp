#pragma once

#include <limits>
#include <string>
#include <vector>

#include "cp/data/tables/data.hpp"

namespace seqcp::binding {

class JsonFile;

/// Where a router put a point of the request on its roads. What the reply does not say is NaN.
struct RoadPlace {
  double latitude = std::numeric_limits<double>::quiet_NaN();
  double longitude = std::numeric_limits<double>::quiet_NaN();
  double moved = std::numeric_limits<double>::quiet_NaN();  // metres from the point asked for
};

/// What the rows and the columns of a reply's matrices stand for. A list is empty if the reply does not say.
struct ReplyPlaces {
  std::vector<RoadPlace> sources;
  std::vector<RoadPlace> destinations;
};

/// Whether the file is from the matrix service of OSRM, Valhalla or openrouteservice, be it an error message.
bool is_router_reply(const JsonFile& file);
/// Whether routers use this key at the top of a reply.
bool is_router_key(const std::string& key);
/// Adds the matrices `seconds` and `metres`, or the one that the reply has.
void read_router_reply(const JsonFile& file, Data& data);

}  // namespace seqcp::binding
