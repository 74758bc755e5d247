#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <optional>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/rating/detail/coding.hpp>
#include <runoff/rating/rating_options.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff::detail {

/// The policies that a model uses, as the rows of a regression.
///
/// Policies without claims that share all their levels are pooled into one row. That changes
/// neither the estimates nor the deviance, Pearson's statistic or the likelihood. Policies with
/// claims stay apart.
template <Deferred Real = double>
class RatingData {
 public:
  /// The arguments must outlive this.
  RatingData(const Policies& policies, const RatingOptions& options, const double* exposures)
      : policies_(&policies),
        options_(&options),
        coding_(options.terms, policies),
        bound_(coding_.bind(policies)),
        response_(policies.numbers(options.response).data()),
        exposure_(options.exposure && exposures == nullptr
                      ? policies.numbers(*options.exposure).data()
                      : exposures),
        slot_(policies.size(), 0) {
    if (options.cluster) clusters_.emplace(Variable{*options.cluster}, policies);
    drop_unexposed(exposures == nullptr);
    weigh_evidence();
    drop_levels_without_claims();
    choose_bases();
    coding_.number_columns();
    // The equations, their factor, its inverse and the scratch for that are four square matrices.
    const auto columns = static_cast<double>(coding_.names.size());
    check_memory(4 * columns * columns * sizeof(double), options.memory_budget,
                 text("a model of ", columns, " fixed parameters"),
                 message_of("make the largest factor random (", mention("random"), ")"));
    pool();
  }

  [[nodiscard]] const TermCoding& coding() const { return coding_; }
  [[nodiscard]] const std::optional<KnownVariable>& clusters() const { return clusters_; }
  [[nodiscard]] const Remarks& remarks() const { return remarks_; }
  /// The number of policies behind the rows.
  [[nodiscard]] Index count() const { return count_; }

  /// Leaves out the columns that are aliased, and notes them.
  BasicCodedDesign<Real> design() {
    BasicCodedDesign<Real> all = coded();
    for (const Index column : all.aliased()) coding_.aliased.push_back(coding_.names[column]);
    if (coding_.aliased.empty()) return all;
    remarks_.add(
        Code::aliased_term, "The term ", listed(coding_.aliased),
        " is aliased: the data cannot tell it from the terms before it. It is held at zero.");
    coding_.number_columns();
    all = BasicCodedDesign<Real>(0, 0);
    return coded();
  }

  [[nodiscard]] std::vector<std::uint32_t> cluster_of_rows() const {
    const BoundVariable bound(clusters_.value(), *policies_);
    std::vector<std::uint32_t> found(rows_);
    for_used([&](Index policy) {
      found[slot_[policy]] = static_cast<std::uint32_t>(bound.level(policy));
    });
    return found;
  }

  /// Responses as rates. An offset log e is the same as a weight e^(2 - p) on the rate, and only a
  /// negative binomial, which has no power, needs it as an offset.
  [[nodiscard]] Observations observations(const Family& family) const {
    const bool offset = options_->exposure_as == ExposureAs::offset;
    const bool literal = offset && family.is(Family::Kind::negative_binomial);
    const double exponent = offset ? 2 - family.power() : 1;
    const auto zeros = [](Index size) { return ArrayOf<Real>(ArrayOf<Real>::Zero(size)); };
    Observations data{zeros(rows_), zeros(rows_), zeros(literal ? rows_ : 0)};
    for_blocks(policies_->size(), [&](Index first, Index size) {
      BlockOf<Real> weights = block_of(size, 1);
      if (exposure_ != nullptr && !literal) std::copy_n(exposure_ + first, size, weights.data());
      if (exponent != 1) {
        for (Index k = 0; k < size; ++k) weights[k] = std::max(weights[k], 1e-300);
        weights = weights.log();
        weights = exponent * weights;
        weights = weights.exp();
      }
      for (Index policy = first; policy < first + size; ++policy) {
        const Index row = slot_[policy];
        if (row < 0) continue;
        data.weights[row] += weights[policy - first];
        if (response_[policy] != 0)
          data.response[row] = response_[policy] / (literal ? 1 : exposure(policy));
        if (literal) data.offsets[row] = std::log(exposure(policy));
      }
    });
    return data;
  }

