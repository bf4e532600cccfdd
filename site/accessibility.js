// Name Quarto's search button, and let the keyboard reach whatever scrolls sideways.
window.addEventListener("load", () => {
  for (const search of document.querySelectorAll(".aa-Autocomplete, .aa-DetachedSearchButton")) {
    search.setAttribute("aria-label", "Search");
  }
  for (const box of document.querySelectorAll("main :is(table, pre, code, math, div.sourceCode)")) {
    if (box.clientWidth && box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
});
