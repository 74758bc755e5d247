#pragma once

#include <runoff/analysis/detail/recalling.hpp>
#include <runoff/analysis/detail/review_file/data_table.ipp>
#include <runoff/analysis/detail/review_file/toml_words.ipp>
#include <runoff/analysis/methods.hpp>
#include <runoff/analysis/review_file.hpp>
#include <runoff/core/attempt.hpp>
#include <runoff/io/read.hpp>

/// Writes a review file to start from.
namespace runoff {
namespace detail::review_file {

/// A checked value of an option for reading.
inline std::string toml_value(const OptionValue& value) {
  if (const auto* words = std::get_if<std::string>(&value)) return toml_text(*words);
  if (const auto* whole = std::get_if<int>(&value)) return text(*whole);
  if (const auto* number = std::get_if<double>(&value)) return format_number(*number);
  if (std::holds_alternative<bool>(value)) return "true";
  Words items;
  if (const auto* numbers = std::get_if<std::vector<double>>(&value)) {
    for (const double item : *numbers) items.push_back(format_number(item));
  } else {
    for (const std::string& item : std::get<Words>(value)) items.push_back(toml_text(item));
  }
  return items.size() == 1 ? items[0] : text("[", joined(items), "]");
}

/// Whether the amounts mostly rise from lag to lag, if the file can be read as totals at all.
inline bool looks_cumulative(DataSource source) {
  source.cumulative = true;
  source.premiums_file.reset();
  const auto rises = attempt({}, [&] {
    int balance = 0;  // A fall counts twice as much as a rise.
    for (const auto& segment : read_book(source)) {
      const auto steps = incremental(segment.experience.triangle(segment.experience.measure()));
      for (const auto [i, j] : steps.cells()) {
        if (j > 0 && steps.at(i, j) > 0) balance += 1;
        if (j > 0 && steps.at(i, j) < 0) balance -= 2;
      }
    }
    return balance >= 0;
  });
  return rises.result.value_or(false);
}

/// Adds to `reading` the columns and the basis that it lacks. Returns their keys.
inline Words guess_reading(const std::string& file, OptionValues& reading, std::size_t budget) {
  const DataSource source = source_for(file, reading, budget);
  Suggestion suggestion;
  read_rows(source, file, Contents::claims, [&](std::istream& in, const ReadOptions& read) {
    suggestion = suggest_columns(in, read);
  });
  ReadOptions& found = suggestion.options;
  if (source.premiums_file) found.premium.reset();
  if (!source.measure_files.empty()) {
    found.incurred.reset();
    found.case_reserves.reset();
  }

  Words guessed;
  for (const auto& [key, column] : {std::pair{"segment", found.segment},
                                    {"value", found.value},
                                    {"incurred", found.incurred},
                                    {"case", found.case_reserves},
                                    {"premium", found.premium},
                                    {"claim", found.claim},
                                    {"status", found.status}}) {
    if (column && reading.emplace(key, *column).second) guessed.emplace_back(key);
  }
  if (reading.contains("cumulative") || reading.contains("incremental")) return guessed;
  if (!suggestion.cumulative)
    suggestion.cumulative = looks_cumulative(source_for(file, reading, budget));
  reading[*suggestion.cumulative ? "cumulative" : "incremental"] = true;
  guessed.emplace_back("basis");
  return guessed;
}

struct StartingMethod {
  std::string name;
  std::string model;
  Measure measure = Measure::paid;
};

/// The first has all the weight.
inline std::vector<StartingMethod> starting_methods(const Experience& data) {
  const StartingMethod consensus{"consensus", "consensus"};
  std::vector<StartingMethod> methods{{"paid", "mack"}};
  if (data.has(Measure::incurred)) methods.push_back({"incurred", "mack", Measure::incurred});
  if (!data.premiums().empty()) methods.push_back({"cape-cod", "cape-cod"});
  // With paid alone, the consensus has too little to go on to lead.
  methods.insert(methods.size() > 1 ? methods.begin() : methods.end(), consensus);
  return methods;
}

inline bool gives_ultimate(const Attempt<AnyFit>& fit) {
  const auto total = attempt({}, [&] { return summary(fit.value()).total; });
  return total.result && total.result->ultimate;
}

inline bool can_be_simulated(const Attempt<AnyFit>& fit) {
  const auto draw = [&] { return simulate(fit.value(), {.replicates = 1000, .threads = 1}); };
  return attempt({}, draw).result.has_value();
}

class StartingFile {
 public:
  StartingFile(DataSource source, OptionValues reading, std::filesystem::path target, Book book)
      : source_(std::move(source)),
        reading_(std::move(reading)),
        target_(std::move(target)),
        book_(std::move(book)),
        methods_(starting_methods(book_[0].experience)) {}

