#pragma once

#include <expat.h>

#include <exception>
#include <memory>
#include <runoff/core/error.hpp>
#include <string>
#include <string_view>

namespace runoff::detail {

/// The attributes of an element, by their names without a namespace's prefix.
class XmlAttributes {
 public:
  explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}

  static std::string_view local(std::string_view name) { return name.substr(name.find(':') + 1); }

  /// Empty if it is absent.
  [[nodiscard]] std::string_view operator[](std::string_view name) const {
    for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
      if (local(pair[0]) == name) return pair[1];
    }
    return {};
  }

  [[nodiscard]] bool flag(std::string_view name) const {
    return (*this)[name] == "1" || (*this)[name] == "true";
  }

 private:
  const char** pairs_;
};

/// Feeds XML to expat in pieces, and passes its events to a subclass. It keeps exceptions from
/// crossing expat, and refuses what only a damaged file has.
class XmlParser {
 public:
  XmlParser() : parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** pairs) {
          guarded(self, [&](XmlParser& parser) {
            if (++parser.depth_ > most_depth)
              fail<LimitError>(Code::over_limit, "the workbook's XML nests deeper than ",
                               most_depth, ".");
            parser.open(XmlAttributes::local(name), XmlAttributes(pairs));
          });
        },
        [](void* self, const char* name) {
          guarded(self, [&](XmlParser& parser) {
            --parser.depth_;
            parser.close(XmlAttributes::local(name));
          });
        });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* words, int size) {
      guarded(self, [&](XmlParser& parser) {
        parser.characters({words, static_cast<std::size_t>(size)});
      });
    });
    XML_SetStartDoctypeDeclHandler(
        parser_.get(), [](void* self, const char* /*name*/, const char* /*system*/,
                          const char* /*id*/, int /*internal*/) {
          guarded(self, [](XmlParser& /*parser*/) {
            fail<InputError>(Code::malformed_file,
                             "the workbook is damaged: its XML declares a document type.");
          });
        });
  }
  XmlParser(const XmlParser&) = delete;
  XmlParser& operator=(const XmlParser&) = delete;
  virtual ~XmlParser() = default;

  /// An empty piece ends the document.
  void feed(std::string_view piece) {
    silent_bytes_ += piece.size();
    const auto status = XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()),
                                  piece.empty() ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK)
      fail<InputError>(Code::malformed_file, "the workbook is damaged: ",
                       XML_ErrorString(XML_GetErrorCode(parser_.get())), " in its XML.");
    if (silent_bytes_ > most_tag_bytes)
      fail<LimitError>(Code::over_limit, "the workbook's XML has a tag of over 8 MiB.");
  }

 protected:
  virtual void open(std::string_view name, const XmlAttributes& attributes) = 0;
  virtual void close(std::string_view /*name*/) {}
  virtual void characters(std::string_view /*words*/) {}

 private:
  static constexpr int most_depth = 64;
  static constexpr std::size_t most_tag_bytes = std::size_t{8} << 20U;

  template <class Work>
  static void guarded(void* self, const Work& work) {
    auto& parser = *static_cast<XmlParser*>(self);
    if (parser.failure_) return;
    parser.silent_bytes_ = 0;
    try {
      work(parser);
    } catch (...) {
      parser.failure_ = std::current_exception();
      XML_StopParser(parser.parser_.get(), XML_FALSE);
    }
  }

  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::exception_ptr failure_;
  int depth_ = 0;
  std::size_t silent_bytes_ = 0;  ///< Fed since the last event.
};

}  // namespace runoff::detail
