#pragma once

#include <algorithm>
#include <bit>
#include <runoff/core/limits.hpp>
#include <runoff/rating/detail/variables.hpp>
#include <string>
#include <utility>
#include <vector>

namespace runoff::detail {

/// What the policies say about one level of a term, or one combination of levels.
enum class Evidence : unsigned char { unseen, no_claims, claims };

/// A term with a place, its cell, for each combination of its variables' levels.
struct CodedTerm {
  std::vector<std::size_t> variables;
  std::vector<Evidence> evidence;
  std::vector<Index> column;  ///< 0 where the cell has no parameter.
  bool numeric = false;
};

/// How a table's rows become rows of a model matrix.
struct TermCoding {
  std::vector<KnownVariable> variables;
  std::vector<CodedTerm> terms;
  std::vector<std::string> names = {"intercept"};
  std::vector<std::string> aliased;

  TermCoding(const std::vector<Term>& given, const Policies& policies) {
    for (const Term& term : given) {
      if (term.variables.empty() || term.variables.size() > 4)
        fail<OptionError>(Code::out_of_range, "a term needs 1 to 4 variables.");
      for (const Variable& variable : term.variables) position(variable, policies);
    }
    for (int order = 1; order <= 4; ++order) {
      for (const Term& term : given) add_parts(term, order, policies);
    }
  }

  [[nodiscard]] std::vector<BoundVariable> bind(const Policies& policies) const {
    std::vector<BoundVariable> bound;
    for (const auto& variable : variables) bound.emplace_back(variable, policies);
    return bound;
  }

  /// All of the row's levels must be known.
  [[nodiscard]] Index cell(const CodedTerm& term, const std::vector<BoundVariable>& bound,
                           Index row) const {
    Index at = 0;
    for (const std::size_t v : term.variables)
      at = (at * variables[v].size()) + bound[v].level(row);
    return at;
  }

  static double value(const CodedTerm& term, const std::vector<BoundVariable>& bound, Index row) {
    double product = 1;
    for (const std::size_t v : term.variables) product *= bound[v].value(row);
    return product;
  }

  /// "zone=B", or "zone=B:age" for an interaction.
  [[nodiscard]] std::string name(const CodedTerm& term, Index at) const {
    std::vector<std::string> parts;
    each_level(term, at, [&](const KnownVariable& variable, Index level) {
      parts.insert(parts.begin(), variable.name(level));
    });
    return listed(parts, ":");
  }

  [[nodiscard]] bool has_base(const CodedTerm& term, Index at) const {
    bool found = false;
    each_level(term, at, [&](const KnownVariable& variable, Index level) {
      found = found || level == variable.base;
    });
    return found;
  }

  /// Gives a column to each cell that has claims, no base level, and is not aliased.
  void number_columns() {
    names.resize(1);
    for (CodedTerm& term : terms) {
      for (Index at = 0; at < std::ssize(term.column); ++at) {
        term.column[at] = 0;
        if (term.evidence[at] != Evidence::claims || has_base(term, at)) continue;
        std::string own = name(term, at);
        if (std::find(aliased.begin(), aliased.end(), own) != aliased.end()) continue;
        term.column[at] = std::ssize(names);
        names.push_back(std::move(own));
      }
    }
    check_parameters(std::ssize(names));
  }

 private:
  template <class Visit>
  void each_level(const CodedTerm& term, Index at, const Visit& visit) const {
    for (std::size_t k = term.variables.size(); k > 0; --k) {
      const auto& variable = variables[term.variables[k - 1]];
      visit(variable, at % variable.size());
      at /= variable.size();
    }
  }

  /// A column is one variable of each kind, so a base that is named once holds in every term.
  std::size_t position(const Variable& variable, const Policies& policies) {
    for (std::size_t v = 0; v < variables.size(); ++v) {
      Variable& known = variables[v].variable;
      if (known.column != variable.column || known.kind != variable.kind) continue;
      if (known.cuts != variable.cuts ||
          (known.base && variable.base && known.base != variable.base)) {
        fail<OptionError>(Code::conflicting_options, "column ", in_quotes(variable.column),
                          " is given two different bases or sets of cuts.");
      }
      if (variable.base) known.base = variable.base;
      return v;
    }
    variables.emplace_back(variable, policies);
    return variables.size() - 1;
  }

  /// Adds each choice of `order` of a term's variables that is not there yet.
  void add_parts(const Term& term, int order, const Policies& policies) {
    for (unsigned chosen = 1; chosen < 1U << term.variables.size(); ++chosen) {
      if (std::popcount(chosen) != order) continue;
      CodedTerm part;
      Index cells = 1;
      for (std::size_t k = 0; k < term.variables.size(); ++k) {
        if ((chosen >> k & 1U) == 0) continue;
        const std::size_t v = part.variables.emplace_back(position(term.variables[k], policies));
        part.numeric = part.numeric || variables[v].numeric();
        cells *= variables[v].size();
        if (cells > 100 * limits::parameters) check_parameters(cells);
      }
      const auto same = [&](const CodedTerm& other) {
        return std::is_permutation(other.variables.begin(), other.variables.end(),
                                   part.variables.begin(), part.variables.end());
      };
      if (std::any_of(terms.begin(), terms.end(), same)) continue;
      part.evidence.assign(cells, Evidence::unseen);
      part.column.assign(cells, 0);
      terms.push_back(std::move(part));
    }
  }
};

}  // namespace runoff::detail
