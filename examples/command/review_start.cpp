// Writes a review file to start from.
#include <filesystem>
#include <runoff/analysis/review_plan.hpp>
#include <sstream>

#include "actions.hpp"
#include "review_file.hpp"

namespace command {

namespace {

/// JSON's strings are TOML's too.
std::string toml_text(const std::string& words) {
  std::ostringstream out;
  out << Json(words);
  return out.str();
}

std::string toml_key(const std::string& name) {
  const auto plain = [](unsigned char c) {
    return c < 0x80 && (std::isalnum(c) != 0 || c == '-' || c == '_');
  };
  return !name.empty() && std::all_of(name.begin(), name.end(), plain) ? name : toml_text(name);
}

/// Whether the amounts mostly rise from lag to lag, if the file can be read as totals at all.
bool looks_cumulative(Settings data) {
  data.cumulative = true;
  int balance = 0;
  try {
    for (const auto& segment : book_of(data)) {
      const auto steps = incremental(segment.experience.triangle(segment.experience.measure()));
      for (const auto [i, j] : steps.cells()) {
        if (j > 0) balance += steps.at(i, j) < 0 ? -2 : static_cast<int>(steps.at(i, j) > 0);
      }
    }
  } catch (const Error&) {
    return false;
  }
  return balance >= 0;
}

class StartingFile {
 public:
  Notes notes;

  /// Paths are written relative to `target`, or in full if it is empty.
  StartingFile(const Settings& settings, const std::string& target)
      : flags_(settings.data_flags), data_(settings), target_(target) {
    data_.file = settings.init_data.value();
    if (data_.file == "-" || settings.read.measure)
      throw OptionError("--init needs a file, and takes no --measure.");
    guess();
    notes_so_far().clear();
    const Book book = book_to_review(data_);
    write_data(book);
    write_methods(book);
    write_risk(book);
  }

  [[nodiscard]] std::string text() const { return out_.str(); }

 private:
  struct Method {
    std::string name;
    std::string model;
    Measure measure = Measure::paid;
  };

  [[nodiscard]] bool given(const std::string& name) const {
    return std::any_of(flags_.begin(), flags_.end(),
                       [&](const Flag& flag) { return flag.name == name; });
  }

  void guess() {
    const ReadOptions before = data_.read;
    const Suggestion suggestion = from_file(
        data_.file, data_, true,
        [](std::istream& in, const ReadOptions& read) { return suggest_columns(in, read); });
    data_.read = suggestion.options;
    data_.read.dialect = before.dialect;
    if (data_.premiums_file) data_.read.premium = before.premium;
    if (!data_.measure_files.empty()) {
      data_.read.incurred = before.incurred;
      data_.read.case_reserves = before.case_reserves;
    }
    const ReadOptions& read = data_.read;
    std::string guesses;
    for (const auto& [name, column] : {std::pair{"segment", read.segment},
                                       {"value", read.value},
                                       {"incurred", read.incurred},
                                       {"case", read.case_reserves},
                                       {"premium", read.premium},
                                       {"claim", read.claim},
                                       {"status", read.status}}) {
      if (!column || given(name)) continue;
      flags_.push_back({name, {*column}});
      guesses.append(guesses.empty() ? "" : ", ").append(name);
    }
    if (!given("cumulative") && !given("incremental")) {
      data_.cumulative = suggestion.cumulative ? *suggestion.cumulative : looks_cumulative(data_);
      guesses.append(guesses.empty() ? "" : ", ").append("basis");
    }
    if (!guesses.empty())
      notes.push_back("These keys of [data] were guessed, so check them: " + guesses + ".");
  }

  [[nodiscard]] std::string path_of(const std::string& file) const {
    namespace fs = std::filesystem;
    const Source source(file, data_);
    if (!file.starts_with(source.path)) return toml_text(file.starts_with('#') ? file : "#" + file);
    const fs::path path = target_.empty()
                              ? fs::absolute(source.path).lexically_normal()
                              : fs::proximate(source.path, fs::absolute(target_).parent_path());
    return toml_text(path.generic_string() + file.substr(source.path.size()));
  }

