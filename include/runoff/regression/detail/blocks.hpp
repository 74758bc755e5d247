#pragma once

#include <algorithm>
#include <array>
#include <runoff/regression/design.hpp>

/// Regressions pass through their rows a block at a time.
namespace runoff::detail {

template <std::floating_point Real>
using BlockOf = Eigen::Array<Real, Eigen::Dynamic, 1, Eigen::ColMajor, block_rows, 1>;

/// Calls `visit(first, size)` for each block of rows.
template <class Visit>
void for_blocks(Index rows, const Visit& visit) {
  for (Index first = 0; first < rows; first += block_rows)
    visit(first, std::min(block_rows, rows - first));
}

/// Calls `add(place(k), k)` for each k below `size`. Places are found four at a time, because a
/// processor may hold back every read until it knows where the earlier writes go.
template <class Place, class Add>
[[gnu::always_inline]] inline void scatter(Index size, Place place, Add add) {
  Index k = 0;
  for (; k + 4 <= size; k += 4) {
    const std::array at{place(k), place(k + 1), place(k + 2), place(k + 3)};
    for (Index next = 0; next < 4; ++next) add(at[next], k + next);
  }
  for (; k < size; ++k) add(place(k), k);
}

inline RowBlock block_of(Index size, double value) {
  RowBlock block(size);
  std::fill_n(block.data(), size, value);
  return block;
}

template <std::predicate<double> Test>
bool all_values(const Values& values, const Test& test) {
  return std::all_of(values.data(), values.data() + values.size(), test);
}

/// Any Design behind virtual calls, so that the IRLS loop is compiled once. A call covers a block
/// of rows, and so costs next to nothing.
class AnyDesign {
 public:
  virtual ~AnyDesign() = default;
  [[nodiscard]] virtual Index rows() const = 0;
  [[nodiscard]] virtual Index columns() const = 0;
  virtual void times(const Vector<>& coefficients, Index first, RowBlock& out) = 0;
  virtual void clear() = 0;
  virtual void add(Index first, const RowBlock& scores, const RowBlock& weights) = 0;
  virtual bool factor() = 0;
  virtual void solve(Vector<>& out) = 0;
  virtual Matrix<> inverse() = 0;
};

/// Refers to a design, which must outlive it.
template <Design D>
class DesignView final : public AnyDesign {
 public:
  explicit DesignView(D& design) : design_(&design) {}

  [[nodiscard]] Index rows() const override { return design_->rows(); }
  [[nodiscard]] Index columns() const override { return design_->columns(); }
  void times(const Vector<>& coefficients, Index first, RowBlock& out) override {
    design_->times(coefficients, first, out);
  }
  void clear() override { design_->clear(); }
  void add(Index first, const RowBlock& scores, const RowBlock& weights) override {
    design_->add(first, scores, weights);
  }
  bool factor() override { return design_->factor(); }
  void solve(Vector<>& out) override { design_->solve(out); }
  Matrix<> inverse() override { return design_->inverse(); }

 private:
  D* design_;
};

}  // namespace runoff::detail
