/**
 * One direction between two sites.
 * @typedef {{from: string, to: string, capacityMbps: number, loadMbps: number}} MapLink
 */

/** The upper bounds of the classes load0, load1 and so on. */
const LOAD_BANDS = [0.25, 0.5, 0.75, 0.9, Infinity];

/**
 * A network, with each direction of a link as the half that leaves its source.
 * @param {Layout} layout
 * @param {MapLink[]} links
 * @param {number} size 1 for marks of the usual size.
 */
function drawLinks(layout, links, size) {
    const pairs = new Set(links.map(link => `${link.from}>${link.to}`));
    const largest = extent(links.map(link => link.capacityMbps))[1] || 1;
    return links.flatMap(({ from, to, capacityMbps, loadMbps }) => {
        const load = loadMbps / capacityMbps;
        const rates = `${formatPart(loadMbps, capacityMbps)}, ${formatShare(load)}`;
        const look = {
            "stroke-width": size * (2 + 4.5 * Math.sqrt(capacityMbps / largest)),
            class: capacityMbps > 0 ? loadClass(load) : "down",
        };
        return halvesOf(layout, from, to).slice(0, pairs.has(`${to}>${from}`) ? 1 : 2).map(half =>
            svg("line", { ...half, ...look }, svg("title", {}, `${from} to ${to}: ${capacityMbps > 0 ? rates : "out of service"}`)));
    });
}

/** @param {number} load */
function loadClass(load) {
    return `load${LOAD_BANDS.findIndex(bound => load < bound)}`;
}

/**
 * The way from one site to another, up to its middle and on from there. A link round the back of the globe leaves by one side of the
 * map and comes in by the other.
 * @param {Layout} layout
 * @param {string} from
 * @param {string} to
 */
function halvesOf({ places, girth }, from, to) {
    const [a, b] = [places.get(from), places.get(to)];
    if (!a || !b) {
        return [];
    }
    const turn = Math.abs(b.x - a.x) > girth / 2 ? Math.sign(b.x - a.x) * girth : 0;
    const [dx, dy] = [(b.x - a.x - turn) / 2, (b.y - a.y) / 2];
    return [{ x1: a.x, y1: a.y, x2: a.x + dx, y2: a.y + dy }, { x1: b.x - dx, y1: b.y - dy, x2: b.x, y2: b.y }];
}

/**
 * @param {Layout} layout
 * @param {number} size
 */
function drawSites({ places }, size) {
    return [...places].map(([name, { x, y }]) => svg("circle", { class: "site", cx: x, cy: y, r: 6 * size }, svg("title", {}, name)));
}

/**
 * Each name goes beside its site, on the side that is clearest of links, or is left to the tooltip if it would cover another.
 * @param {Layout} layout
 * @param {{from: string, to: string}[]} links
 * @param {Iterable<string>} names The first have the best chance.
 */
function labelSites(layout, links, names = layout.places.keys()) {
    const taken = [...layout.places.values()].map(({ x, y }) => ({ x, y, halfWidth: 4, halfHeight: 4 }));
    const leaving = Map.groupBy(links, link => link.from);
    return [...names].flatMap(name => {
        const text = shortened(name, 24);
        const [{ x, y }, halfWidth] = [layout.places.get(name) ?? { x: 0, y: 0 }, 3.9 * text.length];
        const ways = (leaving.get(name) ?? []).flatMap(link => halvesOf(layout, name, link.to).slice(0, 1));
        const crossings = (/** @type {number[]} */ [dx, dy]) => ways.filter(({ x2, y2 }) => (dx === 0
            ? (y2 - y) / dy > Math.abs(x2 - x) / (2 * halfWidth)
            : (x2 - x) * dx > 0 && Math.abs(y2 - y) < 0.7 * Math.abs(x2 - x))).length;
        const box = [[0, -17], [0, 17], [halfWidth + 12, 0], [-halfWidth - 12, 0]]
            .sort((a, b) => crossings(a) - crossings(b))
            .map(([dx, dy]) => ({ x: x + dx, y: y + dy, halfWidth, halfHeight: 7 }))
            .find(wish => taken.every(other => Math.abs(other.x - wish.x) > other.halfWidth + wish.halfWidth
                || Math.abs(other.y - wish.y) > other.halfHeight + wish.halfHeight));
        if (!box) {
            return [];
        }
        taken.push(box);
        return [svg("text", { class: "name", x: box.x, y: box.y + 4 }, text)];
    });
}

/**
 * Says where each link leads that leaves by a side of the map for the back of the globe.
 * @param {Layout} layout
 * @param {{from: string, to: string}[]} links
 * @param {number} width
 */
function labelExits(layout, links, width) {
    /** @type {Place[]} */
    const taken = [];
    return links.flatMap(({ from, to }) => {
        const [first, second] = halvesOf(layout, from, to);
        if (!first || Math.abs(first.x2 - second.x1) < 1) {
            return [];
        }
        const x = Math.min(width, Math.max(0, first.x2));
        const y = first.y1 + ((first.y2 - first.y1) * (x - first.x1)) / (first.x2 - first.x1) + (first.y2 < first.y1 ? -7 : 15);
        if (first.x1 < 0 || first.x1 > width || taken.some(other => other.x === x && Math.abs(other.y - y) < 12)) {
            return [];
        }
        taken.push({ x, y });
        return [svg("text", { class: "name exit", x, y, "text-anchor": x > first.x1 ? "end" : "start" }, `to ${shortened(to, 14)}`)];
    });
}

/**
 * Marks shrink as a map gets crowded.
 * @param {number} sites How many are in sight.
 */
function markSize(sites) {
    return Math.min(1, Math.max(0.45, Math.sqrt(40 / sites)));
}

function drawLoadKeys() {
    return LOAD_BANDS.map((bound, band) => legendKey(
        svg("path", { class: `load${band}`, d: "M0 6H26", "stroke-width": 7 }),
        bound < Infinity ? `under ${100 * bound}%` : `${100 * LOAD_BANDS[band - 1]}% or more`));
}
