#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <runoff/core/detail/deferred.hpp>
#include <runoff/core/limits.hpp>
#include <runoff/regression/design.hpp>
#include <runoff/regression/detail/blocks.hpp>
#include <runoff/regression/detail/column_group.hpp>
#include <runoff/regression/detail/scaled_cholesky.hpp>
#include <utility>
#include <vector>

namespace runoff {

/// A model matrix kept as level codes: an intercept, and terms that each give a row one column.
/// A factor takes at most two bytes a row however many levels it has.
///
/// A row costs one addition for each pair of codes, so in a long table small factors share a code.
/// Rows are summed by code, and the sums are spread over the columns once a pass.
template <detail::Deferred Real = double>
class BasicCodedDesign {
 public:
  BasicCodedDesign(Index rows, Index columns) : rows_(rows), columns_(columns) {
    detail::check_parameters(columns);
  }

  /// `column(row)` is the column that is 1 in that row, or 0 for the base level. No two terms share
  /// a column.
  template <std::invocable<Index> Column>
  void add_factor(const Column& column) {
    add_numeric(column, {});
  }

  /// The same with `values[row]` in place of 1.
  template <std::invocable<Index> Column>
  void add_numeric(const Column& column, Values values) {
    const bool finite = std::all_of(values.data(), values.data() + values.size(),
                                    [](double x) { return std::isfinite(x); });
    if (values.size() > 0 && (values.size() != rows_ || !finite))
      detail::fail<InputError>(Code::invalid_value,
                               "a numeric term needs a finite value for each row.");
    detail::ColumnGroup term(rows_, columns_, column, std::move(values));
    const auto host = std::find_if(groups_.begin(), groups_.end(), [&](const auto& group) {
      const Index codes = group.size() * term.size();
      return !group.numeric() && !term.numeric() && codes <= 256 && 16 * codes * codes <= rows_;
    });
    if (host == groups_.end()) {
      groups_.push_back(std::move(term));
    } else {
      host->join(term);
    }
    effects_.clear();
  }

  [[nodiscard]] Index rows() const { return rows_; }
  [[nodiscard]] Index columns() const { return columns_; }

  /// Calls `visit(column, value)` for the entries of a row that can be other than zero.
  template <class Visit>
  void for_each(Index row, const Visit& visit) const {
    visit(Index{0}, 1.0);
    for (const auto& group : groups_) {
      const double value = group.numeric() ? group.values[row] : 1.0;
      group.for_columns(group.codes[row], [&](Index column) { visit(column, value); });
    }
  }

  void times(const Vector<>& coefficients, Index first, RowBlock& out) {
    if (effects_.empty() ||
        !std::equal(effects_for_.begin(), effects_for_.end(), coefficients.data()))
      set_effects(coefficients);
    const Index size = out.size();
    std::fill_n(out.data(), size, coefficients[0]);
    const auto effect = [&](std::size_t g) {
      return [codes = groups_[g].codes.data() + first, effects = effects_[g].data()](Index k) {
        return effects[codes[k]];
      };
    };
    const auto factors = [&](std::size_t g) { return g < groups_.size() && !groups_[g].numeric(); };
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      const auto a = effect(g);
      if (!factors(g)) {
        for (Index k = 0; k < size; ++k) out[k] += a(k) * groups_[g].values[first + k];
      } else if (factors(g + 1) && factors(g + 2)) {
        const auto b = effect(++g);
        const auto c = effect(++g);
        for (Index k = 0; k < size; ++k) out[k] += a(k) + b(k) + c(k);
      } else {
        for (Index k = 0; k < size; ++k) out[k] += a(k);
      }
    }
  }

