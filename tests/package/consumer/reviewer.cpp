// Starts a review file for a small triangle, and runs it.
#include <cmath>
#include <fstream>
#include <iostream>
#include <runoff/analysis/review_file.hpp>

int main(int count, char** arguments) try {
  if (count != 2) return 2;
  const std::string folder = arguments[1];
  std::ofstream(folder + "/small.csv") << "origin,12,24\n2023,100,150\n2024,200,\n";
  std::ofstream(folder + "/small.toml") << runoff::starting_review(folder + "/small.csv").text;
  const runoff::BookReview quarter = review(runoff::read_review_file(folder + "/small.toml"));
  return std::abs(quarter.total.reserve - 100) < 1e-9 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