  /// The positive responses on their own scale, for the likelihood.
  [[nodiscard]] Observations claims() const {
    std::vector<Index> found;
    for_used([&](Index policy) {
      if (response_[policy] > 0) found.push_back(policy);
    });
    Observations data{Values(std::ssize(found)), Values(std::ssize(found))};
    for (Index k = 0; k < std::ssize(found); ++k) {
      data.weights[k] = options_->exposure_as == ExposureAs::weight ? exposure(found[k]) : 1;
      data.response[k] = response_[found[k]] / data.weights[k];
    }
    return data;
  }

  [[nodiscard]] std::string row_name(Index row) const {
    return policies_->row_name(std::find(slot_.begin(), slot_.end(), row) - slot_.begin());
  }

 private:
  [[nodiscard]] double exposure(Index policy) const {
    return exposure_ != nullptr ? exposure_[policy] : 1;
  }

  template <class Visit>
  void for_used(const Visit& visit) const {
    for (Index policy = 0; policy < std::ssize(slot_); ++policy) {
      if (slot_[policy] >= 0) visit(policy);
    }
  }

  void drop_unexposed(bool noted) {
    Index dropped = 0;
    double carried = 0;
    const Family& family = options_->family;
    for (Index policy = 0; policy < policies_->size(); ++policy) {
      const double y = response_[policy];
      if (exposure(policy) < 0)
        fail<InputError>(Code::invalid_value, at_row(*policies_, policy),
                         ": the exposure is negative, ", exposure(policy), ".");
      if (exposure(policy) == 0) {
        slot_[policy] = -1;
        ++dropped;
        carried += y;
      } else if (y < 0 || !family.admits(y)) {
        fail<FitError>(Code::invalid_value, at_row(*policies_, policy), ": ",
                       in_quotes(options_->response), " is ", y, ", but a ", family.name(),
                       " model needs ", family.domain(), " values.");
      }
    }
    if (dropped == 0 || (!noted && carried == 0)) return;
    std::string rows = "the rows without exposure";
    if (noted)
      rows = text(counted(dropped, "row"), " where ", in_quotes(options_->exposure.value_or("")),
                  " is zero");
    const Message words = message_of("Left out ", rows, ". They carry ", carried, " of ",
                                     in_quotes(options_->response));
    const double all = std::accumulate(response_, response_ + policies_->size(), 0.0);
    if (std::abs(carried) > 0.02 * std::abs(all)) {
      remarks_.add(Code::claims_without_exposure, words,
                   ", which no premium covers. Give them their exposure.");
    } else {
      remarks_.add(Code::rows_without_exposure, words, ".");
    }
  }

  void weigh_evidence() {
    Index first_claim = 0;
    while (first_claim < std::ssize(slot_) &&
           (slot_[first_claim] < 0 || response_[first_claim] <= 0))
      ++first_claim;
    if (first_claim == std::ssize(slot_)) {
      fail<FitError>(Code::too_little_data, "no policy with exposure has a positive ",
                     in_quotes(options_->response), ".");
    }
    for (CodedTerm& term : coding_.terms) {
      auto lacking = std::ssize(term.evidence);
      for (Index policy = 0; policy < std::ssize(slot_) && lacking > 0; ++policy) {
        if (slot_[policy] < 0) continue;
        Evidence& evidence = term.evidence[coding_.cell(term, bound_, policy)];
        if (evidence == Evidence::claims) continue;
        evidence = response_[policy] > 0 ? Evidence::claims : Evidence::no_claims;
        if (evidence == Evidence::claims) --lacking;
      }
    }
  }

