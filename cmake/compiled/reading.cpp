// The readers of triangles, policies and small tables.
#include <runoff/io/detail/reading/read.ipp>
#include <runoff/io/detail/reading/read_policies.ipp>
#include <runoff/io/detail/reading/read_values.ipp>
#include <runoff/io/read.hpp>

namespace runoff {

namespace detail {

template Book read_cells(std::istream&, const ReadOptions&, CellBasis, bool);

}  // namespace detail

template std::vector<TablePlace> find_tables(std::istream&, const ReadOptions&);
template Suggestion suggest_columns(std::istream&, ReadOptions);
template Dependence read_correlations(std::istream&, const Dialect&);
template Policies read_policies(std::istream&, const PolicyColumns&, const Dialect&);
template Policies read_policies(const std::filesystem::path&, const PolicyColumns&, const Dialect&);
template OriginValues read_origin_values(std::istream&, const ReadValuesOptions&);
template OriginValues read_origin_values(const std::filesystem::path&, const ReadValuesOptions&);
template Pattern read_pattern(std::istream&, const ReadValuesOptions&);
template Pattern read_pattern(const std::filesystem::path&, const ReadValuesOptions&);

}  // namespace runoff