  void write_data(const Book& book) {
    out_ << "# A reserve review. Run it with: runoff review FILE --output report.html --results "
            "results.json\n"
            "# Any judgement may have a reason, which the outputs repeat.\n"
         << "format = " << review_file_format << "\ntitle = \"Reserve review\"\n";
    const auto valued = std::find_if(flags_.begin(), flags_.end(),
                                     [](const Flag& flag) { return flag.name == "valuation"; });
    const auto valuation = book[0].experience.axes().valuation();
    if (valued != flags_.end()) {
      out_ << "valuation = " << toml_text(valued->values.at(0)) << "  # Later data are left out.\n";
    } else if (valuation && !given("cut-back")) {
      out_ << "valuation = " << to_string(*valuation) << '-' << days_in(*valuation)
           << "  # Later data are left out.\n";
    }
    out_ << "# last-review = \"last_quarter.json\"  # What --results wrote then, for the movement "
            "since.\n\n"
            "# The keys are the command's options for reading. Paths are relative to this file.\n";
    for (const auto& note : notes) out_ << "# " << note << '\n';
    out_ << "[data]\nfile = " << path_of(data_.file) << "\nbasis = \""
         << (data_.cumulative ? "cumulative" : "incremental") << "\"\n";
    for (const auto& [name, values] : flags_) {
      if (name == "valuation" || name == "cumulative" || name == "incremental") continue;
      out_ << name << " = " << (values.empty() ? "true" : "") << (values.size() > 1 ? "[" : "");
      for (std::size_t k = 0; k < values.size(); ++k)
        out_ << (k > 0 ? ", " : "")
             << (names_file(name) ? path_of(values[k]) : toml_text(values[k]));
      out_ << (values.size() > 1 ? "]\n" : "\n");
    }
    if (!data_.cumulative && data_.read.claim && !given("lag-grain") && !given("grain"))
      out_ << "# lag-grain = \"quarter\"  # For quarterly reviews, so that the data have a "
              "diagonal at the last one.\n";
    if (book[0].experience.premiums().empty())
      out_
          << "# premiums = \"premiums.csv\"  # By line and origin, for loss ratios and Cape Cod.\n";
  }

  void write_methods(const Book& book) {
    const Experience& first = book[0].experience;
    std::vector<Method> methods{{"paid", "mack"}};
    if (first.has(Measure::incurred)) methods.push_back({"incurred", "mack", Measure::incurred});
    if (!first.premiums().empty()) methods.push_back({"cape-cod", "cape-cod"});
    methods.insert(methods.size() > 1 ? methods.begin() : methods.end(),
                   {"consensus", "consensus"});
    const Axes& axes = first.axes();
    const std::string latest = axes.origin_label(axes.origins() - 1);
    out_ << "\n# For every line, unless it says otherwise. The weights add up to "
            "1.\n[defaults]\nweights = { "
         << methods[0].name << " = 1 }\n"
         << "range = { move = \"shift\" }  # Or \"scale\", to keep the deviation as a share of the "
            "reserve.\n\n"
            "# Each method has a name of your own. Its other keys are those of: runoff reserve "
            "--method mack --help\n";
    for (const auto& [name, model, measure] : methods) {
      out_ << "[defaults.methods." << name << "]\nmethod = \"" << model << "\"\n"
           << (measure == Measure::paid ? "" : "measure = \"incurred\"\n");
      if (name == "paid")
        out_ << "# exclude-ratio = [" << toml_text(axes.origin_label(0) + ":" + axes.lag_label(0))
             << "]\n# select = { " << toml_key(axes.lag_label(0))
             << " = 1.5 }\n# tail = { value = 1.02, reason = \"From a market pattern.\" }\n";
      out_ << '\n';
    }
    const std::string line = "lines." + toml_key(book[0].name);
    out_ << "# A line changes the defaults like this. Origins may also be \"latest 2\", or from "
            "one to another with \"..\".\n"
         << "# [" << line << ".methods.paid]\n# latest-diagonals = 5\n#\n# [" << line << ".origins."
         << toml_key(latest)
         << "]\n# weights = { paid = 0.5, consensus = 0.5 }  # Or an ultimate set by hand: "
            "ultimate = 1000\n# reason = \"Too young for chain ladder alone.\"\n\n";
    write_exceptions(book, methods);
  }

