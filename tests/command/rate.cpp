#include "support/command.hpp"

TEST_CASE("rate takes exposure as an offset or a weight, from any file", "[command]") {
  const std::string file =
      "Portfolio 2024\n\nZone;Years;Cost\nA;1;0\nA;0,25;300 zł\nA;1;100\nA;0;7\nTotal;2,25;407\n";
  const std::string model = "rate - --response cost --exposure years --factor zone --power 1.5";
  const auto json = json_of(model, file);
  CHECK(figure(json, "/power") == 1.5);
  CHECK(json["coefficients"][0]["term"] == "intercept");
  CHECK(std::exp(figure(json, "/coefficients/0/estimate")) == close_to(280, 1e-9));
  CHECK(contains(json["notes"].dump(),
                 "Left out 1 row where 'years' is zero. They carry 7 of 'cost'"));
  CHECK(std::exp(figure(json_of(model + " --exposure-as weight", file),
                        "/coefficients/0/estimate")) == within(177.78, 0.005));
  check_fails(1, model, "zone,years,cost\nA,1,5\nA,1,-5\n", "line 3");
  check_fails(1, model, "zone,years,cost\nA,1,5\n,1,5\n", "line 3, column 1");
  check_fails(1, model, "zone,years,loss\nA,1,5\n", "no column 'cost'");
}

TEST_CASE("rate prices a second file with one model or two", "[command]") {
  const Scratch scratch;
  const std::string file = "zone,n,cost\nA,1,10\nA,0,0\nB,2,90\nB,1,30\n";
  const std::string model = "rate - --response cost --factor zone --base zone=B --price ";
  const std::string fresh = scratch.file("new.csv", "zone\nB\nA\n");
  for (const char* how : {" --power 1.3", " --counts n"}) {
    const auto json = json_of(model + fresh + how, file);
    CHECK(json["coefficients"][1]["term"] == "zone=A");
    CHECK(std::exp(figure(json, "/coefficients/1/estimate")) == close_to(5.0 / 60, 1e-9));
    CHECK(figure(json, "/premiums/0/premium") == close_to(60, 1e-9));
  }
  check_fails(1, model + scratch.file("odd.csv", "zone\nB\nC\n") + " --power 1.3", file,
              "line 3: the model has not seen 'zone=C'");
}

TEST_CASE("reserve estimates a power and takes random origins", "[command]") {
  const std::string paid =
      "reserve" + paper_argument("lognormal_incremental.csv") + "--incremental ";
  const auto estimated = json_of(paid + "--method tweedie --power estimate");
  const auto power = estimated["conventions"]["power"].get<std::string>();
  CHECK(figure(estimated, "/total/reserve") ==
        close_to(figure(json_of(paid + "--method tweedie --power " + power), "/total/reserve"),
                 1e-8));
  CHECK(figure(json_of(paid + "--method odp --random-origins --random-variance 1e5"),
               "/total/reserve") == close_to(35554.218, 1e-4));
}
