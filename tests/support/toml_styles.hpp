#pragma once

#include <random>
#include <runoff/io/json.hpp>
#include <sstream>
#include <string>
#include <vector>

/// Seeded choices, the same on any standard library.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  std::size_t below(std::size_t count) { return engine_() % count; }
  bool one_in(std::size_t count) { return below(count) == 0; }
  std::string among(const std::vector<std::string>& words) { return words[below(words.size())]; }

 private:
  std::mt19937 engine_;
};

// NOLINTBEGIN(misc-no-recursion): a document is a tree.

/// Writes a document in a random mixture of all that TOML allows. Each comment that has a line to
/// itself, outside any value, begins "# note".
class StyledToml {
 public:
  explicit StyledToml(Dice& dice) : dice_(&dice) {}

  std::string write(const runoff::Json& document) {
    std::string all = section("", document);
    if (dice_->one_in(3)) all.erase(all.find_last_not_of('\n') + 1);
    const bool has_returns = dice_->one_in(3);
    std::string out = dice_->one_in(3) ? "\xEF\xBB\xBF" : "";
    for (const char letter : all) {
      if (letter == '\n' && has_returns) out += '\r';
      out += letter;
    }
    return out;
  }

 private:
  using Json = runoff::Json;

  static std::string basic(const Json& value) {
    std::ostringstream out;
    out << value;
    return out.str();
  }

  static bool is_literal(const std::string& words) {
    return std::none_of(words.begin(), words.end(), [](unsigned char letter) {
      return letter < ' ' || letter == '\'' || letter == 0x7F;
    });
  }

  std::string gap() { return dice_->among({" ", " ", " ", "", "  ", "\t"}); }

  std::string key(const std::string& name) {
    const bool is_bare =
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos;
    if (is_bare && !dice_->one_in(4)) return name;
    return is_literal(name) && dice_->one_in(2) ? "'" + name + "'" : basic(name);
  }

  std::string line_end() {
    return dice_->among({"\n", "\n", "\n", " \n", " # a = [1, é] }\n", "#]\n"});
  }

  std::string line_start() {
    std::string start = dice_->among({"", "", "\n"});
    if (dice_->one_in(3)) start += "# note " + std::to_string(++notes_) + " [x] = 'ü'\n";
    return start + dice_->among({"", "", "", "\n", "  ", "\t"});
  }

  std::string words(const std::string& plain) {
    const std::size_t style = dice_->below(6);
    if (style == 0) return "\"\"\"\\\n  " + basic(plain).substr(1) + "\"\"";
    if (style == 1 && is_literal(plain)) return "'''\n" + plain + "'''";
    return style < 4 && is_literal(plain) ? "'" + plain + "'" : basic(plain);
  }

  std::string array(const std::vector<Json>& items) {
    const bool has_lines = dice_->one_in(2);
    std::string out = "[";
    for (std::size_t k = 0; k < items.size(); ++k) {
      out += has_lines ? line_end() + "   " : gap();
      out += value(items[k]);
      if (k + 1 < items.size() || dice_->one_in(2)) out += gap() + ",";
    }
    out += has_lines && !dice_->one_in(4) ? line_end() : gap();
    return out + "]";
  }

  void add_pairs(std::vector<std::string>& pairs, const std::string& start, const Json& table) {
    for (const std::string& name : table.keys()) {
      const Json& member = table.at(name);
      const std::string keys = start + key(name);
      if (!member.keys().empty() && dice_->one_in(2)) {
        add_pairs(pairs, keys + dice_->among({".", ".", " . "}), member);
      } else {
        const std::string equals = gap() + "= ";
        pairs.push_back(keys + equals + value(member));
      }
    }
  }

  std::string value(const Json& one) {
    if (one.kind() == Json::Kind::words) return words(one.words());
    if (one.kind() == Json::Kind::list) return array(one.list());
    if (one.kind() != Json::Kind::object) return basic(one);
    std::vector<std::string> pairs;
    add_pairs(pairs, "", one);
    std::string out = "{" + gap();
    for (std::size_t k = 0; k < pairs.size(); ++k) out += (k > 0 ? "," + gap() : "") + pairs[k];
    return out + gap() + "}";
  }

  std::string section(const std::string& header, const Json& table) {
    Json own = Json::object();
    std::string inner;
    for (const std::string& name : table.keys()) {
      if (table.at(name).kind() == Json::Kind::object && !dice_->one_in(3)) {
        inner += section((header.empty() ? "" : header + ".") + key(name), table.at(name));
      } else {
        own[name] = table.at(name);
      }
    }
    std::string out;
    if (!header.empty() && (!own.keys().empty() || inner.empty() || dice_->one_in(4))) {
      out += line_start();
      out += "[" + gap() + header + "]";
      out += line_end();
    }
    std::vector<std::string> pairs;
    add_pairs(pairs, "", own);
    for (const std::string& pair : pairs) {
      out += line_start() + pair;
      out += line_end();
    }
    // A table may also come after those that are inside it.
    const bool is_late = !header.empty() && dice_->one_in(6);
    return is_late ? inner + out : out + inner;
  }

  Dice* dice_;
  int notes_ = 0;
};

// NOLINTEND(misc-no-recursion)