  /// `remarks` are those on the guesses.
  StartingReview write(Remarks remarks) {
    write_top();
    write_data(remarks);
    write_defaults();
    write_example();
    if (const int changed = write_exceptions(); changed > 0) {
      remarks.add(Code::unsuited_defaults, "The defaults do not suit ", changed,
                  " of the lines. See what the file does for those, under [lines].");
    }
    if (book_.size() > 1) write_dependence();
    write_risk();
    return {out_.str(), std::move(remarks)};
  }

 private:
  [[nodiscard]] const Axes& axes() const { return book_[0].experience.axes(); }

  [[nodiscard]] std::string path_of(const std::string& name) const {
    namespace fs = std::filesystem;
    const std::string file = locate_file(source_, name).path;
    const bool is_sheet = !name.starts_with(file);
    if (is_sheet) return toml_text(name.starts_with('#') ? name : "#" + name);
    fs::path path = fs::absolute(file).lexically_normal();
    if (!target_.empty()) path = fs::proximate(file, fs::absolute(target_).parent_path());
    return toml_text(path.generic_string() + name.substr(file.size()));
  }

  /// Empty if the data have no dates, or are cut back.
  [[nodiscard]] std::string valuation() const {
    if (reading_.contains("valuation")) return toml_value(reading_.at("valuation"));
    const auto month = axes().valuation();
    if (!month || reading_.contains("cut-back")) return {};
    return text(to_string(*month), "-", days_in(*month));
  }

  void write_top() {
    out_ << "# A reserve review. Run it with: runoff review FILE\n"
            "# Any judgement may have a reason, which the outputs repeat.\n"
         << "format = " << review_file_format << "\ntitle = \"Reserve review\"\n";
    if (const std::string date = valuation(); !date.empty())
      out_ << "valuation = " << date << "  # Later data are left out.\n";
    out_ << "# last-review = \"last_quarter.json\"  # Its results, for the movement since.\n"
            "# data-to = 2025-11-30  # For an early close. The rest of the time is projected.\n\n";
  }

  void write_data(const Remarks& guesses) {
    out_ << "# How the data are read. Paths are relative to this file.\n";
    for (const Remark& guess : guesses.spelled(as_key)) out_ << "# " << guess.text << '\n';
    out_ << "[data]\nfile = " << path_of(source_.file) << '\n'
         << "basis = " << toml_text(source_.cumulative ? "cumulative" : "incremental") << '\n';
    for (const OptionSpec& option : specs_of<DataSource>()) {
      if (!is_data_key(option) || !reading_.contains(option.name)) continue;
      const OptionValue& value = reading_.at(option.name);
      out_ << option.name << " = "
           << (names_file(option) ? path_of(std::get<std::string>(value)) : toml_value(value))
           << '\n';
    }
    const ReadOptions& read = source_.read;
    if (!source_.cumulative && read.claim && !read.lag_grain && !read.grain) {
      out_ << "# lag-grain = \"quarter\"  # For quarterly reviews, so that the data have a "
              "diagonal at the last one.\n";
    }
    if (book_[0].experience.premiums().empty())
      out_
          << "# premiums = \"premiums.csv\"  # By line and origin, for loss ratios and Cape Cod.\n";
  }

  void write_defaults() {
    out_ << "\n# For every line, unless it says otherwise. The weights add up to 1.\n"
         << "[defaults]\nweights = { " << methods_[0].name << " = 1 }\n"
         << "range = { move = \"shift\" }  # Or \"scale\", to keep the deviation as a share of the "
            "reserve.\n"
            "# hold = \"factors\"  # Or \"ultimates\". Keeps the last review's, between full "
            "reviews.\n\n"
            "# Each method has a name of your own. Its other keys are its options, such as "
            "these.\n";
    for (const auto& [name, model, measure] : methods_) {
      out_ << "[defaults.methods." << name << "]\nmethod = " << toml_text(model) << '\n';
      if (measure == Measure::incurred) out_ << "measure = \"incurred\"\n";
      if (name == "paid") {
        const std::string lag = axes().lag_label(0);
        out_ << "# exclude-ratio = [" << toml_text(axes().origin_label(0) + ":" + lag) << "]\n"
             << "# select = { " << toml_key(lag) << " = 1.5 }\n"
             << "# tail = { value = 1.02, reason = \"From a market pattern.\" }\n";
      }
      out_ << '\n';
    }
  }

