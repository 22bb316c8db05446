/** @typedef {{from: string, to: string, capacityMbps: number}} MapLink */

const MAP = { width: 1080, mostHeight: 560, margin: 56 };

const MAP_HINT = "Each half of a link shows the traffic that leaves its end.";

/** The upper bounds of the classes load0, load1 and so on. */
const LOAD_BANDS = [0.25, 0.5, 0.75, 0.9, Infinity];

/**
 * A network, with each direction of a link as the half that leaves its source.
 * @param {Site[]} sites
 * @param {MapLink[]} links
 * @returns {{element: Element, show: (loadsMbps: number[]) => void}} `show` takes a load for each link.
 */
function drawMap(sites, links) {
    const { places, height } = fitToMap(layOut(sites, links));
    const placeOf = new Map(sites.map((site, index) => [site.name, places[index]]));
    const pairs = new Set(links.map(link => `${link.from}>${link.to}`));
    const largest = extent(links.map(link => link.capacityMbps))[1] || 1;
    const size = Math.min(1, Math.max(0.35, Math.sqrt(40 / sites.length)));
    const halves = links.map(link => {
        const [a, b] = [placeOf.get(link.from) ?? places[0], placeOf.get(link.to) ?? places[0]];
        const reach = pairs.has(`${link.to}>${link.from}`) ? 0.5 : 1;
        const ends = { x1: a.x, y1: a.y, x2: a.x + (b.x - a.x) * reach, y2: a.y + (b.y - a.y) * reach };
        return svg("line", { ...ends, "stroke-width": size * (2 + 5 * Math.sqrt(link.capacityMbps / largest)) });
    });
    const picture = svg("svg", { viewBox: `0 0 ${MAP.width} ${height}`, role: "img", "aria-label": "Links by load" });
    halves.forEach(half => picture.append(half));
    sites.forEach(({ name }, index) =>
        picture.append(svg("circle", { class: "site", cx: places[index].x, cy: places[index].y, r: 6 * size }, svg("title", {}, name))));
    picture.append(...labelSites(sites, places));

    const keys = LOAD_BANDS.map((bound, band) => html(
        "li",
        {},
        svg("svg", { viewBox: "0 0 26 12", "aria-hidden": "true" }, svg("path", { class: `load${band}`, d: "M0 6H26", "stroke-width": 7 })),
        bound < Infinity ? `under ${100 * bound}%` : `${100 * LOAD_BANDS[band - 1]}% or more`));
    return {
        element: html("figure", {}, picture, html("ul", { class: "legend" }, ...keys, html("li", { class: "hint" }, MAP_HINT))),
        show: loadsMbps => links.forEach((link, index) => {
            const load = link.capacityMbps > 0 ? loadsMbps[index] / link.capacityMbps : 0;
            const rates = `${formatRate(loadsMbps[index])} of ${formatRate(link.capacityMbps)}, ${Math.round(100 * load)}%`;
            halves[index].setAttribute("class", link.capacityMbps > 0 ? `load${LOAD_BANDS.findIndex(bound => load < bound)}` : "down");
            halves[index].replaceChildren(svg("title", {}, `${link.from} to ${link.to}: ${rates}`));
        }),
    };
}

/** @param {Place[]} places */
function fitToMap(places) {
    const [[west, east], [top, bottom]] = [extent(places.map(place => place.x)), extent(places.map(place => place.y))];
    const zoom = Math.min((MAP.width - 3 * MAP.margin) / (east - west || 1), (MAP.mostHeight - MAP.margin) / (bottom - top || 1e-9));
    return {
        places: places.map(({ x, y }) => ({ x: MAP.width / 2 + zoom * (x - (west + east) / 2), y: MAP.margin / 2 + zoom * (y - top) })),
        height: Math.ceil(MAP.margin + zoom * (bottom - top)),
    };
}

/**
 * Each name goes above or below its site, or is left to the tooltip if it would cover another.
 * @param {Site[]} sites
 * @param {Place[]} places
 */
function labelSites(sites, places) {
    const taken = places.map(({ x, y }) => ({ x, y, halfWidth: 3, halfHeight: 3 }));
    return sites.flatMap(({ name }, index) => {
        const text = name.length > 24 ? `${name.slice(0, 23)}…` : name;
        const box = [-16, 16]
            .map(offset => ({ x: places[index].x, y: places[index].y + offset, halfWidth: 3.8 * text.length, halfHeight: 7 }))
            .find(wish => taken.every(other => Math.abs(other.x - wish.x) > other.halfWidth + wish.halfWidth
                || Math.abs(other.y - wish.y) > other.halfHeight + wish.halfHeight));
        if (!box) {
            return [];
        }
        taken.push(box);
        return [svg("text", { class: "name", x: box.x, y: box.y + 4 }, text)];
    });
}
