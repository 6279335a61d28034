#include "models/encoding.hpp"

#include <fmt/format.h>
#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>
#include <unicode/ucnv.h>
#include <unicode/unistr.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <memory>

namespace seqcp {
namespace {

using namespace std::string_view_literals;

constexpr const char* western = "windows-1252";

bool is_ascii(char byte) { return static_cast<unsigned char>(byte) < 0x80; }

/// Without an early exit, the loop takes many bytes at a time.
bool is_all_ascii(std::string_view text) {
  char bits = 0;
  for (const char byte : text) bits = static_cast<char>(bits | byte);
  return is_ascii(bits);
}

using Converter = std::unique_ptr<UConverter, decltype(&ucnv_close)>;

Converter open_converter(const std::string& name) {
  UErrorCode status = U_ZERO_ERROR;
  Converter converter(ucnv_open(name.c_str(), &status), ucnv_close);
  ucnv_setToUCallBack(converter.get(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  if (U_FAILURE(status) != 0 || name.empty())
    throw Error(fmt::format("there is no code page '{}'; try one such as windows-1251, gbk or shift_jis", name));
  return converter;
}

std::string convert(const Source& raw, const std::string& encoding) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::UnicodeString wide(raw.text.data(), static_cast<int>(raw.text.size()), open_converter(encoding).get(),
                                status);
  if (U_FAILURE(status) != 0) throw Error(fmt::format("{}: this is not {} text, or it is cut off", raw.name, encoding));
  std::string text;
  wide.toUTF8String(text);
  return text;
}

/// By its byte-order mark, or by the zero byte beside each of its first letters. Null if it is neither of these.
const char* wide_encoding(std::string_view text) {
  if (text.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (text.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  const auto zeros_from = [&](std::size_t first) {
    return text.size() >= 4 && text[first] == 0 && text[first + 2] == 0 && text[1 - first] != 0 && text[3 - first] != 0;
  };
  if (text.starts_with("\xFF\xFE") || zeros_from(1)) return "UTF-16LE";
  return text.starts_with("\xFE\xFF") || zeros_from(0) ? "UTF-16BE" : nullptr;
}

struct Census {
  int first_invalid = -1;  // as UTF-8
  bool has_utf8 = false;
  bool looks_western = true;
};

/// In Western languages, letters beyond ASCII stand alone or in twos among others. In other scripts they come in runs.
Census take_census(std::string_view text) {
  Census census;
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
  const int size = static_cast<int>(text.size());
  for (int next = 0; next < size;) {
    const int first = next;
    UChar32 letter = 0;
    U8_NEXT(bytes, next, size, letter);
    if (letter < 0 && census.first_invalid < 0) census.first_invalid = first;
    census.has_utf8 = census.has_utf8 || letter >= 0x80;
  }
  int run = 0;
  for (const char byte : text) {
    run = is_ascii(byte) ? 0 : run + 1;
    census.looks_western = census.looks_western && run < 4;
  }
  return census;
}

std::string to_utf8(Source raw, const TextReading& reading) {
  if (const char* wide = wide_encoding(raw.text)) return convert(raw, wide);
  const std::size_t mark = raw.text.starts_with("\xEF\xBB\xBF") ? 3 : 0;
  if (is_all_ascii(std::string_view(raw.text).substr(mark))) return std::move(raw.text.erase(0, mark));
  const Census census = take_census(raw.text);
  if (census.first_invalid < 0) return std::move(raw.text);
  if (!reading.code_page.empty()) return convert(raw, reading.code_page);
  if (reading.any_text) return convert(raw, western);

  const auto line = 1 + std::count(raw.text.begin(), raw.text.begin() + census.first_invalid, '\n');
  if (census.has_utf8 || !census.looks_western) {
    throw Error(
        fmt::format("{}:{}: this is not UTF-8, and its code page is unclear; save the file as UTF-8{}", raw.name, line,
                    reading.warnings != nullptr ? ", or name the code page, as in --encoding windows-1251" : ""));
  }
  if (reading.warnings != nullptr) {
    reading.warnings->push_back(
        fmt::format("{}:{}: this is not UTF-8, so it is read as {}; if letters come out wrong, use --encoding",
                    raw.name, line, western));
  }
  return convert(raw, western);
}

std::string composed(const std::string& text) {
  UErrorCode status = U_ZERO_ERROR;
  std::string result;
  result.reserve(text.size());
  icu::StringByteSink<std::string> sink(&result);
  if (const icu::Normalizer2* normalizer = icu::Normalizer2::getNFCInstance(status))
    normalizer->normalizeUTF8(0, text, sink, nullptr, status);
  return U_FAILURE(status) != 0 ? text : result;
}

void replace_in_place(std::string& text, std::string_view from, std::string_view shorter) {
  std::size_t read = text.find(from);
  if (read == std::string::npos) return;
  std::size_t written = read;
  while (read < text.size()) {
    if (text[read] == from.front() && text.compare(read, from.size(), from) == 0) {
      for (const char byte : shorter) text[written++] = byte;
      read += from.size();
    } else {
      text[written++] = text[read++];
    }
  }
  text.resize(written);
}

}  // namespace

Source decode(Source raw, const TextReading& reading) {
  std::string name = raw.name;
  std::string text = to_utf8(std::move(raw), reading);
  if (!is_all_ascii(text)) {
    text = composed(text);
    replace_in_place(text, "\xEF\xBB\xBF", "");
    replace_in_place(text, "\xC2\xA0", " ");
    replace_in_place(text, "\xE2\x80\xAF", " ");
  }
  replace_in_place(text, "\r\r\n", "\n");  // as when Windows converts its own line ends again
  replace_in_place(text, "\r\n", "\n");
  replace_in_place(text, "\r", "\n");
  if (text.ends_with('\x1A')) text.pop_back();  // DOS ended its files so
  return {std::move(name), std::move(text)};
}

void require_code_page(const std::string& name) { open_converter(name); }

}  // namespace seqcp
