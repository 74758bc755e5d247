#pragma once

#include <algorithm>
#include <cctype>
#include <sstream>
#include <string>
#include <vector>

#include "completion_scripts.hpp"
#include "help.hpp"

/// What may come next on a command line, found from the options as they are declared.
namespace command {
namespace completion {

struct Candidate {
  std::string word = {};
  std::string meaning = {};
};

struct Offer {
  bool files = false;
  std::vector<Candidate> candidates = {};
  std::string stem = {};  ///< The start of the word, which is settled: "--format=" or "mack,".
};

/// A form such as "FACTOR|exponential" has what the user supplies in capitals.
inline bool is_choice(const std::string& part) {
  return std::none_of(part.begin(), part.end(),
                      [](unsigned char letter) { return std::isupper(letter) != 0; });
}

inline bool is_file(const std::string& form) {
  const Words forms{"", "FILE", "PAGE", "DATA", "REVIEW", "RESULTS"};
  return std::find(forms.begin(), forms.end(), form) != forms.end();
}

/// The values of an option, of which the start has been `typed`.
inline Offer values_of(const CLI::App& app, const CLI::Option& option, const std::string& typed) {
  const std::string form = option.get_type_name();
  if (is_file(form)) return {.files = true};
  Offer offer;
  if (takes_several(option)) offer.stem = typed.substr(0, typed.rfind(',') + 1);
  if (option.check_lname("method") || form.starts_with("METHOD")) {
    for (const MethodEntry* method : methods_for(app))
      offer.candidates.push_back({method->name, method->summary});
  }
  if (form == "CODE") {
    for (const auto& code : runoff::all_codes()) {
      if (code.level == runoff::RemarkLevel::warning)
        offer.candidates.push_back({std::string(code.name), std::string(code.meaning)});
    }
  }
  std::istringstream parts(form);
  for (std::string part; std::getline(parts, part, '|');) {
    if (is_choice(part)) offer.candidates.push_back({part});
  }
  return offer;
}

inline Offer flags_for(const CLI::App& app) {
  Offer offer;
  for (const CLI::Option* flag : flags_of(app))
    offer.candidates.push_back({flag->get_name(), flag->get_description()});
  return offer;
}

/// The flag of this name if it takes a value, or else null.
inline const CLI::Option* valued_flag(const CLI::App& app, const std::string& name) {
  const CLI::Option* flag = name.starts_with("--") ? app.get_option_no_throw(name) : nullptr;
  return flag != nullptr && takes_value(*flag) ? flag : nullptr;
}

inline Offer offer_for(const CLI::App& app, const std::string& previous, const std::string& typed) {
  if (const CLI::Option* flag = valued_flag(app, previous)) return values_of(app, *flag, typed);
  const auto equals = typed.find('=');
  if (equals != std::string::npos) {
    const CLI::Option* flag = valued_flag(app, typed.substr(0, equals));
    if (flag == nullptr) return {};
    Offer offer = values_of(app, *flag, typed.substr(equals + 1));
    offer.stem.insert(0, typed.substr(0, equals + 1));
    return offer;
  }
  if (typed.starts_with('-')) return flags_for(app);
  if (app.get_parent() == nullptr) {
    Offer offer;
    for (const CLI::App* one : app.get_subcommands({}))
      offer.candidates.push_back({one->get_name(), one->get_description()});
    return offer;
  }
  const Flags positionals = positionals_of(app);
  return positionals.empty() ? flags_for(app) : values_of(app, *positionals.front(), typed);
}

/// The method that these words name, or null.
inline const MethodEntry* method_among(const CLI::App& app, const Words& words) {
  for (const MethodEntry* method : methods_for(app)) {
    for (std::size_t k = 1; k < words.size(); ++k) {
      const bool follows = words[k - 1] == "--method" && words[k] == method->name;
      if (follows || words[k] == "--method=" + method->name) return method;
    }
  }
  return nullptr;
}

}  // namespace completion

/// The answer to `runoff __complete WORDS`, of which the last is being typed. Its first line is
/// "files" or "words". Each further line is a word, a tab and its meaning.
inline std::string completions(CLI::App& root, const MethodOptions& methods, Words words) {
  // bash makes a word of the sign in --flag=value.
  const std::string typed = words.empty() || words.back() == "=" ? "" : words.back();
  if (!words.empty()) words.pop_back();
  std::erase(words, "=");
  CLI::App* app = &root;
  if (!words.empty()) {
    const auto named =
        root.get_subcommands([&](CLI::App* one) { return one->check_name(words[0]); });
    if (named.empty()) return "words\n";
    app = named.front();
  }
  if (const MethodEntry* method = completion::method_among(*app, words))
    methods.narrow_to(*method, *app);
  const auto offer = completion::offer_for(*app, words.empty() ? "" : words.back(), typed);
  std::string out = offer.files ? "files\n" : "words\n";
  for (const auto& [word, meaning] : offer.candidates) {
    const std::string whole = offer.stem + word;
    if (whole.starts_with(typed)) out.append(whole).append("\t").append(meaning).append("\n");
  }
  return out;
}

/// The subcommand that chooses a `script`.
inline void add_completion(CLI::App& root, std::string_view& script) {
  auto& app = *root.add_subcommand("completion", "The script with which a shell completes runoff");
  Group(app, "Shell")
      .choice<std::string_view>("SHELL", script,
                                {{"bash", bash_script}, {"zsh", zsh_script}, {"fish", fish_script}},
                                "The shell that is to read it")
      ->required();
}

}  // namespace command
