#pragma once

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

RUNOFF_INLINE Message at_segment(std::string_view name) {
  return {.text = text("segment ", in_quotes(name)), .where = {.segment = std::string(name)}};
}

RUNOFF_INLINE Message at_origins(const std::vector<std::string>& labels) {
  if (labels.empty()) return {};
  return {.text = listed(labels), .where = {.origin = labels.front()}};
}

}  // namespace detail

RUNOFF_INLINE Message mention(std::string_view option, std::string_view value) {
  Message part{.text = detail::text("--", option, value.empty() ? "" : " ", value)};
  part.options.push_back({std::string(option), std::string(value), 0, part.text.size()});
  return part;
}

RUNOFF_INLINE void Message::respell(const Spelling& spelling) {
  if (!spelling) return;
  std::string spelled;
  std::size_t copied = 0;
  for (OptionMention& option : options) {
    spelled.append(text, copied, option.start - copied);
    copied = option.start + option.length;
    const std::string words = spelling(option);
    option.start = spelled.size();
    option.length = words.size();
    spelled += words;
  }
  spelled.append(text, copied);
  text = std::move(spelled);
}

}  // namespace runoff
