#pragma once

#include <runoff/core/detail/inline.hpp>
#include <runoff/core/error.hpp>

namespace runoff {

RUNOFF_INLINE Error::Error(Remark refusal)
    : std::runtime_error(refusal.text),
      refusal_(std::make_shared<const Remark>(std::move(refusal))) {}

RUNOFF_INLINE Error::Error(const std::string& words)
    : Error(Remark(Code::custom_refusal, {words})) {}

RUNOFF_INLINE Remarks Error::remarks() const { return remarks_ ? *remarks_ : Remarks(); }

RUNOFF_INLINE void Error::set_remarks(Remarks remarks) {
  remarks_ = std::make_shared<const Remarks>(std::move(remarks));
}

}  // namespace runoff
