#pragma once

#include <array>
#include <cstdint>
#include <runoff/core/limits.hpp>
#include <runoff/regression/design.hpp>
#include <utility>
#include <vector>

namespace runoff {

/// A model matrix kept as level codes: an intercept, and terms that each give a row one column.
/// A factor takes two bytes a row however many levels it has.
class CodedDesign {
 public:
  CodedDesign(Index rows, Index columns) : rows_(rows), columns_(columns) {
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
    if (values.size() > 0 && (values.size() != rows_ || !values.allFinite()))
      detail::fail<InputError>("a numeric term needs a finite value for each row.");
    Term& term = terms_.emplace_back(Term{std::vector<Code>(rows_), std::move(values)});
    for (Index row = 0; row < rows_; ++row) {
      const Index code = column(row);
      if (code < 0 || code >= columns_)
        detail::fail<InputError>("row ", row + 1, " is given column ", code, " of ", columns_, ".");
      term.codes[row] = static_cast<Code>(code == 0 ? columns_ : code);
    }
  }

  [[nodiscard]] Index rows() const { return rows_; }
  [[nodiscard]] Index columns() const { return columns_; }

  /// Calls `visit(column, value)` for the entries of a row that can be other than zero.
  template <class Visit>
  void for_each(Index row, const Visit& visit) const {
    visit(Index{0}, 1.0);
    for (const Term& term : terms_) {
      if (term.codes[row] != columns_)
        visit(Index{term.codes[row]}, term.values.size() > 0 ? term.values[row] : 1.0);
    }
  }

  void times(const Vector<>& coefficients, Index first, RowBlock& out) {
    padded_.setZero(columns_ + 1);
    padded_.head(columns_) = coefficients.head(columns_);
    out.setConstant(out.size(), coefficients[0]);
    for (const Term& term : terms_) {
      const Code* codes = term.codes.data() + first;
      if (term.values.size() > 0) {
        for (Index k = 0; k < out.size(); ++k) out[k] += padded_[codes[k]] * term.values[first + k];
      } else {
        for (Index k = 0; k < out.size(); ++k) out[k] += padded_[codes[k]];
      }
    }
  }

  void clear() {
    cross_.setZero(columns_ + 1, columns_ + 1);
    own_.setZero(3, columns_ + 1);
  }

  void add(Index first, const RowBlock& scores, const RowBlock& weights) {
    const Index size = scores.size();
    own_.col(0) += Eigen::Array3d(scores.sum(), 0, weights.sum());
    earlier_.clear();
    for (const Term& term : terms_) {
      if (term.values.size() > 0) continue;
      add_factor_rows(term.codes.data() + first, scores, weights);
    }
    for (auto term = terms_.begin(); term != terms_.end(); ++term) {
      if (term->values.size() == 0) continue;
      const Code* codes = term->codes.data() + first;
      const RowBlock weighted = term->scaled(first, weights);
      const RowBlock scored = term->scaled(first, scores);
      const RowBlock squared = term->scaled(first, weighted);
      for (Index k = 0; k < size; ++k)
        own_.col(codes[k]) += Eigen::Array3d(scored[k], weighted[k], squared[k]);
      for (auto other = terms_.begin(); other != terms_.end(); ++other) {
        if (other >= term && other->values.size() > 0) continue;
        add_pairs<1>(codes, {other->codes.data() + first}, other->scaled(first, weighted));
      }
    }
  }

  /// X'WX for the rows added so far.
  const Matrix<>& gram() {
    const auto cross = cross_.topLeftCorner(columns_, columns_);
    gram_ = cross + cross.transpose();
    gram_.col(0) = own_.row(1).head(columns_).transpose();
    gram_.row(0) = own_.row(1).head(columns_);
    // A factor's x² is x, so its last sum is left at zero.
    gram_.diagonal() =
        (own_.row(2) == 0).select(own_.row(1), own_.row(2)).head(columns_).transpose();
    return gram_;
  }

  /// X's for them.
  void score(Vector<>& out) const { out = own_.row(0).head(columns_).transpose(); }

  bool factor() { return cholesky_.factor(gram()); }

  void solve(Vector<>& out) const {
    score(out);
    cholesky_.solve(out);
  }

  [[nodiscard]] Matrix<> inverse() const { return cholesky_.inverse(); }

  /// The columns that are combinations of earlier ones.
  [[nodiscard]] std::vector<Index> aliased() {
    clear();
    detail::for_blocks(rows_, [&](Index first, Index size) {
      add(first, RowBlock::Zero(size), RowBlock::Ones(size));
    });
    return detail::aliased_columns(gram());
  }

 private:
  /// A base level points one past the last column, so that the loops need no branch.
  using Code = std::uint16_t;

  struct Term {
    std::vector<Code> codes;
    Values values;

    [[nodiscard]] RowBlock scaled(Index first, const RowBlock& block) const {
      if (values.size() == 0) return block;
      return block * values.segment(first, block.size());
    }
  };

  /// Adds each weight where a row's column meets those of `Count` other terms.
  template <std::size_t Count>
  void add_pairs(const Code* codes, const std::array<const Code*, Count>& others,
                 const RowBlock& weights) {
    double* const cross = cross_.data();
    const Index stride = cross_.rows();
    for (Index k = 0, size = weights.size(); k < size; ++k) {
      double* const column = cross + (stride * codes[k]);
      const double weight = weights[k];
      for (const Code* other : others) column[other[k]] += weight;
    }
  }

  /// A factor by itself, and with the factors before it, up to three in a pass.
  void add_factor_rows(const Code* codes, const RowBlock& scores, const RowBlock& weights) {
    double* const own = own_.data();
    for (Index k = 0, size = weights.size(); k < size; ++k) {
      double* const sums = own + (3 * codes[k]);
      const double weight = weights[k];
      sums[0] += scores[k];
      sums[1] += weight;
    }
    auto next = earlier_.begin();
    for (; earlier_.end() - next >= 3; next += 3)
      add_pairs<3>(codes, {next[0], next[1], next[2]}, weights);
    if (earlier_.end() - next == 2) add_pairs<2>(codes, {next[0], next[1]}, weights);
    if (earlier_.end() - next == 1) add_pairs<1>(codes, {next[0]}, weights);
    earlier_.push_back(codes);
  }

  Index rows_;
  Index columns_;
  std::vector<Term> terms_;
  Vector<> padded_;
  std::vector<const Code*> earlier_;
  Eigen::Array3Xd own_;  ///< For each column, the sums of s x, w x and w x².
  Matrix<> cross_;
  Matrix<> gram_;
  detail::ScaledCholesky cholesky_;
};

}  // namespace runoff
