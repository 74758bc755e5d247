#pragma once

#include <runoff/core/error.hpp>
#include <string_view>

namespace runoff::detail {

/// For an option whose text cannot be read.
[[noreturn]] inline void refuse_form(std::string_view option, std::string_view given,
                                     std::string_view form) {
  fail<OptionError>(Code::malformed_option, mention(option), ": ", in_quotes(given),
                    " is not of the form ", form, ".");
}

}  // namespace runoff::detail
