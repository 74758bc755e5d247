#include "support/checks.hpp"
#include "support/raised.hpp"

namespace {

const Raisers plain_text_raisers{
    {Code::custom_note, [] { return Remarks{"A note."}; }},
    {Code::custom_warning, [] { return Remarks{as_warning("A doubt.")}; }},
    {Code::custom_refusal, []() -> Remarks { throw FitError("no."); }}};

}  // namespace
