#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <runoff/accounts/currencies.hpp>
#include <runoff/analysis/ibnr_allocation.hpp>
#include <runoff/analysis/options.hpp>
#include <runoff/analysis/review_accounts.hpp>
#include <runoff/core/exposure.hpp>
#include <runoff/core/measure.hpp>
#include <runoff/core/period.hpp>
#include <runoff/reinsurance/treaty.hpp>
#include <string>
#include <vector>

namespace runoff {

/// How an estimator was made from a Catalogue.
struct MethodRecipe {
  std::string method = {};  ///< The name of its entry.
  OptionValues options = {};
  std::uint64_t seed = 1;  ///< For a method whose fit is a sample.
};

/// What a review ceded, at its valuation.
struct SavedCessions {
  struct Origin {
    double paid = 0;
    double reserve = 0;
    double gross_paid = 0;
    std::optional<double> ratio = std::nullopt;  ///< If one was selected.
    std::optional<double> case_reserves = std::nullopt;
  };

  struct Line {
    bool is_stated = false;                      ///< As `CededChoice::is_stated`.
    std::map<std::string, Origin> origins = {};  ///< By label.
  };

  std::vector<Treaty> treaties = {};
  std::map<std::string, Line> lines = {};
};

/// What a review keeps for the next one to compare with. `read_saved_review` in review_output.hpp
/// reads it from a review's JSON. What older results lack is empty.
struct SavedReview {
  /// Judgement as keys of a review file, each with its value in words.
  using Keys = std::map<std::string, std::string>;

  /// An origin's totals at one age. An unknown one is empty.
  struct Cell {
    int age_months = 0;
    std::optional<double> paid = std::nullopt;
    std::optional<double> incurred = std::nullopt;
    std::optional<double> reported = std::nullopt;
    std::optional<double> closed = std::nullopt;
  };

  /// The part of an origin that is in one currency, in that currency's own units.
  struct InCurrency {
    std::vector<Cell> cells = {};                  ///< Of paid and incurred.
    std::optional<double> premium = std::nullopt;  ///< As in the data.
  };

  struct Origin {
    std::string label = {};
    int age_months = 0;
    double elapsed = 1;  ///< The share of its period that the ultimate is for.
    double paid = 0;
    double ultimate = 0;
    std::vector<double> payments = {};  ///< Expected in each future period.
    std::optional<double> case_reserves = std::nullopt;
    std::optional<double> premium = std::nullopt;  ///< For the share `elapsed` of its period.
    std::map<std::string, double> weights = {};    ///< By method. Empty if it was set by hand.
    /// The share of its exposure that had passed, even if the review reserved for all of it.
    std::optional<double> exposed = std::nullopt;
    std::vector<Cell> cells = {};  ///< From its first lag.
    std::optional<Month> start = std::nullopt;
    std::optional<double> unexpired = std::nullopt;  ///< The cost of the rest of its period.
    /// What an early close added to `paid` and to `ultimate`, which are at the end of the data.
    double projected_paid = 0;
    double projected_exposure = 0;
    std::optional<double> given_premium = std::nullopt;  ///< As in the data.
    Keys keys = {};                                      ///< What was set by hand.
    /// The parts of its amounts that are the excess of large claims, or events.
    double paid_apart = 0;
    double case_apart = 0;
    double ultimate_apart = 0;
    /// Of claims handling, expected in each period after the valuation, even of an early close.
    std::vector<double> expense_payments = {};
    std::map<std::string, InCurrency> currencies = {};  ///< Other than the reporting one.
  };

  /// A method that was fitted. Its amounts are in the order of the line's origins.
  struct Method {
    std::string name = {};
    Measure measure = Measure::paid;
    std::vector<double> ultimates = {};  ///< For the share `elapsed` of each.
    /// For the whole period: the prior of a method that has one, and otherwise its ultimate.
    std::vector<double> priors = {};
    /// Its pattern: the share of a whole origin's ultimate that is reached at each of these ages.
    /// It includes the tail, so the last share is 1.
    std::vector<int> ages_months = {};
    std::vector<double> developed = {};
    /// In results that have no pattern, the shares by age that a chain ladder's factors give.
    std::map<int, double> ladder = {};
    std::optional<MethodRecipe> recipe = std::nullopt;
  };

  struct Line {
    std::string name = {};
    int lag_months = 12;
    std::vector<Origin> origins = {};
    std::optional<int> origin_months = std::nullopt;
    std::optional<Exposure> exposure = std::nullopt;
    std::vector<Method> methods = {};
    std::vector<std::string> lags = {};  ///< The labels of the cells.
    Keys keys = {};                      ///< Of the line as a whole, beside its exposure.
    std::vector<AllocatedIbnr> allocated_ibnr = {};  ///< Only the amounts are read back.
  };

  std::optional<Month> valuation = std::nullopt;  ///< Of the data.
  std::vector<Line> lines = {};
  std::optional<Month> projected_to = std::nullopt;  ///< The valuation of an early close.
  std::string version = {};                          ///< Of runoff.
  std::vector<std::string> left_out = {};
  std::optional<SavedCessions> cessions = std::nullopt;
  std::optional<ExchangeRates> currency = std::nullopt;
  std::optional<SavedAccounts> accounts = std::nullopt;
};

}  // namespace runoff
