// The table of views. Each is defined in the file of its name under views/.
#include "view.hpp"

namespace workbench {

Json book_view(Draft& draft, const Query& query);
Json book_whole_view(Draft& draft, const Query& query);
Json bridge_view(Draft& draft, const Query& query);
Json catalogue_view(Draft& draft, const Query& query);
Json claims_view(Draft& draft, const Query& query);
Json data_view(Draft& draft, const Query& query);
Json development_view(Draft& draft, const Query& query);
Json diagnostics_view(Draft& draft, const Query& query);
Json expected_view(Draft& draft, const Query& query);
Json large_view(Draft& draft, const Query& query);
Json large_figures_view(Draft& draft, const Query& query);
Json last_ultimates_view(Draft& draft, const Query& query);
Json options_view(Draft& draft, const Query& query);
Json outline_view(Draft& draft, const Query& query);
Json replay_view(Draft& draft, const Query& query);
Json results_view(Draft& draft, const Query& query);
Json scenario_figures_view(Draft& draft, const Query& query);
Json scenarios_view(Draft& draft, const Query& query);
Json selection_view(Draft& draft, const Query& query);
Json tables_view(Draft& draft, const Query& query);

Json view_named(std::string_view name, Draft& draft, const Query& query) {
  static const std::map<std::string_view, Json (*)(Draft&, const Query&)> views{
      {"book", book_view},
      {"book_whole", book_whole_view},
      {"bridge", bridge_view},
      {"catalogue", catalogue_view},
      {"claims", claims_view},
      {"data", data_view},
      {"development", development_view},
      {"diagnostics", diagnostics_view},
      {"expected", expected_view},
      {"large", large_view},
      {"large_figures", large_figures_view},
      {"last_ultimates", last_ultimates_view},
      {"options", options_view},
      {"outline", outline_view},
      {"replay", replay_view},
      {"results", results_view},
      {"scenario_figures", scenario_figures_view},
      {"scenarios", scenarios_view},
      {"selection", selection_view},
      {"tables", tables_view},
  };
  const auto found = views.find(name);
  if (found == views.end())
    throw OptionError(Remark(Code::unknown_name, message_of("there is no view '", name, "'.")));
  return found->second(draft, query);
}

}  // namespace workbench
