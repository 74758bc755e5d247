#pragma once

#include <bit>
#include <runoff/analysis/book_review.hpp>
#include <runoff/analysis/detail/review/parts/claims.ipp>
#include <runoff/analysis/detail/review/steps/methods.ipp>
#include <runoff/analysis/detail/review/what_if/known_books.ipp>
#include <tuple>
#include <utility>

/// What a ReviewStore holds. Each result is found by all that it was worked out from.
namespace runoff::detail {

/// Values by key, within a number of bytes.
template <class Key, class Value>
class KeptValues {
 public:
  /// What is kept under this key, or else `work()`, which is kept if `room` has its `bytes(value)`.
  template <std::invocable Work, std::invocable<Value> Bytes>
  Value get(const Key& key, double& room, const Work& work, const Bytes& bytes) {
    if (const Value* found = find(key)) return *found;
    Value value = work();
    keep(key, value, bytes(value), room);
    return value;
  }

  /// Null if there is none.
  const Value* find(const Key& key) {
    const auto found = entries_.find(key);
    if (found == entries_.end()) return nullptr;
    found->second.is_used = true;
    return &found->second.value;
  }

  void keep(const Key& key, const Value& value, double bytes, double& room) {
    if (bytes <= room && entries_.emplace(key, Entry{value, bytes}).second) room -= bytes;
  }

  /// Drops what has not been used since the last sweep.
  void sweep() {
    std::erase_if(entries_, [](const auto& one) { return !one.second.is_used; });
    for (auto& one : entries_) one.second.is_used = false;
  }

  [[nodiscard]] double held() const {
    double sum = 0;
    for (const auto& one : entries_) sum += one.second.bytes;
    return sum;
  }

 private:
  struct Entry {
    Value value;
    double bytes = 0;
    bool is_used = true;
  };

  std::map<Key, Entry> entries_;
};

/// A fit is known by the address of its forecast, for as long as a copy of it is held.
inline std::uintptr_t address_of(const std::optional<AnyFit>& fit) {
  return fit ? std::bit_cast<std::uintptr_t>(&fit->forecast()) : 0;
}

/// Of a fit, whose size is its own affair.
inline double guessed_bytes(const Axes& axes) {
  return 4096 + (128 * static_cast<double>(axes.origins() * axes.lags()));
}

/// After `others`.
inline std::vector<double> cells_of(const Forecast<>& forecast, std::vector<double> others) {
  for (const auto& cell : forecast.total_weights())
    others.push_back(forecast(cell.origin, cell.lag));
  return others;
}

/// All that a method's draws depend on, beside its fit. The budget may refuse them.
using DrawSetting = std::tuple<bool, std::int64_t, std::uint64_t, std::size_t>;

inline DrawSetting setting_of(const LineChoices& line, const SimulationOptions& options) {
  return {line.elapsed, options.replicates, options.seed, options.memory_budget};
}

/// All that a line's range depends on.
struct RangeInputs {
  DrawSetting simulation;
  std::tuple<std::optional<std::string>, std::optional<RangeMove>, std::optional<double>, bool>
      choice;
  std::vector<std::tuple<std::string, std::uintptr_t, std::string, std::vector<double>>> methods =
      {};
  std::vector<double> amounts = {};
  Index line = 0;
  std::uintptr_t parts = 0;

  RangeInputs(Index line_version, const LineChoices& choices, const SelectedUltimates& selected,
              const Forecast<>& payments, const SimulationOptions& options)
      : simulation(setting_of(choices, options)),
        choice(choices.range.method, choices.range.move, choices.range.cv, choices.keeps_draws),
        amounts(cells_of(payments, selected.ultimates)),
        line(line_version) {
    for (const MethodResult& one : selected.methods)
      methods.emplace_back(one.name, address_of(one.fit), one.error, one.weights);
    parts = std::bit_cast<std::uintptr_t>(selected.parts.get());
  }

