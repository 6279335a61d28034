#pragma once

#include <string>
#include <string_view>

#include "cli/export/value_json.hpp"

namespace seqcp::cli {

/// Writes JSON as it goes. For a large plan, building a `Json` of it takes several times as long as writing it.
class JsonWriter {
 public:
  enum class Style : std::uint8_t {
    one_line,
    indented,
    in_script,  // one line without '<', since a user's `</script>` or `<!--` would end or upset the page
  };

  explicit JsonWriter(Style style) : style_(style) {}

  JsonWriter& begin_object() { return open('{'); }
  JsonWriter& end_object() { return close('}'); }
  JsonWriter& begin_array() { return open('['); }
  JsonWriter& end_array() { return close(']'); }
  JsonWriter& key(std::string_view name);
  JsonWriter& text(std::string_view text);
  JsonWriter& value(const Json& json);

  std::string finish() && { return std::move(out_); }

 private:
  JsonWriter& open(char bracket);
  JsonWriter& close(char bracket);
  void separate();
  void break_line();

  Style style_;
  std::string out_;
  std::size_t depth_ = 0;
  bool is_first_ = true;  // in its object or array
  bool after_key_ = false;
};

}  // namespace seqcp::cli
