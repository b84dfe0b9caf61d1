// Added to the end of a page by page_test.cpp. It uses the page as a reader would, and writes down what it sees.
"use strict";

/** @param {string} selector */
function texts(selector) {
  return [...document.querySelectorAll(selector)].map((element) => element.textContent);
}

/** @param {string} selector */
function click(selector) {
  document.querySelector(selector)?.dispatchEvent(new MouseEvent("click", { bubbles: true }));
}

/**
 * @param {string} selector
 * @param {string} text
 */
function typeInto(selector, text) {
  const input = document.querySelector(selector);
  if (!(input instanceof HTMLInputElement)) return;
  input.value = text;
  input.dispatchEvent(new Event("input"));
}

/** @param {string} title */
function sortDemandsBy(title) {
  click(`#demands th:nth-child(${texts("#demands th").indexOf(title) + 1})`);
}

{
  const names = () => texts("#demands tbody td:first-child");
  const litLinks = () => texts(".link.lit > title").map((title) => title?.split(" (")[0]);
  const query = decodeURIComponent(location.hash.slice(1));
  /** @type {Record<string, unknown>} */
  const seen = {};

  seen.names = names();
  seen.count = texts("#demands output");
  seen.fullLinks = texts(".link.full > title").length;
  seen.captions = texts("figcaption");
  seen.foreignElements = texts("img, iframe, b, link, [src], [href]").length;
  seen.requests = performance.getEntriesByType("resource").length;

  click("#demands .controls button:last-child");
  seen.nextPage = names();
  sortDemandsBy("rate");
  seen.ascending = names();
  sortDemandsBy("rate");
  seen.descending = names();
  typeInto("#demands input", query);
  seen.found = names();

  click("#demands tbody tr");
  seen.litFromTable = litLinks();
  seen.terminals = texts(".node.terminal > title");
  seen.picked = texts(".picker h3");
  click("#demands tbody tr");
  seen.litAfterLettingGo = litLinks();
  typeInto(".picker input", query);
  click(".matches button");
  seen.litFromPicker = litLinks();

  click(".stage button");
  seen.zoomedWidth = document.querySelector("svg")?.viewBox.baseVal.width;

  document.documentElement.textContent = `seen:${encodeURIComponent(JSON.stringify(seen))}:seen`;
}