  friend bool operator<(const RangeInputs& a, const RangeInputs& b) {
    return std::tie(a.line, a.simulation, a.choice, a.methods, a.amounts, a.parts) <
           std::tie(b.line, b.simulation, b.choice, b.methods, b.amounts, b.parts);
  }
};

/// A book for the length of one run.
struct BookInHand {
  Book book;
  BookVersion version;
  JointFits joint = {};
};

class KeptWork {
 public:
  static KeptWork& in(ReviewStore& store) { return *store.kept_; }

  /// Lets it hold so many bytes from now on. Draws, which are the bulk, may take two thirds.
  void allow(double bytes) {
    room_ = (bytes / 3) - (fits_.held() + held_fits_.held() + ranges_.held() + parts_.held());
    room_for_draws_ = (2 * bytes / 3) - draws_.held();
  }

  /// Keeps only what was used since the last sweep.
  void sweep() {
    books_.sweep();
    fits_.sweep();
    held_fits_.sweep();
    ranges_.sweep();
    parts_.sweep();
    draws_.sweep();
  }

  [[nodiscard]] BookVersion version_of(const Book& book) { return books_.version_of(book); }

  /// As `split_line`.
  std::shared_ptr<const LineParts> parts(const BookInHand& data, const LineChoices& line) {
    if (!has_parts(line)) return nullptr;
    const Experience& experience = data.book.at(line.name).experience;
    const auto split = [&] { return split_line(experience, line); };
    const auto bytes = [&](const std::shared_ptr<const LineParts>& /*parts*/) {
      return 8 * guessed_bytes(experience.axes());
    };
    const std::string identity = identity_of_parts(line) + identity_of_claims(line);
    return parts_.get({data.version.lines.at(line.name), identity}, room_, split, bytes);
  }

  /// `parts` are the line's, or null.
  std::vector<MethodResult> methods(const BookInHand& data, const LineChoices& line,
                                    const std::shared_ptr<const LineParts>& parts,
                                    const Execution& execution) {
    const Book& book = data.book;
    const BookVersion& version = data.version;
    const auto bytes = [&](const KeptFit& /*fit*/) {
      return guessed_bytes(book.at(line.name).experience.axes());
    };
    std::vector<MethodResult> results;
    for (const MethodChoice& choice : line.methods) {
      const FitKey key{version.lines.at(line.name),
                       choice.estimator.joint() ? version.whole : 0,
                       choice.estimator.identity(),
                       choice.measure,
                       line.elapsed,
                       std::bit_cast<std::uintptr_t>(parts.get())};
      const auto fit = [&] {
        ++work.fits;
        return KeptFit{choice.estimator,
                       fit_method(choice, book, line, data.joint, parts, execution)};
      };
      results.push_back(fits_.get(key, room_, fit, bytes).result);
      results.back().name = choice.name;
    }
    return results;
  }

  /// As `select_ultimates`. A fit on a held pattern is made anew each time, so any equal one that
  /// is kept takes its place, and with that its draws are found again.
  SelectedUltimates select(const Experience& experience, const LineChoices& line,
                           const std::vector<MethodResult>& methods) {
    SelectedUltimates selected = select_ultimates(experience, line, methods);
    for (std::size_t k = 0; k < methods.size(); ++k) {
      MethodResult& method = selected.methods[k];
      if (!method.held) continue;
      const HeldKey key{address_of(methods[k].fit), method.held->developed,
                        cells_of(method.fit.value().forecast(), method.held->priors)};
      const auto fresh = [&] { return HeldFits{methods[k].fit, method.fit}; };
      const auto bytes = [&](const HeldFits& /*fits*/) { return guessed_bytes(experience.axes()); };
      method.fit = held_fits_.get(key, room_, fresh, bytes).second;
    }
    return selected;
  }

