# Writes a book with everything that takes room in a board paper, and two reviews of it: last.toml
# and now.toml. Its names and reasons are made of `long`.
function name(k) { return k " " long }
function reason() { return "reason = '" long " " long " " long " " long " " long " " long "'" }

function review(file, is_now, k) {
  print "format = 1\ntitle = '" long " " long " " long "'" >file
  if (is_now) print "valuation = 2025-12-31\ndata-to = 2025-09-30\nlast-review = 'last.json'" >file
  else print "valuation = 2025-06-30" >file
  print "[data]\nfile = 'claims.csv'\nbasis = 'incremental'\nsegment = 'line'\nvalue = 'paid'" >file
  print "case = 'case'\ncase-column = 'movements'\ngrain = 'year'\nlag-grain = 'quarter'" >file
  print "currency = 'currency'\n[currencies]\nreporting = 'EUR'\nrates = { USD = " (is_now ? 0.95 : 0.9) " }\n[ifrs17]" >file
  print "[simulation]\nreplicates = 100\n[discount]\nrates = [0.03]" >file
  print "[risk-adjustment]\nbooked-margin = 123_456_789" >file
  print "[defaults]\nexpenses = 0.05\nrange = { cv = 0.2 }\nweights = 'chain-ladder'\n" reason() >file
  print "[defaults.methods.chain-ladder]\ntail = 1.05\n[defaults.methods.other]\nmethod = 'chain-ladder'" >file
  print "[treaties.quota]\ntype = 'quota-share'\nshare = 0.3" >file
  for (k = 5; k <= 8; k++) print "[groups.'" name("g" k) "']\nlines = ['" name(k) "', '" name(k + 1) "']" >file
  if (!is_now) return
  print "[lines.'" name(1) "']\nleave-out = true\n[lines.'" name(2) "']\nleave-out = true" >file
  print "[lines.'" name(3) "']\nhold = 'ultimates'\n[lines.'" name(4) "']\nhold = 'ultimates'" >file
  for (k = 5; k <= 10; k++)
    print "[lines.'" name(k) "'.origins.2023]\nultimate = " k * 1e9 "\n" reason() >file
  for (k = 1; k <= 5; k++) print "[scenarios.'" name(k) "']\ninflation = 0.0" k "\n" reason() >file
}

BEGIN {
  data = folder "/claims.csv"
  print "line,currency,accident_date,payment_date,paid,case" >data
  split("03-31 06-30 09-30 12-31", ends)
  for (k = 1; k <= lines; k++)
    for (year = 2023; year <= 2025; year++)
      for (lag = 0; 4 * year + lag < 4 * 2025 + 3; lag++)
        printf "%s,%s,%d-01-15,%d-%s,%.0f,%.0f\n", name(k), k % 2 ? "USD" : "EUR", year, year + int(lag / 4),
          ends[lag % 4 + 1], 1e8 * exp(-lag / 3) * (2 + sin(k * year + lag)), 1e7 * (2 + sin(k + lag)) / (1 + lag) >data
  review(folder "/last.toml", 0)
  review(folder "/now.toml", 1)
}
