// The readers of triangles, policies and small tables.
#include <runoff/io/detail/reading/read.ipp>
#include <runoff/io/detail/reading/read_policies.ipp>
#include <runoff/io/detail/reading/read_values.ipp>
#include <runoff/io/read.hpp>

namespace runoff {

namespace detail {

template FileSegments<Cumulative> read_segments(std::istream&, const ReadOptions&);
template FileSegments<Incremental> read_segments(std::istream&, const ReadOptions&);
template FileSegments<Average> read_segments(std::istream&, const ReadOptions&);
template FileSegments<Incremental> read_amounts_and_counts(std::istream&, const ReadOptions&);
template Triangle<Cumulative> as_asked<double>(const FileSegments<Cumulative>&, std::size_t,
                                               const ReadOptions&);
template Triangle<Incremental> as_asked<double>(const FileSegments<Incremental>&, std::size_t,
                                                const ReadOptions&);
template Triangle<Average> as_asked<double>(const FileSegments<Average>&, std::size_t,
                                            const ReadOptions&);

}  // namespace detail

template Policies read_policies(std::istream&, const PolicyColumns&, const Dialect&);
template Policies read_policies(const std::filesystem::path&, const PolicyColumns&, const Dialect&);
template OriginValues read_origin_values(std::istream&, const ReadValuesOptions&);
template OriginValues read_origin_values(const std::filesystem::path&, const ReadValuesOptions&);
template Pattern read_pattern(std::istream&, const ReadValuesOptions&);
template Pattern read_pattern(const std::filesystem::path&, const ReadValuesOptions&);

}  // namespace runoff
