// Any XML as a sheet, its texts and its styles gives a triangle or a runoff::Error.
#include <cstdint>
#include <runoff/io/detail/workbook/sheet_rows.ipp>
#include <runoff/io/read.hpp>
#include <sstream>

#include "require.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
  using namespace runoff;
  const std::string xml = "<all>" + std::string(data, data + size) + "</all>";
  const auto parse = [&](auto& parser) {
    parser.feed(std::string_view(xml).substr(0, xml.size() / 2));
    parser.feed(std::string_view(xml).substr(xml.size() / 2));
    parser.feed({});
  };
  detail::CellValues values;
  values.from_1904 = size % 2 == 0;
  values.zeros_are_stale = size % 5 == 0;
  detail::MergedRanges merged;
  parse(merged);
  parse(values.strings);
  parse(values.styles);
  detail::SheetRows rows(
      values, size % 3 == 0 ? detail::CellRange{2, 9, 2, 5} : detail::CellRange{}, merged.found);
  parse(rows);
  std::istringstream in(rows.take());
  require(detail::is_utf8(in.str()));
  if (in.str().size() < 10'000) read_triangle<Cumulative>(in, {.dialect = {.delimiter = '\t'}});
  return 0;
} catch (const runoff::Error&) {
  return 0;
}
