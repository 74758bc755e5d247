// Any bytes as a review file, beside a small book of claims, give a plan or a runoff::Error.
#include <cstdint>
#include <fstream>
#include <random>
#include <runoff/analysis/detail/review_file/read.ipp>

#include "require.hpp"

namespace {

class ReviewFolder {
 public:
  ReviewFolder() {
    std::filesystem::create_directory(path_);
    std::ofstream claims(path_ / "claims.csv");
    claims << "line,origin,lag,paid,incurred,premium\n";
    for (const char* line : {"a", "b"}) {
      for (int origin = 0; origin < 4; ++origin) {
        for (int lag = 1; origin + lag <= 4; ++lag) {
          claims << line << ',' << 2020 + origin << ',' << 12 * lag << ','
                 << 160 + origin - (100 / lag) << ',' << 150 + origin + lag << ",250\n";
        }
      }
    }
  }
  ReviewFolder(const ReviewFolder&) = delete;
  ReviewFolder& operator=(const ReviewFolder&) = delete;
  ~ReviewFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] std::filesystem::path review_file() const { return path_ / "review.toml"; }

 private:
  std::filesystem::path path_ = std::filesystem::temp_directory_path() /
                                ("runoff-fuzz-" + std::to_string(std::random_device{}()));
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
  static const ReviewFolder folder;
  std::ofstream(folder.review_file(), std::ios::binary) << std::string(data, data + size);
  const auto file = runoff::read_review_file(folder.review_file(), {.memory_budget = 1U << 26U});
  require(file.inputs.size() >= 2);
  return 0;
} catch (const runoff::Error&) {
  return 0;
}
