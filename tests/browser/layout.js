// Puts what is wrong with the page's layout into its title.
const faults = [];
const pictures = [...document.querySelectorAll("svg")];
if (pictures.length < 11) faults.push(`only ${pictures.length} pictures`);
if (document.getElementById("injected")) faults.push("a label became an element");
if (document.documentElement.scrollWidth > window.innerWidth) faults.push("the page scrolls sideways");
if (performance.getEntriesByType("resource").length > 0) faults.push("the page fetched something");

// Boxes of text are taller than their letters, so they may overlap a little.
const overlap = (a, b) =>
  a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 3 && b.top < a.bottom - 3;
for (const picture of pictures) {
  const name = picture.getAttribute("aria-label");
  const edge = picture.getBoundingClientRect();
  const boxes = [...picture.querySelectorAll("text")].map((text) => text.getBoundingClientRect());
  if (boxes.some((box) => box.left < edge.left - 1 || box.right > edge.right + 1 || box.bottom > edge.bottom + 1)) {
    faults.push(`text is cut off in ${name}`);
  }
  if (boxes.some((box, k) => boxes.slice(0, k).some((other) => overlap(box, other)))) {
    faults.push(`labels overlap in ${name}`);
  }
}
document.title = `verdict: ${faults.join("; ") || "fine"}`;
