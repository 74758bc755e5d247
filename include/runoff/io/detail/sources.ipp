#pragma once

// The definitions of this folder, for compiled mode.
#include <runoff/io/detail/checksums.ipp>
#include <runoff/io/detail/drawing/plots.ipp>
#include <runoff/io/detail/drawing/report.ipp>
#include <runoff/io/detail/drawing/severity_plots.ipp>
#include <runoff/io/detail/drawing/tornado.ipp>
#include <runoff/io/detail/drawing/waterfall.ipp>
#include <runoff/io/detail/read_options.ipp>
#include <runoff/io/detail/reading/json_reader.ipp>
#include <runoff/io/detail/writing/diagnostic_tables.ipp>
#include <runoff/io/detail/writing/draw_files.ipp>
#include <runoff/io/detail/writing/draw_tables.ipp>
#include <runoff/io/detail/writing/experience_tables.ipp>
#include <runoff/io/detail/writing/file_set.ipp>
#include <runoff/io/detail/writing/json.ipp>
#include <runoff/io/detail/writing/portfolio_tables.ipp>
#include <runoff/io/detail/writing/provenance.ipp>
#include <runoff/io/detail/writing/remarks.ipp>
#include <runoff/io/detail/writing/reserve_table.ipp>
#include <runoff/io/detail/writing/results.ipp>
#include <runoff/io/detail/writing/risk_tables.ipp>
#include <runoff/io/detail/writing/severity_tables.ipp>
#include <runoff/io/detail/writing/table.ipp>
#include <runoff/io/detail/writing/tariff_tables.ipp>
#include <runoff/io/detail/writing/write.ipp>
