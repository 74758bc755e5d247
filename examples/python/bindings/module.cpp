// The module, with its errors and its progress.
#include <chrono>

#include "bindings.hpp"

namespace bindings {

namespace {

const char* kind_of(const Error& error) {
  if (dynamic_cast<const InputError*>(&error) != nullptr) return "InputError";
  if (dynamic_cast<const FitError*>(&error) != nullptr) return "FitError";
  if (dynamic_cast<const OptionError*>(&error) != nullptr) return "OptionError";
  return dynamic_cast<const LimitError*>(&error) != nullptr ? "LimitError" : "Error";
}

/// The line and column of each place in a message, with the words before it. The rest comes last.
nb::list pieces_of(Message message) {
  message.respell(as_keyword);
  nb::list pieces;
  std::size_t copied = 0;
  for (const auto& [line, column, start, length] : message.lines) {
    pieces.append(printable(message.text.substr(copied, start - copied)));
    pieces.append(nb::make_tuple(line, column));
    copied = start + length;
  }
  pieces.append(printable(message.text.substr(copied)));
  return pieces;
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const WriteError& error) {
    // As from Python's own files. The number chooses the subclass, such as PermissionError.
    const nb::object raised = nb::handle(PyExc_OSError)(
        error.cause().default_error_condition().value(), printable(error.what()));
    PyErr_SetObject(raised.type().ptr(), raised.ptr());
  } catch (const Error& error) {
    const nb::object raised =
        nb::module_::import_("runoff.errors")
            .attr("_from_library")(kind_of(error), in_python(error.refusal()),
                                   pieces_of(error.refusal()), error.remarks());
    PyErr_SetObject(raised.type().ptr(), raised.ptr());
  }
}

}  // namespace

bool watch(double fraction) {
  using Clock = std::chrono::steady_clock;
  // Taking the interpreter's lock can mean waiting for another thread, so it is seldom taken.
  static thread_local Clock::time_point last;
  static thread_local bool told = false;
  const Clock::time_point now = Clock::now();
  if (now - last < std::chrono::milliseconds(100) && !(told && fraction == 1)) return true;
  last = now;
  told = fraction < 1;
  const nb::gil_scoped_acquire lock;
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
  nb::module_::import_("runoff._progress").attr("tell")(fraction);
  return true;
}

}  // namespace bindings

NB_MODULE(_core, module) {
  using namespace bindings;
  nb::register_exception_translator(translate);
  // A notebook keeps its variables to the end, which is no leak.
  nb::set_leak_warnings(false);
  for (const auto bind :
       {bind_tables, bind_reading, bind_data, bind_claims, bind_risk, bind_methods, bind_excess,
        bind_rating, bind_severity, bind_books, bind_review_results, bind_review})
    bind(module);
}
