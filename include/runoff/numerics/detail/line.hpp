#pragma once

namespace runoff::detail {

/// A least-squares line through points added one at a time.
class Line {
 public:
  void add(double x, double y, double weight = 1) {
    count_ += weight;
    const double dx = x - mean_x_;
    mean_x_ += weight * dx / count_;
    mean_y_ += weight * (y - mean_y_) / count_;
    xx_ += weight * dx * (x - mean_x_);
    xy_ += weight * dx * (y - mean_y_);
  }

  [[nodiscard]] bool determined() const { return xx_ > 0; }
  [[nodiscard]] bool empty() const { return count_ == 0; }
  [[nodiscard]] double mean() const { return mean_y_; }
  [[nodiscard]] double slope() const { return xy_ / xx_; }
  [[nodiscard]] double operator()(double x) const { return mean_y_ + (slope() * (x - mean_x_)); }
  [[nodiscard]] double where(double y) const { return mean_x_ + ((y - mean_y_) / slope()); }

 private:
  double count_ = 0;
  double mean_x_ = 0, mean_y_ = 0, xx_ = 0, xy_ = 0;
};

}  // namespace runoff::detail
