// The map: magnifying it, and lighting the paths of the demand that is picked.
/* global required, make, button, embeddedJson, searchBox, tables */

/**
 * @typedef {[flow: string, connections: number, ...arcs: number[]]} Route An arc is twice its link's position, plus 1
 *   against the link's direction. Connections are 0 unless each takes a single path.
 * @typedef {{nodes: string[], links: [name: string, from: number, to: number][], routes: Route[][]}} Network
 */

/** @param {SVGSVGElement} map */
function makeZoomable(map) {
  const view = map.viewBox.baseVal;
  const { width, height } = view;
  let zoom = 1;

  /**
   * @param {number} x
   * @param {number} y
   */
  function centreOn(x, y) {
    view.width = width / zoom;
    view.height = height / zoom;
    view.x = Math.min(Math.max(x - view.width / 2, 0), width - view.width);
    view.y = Math.min(Math.max(y - view.height / 2, 0), height - view.height);
  }

  /** @param {number} factor */
  function magnify(factor) {
    zoom = Math.min(Math.max(zoom * factor, 1), 32);
    centreOn(view.x + view.width / 2, view.y + view.height / 2);
    map.style.setProperty("--zoom", String(zoom));
    map.classList.toggle("zoomed", zoom > 1);
  }

  map.addEventListener("pointermove", (event) => {
    if (event.buttons !== 1) return;
    const scale = view.width / map.getBoundingClientRect().width;
    centreOn(view.x + view.width / 2 - event.movementX * scale, view.y + view.height / 2 - event.movementY * scale);
  });
  const [closer, further] = [button("+", () => magnify(2)), button("\u2212", () => magnify(0.5))];
  closer.title = "Zoom in, then drag to move";
  further.title = "Zoom out";
  map.before(make("div", "controls", closer, further));
}

/**
 * The nodes that a route passes, in order.
 * @param {Network} network
 * @param {number[]} arcs
 */
function nodesAlong(network, arcs) {
  /** @param {number} arc */
  const tail = (arc) => network.links[arc >> 1][arc % 2 === 0 ? 1 : 2];
  return [tail(arcs[0]), ...arcs.map((arc) => tail(arc ^ 1))];
}

/**
 * @param {SVGSVGElement} map
 * @param {Network} network
 * @param {Route[] | undefined} routes Nothing lights the whole map again.
 */
function lightRoutes(map, network, routes) {
  const [links, nodes] = [map.querySelectorAll(".link"), map.querySelectorAll(".node")];
  for (const element of map.querySelectorAll(".lit")) element.classList.remove("lit", "terminal");
  map.classList.toggle("picking", routes !== undefined);
  for (const [, , ...arcs] of routes ?? []) {
    for (const arc of arcs) links[arc >> 1].classList.add("lit");
    const passed = nodesAlong(network, arcs);
    for (const node of passed) nodes[node].classList.add("lit");
    for (const node of [passed[0], passed[arcs.length]]) nodes[node].classList.add("terminal");
  }
}

/**
 * @param {Network} network
 * @param {Route} route
 */
function routeItem(network, [flow, connections, ...arcs]) {
  const names = nodesAlong(network, arcs).map((node) => network.nodes[node]);
  const carried = connections > 0 ? `${flow} in ${connections} connection${connections === 1 ? "" : "s"}` : flow;
  const item = make("li", "", names.join(" \u203a "), make("div", "aside", carried));
  item.title = arcs.map((arc) => network.links[arc >> 1][0]).join(", ");
  return item;
}

/**
 * Lets a demand be picked in the list beside the map, or in its table.
 * @param {SVGSVGElement} map
 * @param {DataTable} demands
 */
function makePickable(map, demands) {
  const network = /** @type {Network} */ (embeddedJson(document, "#routes"));
  const titles = demands.headers.map((header) => header.textContent);
  const [matches, detail] = [make("div", "matches"), make("div", "detail")];
  let listed = demands.shown.slice(0, 6);

  function showMatches() {
    const items = listed.map((position) => {
      const item = button(demands.rows[position][0], () => pick(position));
      item.append(make("span", "", demands.rows[position][titles.indexOf("rate")]));
      item.classList.toggle("picked", position === demands.picked);
      return item;
    });
    matches.replaceChildren(...(items.length > 0 ? items : [make("p", "aside", "No demand matches.")]));
  }

  /** @param {number} position Picking the same demand again lets it go. */
  function pick(position) {
    demands.picked = position === demands.picked ? -1 : position;
    demands.showFrom(demands.first);
    showMatches();
    const routes = demands.picked < 0 ? undefined : network.routes[position];
    lightRoutes(map, network, routes);
    detail.replaceChildren();
    if (!routes) return;
    const row = demands.rows[position];
    const summary = `${row[titles.indexOf("rate")]}, held back by ${row[titles.indexOf("held back by")]}`;
    const list = make("ol", "", ...routes.map((route) => routeItem(network, route)));
    detail.append(make("h3", "", row[0]), make("p", "", summary), list);
  }

  const search = searchBox("Find a demand", demands.rows, (positions) => {
    listed = positions.slice(0, 6);
    showMatches();
  });
  required(document, ".picker", HTMLElement).append(search, matches, detail);
  showMatches();
  demands.root.classList.add("pickable");
  demands.onPick = (position) => {
    pick(position);
    map.scrollIntoView({ block: "nearest", behavior: "smooth" });
  };
}

{
  const map = required(document, ".map", SVGSVGElement);
  const demands = tables.find((table) => table.root.id === "demands");
  makeZoomable(map);
  if (demands) makePickable(map, demands);
}
