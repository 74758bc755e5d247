// The readers of triangles, policies and small tables.
#include <runoff/io/detail/reading/sources.ipp>
