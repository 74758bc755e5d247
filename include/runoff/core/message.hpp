#pragma once

#include <cstddef>
#include <functional>
#include <initializer_list>
#include <optional>
#include <runoff/core/detail/text.hpp>
#include <runoff/core/types.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace runoff {

/// What a remark concerns. Labels are the data's own, and a part that does not apply is empty.
struct RemarkPlace {
  std::string segment = {};
  std::string method = {};
  std::string origin = {};
  std::string lag = {};  ///< For a step, the lag that it starts from.
  std::string column = {};
  std::optional<Index> line = std::nullopt;  ///< Of a file, from 1.

  friend bool operator==(const RemarkPlace&, const RemarkPlace&) = default;
};

/// An option that a message names, most often as the way to mend something.
struct OptionMention {
  std::string name = {};   ///< As the catalogue has it: "last-lag".
  std::string value = {};  ///< Empty for a switch, or where the user is to choose.
  std::size_t start = 0;   ///< Where the message's text spells it,
  std::size_t length = 0;  ///< and in how many bytes.

  friend bool operator==(const OptionMention&, const OptionMention&) = default;
};

/// A line of a file that a message names, so that a front end can call it a row of its own table.
struct LineMention {
  Index line = 0;
  Index column = 0;  ///< From 1, or 0 for the whole line.
  std::size_t start = 0;
  std::size_t length = 0;

  friend bool operator==(const LineMention&, const LineMention&) = default;
};

/// How a front end writes an option for its users: as a flag, a key of a file or a keyword.
using Spelling = std::function<std::string(const OptionMention&)>;

/// Words for people, with the place and the options in them as data for programs.
struct Message {
  std::string text = {};
  RemarkPlace where = {};
  std::vector<OptionMention> options = {};
  std::vector<LineMention> lines = {};

  /// Writes the options in the text another way. An empty spelling changes nothing.
  void respell(const Spelling& spelling);

  friend bool operator==(const Message&, const Message&) = default;
};

/// An option's name, and perhaps a value, as a part of a message. It reads "`blank=zero`" until it
/// is spelled another way.
Message mention(std::string_view option, std::string_view value = {});

namespace detail {

/// Words, a number, another message, or a place, which adds no words.
class MessagePart {
 public:
  template <class Value>
    requires std::constructible_from<Piece, Value>
  explicit MessagePart(const Value& value) : piece_(value) {}
  explicit MessagePart(const Message& message) : piece_(message.text), message_(&message) {}
  explicit MessagePart(const RemarkPlace& place) : piece_(std::string_view()), place_(&place) {}

  [[nodiscard]] std::size_t usual_size() const { return piece_.usual_size(); }
  void append_to(Message& whole) const;

 private:
  Piece piece_;
  const Message* message_ = nullptr;
  const RemarkPlace* place_ = nullptr;
};

Message joined_message(std::initializer_list<MessagePart> parts);

}  // namespace detail

/// Joins words, numbers, places and other messages. Where two parts give a place, the first holds.
///
///     message_of("It is blank. If that means zero, give ", mention("blank", "zero"), ".")
template <class... Parts>
  requires(std::constructible_from<detail::MessagePart, Parts> && ...)
Message message_of(const Parts&... parts) {
  return detail::joined_message({detail::MessagePart(parts)...});
}

namespace detail {

/// "line 4, column 2", or "line 4" for a column of 0, with its place.
Message at_line(Index line, Index column = 0);

/// "segment 'north'", with its place.
Message at_segment(std::string_view name);

/// Some origins' labels as a list, placed at the first.
Message at_origins(const std::vector<std::string>& labels);

}  // namespace detail
}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/core/detail/message.ipp>
#endif
