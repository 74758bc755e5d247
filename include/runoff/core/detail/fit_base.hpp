#pragma once

#include <concepts>
#include <runoff/core/forecast.hpp>
#include <runoff/core/remarks.hpp>
#include <string>
#include <utility>

namespace runoff::detail {

/// What runoff's own fits have in common.
template <std::floating_point Real>
class FitBase {
 public:
  [[nodiscard]] const Forecast<Real>& forecast() const { return forecast_; }
  [[nodiscard]] const std::string& method() const { return method_; }
  [[nodiscard]] const Remarks& remarks() const { return remarks_; }
  [[nodiscard]] const Notes& notes() const { return remarks_.notes(); }
  [[nodiscard]] const Conventions& conventions() const { return conventions_; }

 protected:
  FitBase(std::string method, Forecast<Real> forecast, Remarks remarks = {},
          Conventions conventions = {})
      : method_(std::move(method)),
        forecast_(std::move(forecast)),
        remarks_(std::move(remarks)),
        conventions_(std::move(conventions)) {}

  /// The parts are those of `message_of`.
  template <class... Parts>
  void add_remark(Code code, const Parts&... parts) {
    remarks_.add(code, parts...);
  }

  void add_remarks(const Remarks& more) { remarks_.merge(more); }
  void add_remarks(const Remarks& more, const Message& prefix) { remarks_.merge(more, prefix); }

  [[gnu::noinline]] void add_convention(std::string name, std::string value) {
    if (conventions_.empty()) conventions_.reserve(4);
    conventions_.push_back({std::move(name), std::move(value)});
  }

 private:
  std::string method_;
  Forecast<Real> forecast_;
  Remarks remarks_;
  Conventions conventions_;
};

}  // namespace runoff::detail
