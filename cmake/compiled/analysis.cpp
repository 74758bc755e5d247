// The catalogue of methods, the report and the review.
#include <runoff/analysis/detail/catalogue.ipp>
#include <runoff/analysis/detail/methods/adjustments.ipp>
#include <runoff/analysis/detail/methods/experience_methods.ipp>
#include <runoff/analysis/detail/methods/ladder_methods.ipp>
#include <runoff/analysis/detail/methods/prior_methods.ipp>
#include <runoff/analysis/detail/methods/regression_methods.ipp>
#include <runoff/analysis/detail/methods/textbook_methods.ipp>
#include <runoff/analysis/detail/options.ipp>
#include <runoff/analysis/detail/review/json.ipp>
#include <runoff/analysis/detail/review/page.ipp>
#include <runoff/analysis/detail/review/review.ipp>
#include <runoff/analysis/detail/shared_options.ipp>
#include <runoff/io/detail/drawing/plots.ipp>
#include <runoff/io/detail/drawing/report.ipp>
#include <runoff/validation/detail/break_search.ipp>
#include <runoff/validation/detail/usual_methods.ipp>

namespace runoff {

// The checks of options, and the options that methods share.
template std::string form_of(const OptionSpec&);
template std::string help_of(const OptionSpec&);
template std::optional<std::size_t> find_choice(const std::vector<std::string>&, std::string_view);
template OptionValues check_options(const std::vector<OptionSpec>&, const OptionValues&,
                                    const Purpose&);

template const MethodEntry& find_method(const Catalogue&, std::string_view);
template std::vector<OptionSpec> options_of(const Catalogue&);
template std::vector<OptionValues> check_method_options(const Catalogue&,
                                                        const std::vector<std::string>&,
                                                        const OptionValues&, const Purpose&);

template std::vector<OptionSpec> join_options(const std::vector<std::vector<OptionSpec>>&);
template std::vector<OptionSpec> exclusion_options();
template Exclusions exclusions_from(const OptionValues&);
template std::vector<OptionSpec> factor_options();
template std::vector<OptionSpec> tail_options(TailUse);
template DevelopmentOptions development_from(const OptionValues&);
template std::vector<OptionSpec> pattern_options();
template OptionSpec premiums_option();
template OptionSpec last_sigma_option();
template LastSigma last_sigma_from(const OptionValues&);
template std::vector<OptionSpec> prior_options();
template std::vector<OptionSpec> structure_options();
template Structure structure_from(const OptionValues&);
template std::vector<OptionSpec> random_effect_options(const std::string&);
template RandomEffects random_effects_from(const OptionValues&);
template OptionSpec power_option();
template Tweedie tweedie_from(const OptionValues&);

// The catalogue's entries, and the options that work around any method.
template std::vector<MethodEntry> detail::ladder_methods();
template std::vector<MethodEntry> detail::prior_methods();
template std::vector<MethodEntry> detail::regression_methods();
template std::vector<MethodEntry> detail::textbook_methods();
template std::vector<MethodEntry> detail::experience_methods(const Catalogue&);
template MethodEntry adjustable(const MethodEntry&);

// The search for breaks, and the report.
template Review& BasicReview<>::add_usual_methods(const DevelopmentOptions&);
template BreakSearch detail::search_breaks(detail::StructureFitter, const Axes&, const Structure&,
                                           const BreakSearchOptions&);

template struct detail::Plots<>;
template std::string plot_percentiles(std::vector<double>, const std::string&);
template std::string to_html(const Table&);
template std::string to_html(const std::vector<Backtest>&, const std::string&);
template std::string to_html(const Review&, const std::string&);

// The review of a book, and its outputs.
template BookReview review(const Book&, const ReviewPlan&, const Execution&);
template NamedTables tables_of(const BookReview&);
template NamedTables tables_of(const LineReview&);
template Notes all_notes(const BookReview&);
template Json to_json(const BookReview&);
template std::string to_html(const BookReview&);
template SavedReview read_saved_review(std::istream&);
template SavedReview read_saved_review(const std::filesystem::path&);

}  // namespace runoff
