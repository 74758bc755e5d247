#pragma once

#include <ostream>
#include <runoff/core/acceptance.hpp>
#include <runoff/core/remarks.hpp>
#include <runoff/core/table.hpp>
#include <runoff/io/json.hpp>
#include <vector>

/// Remarks as JSON and as text. To name options in your own way, pass `remarks.spelled(...)`.
namespace runoff {

/// `code`, `level`, `where` with the parts that apply, `text`, and `options`, each with its `name`
/// and `value`.
Json to_json(const Remark& remark);
Json to_json(const Remarks& remarks);

/// Sets the members `remarks`, and as plain text, `notes` and `warnings`.
void set_remarks(Json& json, const Remarks& remarks);

/// Adds to the end of those members.
void add_remarks(Json& json, const Remarks& remarks);

/// `set_remarks` for plain notes, whose codes are `custom_note` and `custom_warning`.
void set_notes(Json& json, const Notes& notes);

/// Sets the members `refusal`, and as plain text, `error`: why a segment or a method has no result.
void set_refusal(Json& json, Remark refusal, const Spelling& spelling = {});

/// Each on a line of its own. The warnings come last, after an empty line, and each ends with its
/// code and whether it is accepted.
void write_remarks(std::ostream& out, const Remarks& remarks,
                   const std::vector<Acceptance>& accepted = {});

/// The same without the codes.
void write_notes(std::ostream& out, const Notes& notes);

/// Every code, with its level and its meaning.
Table code_table();

namespace detail {

/// From a remark's `where` in JSON.
RemarkPlace place_in(const Json& json);

}  // namespace detail
}  // namespace runoff

#ifndef RUNOFF_COMPILED
#include <runoff/io/detail/writing/remarks.ipp>
#endif