  /// A level without claims has its greatest likelihood at a rate of zero, where its rows say
  /// nothing about the other terms.
  void drop_levels_without_claims() {
    std::vector<std::string> empty;
    for (const CodedTerm& term : coding_.terms) {
      const auto before = empty.size();
      for (Index at = 0; at < std::ssize(term.evidence) && !term.numeric; ++at) {
        if (term.evidence[at] == Evidence::no_claims) empty.push_back(coding_.name(term, at));
      }
      if (empty.size() == before) continue;
      for_used([&](Index policy) {
        if (term.evidence[coding_.cell(term, bound_, policy)] == Evidence::no_claims)
          slot_[policy] = -1;
      });
    }
    if (!empty.empty())
      remarks_.add(
          Code::level_without_claims, "There are no claims at ", listed(empty),
          ". The relativity is zero, with no error. Merge the level with another before pricing.");
  }

  void choose_bases() {
    for (const CodedTerm& term : coding_.terms) {
      if (term.variables.size() > 1 || term.numeric) continue;
      KnownVariable& known = coding_.variables[term.variables[0]];
      const auto& named = known.variable.base;
      if (named) {
        known.base =
            std::find(known.levels.begin(), known.levels.end(), *named) - known.levels.begin();
      } else {
        known.base = std::find(term.evidence.begin(), term.evidence.end(), Evidence::claims) -
                     term.evidence.begin();
      }
      if (known.base == known.size() || term.evidence[known.base] != Evidence::claims) {
        fail<OptionError>(Code::unknown_name, "the base of ", in_quotes(known.variable.column),
                          " must be a level with claims, and ", in_quotes(named.value_or("")),
                          " is not. Its levels are ", listed(known.levels), ".");
      }
    }
  }

  /// Pools if there are eight policies or more to a combination of levels. With fewer, finding the
  /// pools takes longer than it saves.
  void pool() {
    auto keys = bound_;
    std::vector<Index> sizes;
    double combinations = options_->family.is(Family::Kind::negative_binomial) ? HUGE_VAL : 1;
    for (const auto& variable : coding_.variables) {
      sizes.push_back(variable.size());
      if (variable.numeric()) combinations = HUGE_VAL;
    }
    if (clusters_) {
      keys.emplace_back(*clusters_, *policies_);
      sizes.push_back(clusters_->size());
    }
    for (const Index size : sizes) combinations *= static_cast<double>(size);
    std::vector<std::int32_t> pools;
    if (8 * combinations <= static_cast<double>(policies_->size()))
      pools.assign(static_cast<std::size_t>(combinations), -1);
    for_used([&](Index policy) {
      ++count_;
      std::int32_t own = -1;
      Index key = 0;
      for (std::size_t v = 0; v < keys.size() && !pools.empty(); ++v)
        key = (key * sizes[v]) + keys[v].level(policy);
      std::int32_t& row = pools.empty() || response_[policy] != 0 ? own : pools[key];
      if (row < 0) row = static_cast<std::int32_t>(rows_++);
      slot_[policy] = row;
    });
  }

  [[nodiscard]] BasicCodedDesign<Real> coded() const {
    std::vector<std::int32_t> source(rows_);
    for_used([&](Index policy) { source[slot_[policy]] = static_cast<std::int32_t>(policy); });
    BasicCodedDesign<Real> design(rows_, std::ssize(coding_.names));
    for (const CodedTerm& term : coding_.terms) {
      if (term.variables.size() == 1 && !term.numeric) {
        const BoundVariable& only = bound_[term.variables[0]];
        design.add_factor([&](Index row) { return term.column[only.level(source[row])]; });
        continue;
      }
      Values values(term.numeric ? rows_ : 0);
      for (Index row = 0; row < values.size(); ++row)
        values[row] = TermCoding::value(term, bound_, source[row]);
      design.add_numeric(
          [&](Index row) { return term.column[coding_.cell(term, bound_, source[row])]; },
          std::move(values));
    }
    return design;
  }

  const Policies* policies_;
  const RatingOptions* options_;
  TermCoding coding_;
  std::vector<BoundVariable> bound_;
  std::optional<KnownVariable> clusters_;
  const double* response_;
  const double* exposure_;
  std::vector<std::int32_t> slot_;  ///< Each policy's row, or -1.
  Index rows_ = 0;
  Index count_ = 0;
  Remarks remarks_;
};

}  // namespace runoff::detail
