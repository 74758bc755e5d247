#pragma once

#include <algorithm>
#include <runoff/core/detail/inline.hpp>
#include <runoff/core/message.hpp>
#include <utility>

namespace runoff {
namespace detail {

/// Gives a place the parts of another that it lacks.
inline void fill_in(RemarkPlace& place, const RemarkPlace& other) {
  for (const auto part : {&RemarkPlace::segment, &RemarkPlace::method, &RemarkPlace::origin,
                          &RemarkPlace::lag, &RemarkPlace::column}) {
    if ((place.*part).empty()) place.*part = other.*part;
  }
  if (!place.line) place.line = other.line;
}

RUNOFF_INLINE void MessagePart::append_to(Message& whole) const {
  if (place_ != nullptr) fill_in(whole.where, *place_);
  if (message_ != nullptr) {
    fill_in(whole.where, message_->where);
    for (OptionMention option : message_->options) {
      option.start += whole.text.size();
      whole.options.push_back(std::move(option));
    }
    for (LineMention line : message_->lines) {
      line.start += whole.text.size();
      whole.lines.push_back(line);
    }
  }
  piece_.append_to(whole.text);
}

/// Out of line, because hundreds of messages would each compile a copy.
[[gnu::noinline]] RUNOFF_INLINE Message joined_message(std::initializer_list<MessagePart> parts) {
  std::size_t size = 0;
  for (const MessagePart& part : parts) size += part.usual_size();
  Message whole;
  whole.text.reserve(size);
  for (const MessagePart& part : parts) part.append_to(whole);
  return whole;
}

RUNOFF_INLINE Message at_line(Index line, Index column) {
  Message place{.text = text("line ", line), .where = {.line = line}};
  if (column > 0) {
    place.where.column = text(column);
    place.text += text(", column ", column);
  }
  place.lines.push_back({line, column, 0, place.text.size()});
  return place;
}

RUNOFF_INLINE Message at_segment(std::string_view name) {
  return {.text = text("segment ", in_quotes(name)), .where = {.segment = std::string(name)}};
}

RUNOFF_INLINE Message at_origins(const std::vector<std::string>& labels) {
  if (labels.empty()) return {};
  return {.text = listed(labels), .where = {.origin = labels.front()}};
}

}  // namespace detail

RUNOFF_INLINE Message mention(std::string_view option, std::string_view value) {
  Message part{.text = detail::text("`", option, value.empty() ? "" : "=", value, "`")};
  part.options.push_back({std::string(option), std::string(value), 0, part.text.size()});
  return part;
}

RUNOFF_INLINE void Message::respell(const Spelling& spelling) {
  if (!spelling) return;
  for (OptionMention& option : options) {
    const std::string words = spelling(option);
    text.replace(option.start, option.length, words);
    const auto move_along = [&](auto& later) {
      if (later.start > option.start) later.start = later.start + words.size() - option.length;
    };
    std::for_each(options.begin(), options.end(), move_along);
    std::for_each(lines.begin(), lines.end(), move_along);
    option.length = words.size();
  }
}

}  // namespace runoff
