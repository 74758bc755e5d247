#pragma once

#include <functional>
#include <runoff/io/detail/workbook/archive.ipp>
#include <runoff/io/detail/workbook/cell_text.ipp>
#include <runoff/io/detail/workbook/cell_values.ipp>

namespace runoff::detail {

/// A small part of a workbook, given to a function element by element.
class XmlElements : public XmlParser {
 public:
  /// It may return a string to collect the element's text in.
  using Visit = std::function<std::string*(std::string_view, const XmlAttributes&)>;
  explicit XmlElements(Visit visit) : visit_(std::move(visit)) {}

 private:
  void open(std::string_view name, const XmlAttributes& attributes) override {
    if (++elements_ > 1'000'000)
      fail<LimitError>(Code::over_limit,
                       "the workbook's list of contents has over 1,000,000 entries.");
    words_ = visit_(name, attributes);
  }
  void close(std::string_view /*name*/) override { words_ = nullptr; }
  void characters(std::string_view words) override {
    if (words_ != nullptr && words_->size() < 1000) words_->append(words.substr(0, 1000));
  }

  Visit visit_;
  std::string* words_ = nullptr;
  int elements_ = 0;
};

/// A workbook's sheets and names, and what its cells need.
class WorkbookContents {
 public:
  struct SheetPart {
    std::string name;
    std::string part;
    bool visible;
  };

  struct Name {
    std::string name;
    std::string refers_to;   ///< "'Motor paid'!$B$3:$L$13".
    std::string sheet = {};  ///< The one that it is local to, if any.
  };

  Archive archive;
  std::vector<SheetPart> sheets;
  std::vector<Name> names;
  std::shared_ptr<CellValues> values = std::make_shared<CellValues>();

  explicit WorkbookContents(const std::filesystem::path& path) : archive(path) {
    const std::string book = first_of(links_from(""), "officeDocument");
    if (!book.ends_with(".xml"))
      fail<InputError>(Code::malformed_file,
                       "this is not an .xlsx workbook, but another kind (.ods or .xlsb) or an "
                       "archive. Save it as .xlsx or CSV.");
    const auto links = links_from(book);
    list_sheets_and_names(book, links);
    if (const auto part = first_of(links, "sharedStrings"); !part.empty())
      archive.part(part).parse(values->strings);
    if (const auto part = first_of(links, "styles"); !part.empty())
      archive.part(part).parse(values->styles);
  }

  /// Adds the sheets' tables to `names`.
  void add_tables() {
    for (const SheetPart& sheet : sheets) {
      const auto add = [&](std::string_view element, const XmlAttributes& given) -> std::string* {
        if (element == "table")
          names.push_back({unescaped(given["displayName"]), without_totals(given), sheet.name});
        return nullptr;
      };
      for (const auto& [id, link] : links_from(sheet.part)) {
        if (link.type == "table") each_element(link.part, add);
      }
    }
  }

 private:
  struct Link {
    std::string type;
    std::string part;
  };
  using Links = std::map<std::string, Link, std::less<>>;

  /// The range of a table's header and data (ECMA-376, part 1, 18.5.1.2).
  static std::string without_totals(const XmlAttributes& table) {
    auto range = CellRange::parse(table["ref"]);
    if (!range) return std::string(table["ref"]);
    range->last_line -= whole_in(table["totalsRowCount"], range->last_line - range->first_line, 0);
    return range->name();
  }

  /// ECMA-376, part 1, 18.2.2.
  void note_calculation(const XmlAttributes& given) const {
    const auto is_off = [&](std::string_view key) {
      return !given[key].empty() && !given.flag(key);
    };
    values->zeros_are_stale = given.flag("fullCalcOnLoad");
    values->all_are_stale =
        is_off("calcCompleted") || (given["calcMode"] == "manual" && is_off("calcOnSave"));
  }

  void each_element(const std::string& part, XmlElements::Visit visit) const {
    XmlElements parser(std::move(visit));
    archive.part(part).parse(parser);
  }

  void list_sheets_and_names(const std::string& book, const Links& links) {
    std::vector<std::string> all_sheets;
    each_element(book, [&](std::string_view element, const XmlAttributes& given) -> std::string* {
      const std::string name = unescaped(given["name"]);
      if (element == "calcPr") note_calculation(given);
      if (element == "workbookPr" && given.flag("date1904")) values->from_1904 = true;
      if (element == "sheet") all_sheets.push_back(name);
      const auto link = links.find(given["id"]);
      const bool visible = given["state"].empty() || given["state"] == "visible";
      if (element == "sheet" && link != links.end() && link->second.type == "worksheet")
        sheets.push_back({name, link->second.part, visible});
      if (element != "definedName") return nullptr;
      const auto local = whole_in(given["localSheetId"], all_sheets.size(), all_sheets.size());
      names.push_back({name, {}, local < all_sheets.size() ? all_sheets[local] : ""});
      return &names.back().refers_to;
    });
  }

  /// The parts that one part refers to, by their ids. The empty name is the archive itself.
  [[nodiscard]] Links links_from(const std::string& part) const {
    const std::string folder = part.substr(0, part.rfind('/') + 1);
    const std::string list = folder + "_rels/" + part.substr(folder.size()) + ".rels";
    Links links;
    if (!archive.has(list)) return links;
    each_element(list, [&](std::string_view element, const XmlAttributes& given) -> std::string* {
      if (element != "Relationship") return nullptr;
      std::string target(given["Target"]);
      std::replace(target.begin(), target.end(), '\\', '/');
      const std::string_view type = given["Type"];
      const std::filesystem::path place(target.starts_with('/') ? target.substr(1)
                                                                : folder + target);
      links[std::string(given["Id"])] = {std::string(type.substr(type.rfind('/') + 1)),
                                         place.lexically_normal().generic_string()};
      return nullptr;
    });
    return links;
  }

  static std::string first_of(const Links& links, std::string_view type) {
    const auto found = std::find_if(links.begin(), links.end(),
                                    [&](const auto& link) { return link.second.type == type; });
    return found == links.end() ? "" : found->second.part;
  }
};

}  // namespace runoff::detail
