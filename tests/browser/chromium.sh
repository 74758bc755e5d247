# shellcheck shell=bash
# What the tests in this folder share. Exits with 77 if there is no Chromium.
browser=$(command -v chromium || command -v chromium-browser || command -v google-chrome) || exit 77
here=$(dirname "${BASH_SOURCE[0]}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

headless() {
  "$browser" --headless --no-sandbox --disable-gpu --disable-background-networking \
    --user-data-dir="$work/profile" "$@" 2>/dev/null
}

# NAME PAGE MEDIUM WIDTH: runs layout.js on a copy of the page.
check_layout() {
  local verdict
  { cat "$2"; echo '<script>'; cat "$here/layout.js"; echo '</script>'; } >"$work/checked.html"
  verdict=$(headless --window-size="$4,800" --dump-dom "file://$work/checked.html#$3" | grep -o '<title>verdict: [^<]*')
  echo "$1, $3: ${verdict#*: }"
  [[ $verdict == *": fine" ]]
}
