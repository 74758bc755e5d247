#pragma once

#include <runoff/analysis/curve_source.hpp>
#include <runoff/analysis/detail/review_file/data_table.ipp>
#include <runoff/analysis/review_plan.hpp>

/// The table [discount], and that of a line or of the defaults.
namespace runoff::detail::review_file {

/// The keys that hold for one curve. They may be from several tables.
class CurveKeys {
 public:
  /// These, changed by a narrower table. Rates or a file of its own start afresh, but for timing.
  [[nodiscard]] CurveKeys changed_by(const Entry& table) const {
    CurveKeys keys = *this;
    const Section own(table, all_keys());
    keys.entries_.erase("reason");
    if (own.find("rates") || own.find("file"))
      std::erase_if(keys.entries_, [](const auto& one) { return one.first != "timing"; });
    for (const Entry& entry : own.members()) keys.entries_.insert_or_assign(entry.key(), entry);
    keys.choose_source(table);
    return keys;
  }

  [[nodiscard]] const Entry* find(const std::string& key) const {
    return entries_.contains(key) ? &entries_.at(key) : nullptr;
  }

  /// The row of the record of judgement.
  [[nodiscard]] Judgement judgement(const std::string& line) const {
    Words choices;
    for (const std::string& key : all_keys()) {
      if (key != "reason" && find(key) != nullptr)
        choices.push_back(key + " = " + find(key)->shown());
    }
    const Entry* reason = find("reason");
    return {line, "discount", joined(choices, "; "), reason != nullptr ? reason->words() : ""};
  }

 private:
  static Words file_keys() { return names_in(specs_of<CurveSource>()); }

  static Words all_keys() {
    Words keys = file_keys();
    keys.insert(keys.begin(), "rates");
    keys.insert(keys.end(), {"timing", "spread", "reason"});
    return keys;
  }

  /// A scenario's rates take the place of a file, and its file that of rates.
  void choose_source(const Entry& table) {
    const Entry* rates = find("rates");
    const Entry* file = find("file");
    if (rates == nullptr && file == nullptr)
      table.refuse(Code::missing_option, "[discount] needs rates, or a file of them.");
    if (rates == nullptr) return;
    if (file != nullptr && file->is_change() && !rates->is_change()) {
      entries_.erase("rates");
      return;
    }
    for (const std::string& key : file_keys()) {
      const Entry* entry = find(key);
      if (entry != nullptr && (entry->is_change() || !rates->is_change()))
        entry->refuse(Code::conflicting_options, "'", key, "' does not go with 'rates'.");
      entries_.erase(key);
    }
  }

  std::map<std::string, Entry> entries_;
};

class CurveReader {
 public:
  /// All must outlive it. The plan has any early close already.
  CurveReader(const DataSource& claims, const Book& book, Folder& folder, ReviewPlan& plan)
      : claims_(&claims), book_(&book), folder_(&folder), plan_(&plan) {}

  void read_all(const Section& file) {
    CurveKeys keys;
    if (const auto table = file.find("discount")) plan_->margin.discount = read(*table, "", keys);
    if (const auto defaults = file.find("defaults"))
      plan_->defaults.discount = read_own(*defaults, "", keys);
    for (const Entry& line : file.members_of("lines")) {
      CurveKeys own = keys;
      plan_->lines[line.key()].discount = read_own(line, line.key(), own);
    }
  }

 private:
  /// `discount = false` is no curve.
  std::optional<Discount> read_own(const Entry& line, const std::string& name, CurveKeys& keys) {
    for (const Entry& entry : line.members()) {
      if (!find_choice({"discount"}, entry.key())) continue;
      if (!entry.is_false()) return read(entry, name, keys);
      plan_->judgements.push_back({name, "discount", "none"});
      return Discount{};
    }
    return std::nullopt;
  }

  Discount read(const Entry& table, const std::string& line, CurveKeys& keys) {
    keys = keys.changed_by(table);
    Discount discount;
    const auto set = [&](const char* key, const auto& from) {
      const Entry* entry = keys.find(key);
      if (entry == nullptr) return;
      from(*entry);
      entry->placing([&] { check(discount); });
    };
    set("rates", [&](const Entry& entry) { discount.rates = entry.numbers(); });
    set("file", [&](const Entry& entry) { discount.rates = rates_in_file(entry, keys); });
    if (discount.rates.empty()) table.refuse(Code::missing_option, "[discount] needs rates.");
    set("timing", [&](const Entry& entry) { discount.timing = entry.number(); });
    set("spread", [&](const Entry& entry) { discount.spread = entry.number(); });
    plan_->judgements.push_back(keys.judgement(line));
    return discount;
  }

  std::vector<double> rates_in_file(const Entry& file, const CurveKeys& keys) {
    const std::vector<OptionSpec> options = specs_of<CurveSource>();
    OptionValues given;
    std::vector<Entry> entries;
    for (const OptionSpec& option : options) {
      if (const Entry* entry = keys.find(option.name))
        given[option.name] = data_value(entries.emplace_back(*entry), option, *folder_);
    }
    const auto read_file = [&] {
      return read_curve(options_from<CurveSource>(check_given(options, given)), *claims_);
    };
    const SpotCurve curve = folder_->once({"curve", keys_in_full(entries), claims_->file},
                                          [&] { return file.placing(read_file); });
    plan_->remarks.merge(curve.remarks, message_of("In ", file.words(), ": "));
    plan_->remarks.merge(remarks_on_curve_date(curve, *book_, plan_->valuation));
    return curve.rates;
  }

  const DataSource* claims_;
  const Book* book_;
  Folder* folder_;
  ReviewPlan* plan_;
};

}  // namespace runoff::detail::review_file
