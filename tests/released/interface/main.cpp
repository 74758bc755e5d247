#include <exception>
#include <iostream>
#include <map>
#include <runoff/runoff.hpp>
#include <string>

#include "expect.hpp"

namespace released {
namespace {

int checks = 0;
int failures = 0;

std::map<std::string, void (*)()>& cases() {
  static std::map<std::string, void (*)()> all;
  return all;
}

}  // namespace

Case::Case(const char* name, void (*body)()) noexcept { cases()[name] = body; }

void expect(bool holds, const char* words, const char* file, int line) {
  ++checks;
  if (holds) return;
  ++failures;
  std::cerr << file << ':' << line << ": " << words << '\n';
}

}  // namespace released

int main() {
  for (const auto& [name, body] : released::cases()) {
    try {
      body();
    } catch (const std::exception& error) {
      released::expect(false, error.what(), name.c_str(), 0);
    }
  }
  std::cout << released::failures << " of " << released::checks << " checks failed\n";
  return released::failures == 0 && released::checks > 0 ? 0 : 1;
}
