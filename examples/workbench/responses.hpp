#pragma once

#include <runoff/core/remarks.hpp>
#include <runoff/io/json.hpp>

#include "exchange.hpp"

namespace workbench {

Response json_response(const runoff::Json& json);

/// `{error: remark}`, with any option named as a key of the review file.
Response refused(int status, runoff::Remark why);

Response not_found();

/// The embedded file of this name, or the page itself for no name.
Response page_file(const std::string& name);

}  // namespace workbench
