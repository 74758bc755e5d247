#pragma once

#include <cmath>
#include <optional>
#include <runoff/core/detail/plain_number.hpp>
#include <runoff/core/detail/unicode.hpp>
#include <string>
#include <string_view>

/// The words by which columns and rows are recognised, in their folded form.
namespace runoff::detail {

inline bool names_origin(std::string_view header) {
  return among(
      folded(header),
      "origin* accident* accyear accyr accdate ay uy uwy uwyear underwriting* policyyear py "
      "lossdate lossyear lossquarter lossmonth lossperiod dateofloss occurrence* incident* cohort "
      "lossday lossyr dol injury* yearofaccount yoa "
      "schadenjahr anfalljahr ereignisjahr schadendatum schadejaar survenance anneedesurvenance "
      "annedesurvenance anoocurrencia generazione rokszkody");
}

inline bool names_valuation(std::string_view header) {
  return among(
      folded(header),
      "valuation* evaluation* evaldate valdate calendar* cy paymentdate paymentyear paymentquarter "
      "paymentmonth paymentperiod paiddate paydate datepaid transactiondate transactionyear "
      "reportdate reporteddate payday paymentday transactionday transdate txndate snapshot* "
      "kalenderjahr zahlungsdatum");
}

inline bool names_report_date(std::string_view header) {
  return among(folded(header),
               "reportdate reporteddate datereported notif* datenotified reportday");
}

inline bool names_claim(std::string_view header) {
  return among(folded(header),
               "claim claimid claimno claimnr claimnum* claimref* claimkey clmid clmno id");
}

inline bool names_line(std::string_view header) {
  return among(folded(header),
               "line lob lineofbusiness class reservingclass segment product sparte");
}

/// The length in months of the unit that a header names, as "Age (months)" does, or 0.
inline int unit_named_by(std::string_view header) {
  const std::string word = folded(header);
  const auto has = [&](std::string_view part) { return word.find(part) != std::string::npos; };
  if (has("month") || has("mth")) return 1;
  if (has("quarter") || has("qtr")) return 3;
  return has("half") || has("semester") ? 6 : 0;
}

/// How surely a header names the lag or the valuation: 0 is not at all.
inline int development_rank(std::string_view header) {
  const std::string word = folded(header);
  if (word.find("day") != std::string::npos && !names_valuation(header))
    return word.starts_with("lag") || word.starts_with("dev") ? 1 : 0;
  if (word.starts_with("lag") || (word.starts_with("dev") && word.ends_with("lag"))) return 5;
  if (among(word,
            "dev devyear devyr devperiod devmonth* devquarter devage development* dy abwicklung* "
            "ontwikkeling* dveloppement desarrollo sviluppo"))
    return 4;
  if (names_valuation(header)) return names_report_date(header) ? 2 : 3;
  return among(word, "age agemonths maturity delay months asof* asat* date") ? 1 : 0;
}

inline bool names_value(std::string_view header) {
  const std::string word = folded(header);
  return development_rank(header) == 0 && !names_origin(header) &&
         (word.ends_with("amount") ||
          among(word,
                "value values amount* paid* payment payments "
                "loss losses claims cost cum* inc* betrag zahlung* montant importe bedrag"));
}

inline bool names_paid(std::string_view header) {
  const std::string word = folded(header);
  const auto has = [&](std::string_view part) { return word.find(part) != std::string::npos; };
  return has("paid") || has("pay") || has("zahl") || has("betaal") ||
         among(word, "paiement* pago* pagad* pagat*");
}

/// Not "paid and outstanding" or "paid + O/S".
inline bool names_only_paid(std::string_view header) {
  const std::string word = folded(header);
  const std::string words = lowered(header);
  for (const std::string_view part : {"outst", "reserv", "case", "incur", "unpaid", "plus"}) {
    if (word.find(part) != std::string::npos) return false;
  }
  for (const std::string_view part : {"+", "&", " and ", "_and_", " und ", "o/s"}) {
    if (words.find(part) != std::string::npos) return false;
  }
  return names_paid(header);
}

inline bool names_case_reserves(std::string_view header) {
  return among(folded(header), "case casereserve* caseestimate* outstanding* os reserve reserves");
}

/// "Driver age" or "age at loss", but not "damage".
inline bool names_age(std::string_view header) {
  const std::string words = lowered(header);
  const std::size_t last_word = words.find_last_of(" _-.") + 1;
  return words.substr(last_word) == "age" || header.ends_with("Age") ||
         among(folded(header), "ageat* ageof* alter edad leeftijd");
}

inline bool names_currency(std::string_view header) {
  const std::string word = folded(header);
  return word.ends_with("currency") ||
         among(word, "currencycode ccy curr whrung waehrung devise moneda moeda valuta waluta");
}

/// The commoner codes of ISO 4217.
inline bool is_currency_code(std::string_view cell) {
  return among(cell,
               "AED ARS AUD BRL CAD CHF CLP CNY COP CZK DKK EUR GBP HKD HUF IDR ILS INR JPY KRW "
               "MXN MYR NOK NZD PLN RON SAR SEK SGD THB TRY TWD USD ZAR");
}

/// Rows and columns that sum or average the others, or gather earlier years.
inline bool names_total(std::string_view label) {
  constexpr std::string_view at_most = "\xE2\x89\xA4";
  constexpr std::string_view capital_sigma = "\xCE\xA3";
  const std::string word = folded(label);
  return among(
             word,
             "total* grandtotal subtotal* sum summe suma somme totaal gesamt* insgesamt razem ogem "
             "ogolem celkem all allyears "
             "average* avg* mean weighted* selected* ldf* cdf* factor* agetoage* linkratio* "
             "latest* ultimate* ult prior* earlier older before* pre1* pre2*") ||
         word.ends_with("total") || word.ends_with("prior") || word.ends_with("earlier") ||
         word.ends_with("before") ||
         (label.starts_with('<') && !word.empty() && is_digit(word[0])) ||
         label.starts_with(at_most) || label == capital_sigma;
}

/// A whole number with the words that may stand around a lag: "24", "24 months", "Dev 3", "X12.0".
struct Count {
  int number = 0;
  int unit_months = 0;  ///< 0 if no unit is named.
  std::string prefix = {};
};

/// The columns of an annual report: "At end of year", "One year later", "2 years later".
inline std::optional<Count> years_later(const std::string& word) {
  if (among(word, "endof* atend* attheend* amende*")) return Count{0, 12};
  constexpr std::string_view later = "yearlater yearslater jahrspter jahrespter";
  if (!word.ends_with("later") && !word.ends_with("spter")) return std::nullopt;
  int years = 0;
  for (const std::string_view names :
       {"one ein",    "two zwei",     "three drei", "four vier", "five fnf",
        "six sechs",  "seven sieben", "eight acht", "nine neun", "ten zehn",
        "eleven elf", "twelve zwlf",  "thirteen",   "fourteen",  "fifteen",
        "sixteen",    "seventeen",    "eighteen",   "nineteen",  "twenty"}) {
    ++years;
    const std::size_t unit = std::min({word.find("year"), word.find("jahr"), word.size()});
    if (among(word.substr(0, unit), names) && among(word.substr(unit), later))
      return Count{years, 12};
  }
  return std::nullopt;
}

/// "3" from "3 (C0040)", which has the code of a Solvency II form after it.
inline std::string_view without_form_code(std::string_view label) {
  constexpr std::size_t length = std::string_view(" (C0040)").size();
  if (!label.ends_with("0)") || label.size() <= length) return label;
  const std::string_view code = label.substr(label.size() - length);
  const bool is_code =
      lowered(code).starts_with(" (c") && std::all_of(code.begin() + 3, code.end() - 1, is_digit);
  return is_code ? label.substr(0, label.size() - length) : label;
}

inline std::optional<Count> parse_count(std::string_view label) {
  label = without_form_code(label);
  const auto from = label.find_first_of("0123456789");
  if (from == std::string_view::npos) return years_later(folded(label));
  if (from == 1 && label[0] == '-') return std::nullopt;
  // The row and column codes of a Solvency II form, such as C0010.
  if (label.size() == 5 && (label.starts_with("C0") || label.starts_with("R0")) &&
      label.back() == '0')
    return std::nullopt;
  Count count;
  if (const auto value = plain_number(label);
      value && *value >= 0 && *value < 1e8 && *value == std::floor(*value)) {
    count.number = static_cast<int>(*value);
    return count;
  }
  std::size_t at = from;
  for (; at < label.size() && is_digit(label[at]); ++at) {
    if (at - from == 8) return std::nullopt;
    count.number = (10 * count.number) + (label[at] - '0');
  }
  if (at < label.size() && (label[at] == '.' || label[at] == ','))
    at = std::min(label.size(), label.find_first_not_of('0', at + 1));
  count.prefix = folded(label.substr(0, from));
  const std::string after = folded(label.substr(at));
  if (after.find_first_of("0123456789") != std::string::npos || names_total(label))
    return std::nullopt;
  for (const std::string& word : {count.prefix, after}) {
    if (among(word, "m mo mos mth* month* devmonth*")) count.unit_months = 1;
    if (among(word, "q qtr* quarter* dq devquarter")) count.unit_months = 3;
    if (among(word, "y yr* year* dy devyear developmentyear")) count.unit_months = 12;
  }
  if (among(after, "jahrspter jahrespter jaarlater anplustard ansplustard")) count.unit_months = 12;
  if (!after.empty() && count.unit_months == 0 && !among(after, "d day* st nd rd th"))
    return std::nullopt;
  return count;
}

}  // namespace runoff::detail