  void clear() {
    score_total_ = 0;
    weight_total_ = 0;
    sums_.resize(groups_.size());
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      Sums& sums = sums_[g];
      sums.own.setZero(2, groups_[g].size());
      sums.squares.assign(groups_[g].size(), 0);
      sums.pairs.resize(g);
      for (std::size_t h = 0; h < g; ++h)
        sums.pairs[h].setZero(groups_[h].size(), groups_[g].size());
    }
  }

  void add(Index first, const detail::BlockOf<Real>& scores, const detail::BlockOf<Real>& weights) {
    score_total_ += scores.sum();
    weight_total_ += weights.sum();
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      const auto& group = groups_[g];
      if (!group.numeric()) {
        add_group(g, first, scores, weights);
        continue;
      }
      const RowBlock weighted = group.scaled(first, weights);
      add_group(g, first, group.scaled(first, scores), weighted);
      for (Index k = 0; k < weights.size(); ++k)
        sums_[g].squares[group.codes[first + k]] += weighted[k] * group.values[first + k];
    }
  }

  /// X'WX for the rows added so far.
  const Matrix<>& gram() {
    // Each product of two columns is put on one side of the diagonal, and each square is halved.
    gram_.setZero(columns_, columns_);
    gram_(0, 0) = weight_total_ / 2;
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      for (Index code = 0; code < groups_[g].size(); ++code) spread(g, code);
    }
    for (Index j = 0; j < columns_; ++j) {
      for (Index i = j; i < columns_; ++i) gram_(i, j) += gram_(j, i);
    }
    detail::mirror_lower(gram_);
    return gram_;
  }

  /// X's for them.
  void score(Vector<Real>& out) const {
    out.setZero(columns_);
    out[0] = score_total_;
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      for (Index code = 0; code < groups_[g].size(); ++code)
        groups_[g].for_columns(code, [&](Index column) { out[column] += sums_[g].own(0, code); });
    }
  }

  bool factor() { return cholesky_.factor(gram()); }

  void solve(Vector<>& out) const {
    score(out);
    cholesky_.solve(out);
  }

  [[nodiscard]] Matrix<> inverse() const { return cholesky_.inverse(); }

  /// The columns that are combinations of earlier ones.
  [[nodiscard]] std::vector<Index> aliased() {
    const auto in_first = [&](Index rows) {
      clear();
      detail::for_blocks(rows, [&](Index first, Index size) {
        add(first, detail::block_of(size, 0), detail::block_of(size, 1));
      });
      return detail::aliased_columns(gram());
    };
    // Factors that are independent in the first rows are so in all of them.
    const bool factors =
        std::none_of(groups_.begin(), groups_.end(), std::mem_fn(&detail::ColumnGroup::numeric));
    if (factors && rows_ > 1000 * columns_ && in_first(100 * columns_).empty()) return {};
    return in_first(rows_);
  }

 private:
  /// By a group's code, where x is the group's value in a row.
  struct Sums {
    Matrix<Real> own;                 ///< Of s x and w x.
    std::vector<double> squares;      ///< Of w x², in a numeric group.
    std::vector<Matrix<Real>> pairs;  ///< Of w x x', against the codes of each earlier group.
  };

  void set_effects(const Vector<>& coefficients) {
    effects_for_.assign(coefficients.data(), coefficients.data() + columns_);
    effects_.resize(groups_.size());
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      effects_[g].assign(groups_[g].size(), 0);
      for (Index code = 0; code < groups_[g].size(); ++code)
        groups_[g].for_columns(code, [&](Index at) { effects_[g][code] += coefficients[at]; });
    }
  }

  /// `scores` and `weights` have the group's values multiplied in.
  void add_group(std::size_t g, Index first, const RowBlock& scores, const RowBlock& weights) {
    const Index size = weights.size();
    const std::uint16_t* const codes = groups_[g].codes.data() + first;
    double* const own = sums_[g].own.data();
    detail::scatter(
        size, [=](Index k) { return own + (Index{2} * codes[k]); },
        [&](double* sums, Index k) {
          const double score = scores[k];
          const double weight = weights[k];
          sums[0] += score;
          sums[1] += weight;
        });
    for (std::size_t h = 0; h < g; ++h) {
      const std::uint16_t* const others = groups_[h].codes.data() + first;
      Matrix<>& table = sums_[g].pairs[h];
      const auto add_pairs = [&, cells = table.data(), rows = table.rows()](const RowBlock& block) {
        detail::scatter(
            size, [=](Index k) { return cells + (rows * codes[k]) + others[k]; },
            [&](double* cell, Index k) { *cell += block[k]; });
      };
      if (groups_[h].numeric()) {
        add_pairs(groups_[h].scaled(first, weights));
      } else {
        add_pairs(weights);
      }
    }
  }

  void spread(std::size_t g, Index code) {
    const auto& group = groups_[g];
    const Sums& sums = sums_[g];
    const double square = group.numeric() ? sums.squares[code] : sums.own(1, code);
    group.for_columns(code, [&](Index column) {
      double* const products = &gram_(0, column);
      products[0] += sums.own(1, code);
      group.for_columns(code, [&](Index other) { products[other] += square / 2; });
      for (std::size_t h = 0; h < g; ++h) {
        for (Index at = 0; at < groups_[h].size(); ++at)
          groups_[h].for_columns(at,
                                 [&](Index other) { products[other] += sums.pairs[h](at, code); });
      }
    });
  }

  Index rows_;
  Index columns_;
  std::vector<detail::ColumnGroup> groups_;
  std::vector<double> effects_for_;
  /// What each code adds to the predictor at those coefficients.
  std::vector<std::vector<double>> effects_;
  double score_total_ = 0;
  double weight_total_ = 0;
  std::vector<Sums> sums_;
  Matrix<Real> gram_;
  detail::ScaledCholesky<Real> cholesky_;
};

using CodedDesign = BasicCodedDesign<>;

}  // namespace runoff
