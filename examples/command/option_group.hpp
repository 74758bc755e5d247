#pragma once

#include <CLI/CLI.hpp>
#include <algorithm>
#include <optional>
#include <runoff/core/detail/unicode.hpp>
#include <string>
#include <utility>
#include <vector>

namespace command {

/// Declares the options under one heading of a subcommand's help.
class Group {
 public:
  Group(CLI::App& app, std::string heading) : app_(&app), heading_(std::move(heading)) {}

  template <class T>
  CLI::Option* value(const std::string& name, T& target, const std::string& type,
                     const std::string& help) const {
    return placed(app_->add_option(name, target, help), type);
  }

  template <class T>
  CLI::Option* value(const std::string& name, std::optional<T>& target, const std::string& type,
                     const std::string& help) const {
    return placed(app_->add_option_function<T>(
                      name, [&target](const T& given) { target = given; }, help),
                  type);
  }

  /// May be repeated, and may hold several values between commas.
  template <class T>
  CLI::Option* list(const std::string& name, std::vector<T>& target, const std::string& type,
                    const std::string& help) const {
    return value(name, target, type, help)->delimiter(',')->allow_extra_args(false);
  }

  CLI::Option* flag(const std::string& name, bool& target, const std::string& help) const {
    return app_->add_flag(name, target, help)->group(heading_);
  }

  CLI::Option* action(const std::string& name, const std::function<void()>& act,
                      const std::string& help) const {
    return app_->add_flag_callback(name, act, help)->group(heading_);
  }

  /// `use` returns false if it cannot read the text.
  CLI::Option* parsed(const std::string& name, const std::string& type, const std::string& help,
                      const std::function<bool(const std::string&)>& use) const {
    const auto each = [=](const std::string& given) {
      if (!use(given))
        throw CLI::ValidationError(name, "'" + given + "' is not of the form " + type);
    };
    return placed(app_->add_option_function<std::string>(name, each, help), type);
  }

  CLI::Option* parsed_list(const std::string& name, const std::string& type,
                           const std::string& help,
                           const std::function<bool(const std::string&)>& use) const {
    const auto all = [=](const std::vector<std::string>& given) {
      const auto bad = std::find_if_not(given.begin(), given.end(), use);
      if (bad != given.end())
        throw CLI::ValidationError(name, "'" + *bad + "' is not of the form " + type);
    };
    return placed(app_->add_option_function<std::vector<std::string>>(name, all, help), type)
        ->delimiter(',')
        ->allow_extra_args(false);
  }

  template <class Value>
  using Choices = std::vector<std::pair<std::string, Value>>;

  /// One of some words, in any letter case.
  template <class Value, class Target>
  CLI::Option* choice(const std::string& name, Target& target, const Choices<Value>& choices,
                      const std::string& help) const {
    std::string words;
    for (const auto& one : choices) words += (words.empty() ? "" : "|") + one.first;
    return parsed(name, words, help, [&target, choices](const std::string& given) {
      const auto found = std::find_if(choices.begin(), choices.end(), [&](const auto& one) {
        return runoff::detail::folded(one.first) == runoff::detail::folded(given);
      });
      if (found != choices.end()) target = found->second;
      return found != choices.end();
    });
  }

  CLI::Option* word(const std::string& name, std::string& target,
                    const std::vector<std::string>& words, const std::string& help) const {
    Choices<std::string> choices;
    for (const auto& one : words) choices.emplace_back(one, one);
    return choice(name, target, choices, help);
  }

 private:
  CLI::Option* placed(CLI::Option* option, const std::string& type) const {
    return option->type_name(type)->group(heading_);
  }

  CLI::App* app_;
  std::string heading_;
};

}  // namespace command