  LineRange range(const BookVersion& version, const LineChoices& line,
                  const SelectedUltimates& selected, const Forecast<>& payments,
                  const SimulationOptions& options) {
    const RangeInputs inputs(version.lines.at(line.name), line, selected, payments, options);
    // They count as used even if the range is known, so that other weights can take them.
    const LineDraws known = known_draws(line, selected, options);
    const auto join = [&] {
      const LineDraws all = draws(line, selected, payments, options, known);
      KeptRange kept{range_from_draws(line, selected, payments, all, options.replicates)};
      kept.parts = selected.parts;
      for (const MethodResult& method : selected.methods) kept.fits.push_back(method.fit);
      return kept;
    };
    const auto bytes = [&](const KeptRange& /*range*/) {
      const Index columns = line.keeps_draws || selected.parts ? 1 + (2 * payments.origins()) : 1;
      return 8 * static_cast<double>((columns * options.replicates) + std::ssize(inputs.amounts));
    };
    return ranges_.get(inputs, room_, join, bytes).range;
  }

  ReviewStore::Work work;

 private:
  /// The versions of the line and of any book that it draws on, the estimator, the basis,
  /// and the address of any parts.
  using FitKey = std::tuple<Index, Index, std::string, Measure, bool, std::uintptr_t>;
  using DrawsKey = std::pair<std::uintptr_t, DrawSetting>;
  using HeldKey = std::tuple<std::uintptr_t, std::vector<double>, std::vector<double>>;

  // Each holds whatever its key has the address of.
  using HeldFits = std::pair<std::optional<AnyFit>, std::optional<AnyFit>>;
  struct KeptFit {
    AnyEstimator estimator;
    MethodResult result;
  };
  struct KeptDraws {
    std::optional<AnyFit> fit;
    MethodDraws draws;
  };
  struct KeptRange {
    LineRange range;
    std::vector<std::optional<AnyFit>> fits = {};
    std::shared_ptr<const LineParts> parts = nullptr;
  };

  /// By their names in LineDraws.
  static std::map<std::string, std::optional<AnyFit>> fits_to_draw(
      const SelectedUltimates& selected) {
    std::map<std::string, std::optional<AnyFit>> fits;
    for (const MethodResult& method : selected.methods) fits.emplace(method.name, method.fit);
    if (selected.parts) fits.emplace("", selected.parts->large);
    return fits;
  }

  LineDraws known_draws(const LineChoices& line, const SelectedUltimates& selected,
                        const SimulationOptions& options) {
    LineDraws known;
    for (const auto& [name, fit] : fits_to_draw(selected)) {
      if (const KeptDraws* kept = draws_.find({address_of(fit), setting_of(line, options)}))
        known.emplace(name, kept->draws);
    }
    return known;
  }

  /// As `draw_methods`.
  LineDraws draws(const LineChoices& line, const SelectedUltimates& selected,
                  const Forecast<>& payments, const SimulationOptions& options,
                  const LineDraws& known) {
    LineDraws all = draw_methods(line, selected, payments, options, known);
    for (const auto& [name, fit] : fits_to_draw(selected)) {
      if (known.contains(name) || !all.contains(name)) continue;
      ++work.simulations;
      const MethodDraws& own = all.at(name);
      const double bytes = 8 * static_cast<double>(options.replicates * std::ssize(own.origins));
      draws_.keep({address_of(fit), setting_of(line, options)}, {fit, own}, bytes, room_for_draws_);
    }
    return all;
  }

  KnownBooks books_;
  KeptValues<std::pair<Index, std::string>, std::shared_ptr<const LineParts>> parts_;
  KeptValues<FitKey, KeptFit> fits_;
  KeptValues<HeldKey, HeldFits> held_fits_;
  KeptValues<DrawsKey, KeptDraws> draws_;
  KeptValues<RangeInputs, KeptRange> ranges_;
  double room_ = 0;
  double room_for_draws_ = 0;
};

}  // namespace runoff::detail
