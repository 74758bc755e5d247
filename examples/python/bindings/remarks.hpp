#pragma once

#include <nanobind/nanobind.h>

#include <runoff/core/remarks.hpp>
#include <string>

namespace bindings {

/// Python's Spelling: `last_lag`, `blank='zero'`.
std::string as_keyword(const runoff::OptionMention& option);

/// A runoff.Remark, with its options as keywords.
nanobind::object in_python(runoff::Remark remark);

}  // namespace bindings

/// Remarks reach Python as a list of runoff.Remark.
template <>
struct nanobind::detail::type_caster<runoff::Remarks> {
  NB_TYPE_CASTER(runoff::Remarks, const_name("list[runoff.remarks.Remark]"))

  static handle from_cpp(const runoff::Remarks& remarks, rv_policy /*policy*/,
                         cleanup_list* /*cleanup*/) noexcept {
    try {
      list all;
      for (const runoff::Remark& remark : remarks) all.append(bindings::in_python(remark));
      return all.release();
    } catch (python_error& error) {
      error.restore();
    } catch (const std::exception& error) {
      PyErr_SetString(PyExc_RuntimeError, error.what());
    }
    return {};
  }
};
