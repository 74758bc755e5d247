#pragma once

#include <concepts>
#include <runoff/core/forecast.hpp>
#include <runoff/core/notes.hpp>
#include <string>
#include <utility>

namespace runoff::detail {

/// What runoff's own fits have in common.
template <std::floating_point Real>
class FitBase {
 public:
  [[nodiscard]] const Forecast<Real>& forecast() const { return forecast_; }
  [[nodiscard]] const std::string& method() const { return method_; }
  [[nodiscard]] const Notes& notes() const { return notes_; }
  [[nodiscard]] const Conventions& conventions() const { return conventions_; }

 protected:
  FitBase(std::string method, Forecast<Real> forecast, Notes notes = {},
          Conventions conventions = {})
      : method_(std::move(method)),
        forecast_(std::move(forecast)),
        notes_(std::move(notes)),
        conventions_(std::move(conventions)) {}

  template <class... Parts>
  void add_note(const Parts&... parts) {
    if (notes_.size() == notes_.capacity()) notes_.reserve(notes_.size() + 4);
    notes_.push_back(text(parts...));
  }

  template <class... Parts>
  void add_warning(const Parts&... parts) {
    add_note(warning_mark, parts...);
  }

  void add_notes(Notes more, const std::string& prefix = {}) {
    merge(notes_, std::move(more), prefix);
  }

  [[gnu::noinline]] void add_convention(std::string name, std::string value) {
    if (conventions_.empty()) conventions_.reserve(4);
    conventions_.push_back({std::move(name), std::move(value)});
  }

 private:
  std::string method_;
  Forecast<Real> forecast_;
  Notes notes_;
  Conventions conventions_;
};

}  // namespace runoff::detail
