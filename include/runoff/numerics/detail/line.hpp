#pragma once

namespace runoff::detail {

/// A least-squares line through points added one at a time.
class Line {
 public:
  void add(double x, double y) {
    ++count_;
    const double dx = x - mean_x_;
    mean_x_ += dx / count_;
    mean_y_ += (y - mean_y_) / count_;
    xx_ += dx * (x - mean_x_);
    xy_ += dx * (y - mean_y_);
  }

  [[nodiscard]] bool determined() const { return xx_ > 0; }
  [[nodiscard]] double slope() const { return xy_ / xx_; }
  [[nodiscard]] double operator()(double x) const { return mean_y_ + (slope() * (x - mean_x_)); }
  [[nodiscard]] double where(double y) const { return mean_x_ + ((y - mean_y_) / slope()); }

 private:
  int count_ = 0;
  double mean_x_ = 0, mean_y_ = 0, xx_ = 0, xy_ = 0;
};

}  // namespace runoff::detail
