// Puts what is wrong with the page's layout into its title. The part of the address after # is
// the medium: desktop, phone, paper, or board for a board paper in print.
const medium = location.hash.slice(1);
if (medium === "phone") document.body.style.width = "328px";
if (medium === "paper" || medium === "board") {
  const sheet = document.querySelector("style");
  sheet.textContent = sheet.textContent.replaceAll("@media print", "@media all").replaceAll("@media screen", "@media speech");
  document.body.style.width = "180mm";
}
const all = (selector, parent = document) => [...parent.querySelectorAll(selector)];
const folds = all("details");
const wereOpen = folds.some((fold) => fold.open);
for (const fold of folds) fold.open = true;
const page = document.body.getBoundingClientRect();
const outside = (element) => element.getBoundingClientRect().right > page.right + 1;

const faults = new Set();
const pictures = all("svg");
if (pictures.length < (medium === "board" ? 2 : 11)) faults.add(`only ${pictures.length} pictures`);
if (document.getElementById("injected")) faults.add("a label became an element");
if (document.body.scrollWidth > page.width + 1) faults.add("the page scrolls sideways");
if (performance.getEntriesByType("resource").length > 0) faults.add("the page fetched something");
if (wereOpen) faults.add("detail is not folded away");
if (all("nav a").some((link) => document.querySelector(link.hash)?.textContent !== link.textContent)) {
  faults.add("a link of the contents leads nowhere");
}
if (medium === "board") {
  const spills = (box) => box.scrollWidth > box.clientWidth + 1 || box.scrollHeight > box.clientHeight + 2;
  if (all("h1, p, li, td, th, footer, .figures div, .beside").some(spills)) faults.add("text spills out of its box");
} else if (all(".key").length === 0 || all(".key").some(outside)) {
  faults.add("a main column is out of view");
}
if (medium !== "phone" && all("table, svg").some(outside)) faults.add("a table or a picture is too wide");

// Boxes of text are taller than their letters, so they may overlap a little.
const overlap = (a, b) =>
  a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 3 && b.top < a.bottom - 3;
for (const picture of pictures) {
  const name = picture.getAttribute("aria-label");
  const edge = picture.getBoundingClientRect();
  const boxes = all("text", picture).map((text) => text.getBoundingClientRect());
  if (boxes.some((box) => box.left < edge.left - 1 || box.right > edge.right + 1 || box.bottom > edge.bottom + 1)) {
    faults.add(`text is cut off in ${name}`);
  }
  if (boxes.some((box, k) => boxes.slice(0, k).some((other) => overlap(box, other)))) {
    faults.add(`labels overlap in ${name}`);
  }
  if (boxes.some((box) => box.height < 7)) faults.add(`text is too small in ${name}`);
  if (/triangle|link ratios/.test(name) && boxes.length < all("rect", picture).length) {
    faults.add(`figures are hidden in ${name}`);
  }
}
document.title = `verdict: ${[...faults].join("; ") || "fine"}`;
