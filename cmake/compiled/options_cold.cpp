// The checks of options, and the options that methods share.
#include <runoff/analysis/detail/catalogue.ipp>
#include <runoff/analysis/detail/options.ipp>
#include <runoff/analysis/detail/shared_options.ipp>

namespace runoff {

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

}  // namespace runoff
