#pragma once

#include <runoff/core/remarks.hpp>
#include <runoff/io/detail/reading/joins/fields.hpp>

namespace runoff::detail {

/// Where the lines and columns of a joined table are in its files.
class LineMap {
 public:
  void add_file(std::string name, const std::vector<Field>& fields) {
    File& file = files_.emplace_back();
    file.name = std::move(name);
    for (const Field& field : fields)
      file.columns.push_back(field.columns.empty() ? 0 : field.columns[0] + 1);
  }

  /// Line `joined` is line `own` of the latest file. Only a break in the numbering takes memory.
  void add_line(std::size_t joined, std::size_t own) {
    const std::size_t file = files_.size() - 1;
    if (!runs_.empty() && runs_.back().file == file && runs_.back().own_line(joined) == own) return;
    runs_.push_back({joined, own, file});
  }

  /// "12 of b.csv".
  [[nodiscard]] std::string number_of(std::size_t joined) const {
    const Run& run = run_of(joined);
    const std::string& name = files_[run.file].name;
    return text(run.own_line(joined), name.empty() ? "" : " of ", name);
  }

  /// The same remark, with each line as its own file has it.
  [[nodiscard]] Remark placed(Remark remark) const {
    if (const auto line = remark.where.line) {
      const auto column = plain_number(remark.where.column);
      const RemarkPlace own = place_of(*line, static_cast<Index>(column.value_or(0))).where();
      remark.where.line = own.line;
      if (column) remark.where.column = own.column;
    }
    for (LineMention& line : remark.lines) reword(remark, line);
    return remark;
  }

  [[nodiscard]] Remarks placed(const Remarks& remarks) const {
    Remarks all;
    for (const Remark& remark : remarks) all.add(placed(remark));
    return all;
  }

 private:
  struct File {
    std::string name;
    std::vector<std::size_t> columns;  ///< From 1, or 0 for one that it lacks.
  };

  struct Run {
    std::size_t joined;
    std::size_t own;
    std::size_t file;

    [[nodiscard]] std::size_t own_line(std::size_t line) const { return own + line - joined; }
  };

  [[nodiscard]] const Run& run_of(std::size_t joined) const {
    const auto begun = [&](const Run& run) { return run.joined <= joined; };
    return *std::prev(std::partition_point(runs_.begin() + 1, runs_.end(), begun));
  }

  [[nodiscard]] Place place_of(Index line, Index column) const {
    const Run& run = run_of(line);
    const auto& columns = files_[run.file].columns;
    const bool own = column > 0 && column <= std::ssize(columns);
    return {run.own_line(line), own ? columns[column - 1] : 0};
  }

  void reword(Message& message, LineMention& line) const {
    const std::string& name = files_[run_of(line.line).file].name;
    const Message own = place_of(line.line, line.column).name();
    const std::string words = text(name, name.empty() ? "" : ", ", own.text);
    message.text.replace(line.start, line.length, words);
    const auto move_along = [&](auto& later) {
      if (later.start > line.start) later.start = later.start + words.size() - line.length;
    };
    std::for_each(message.options.begin(), message.options.end(), move_along);
    std::for_each(message.lines.begin(), message.lines.end(), move_along);
    line = {own.lines[0].line, own.lines[0].column, line.start + words.size() - own.text.size(),
            own.text.size()};
  }

  std::vector<File> files_;
  std::vector<Run> runs_;
};

}  // namespace runoff::detail