  void write_example() {
    const std::string line = "lines." + toml_key(book_[0].name);
    const std::string latest = toml_key(axes().origin_label(axes().origins() - 1));
    out_ << "# A line changes the defaults like this. Origins may also be \"latest 2\", or from "
            "one to another with \"..\".\n"
         << "# [" << line << ".methods.paid]\n# latest-diagonals = 5\n#\n"
         << "# [" << line << ".origins." << latest << "]\n"
         << "# weights = { paid = 0.5, consensus = 0.5 }  # Or set an ultimate, an ibnr or a "
            "loss-ratio.\n# reason = \"Too young for chain ladder alone.\"\n\n";
  }

  /// Tries the methods, so that the file runs even where the defaults do not suit a line. Returns
  /// the number of such lines.
  int write_exceptions() {
    std::vector<AnyPortfolioFit> fits;
    for (const StartingMethod& method : methods_) {
      const AnyEstimator estimator = make_estimator(standard_catalogue(), method.model);
      fits.push_back(project(estimator, book_.with_measure(method.measure)));
    }
    int changed = 0;
    for (Index k = 0; k < book_.size(); ++k) {
      std::vector<Attempt<AnyFit>> own;
      for (const AnyPortfolioFit& all : fits) own.push_back(all.segments[k]);
      if (write_exception(book_[k].name, own)) ++changed;
    }
    return changed;
  }

  /// Returns false if the line, with these fits of the methods, needs none.
  bool write_exception(const std::string& line, const std::vector<Attempt<AnyFit>>& fits) {
    const auto chosen = std::find_if(fits.begin(), fits.end(), gives_ultimate);
    const bool usual = chosen == fits.begin();
    const bool ranged = std::any_of(fits.begin(), fits.end(), can_be_simulated);
    if (usual && ranged) return false;

    out_ << "[lines." << toml_key(line) << "]\n";
    if (chosen == fits.end()) {
      out_ << "leave-out = true\n";
    } else {
      if (!usual) out_ << "weights = { " << methods_[chosen - fits.begin()].name << " = 1 }\n";
      if (!ranged)
        out_
            << "range = { cv = 0.5, reason = \"A placeholder, as no method can be simulated.\" }\n";
    }
    if (!usual) {
      Message reason = message_of(methods_[0].name, " cannot be fitted: ", fits[0].reason());
      reason.respell(as_key);
      out_ << "reason = " << toml_text(reason.text) << '\n';
    }
    out_ << '\n';
    return true;
  }

  void write_dependence() {
    out_ << "[dependence]\n"
            "correlation = 0.25  # Between any two lines that the matrix does not cover.\n"
            "reason = \"A placeholder, to be replaced by your own view.\"\n"
         << "# lines = [" << toml_text(book_[0].name) << ", " << toml_text(book_[1].name) << "]\n"
         << "# matrix = [[1, 0.5], [0.5, 1]]\n"
            "# copula = \"t\"  # The default is \"gaussian\".\n"
            "# degrees-of-freedom = 4\n\n";
  }

  void write_risk() {
    out_
        << "[simulation]\nreplicates = " << (book_.size() > 100 ? "10_000" : "50_000") << '\n'
        << "seed = 1\n\n"
           "# [discount]\n"
           "# rates = [0.03, 0.031, 0.032]  # Spot rates for years 1, 2, ..., or one flat rate.\n\n"
           "[risk-adjustment]\nconfidence = 0.75\n"
           "# booked-margin = 1000  # Gives the confidence level that it implies.\n\n"
           "[risk-margin]\nrule = \"solvency-2\"  # 6%. Or \"eu-2027\" or \"uk\".\n";
  }

  DataSource source_;
  OptionValues reading_;
  std::filesystem::path target_;
  Book book_;
  std::vector<StartingMethod> methods_;
  std::ostringstream out_;
};

}  // namespace detail::review_file

StartingReview starting_review(const std::string& claims_file,
                               const StartingReviewOptions& options) {
  using namespace detail::review_file;
  OptionValues reading = check_given(specs_of<DataSource>(), options.reading);
  if (claims_file == "-")
    detail::fail<OptionError>(Code::not_applicable, "a starting review needs a file.");
  if (reading.contains("measure")) {
    detail::fail<OptionError>(Code::not_applicable,
                              "a starting review has methods for both paid and incurred, and "
                              "weights those that can be fitted. Leave out ",
                              mention("measure"), ".");
  }
  Remarks remarks;
  const Words guessed = guess_reading(claims_file, reading, options.memory_budget);
  if (!guessed.empty()) {
    remarks.add(Code::guessed_keys,
                "These keys of [data] were guessed, so check them: ", detail::joined(guessed), ".");
  }
  const DataSource source = source_for(claims_file, reading, options.memory_budget);
  const Book book = paid_book(source);
  StartingFile file(source, reading, options.target, book);
  return detail::recalling(reading_remarks(source, book), [&] { return file.write(remarks); });
}

}  // namespace runoff
