#include <runoff/io/remarks.hpp>
#include <sstream>

#include "support/checks.hpp"

namespace {

struct Holding {
  std::string name;
  double cost = 0;
  std::optional<float> share = std::nullopt;
};

std::string as_keyword(const OptionMention& option) { return option.name + "=" + option.value; }

Remarks with_advice() {
  Remarks remarks;
  remarks.add(Code::short_segment, RemarkPlace{.origin = "2021"}, "Give ", mention("tail", "2"),
              ".");
  return remarks;
}

}  // namespace

TEST_CASE("a column is described once for the rows, the total and every format", "[io]") {
  const std::vector<Holding> rows{{"a", 10, 0.25F}, {"b", 30}};
  const Holding total{"all", 40, 1.0F};
  const Table table = TableOf("name", rows, total, &Holding::name)
                          .column("book_cost", &Holding::cost)
                          .column("share", &Holding::share, NumberStyle::percent);
  std::ostringstream csv;
  write_csv(csv, table);
  CHECK(csv.str() == "name,book_cost,share\na,10,0.25\nb,30,\nall,40,1\n");
  CHECK(table.shown().front() == std::vector<std::string>{"name", "book cost", "share"});
  CHECK(table.shown().at(1) == std::vector<std::string>{"a", "10.00", "25.00%"});
  CHECK(to_json(table).list().size() == 2);
  CHECK(total_to_json(table).at("book_cost").number() == 40);
  CHECK(table.largest(NumberStyle::amount) == 40);
  CHECK(table.find("cost") == nullptr);

  const Table plain = TableOf("name", rows, &Holding::name).column("cost", &Holding::cost);
  CHECK(total_to_json(plain).is_null());
  CHECK(Table(plain).add_columns(plain).columns().size() == 3);
  CHECK_THROWS_AS(Table(plain).add_columns(table), OptionError);
}

TEST_CASE("a wide table is folded into blocks, each with the labels", "[io]") {
  Table table("k", {"a"});
  for (const char* key : {"one", "two", "six"})
    table.add(key, [](std::size_t /*row*/) { return 1; }, NumberStyle::count);
  std::ostringstream out;
  write_text(out, table, 11);
  CHECK(out.str() == "k  one  two\n-----------\na    1    1\n\nk  six\n------\na    1\n");
}

TEST_CASE("the writers spell options as they are told", "[io]") {
  Summary<> warned;
  set_remarks(warned, with_advice());
  const Json json = to_json(warned, as_keyword);
  CHECK(json.at("warnings").list().at(0).words() == "Warning: Give tail=2.");
  const Json& remark = json.at("remarks").list().at(0);
  CHECK(remark.at("code").words() == "short_segment");
  CHECK(remark.at("where").at("origin").words() == "2021");

  const Remark why(Code::missing_option, message_of("give ", mention("tail", "2")));
  const PortfolioSummary<> book{.segments = {{"north", warned}, {"south", {}, why.text, why}}};
  CHECK(to_table(book, as_keyword).find("error")->words.at(1) == "give tail=2");
  const Json segments = to_json(book, as_keyword).at("segments");
  CHECK(segments.list().at(1).at("refusal").at("code").words() == "missing_option");
  CHECK(segments.list().at(1).at("error").words() == "give tail=2");

  Backtest test{.method = "mack"};
  set_remarks(test, with_advice());
  CHECK(contains(to_html({test}, "Backtest", as_keyword), "mack: Give tail=2."));
}

TEST_CASE("a remark that segments share is given once, and keeps its code", "[io]") {
  Summary<> warned;
  set_remarks(warned, with_advice());
  const Remarks shared =
      all_remarks(PortfolioSummary<>{.segments = {{"a", warned}, {"b", warned}}});
  REQUIRE(shared.size() == 1);
  CHECK(shared[0].code == Code::short_segment);
  CHECK(shared.spelled(as_keyword)[0].text == "Every segment: Give tail=2.");
  const Remarks own =
      all_remarks(PortfolioSummary<>{.segments = {{"a", Summary<>{}}, {"b", warned}}});
  CHECK(own[0].where.segment == "b");
}
