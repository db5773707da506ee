// The keys of a list that can be searched. Its rows are links, and `data-id` is what each is called.

function goTo(row) {
  row?.focus();
  if (row?.href) location.replace(row.href);
}

/** Brings the chosen row into view. If the keyboard was in the list, it goes there. */
function showChosenRow(wasInList) {
  const row = byId("list").querySelector('[aria-current="true"]');
  row?.scrollIntoView({ block: "nearest" });
  if (wasInList) row?.focus();
}

addEventListener("keydown", (event) => {
  const target = event.target, isSearching = target === byId("search");
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "/" && !isSearching) {
    if (!isListing()) byId("to-conclusions").click();
    byId("search").focus();
  } else if (isSearching && ["Enter", "ArrowDown"].includes(event.key)) {
    const exact = [...byId("list").children].find((row) => row.dataset.id === target.value.trim());
    goTo(exact ?? byId("list").firstChild);
  } else if (target.parentNode === byId("list") && ["ArrowDown", "ArrowUp"].includes(event.key)) {
    goTo(event.key === "ArrowDown" ? target.nextSibling : target.previousSibling);
  } else {
    return;
  }
  event.preventDefault();
});