  /// Tries the methods, so that the file runs even where the usual choice does not suit a line.
  void write_exceptions(const Book& book, const std::vector<Method>& methods) {
    std::vector<AnyPortfolioFit> fits;
    for (const Method& method : methods)
      fits.push_back(
          make_estimator(catalogue(), method.model).fit(book.with_measure(method.measure)));
    const auto works = [](const auto& work) {
      try {
        return work();
      } catch (const Error&) {
        return false;
      }
    };
    int changed = 0;
    for (Index k = 0; k < book.size(); ++k) {
      std::size_t chosen = 0;
      while (chosen < fits.size() && !works([&] {
               return summary(fits[chosen].segments[k].value()).total.ultimate.has_value();
             }))
        ++chosen;
      const bool ranged = std::any_of(fits.begin(), fits.end(), [&](const AnyPortfolioFit& all) {
        return works([&] {
          return simulate(all.segments[k].value(), {.replicates = 1000, .threads = 1})
                     .replicates() > 0;
        });
      });
      if (chosen == 0 && ranged) continue;
      ++changed;
      out_ << "[lines." << toml_key(book[k].name) << "]\n";
      if (chosen == fits.size()) {
        out_ << "leave-out = true\n";
      } else {
        if (chosen > 0) out_ << "weights = { " << methods[chosen].name << " = 1 }\n";
        if (!ranged)
          out_ << "range = { cv = 0.5, reason = \"A placeholder, as no method can be simulated.\" "
                  "}\n";
      }
      if (chosen > 0)
        out_ << "reason = "
             << toml_text(methods[0].name + " cannot be fitted: " + fits[0].segments[k].error)
             << '\n';
      out_ << '\n';
    }
    if (changed > 0)
      notes.push_back(
          as_warning("The defaults do not suit " + std::to_string(changed) +
                     " of the lines. See what the file does for those, under [lines]."));
  }

  void write_risk(const Book& book) {
    if (book.size() > 1) {
      out_ << "[dependence]\ncorrelation = 0.25  # Between any two lines that the matrix does not "
              "cover.\n"
              "reason = \"A placeholder, to be replaced by your own view.\"\n"
           << "# lines = [" << toml_text(book[0].name) << ", " << toml_text(book[1].name) << "]\n"
           << "# matrix = [[1, 0.5], [0.5, 1]]\n# copula = \"t\"  # The default is "
              "\"gaussian\".\n# degrees-of-freedom = 4\n\n";
    }
    out_ << "[simulation]\nreplicates = " << (book.size() > 100 ? "10_000" : "50_000")
         << "\nseed = 1\n\n"
            "# [discount]\n# rates = [0.03, 0.031, 0.032]  # Spot rates for years 1, 2, ..., or "
            "one flat rate.\n\n"
            "[risk-adjustment]\nconfidence = 0.75\n# booked-margin = 1000  # Gives the confidence "
            "level that it implies.\n\n"
            "[risk-margin]\nrule = \"solvency-2\"  # 6%. Or \"eu-2027\" or \"uk\".\n";
  }

  std::vector<Flag> flags_;
  Settings data_;
  std::filesystem::path target_;
  std::ostringstream out_;
};

}  // namespace

Output starting_review(const Settings& settings) {
  if (!settings.file.empty() && !settings.output_file.empty())
    throw OptionError("give the file to write once.");
  const std::string target = settings.file + settings.output_file;
  if (std::error_code absent; std::filesystem::is_regular_file(target, absent))
    throw OptionError(target +
                      " is there already, and may hold your judgement. Give another name.");
  const StartingFile start(settings, target);
  Output output{.notes = start.notes};
  if (target.empty()) output.text = start.text();
  if (!target.empty()) output.files.push_back(File::of(target, start.text()));
  return output;
}

}  // namespace command
